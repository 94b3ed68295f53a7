package dev.tenon.bench;

import dev.tenon.system.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Drives a command with {@code --host}, has an agent answer its requests, and keeps them all. */
final class ScriptedHost {
  private final BenchWorkspace place;
  private final ScriptedAgent agent;
  private final int subagents;
  private final List<Json> requests = new ArrayList<>();

  /** Up to {@code subagents} open requests are answered at the same time. */
  ScriptedHost(BenchWorkspace place, ScriptedAgent agent, int subagents) {
    this.place = place;
    this.agent = agent;
    this.subagents = subagents;
  }

  List<Json> requests() {
    return requests;
  }

  /** Returns the command's final JSON. Any end but exit 0 is an error. */
  Json drive(String... command) {
    String[] arguments =
        Stream.concat(Stream.of(command), Stream.of("--host", "--json")).toArray(String[]::new);
    ExecutorService threads = Executors.newFixedThreadPool(subagents);
    try {
      var results = new ExecutorCompletionService<BenchWorkspace.Result>(threads);
      var unused = results.submit(() -> place.tenon("", arguments));
      Set<String> seen = new HashSet<>();
      Json last = new Json();
      for (int pending = 1; pending > 0; pending--) {
        BenchWorkspace.Result result = results.take().get();
        if (result.exit() != 0 && result.exit() != 3) {
          throw new IllegalStateException(command[0] + " failed: " + result.out() + result.err());
        }
        Json output = Json.parse(result.out()).orElseThrow();
        last = result.exit() == 0 ? output : last;
        for (Json request : output.objects("requests")) {
          // A request is listed again for as long as it is open.
          if (seen.add(
              request.string("key") + request.string("prompt") + request.strings("problems"))) {
            requests.add(request);
            unused = results.submit(() -> reply(output.string("flow"), request));
            pending++;
          }
        }
      }
      if (!last.flag("ok")) {
        throw new IllegalStateException(command[0] + " asked for an answer that it had been given");
      }
      return last;
    } catch (InterruptedException | ExecutionException e) {
      throw new IllegalStateException(e);
    } finally {
      threads.shutdownNow();
    }
  }

  private BenchWorkspace.Result reply(String flow, Json request) {
    return place.tenon(agent.answer(request), "reply", flow, request.string("key"), "--json");
  }
}

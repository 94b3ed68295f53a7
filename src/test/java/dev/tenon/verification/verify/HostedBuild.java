package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A host that builds a script which greets. It answers from the replies that a test lays out, and
 * keeps every request.
 */
public final class HostedBuild {
  static final String REQUEST =
      "Greet people by name. " + "Be polite about it. ".repeat(1500) + "End of the request.";
  static final String FOUND = StubAgent.found("R1", "greet.sh:1", "hello");
  static final String CLEAN = "{'findings': [], 'judgements': [" + FOUND + "]}";

  final Sandbox repo;
  final List<Json> requests = new ArrayList<>();
  private final Map<String, Deque<String>> replies = new HashMap<>();

  HostedBuild(Path dir) {
    repo =
        Sandbox.init(dir)
            .write(
                GreeterFeature.FOLDER + "spec.md",
                "# Greet\n\n## Requirements\n\n- R1 It greets by name\n")
            .write(GreeterFeature.FOLDER + "request.md", REQUEST + "\n")
            .write("README.md", "It does nothing.\n");
    repo.sh("git add -A && git commit -qm 'Describe the feature'");
    says(
        "draft",
        "{'title': 'Greet', 'tasks': ["
            + AgentScript.task("T1", "'creates': ['greet.sh', 'T1.txt']")
            + "]}");
    says("T1-1", "echo 'echo hello $1' > greet.sh; seq 650 | sed 's/^/written-line-/' > T1.txt");
    scenarios();
  }

  /** The replies to a key, in turn. The reply to a work request is a shell command. */
  HostedBuild says(String key, String... answers) {
    replies.put(key, new ArrayDeque<>(List.of(answers)));
    return this;
  }

  public static Stream<Json> passing(String covers) {
    return Stream.of("HAPPY a", "EDGE b", "EDGE c", "EDGE d", "INTEGRATION e", "INTEGRATION f")
        .map(line -> line.split(" ", 2))
        .map(words -> GreeterFeature.greets(words[0], covers, words[1], "hello " + words[1]));
  }

  /** Six scenarios that pass, and then these. */
  HostedBuild scenarios(Json... more) {
    return says(
        "verify-scenarios",
        new Json()
            .put("scenarios", Stream.concat(passing("R1"), Stream.of(more)).toList())
            .toString());
  }

  CommandOutcome start(String... flags) {
    return repo.tenon(
        Stream.concat(
                Stream.of("build", REQUEST, "--name", "greet", "--fast", "--host", "--json"),
                Stream.of(flags))
            .toArray(String[]::new));
  }

  CommandOutcome answerAll(CommandOutcome first) {
    CommandOutcome outcome = first;
    while (outcome.exit() == 3) {
      outcome = answer(outcome, outcome.requests().get(0));
    }
    return outcome;
  }

  CommandOutcome answer(CommandOutcome waiting, Json request) {
    requests.add(request);
    String key = request.string("key");
    if (request.string("kind").equals("question")) {
      return repo.reply(waiting, key, replies.containsKey(key) ? replies.get(key).remove() : "1");
    }
    assertThat(replies.get(key))
        .as("a reply to " + key + " " + request.strings("problems"))
        .isNotEmpty();
    String reply = replies.getOrDefault(key, new ArrayDeque<>()).remove();
    if (request.string("kind").equals("work")) {
      return repo.reply(
          waiting,
          key,
          "Done.\n"
              + repo.sh(
                  "cd " + SafeNames.shellQuote(request.string("directory")) + " && " + reply));
    }
    return repo.reply(waiting, key, reply.startsWith("{'") ? AgentScript.json(reply) : reply);
  }

  List<String> keys() {
    return requests.stream().map(request -> request.string("key")).toList();
  }

  List<String> prompts(String key) {
    return requests.stream()
        .filter(request -> request.string("key").equals(key))
        .map(request -> request.string("prompt"))
        .toList();
  }

  /** The subjects of the commits that Tenon made, oldest first. */
  List<String> subjects() {
    return repo.sh("git log --reverse --format=%s --grep=^Tenon-").lines().toList();
  }
}

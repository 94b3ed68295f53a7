package dev.tenon.run.testbed;

import dev.tenon.check.results.TestResults;
import dev.tenon.os.Json;
import dev.tenon.os.process.Job;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Parcel;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workers;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Has workers try commands. The steps of one label go as one job, and run there in order in one
 * worktree, since a gate may use what the one before it built.
 */
public final class RemoteTestbed implements Testbed {
  private final Site site;
  private final Workers workers;
  private final String commit;
  private final Map<String, Step> steps = new LinkedHashMap<>();
  private final Checks checks;
  private final boolean fresh;
  private final Map<String, Job.Result> results = new HashMap<>();
  private final Map<String, TestResults> tests = new HashMap<>();

  public RemoteTestbed(
      Site site, Workers workers, String commit, List<Step> steps, Checks checks, boolean fresh) {
    this.site = site;
    this.workers = workers;
    this.commit = commit;
    this.checks = checks;
    this.fresh = fresh;
    steps.forEach(step -> this.steps.putIfAbsent(step.command(), step));
  }

  @Override
  public Optional<Setback> setUp() {
    return steps.values().stream().findFirst().flatMap(first -> send(first.worker()));
  }

  @Override
  public Job.Result run(String kind, String command) {
    while (!results.containsKey(command)) {
      send(steps.computeIfAbsent(command, unused -> new Step(kind, command, "", true)).worker())
          .ifPresent(
              failed ->
                  results.put(command, new Job.Result(-1, failed.reason(), failed.output(), "")));
    }
    return checks.heard(command, results.get(command));
  }

  @Override
  public Job.Result runAgain(String kind, String command) {
    // The job gets a new worktree, so the gates before this command must build again.
    steps.values().stream()
        .takeWhile(step -> !step.command().equals(command))
        .filter(step -> step.kind().equals("gate"))
        .forEach(step -> results.remove(step.command()));
    results.remove(command);
    return run(kind, command);
  }

  @Override
  public TestResults tests(String command) {
    return tests.getOrDefault(command, TestResults.NONE);
  }

  private Optional<Setback> send(String worker) {
    List<Step> due =
        steps.values().stream()
            .filter(step -> step.worker().equals(worker) && !results.containsKey(step.command()))
            .toList();
    String job =
        workers.file(new Parcel(commit, Orders.checks(site, due, checks.variables(), fresh)));
    try {
      Json answer =
          workers
              .await(
                  job,
                  worker,
                  site.shell.timeout().multipliedBy(due.size() + 1L),
                  checks.interruption(),
                  news -> {})
              .content();
      checks.remark("on the worker " + answer.string("worker"));
      checks.append(answer.string("checks"));
      Orders.throwStopOf(answer);
      checks.interruption().check();
      List<Json> ended = answer.objects("results");
      for (int at = 0; at < ended.size(); at++) {
        results.put(due.get(at).command(), Orders.result(ended.get(at)));
        tests.put(due.get(at).command(), TestResults.from(ended.get(at).object("tests")));
      }
      return Optional.of(answer)
          .filter(json -> json.has("setUp"))
          .map(json -> Setback.failure(json.string("setUp"), json.string("setUpOutput")));
    } finally {
      workers.forget(job);
    }
  }

  @Override
  public void close() {}
}

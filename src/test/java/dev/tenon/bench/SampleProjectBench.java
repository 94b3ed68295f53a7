package dev.tenon.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import java.util.List;
import java.util.Locale;

/** Makes the scripted changes to the sample project, and counts what each one costs. */
final class SampleProjectBench {
  /** A change, and the most that it may cost. */
  enum Change {
    /** Three tasks, of which two run at the same time. Nothing fails. */
    BUDGETS("A feature of three tasks", 7, 3, 3 + 2, 2 * 2 + 1, 3),
    /**
     * One task. The review and a scenario find the same fault, and one repair follows as a second.
     */
    SEARCH("The next feature, with one round of repairs", 7 + 3, 3, 2 + 2, 0, 3),
    TYPO("A typo, with `tenon do`", 1, 0, 1, 0, 0);

    static final int MOST_PROMPT_BYTES = 250_000;

    final String title;
    final int requests;
    final int questions;
    final int suiteRuns;
    final int installs;
    final int commitsWithoutCode;

    Change(
        String title,
        int requests,
        int questions,
        int suiteRuns,
        int installs,
        int commitsWithoutCode) {
      this.title = title;
      this.requests = requests;
      this.questions = questions;
      this.suiteRuns = suiteRuns;
      this.installs = installs;
      this.commitsWithoutCode = commitsWithoutCode;
    }

    String folder() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final BenchWorkspace place;
  private final boolean agentTakesTime;

  /** The user has installed the project in their checkout, and has run {@code tenon init}. */
  SampleProjectBench(BenchWorkspace place, boolean agentTakesTime) {
    this.place = place;
    this.agentTakesTime = agentTakesTime;
    String files = SafeNames.shellQuote(ScriptedAgent.SAMPLES.resolve("project") + "/.");
    place.sh("git init -q -b main && cp -R " + files + " . && sh scripts/install");
    // Without a trial, the first installs and the first run of the gates count for the feature.
    BenchWorkspace.Result init = place.tenon("", "init", "--yes", "--no-try");
    if (init.exit() != 0) {
      throw new IllegalStateException("init failed: " + init.out() + init.err());
    }
    place.sh("git add -A && git commit -qm 'chore: start the project'");
  }

  /** Up to {@code subagents} requests are answered at the same time. */
  ChangeCost withTenon(Change change, int subagents) {
    var agent = new ScriptedAgent(place, change.folder(), agentTakesTime);
    var host = new ScriptedHost(place, agent, subagents);
    return measure(
        host.requests(),
        () -> {
          if (change == Change.TYPO) {
            host.drive("do", agent.request());
          } else {
            host.drive("build", agent.request(), "--branch");
            host.drive("finish");
          }
        });
  }

  ChangeCost alone(Change change) {
    return measure(List.of(), new ScriptedAgent(place, change.folder(), agentTakesTime)::workAlone);
  }

  /** {@code requests} is filled while the work is done. */
  private ChangeCost measure(List<Json> requests, Runnable work) {
    String before = place.sh("git rev-parse main");
    FileOperations.write(place.log(), "");
    long began = System.nanoTime();
    work.run();
    double seconds = (System.nanoTime() - began) / 1e9;

    List<Json> questions = requests.stream().filter(SampleProjectBench::isQuestion).toList();
    List<Json> ofModels = requests.stream().filter(request -> !isQuestion(request)).toList();
    List<String> log = FileOperations.read(place.log()).orElseThrow().lines().toList();
    // A merge commit has no changes of its own, so it counts as one without code.
    List<String> commits = place.sh("git rev-list " + before + "..main").lines().toList();
    return new ChangeCost(
        keys(ofModels),
        ofModels.stream().mapToLong(SampleProjectBench::bytes).sum(),
        keys(questions),
        log.stream().filter("suite"::equals).count(),
        log.stream().filter("install"::equals).count(),
        commits.size(),
        commits.stream().filter(commit -> !hasCode(commit)).count(),
        seconds);
  }

  private boolean hasCode(String commit) {
    return place
        .sh("git diff-tree -r --no-commit-id --name-only " + commit)
        .lines()
        .anyMatch(path -> !path.startsWith(".tenon/") && !path.endsWith(".md"));
  }

  private static boolean isQuestion(Json request) {
    return request.string("kind").equals("question");
  }

  private static List<String> keys(List<Json> requests) {
    return requests.stream().map(request -> request.string("key")).toList();
  }

  private static long bytes(Json request) {
    String schema = request.has("schema") ? request.object("schema").toString() : "";
    return (request.string("prompt") + schema).getBytes(UTF_8).length;
  }
}

package dev.tenon.run.checkrunner;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.check.GitTreePassedCommandCache;
import dev.tenon.check.ResultCache;
import dev.tenon.check.results.TestResults;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.system.process.ShellJob;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs commands on this machine, except those that have already passed on the same code. It asks
 * for a worktree only when a command really has to run.
 */
public final class CachingCommitCheckRunner implements CommitCheckRunner {
  private final ResultCache cache;
  private final List<String> gates;
  private final String commit;
  private final CheckExecutor checks;
  private final Mode mode;
  private final Supplier<PreparedWorktree> prepared;
  private final boolean ownsWorkspace;
  // By kind, the commands whose cached result was used although they may build something.
  private final Map<String, List<String>> skippedBuilds = new HashMap<>();
  private final Map<String, TestResults> tests = new HashMap<>();
  private @Nullable PreparedWorktree workspace;
  private @Nullable GitTreePassedCommandCache results;

  CachingCommitCheckRunner(
      ResultCache cache,
      List<String> gates,
      String commit,
      CheckExecutor checks,
      Mode mode,
      Supplier<PreparedWorktree> prepared,
      boolean ownsWorkspace) {
    this.cache = cache;
    this.gates = gates;
    this.commit = commit;
    this.checks = checks;
    this.mode = mode;
    this.prepared = prepared;
    this.ownsWorkspace = ownsWorkspace;
  }

  @Override
  public Optional<AttemptFailure> setUp() {
    return Optional.empty();
  }

  @Override
  public boolean hasCachedPass(String kind, String command) {
    return findCachedPass(kind, command).isPresent();
  }

  @Override
  public ShellJob.Result run(String kind, String command) {
    Optional<ResultCache.Pass> pass = findCachedPass(kind, command);
    List<String> skipped = skippedBuilds.computeIfAbsent(kind, unused -> new ArrayList<>());
    if (pass.isPresent()) {
      if (pass.get().leftFiles()) {
        skipped.add(command);
      }
      cache.recordReuse(command);
      tests.put(command, TestResults.from(pass.get().tests()));
      checks.appendToLog("$ " + command);
      checks.logRemark(kind + " passed: the result of an earlier run on the same code is reused");
      return new ShellJob.Result(0, "", pass.get().output(), "");
    }
    runSkippedBuilds(kind);
    return execute(kind, command, true);
  }

  @Override
  public ShellJob.Result runAgain(String kind, String command) {
    runSkippedBuilds(kind);
    return execute(kind, command, false);
  }

  // A gate may need what an earlier gate has built, and a cached result
  // does not restore those files.
  private void runSkippedBuilds(String kind) {
    List<String> skipped = skippedBuilds.getOrDefault(kind, List.of());
    while (!skipped.isEmpty()) {
      checks.logRemark(
          "the next command runs again, because a later command may need what it builds");
      cache.withdrawReuse(skipped.get(0));
      var unused = execute(kind, skipped.remove(0), true);
    }
  }

  @Override
  public TestResults testResults(String command) {
    return tests.getOrDefault(command, TestResults.NONE);
  }

  /** Runs the commands whose results were reused although they may build something. */
  public void runSkippedBuilds() {
    for (String kind : new TreeSet<>(skippedBuilds.keySet())) {
      for (String command : List.copyOf(skippedBuilds.getOrDefault(kind, List.of()))) {
        var unused = execute(kind, command, true);
      }
    }
    skippedBuilds.clear();
  }

  /**
   * Caches the outcome of something that the caller has run in the worktree. The key must describe
   * everything that was run.
   */
  public void record(String key, boolean passed) {
    if (passed) {
      results()
          .storePass(key, prepared.get().toCacheEntry(key, new ShellJob.Result(0, "", "", "")));
    } else {
      results().removePass(key);
    }
  }

  /**
   * Whether the command will not have to run at all. A command that builds something runs despite
   * its cached result if one of the {@code later} commands has to run.
   */
  public boolean willReuse(String kind, String command, List<String> later) {
    return findCachedPass(kind, command)
        .filter(
            pass -> !pass.leftFiles() || later.stream().allMatch(next -> hasCachedPass(kind, next)))
        .isPresent();
  }

  private Optional<ResultCache.Pass> findCachedPass(String kind, String command) {
    return mode.accepted()
        // Only gates need a fully isolated run before a verdict. For other
        // commands, CLEAN is enough.
        .map(
            wanted ->
                wanted == CheckIsolationLevel.FINAL && !gates.contains(command)
                    ? CheckIsolationLevel.CLEAN
                    : wanted)
        .flatMap(wanted -> results().find(command, kind.equals("gate"), wanted));
  }

  private ShellJob.Result execute(String kind, String command, boolean keepsPass) {
    if (workspace == null) {
      workspace = prepared.get();
      if (ownsWorkspace && (mode == Mode.ANY_RESULT || mode == Mode.RUN_AGAIN)) {
        workspace.rewriteGuard().allowStableRewrites();
      }
    }
    GitTreePassedCommandCache known = results();
    ShellJob.Result result = checks.runWithoutNotifying(kind, command, workspace);
    tests.put(command, workspace.testRecorder().resultsOf(command));
    if (keepsPass && result.ok() && !workspace.rewriteGuard().differsFromCommit()) {
      known.storePass(command, workspace.toCacheEntry(command, result));
    } else {
      known.removePass(command);
    }
    return checks.notifyIfFailed(command, result);
  }

  private GitTreePassedCommandCache results() {
    if (results == null) {
      results = cache.forTree(commit, checks.variables());
    }
    return results;
  }

  @Override
  public void close() {
    if (workspace != null && ownsWorkspace) {
      workspace.close();
    }
  }
}

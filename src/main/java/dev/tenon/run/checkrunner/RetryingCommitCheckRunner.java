package dev.tenon.run.checkrunner;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.results.TestResults;
import dev.tenon.check.testchanges.TestCommandNarrower;
import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Runs a failed command again before its failure counts, in case it is flaky. A pass that follows a
 * failure is never cached.
 */
public final class RetryingCommitCheckRunner implements CommitCheckRunner {
  // New code may have added a race condition, which a single extra pass would not rule out.
  private static final int CONFIRMATIONS = 3;
  private static final int TRIES_OF_A_KNOWN_FLAKE = 3;

  /** Supplies the facts about the tested code that decide whether a command is retried. */
  public interface Policy {
    /** Whether the code contains none of the new work, so that any flakiness existed before. */
    default boolean isBase() {
      return false;
    }

    /** Whether all the failures in this run of the command are waived. */
    default boolean isWaived(String command, TestResults tests) {
      return false;
    }

    /** Whether the failed test was added by the work. Such a test must pass every time. */
    default boolean isOfNewTest(String command, TestResults tests) {
      return false;
    }

    /** Returns the results of an earlier failure of the command on the same code, if any. */
    default Optional<TestResults> earlierFailure(String command) {
      return Optional.empty();
    }

    /** Is called after a failure, before the command runs again. It may throw. */
    default void onFailedRun(String command, TestResults tests) {}
  }

  /** The policy for a commit of the branch that contains landed work. */
  public static final Policy AFTER_WORK = new Policy() {};

  private final CommitCheckRunner inner;
  private final FlakyTestHistory flakyTests;
  private final String commit;
  private final CheckExecutor checks;
  private final Policy policy;
  private final Consumer<FlakyTestHistory.Flake> onFlake;
  private final Map<String, TestResults> tests = new HashMap<>();
  private final Map<String, FlakyTestHistory.Flake> unconfirmedFlakes = new HashMap<>();

  public RetryingCommitCheckRunner(
      CommitCheckRunner inner,
      FlakyTestHistory flakyTests,
      String commit,
      CheckExecutor checks,
      Policy policy,
      Consumer<FlakyTestHistory.Flake> onFlake) {
    this.inner = inner;
    this.flakyTests = flakyTests;
    this.commit = commit;
    this.checks = checks;
    this.policy = policy;
    this.onFlake = onFlake;
  }

  /**
   * Creates a check runner for a commit of the branch. Its flaky tests are recorded immediately.
   */
  public static CommitCheckRunner onBranch(
      CommitCheckRunner inner,
      FlakyTestHistory flakyTests,
      String commit,
      CheckExecutor checks,
      Policy policy) {
    return new RetryingCommitCheckRunner(
        inner, flakyTests, commit, checks, policy, flake -> flakyTests.remember(List.of(flake)));
  }

  @Override
  public ShellJob.Result run(String kind, String command) {
    Optional<TestResults> earlier = policy.earlierFailure(command);
    ShellJob.Result first =
        earlier.isPresent() ? inner.runAgain(kind, command) : inner.run(kind, command);
    TestResults reported = inner.testResults(command);
    tests.put(command, reported);
    if (passes(command, first)) {
      return earlier.map(failure -> confirm(kind, command, failure, first)).orElse(first);
    }
    policy.onFailedRun(command, reported);
    // A missing program or a timeout is not retried, because it would only
    // waste the same time again.
    if (first.couldNotStart()
        || !first.cutShort().isEmpty()
        || policy.isOfNewTest(command, reported)) {
      return first;
    }
    checks.logRemark("the command runs again, in case it is flaky");
    int tries =
        flakyTests.isKnown(new FlakyTestHistory.Flake(command, reported.failedNames()))
            ? TRIES_OF_A_KNOWN_FLAKE
            : 1;
    for (int again = 0; again < tries; again++) {
      ShellJob.Result later = runFailed(kind, command, reported);
      if (passes(command, later)) {
        return confirm(kind, command, reported, later);
      }
    }
    return first;
  }

  /**
   * Confirms a pass that has followed a failure. The last run is always of the whole command,
   * because a test may fail only together with others, and the failure may have ended the first run
   * early.
   */
  private ShellJob.Result confirm(
      String kind, String command, TestResults failure, ShellJob.Result passed) {
    // If waived failures remain, the flaky tests are the tests that have stopped failing.
    List<String> stillFailing = passed.ok() ? List.of() : inner.testResults(command).failedNames();
    var flake =
        new FlakyTestHistory.Flake(
            command,
            failure.failedNames().stream().filter(name -> !stillFailing.contains(name)).toList());
    ShellJob.Result last = passed;
    if (policy.isBase() || flakyTests.isKnown(flake)) {
      int tries = limitToFailedTests(command, failure).isPresent() ? TRIES_OF_A_KNOWN_FLAKE : 0;
      for (int run = 0; run < tries && (run == 0 || !passes(command, last)); run++) {
        last = inner.runAgain(kind, command);
      }
    } else {
      for (int run = 1; run <= CONFIRMATIONS && passes(command, last); run++) {
        checks.logRemark(
            "the command failed earlier on this code, so it must pass again ("
                + run
                + " of "
                + CONFIRMATIONS
                + ")");
        last =
            run < CONFIRMATIONS ? runFailed(kind, command, failure) : inner.runAgain(kind, command);
      }
    }
    // After a run of only some tests, these are still the results of the last full run.
    tests.put(command, inner.testResults(command));
    if (passes(command, last)) {
      onFlake.accept(flake);
    } else {
      unconfirmedFlakes.put(command, flake);
    }
    return last;
  }

  @Override
  public Optional<AttemptFailure> failure(String kind, String command, ShellJob.Result result) {
    FlakyTestHistory.Flake flake = unconfirmedFlakes.get(command);
    return CommitCheckRunner.super
        .failure(kind, command, result)
        .map(
            failed ->
                flake == null
                    ? failed
                    : failed.withReason(
                        failed.reason()
                            + ": "
                            + (flake.tests().isEmpty() ? "it" : Strings.list(flake.tests()))
                            + " passed on some runs and failed on others"));
  }

  /** Runs only the failed tests if the runner can select them, and otherwise the whole command. */
  private ShellJob.Result runFailed(String kind, String command, TestResults failure) {
    return limitToFailedTests(command, failure)
        .flatMap(
            narrow ->
                Optional.of(inner.runAgain(kind, narrow))
                    // If the limited command finds no test, it was built wrongly,
                    // and the whole command runs.
                    .filter(
                        result ->
                            result.ok()
                                ? !CheckCommandAnalyzer.ranNoTests(result.output())
                                    && inner.testResults(narrow).ran() != 0
                                : !inner.testResults(narrow).failed().isEmpty()
                                    && !policy.isWaived(command, inner.testResults(narrow))))
        .orElseGet(() -> inner.runAgain(kind, command));
  }

  // A worker would run the limited command in a new worktree, without the earlier build output.
  private Optional<String> limitToFailedTests(String command, TestResults failure) {
    return !inner.keepsBuildOutput()
        ? Optional.empty()
        : new TestCommandNarrower(flakyTests.project(), commit)
            .limitedToTests(command, failure.failedNames());
  }

  private boolean passes(String command, ShellJob.Result result) {
    return result.ok() || policy.isWaived(command, inner.testResults(command));
  }

  @Override
  public ShellJob.Result runAgain(String kind, String command) {
    return inner.runAgain(kind, command);
  }

  @Override
  public TestResults testResults(String command) {
    return tests.getOrDefault(command, inner.testResults(command));
  }

  @Override
  public Optional<AttemptFailure> setUp() {
    return inner.setUp();
  }

  @Override
  public boolean hasCachedPass(String kind, String command) {
    return inner.hasCachedPass(kind, command);
  }

  @Override
  public boolean keepsBuildOutput() {
    return inner.keepsBuildOutput();
  }

  @Override
  public void close() {
    inner.close();
  }
}

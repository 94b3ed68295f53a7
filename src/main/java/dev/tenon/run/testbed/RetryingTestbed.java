package dev.tenon.run.testbed;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.results.TestResults;
import dev.tenon.check.testchanges.TestCommands;
import dev.tenon.model.CheckCommandAnalysis;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Runs a failed command again before its failure counts. A pass that follows a failure is never
 * cached.
 */
public final class RetryingTestbed implements Testbed {
  // New code may have added a race, which one more pass would not rule out.
  private static final int CONFIRMATIONS = 3;
  private static final int TRIES_OF_A_KNOWN_FLAKE = 3;

  /** What is known about the code that is tried. */
  public interface Policy {
    /** Whether it holds none of the work, so that any flakiness was there before. */
    default boolean isBase() {
      return false;
    }

    /** Whether all the failures of this run are waived. */
    default boolean isWaived(String command, TestResults tests) {
      return false;
    }

    /**
     * Whether the failure is that of a test which the work has added, and which must pass every
     * time.
     */
    default boolean isOfNewTest(String command, TestResults tests) {
      return false;
    }

    /** How the command has failed on this very code before, if it has. */
    default Optional<TestResults> earlierFailure(String command) {
      return Optional.empty();
    }

    /** Hears of a failure before the command runs again, and may throw. */
    default void failed(String command, TestResults tests) {}
  }

  /** For the branch with work on it. */
  public static final Policy AFTER_WORK = new Policy() {};

  private final Testbed inner;
  private final FlakyTests flakyTests;
  private final String commit;
  private final CheckExecutor checks;
  private final Policy policy;
  private final Consumer<FlakyTests.Flake> onFlake;
  private final Map<String, TestResults> tests = new HashMap<>();
  private final Map<String, FlakyTests.Flake> unsteady = new HashMap<>();

  public RetryingTestbed(
      Testbed inner,
      FlakyTests flakyTests,
      String commit,
      CheckExecutor checks,
      Policy policy,
      Consumer<FlakyTests.Flake> onFlake) {
    this.inner = inner;
    this.flakyTests = flakyTests;
    this.commit = commit;
    this.checks = checks;
    this.policy = policy;
    this.onFlake = onFlake;
  }

  /** For a commit of the branch, whose flaky tests are remembered at once. */
  public static Testbed onBranch(
      Testbed inner, FlakyTests flakyTests, String commit, CheckExecutor checks, Policy policy) {
    return new RetryingTestbed(
        inner, flakyTests, commit, checks, policy, flake -> flakyTests.remember(List.of(flake)));
  }

  @Override
  public ShellJob.Result run(String kind, String command) {
    Optional<TestResults> earlier = policy.earlierFailure(command);
    ShellJob.Result first =
        earlier.isPresent() ? inner.runAgain(kind, command) : inner.run(kind, command);
    TestResults reported = inner.tests(command);
    tests.put(command, reported);
    if (passes(command, first)) {
      return earlier.map(failure -> confirm(kind, command, failure, first)).orElse(first);
    }
    policy.failed(command, reported);
    // A missing program or a hang would only cost the same time again.
    if (first.couldNotStart()
        || !first.cutShort().isEmpty()
        || policy.isOfNewTest(command, reported)) {
      return first;
    }
    checks.remark("it runs again, in case the failure is a flake");
    int tries =
        isKnown(new FlakyTests.Flake(command, reported.failedNames())) ? TRIES_OF_A_KNOWN_FLAKE : 1;
    for (int again = 0; again < tries; again++) {
      ShellJob.Result later = runFailed(kind, command, reported);
      if (passes(command, later)) {
        return confirm(kind, command, reported, later);
      }
    }
    return first;
  }

  /**
   * The last run is always of the whole command: a test may fail only beside others, and a failure
   * may have cut the first run short.
   */
  private ShellJob.Result confirm(
      String kind, String command, TestResults failure, ShellJob.Result passed) {
    // Beside a waived failure, the flaky tests are those that have stopped failing.
    List<String> stillFailing = passed.ok() ? List.of() : inner.tests(command).failedNames();
    var flake =
        new FlakyTests.Flake(
            command,
            failure.failedNames().stream().filter(name -> !stillFailing.contains(name)).toList());
    ShellJob.Result last = passed;
    if (policy.isBase() || isKnown(flake)) {
      int tries = limited(command, failure).isPresent() ? TRIES_OF_A_KNOWN_FLAKE : 0;
      for (int run = 0; run < tries && (run == 0 || !passes(command, last)); run++) {
        last = inner.runAgain(kind, command);
      }
    } else {
      for (int run = 1; run <= CONFIRMATIONS && passes(command, last); run++) {
        checks.remark(
            "it has failed on this code, so it must pass again ("
                + run
                + " of "
                + CONFIRMATIONS
                + ")");
        last =
            run < CONFIRMATIONS ? runFailed(kind, command, failure) : inner.runAgain(kind, command);
      }
    }
    // After a limited run, these are still the results of the whole command's last run.
    tests.put(command, inner.tests(command));
    if (passes(command, last)) {
      onFlake.accept(flake);
    } else {
      unsteady.put(command, flake);
    }
    return last;
  }

  private boolean isKnown(FlakyTests.Flake flake) {
    return flakyTests.isKnown(flake);
  }

  @Override
  public Optional<AttemptFailure> failure(String kind, String command, ShellJob.Result result) {
    FlakyTests.Flake flake = unsteady.get(command);
    return Testbed.super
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

  /** Runs only the failed tests, if the runner can be asked for them. */
  private ShellJob.Result runFailed(String kind, String command, TestResults failure) {
    return limited(command, failure)
        .flatMap(
            narrow ->
                Optional.of(inner.runAgain(kind, narrow))
                    // A limited command that finds no test has been built wrongly.
                    .filter(
                        result ->
                            result.ok()
                                ? !CheckCommandAnalysis.ranNoTests(result.output())
                                    && inner.tests(narrow).ran() != 0
                                : !inner.tests(narrow).failed().isEmpty()
                                    && !policy.isWaived(command, inner.tests(narrow))))
        .orElseGet(() -> inner.runAgain(kind, command));
  }

  // A worker would run it in another worktree, without what earlier commands have built.
  private Optional<String> limited(String command, TestResults failure) {
    return !inner.keepsBuildOutput()
        ? Optional.empty()
        : new TestCommands(flakyTests.project(), commit)
            .limitedToTests(command, failure.failedNames());
  }

  private boolean passes(String command, ShellJob.Result result) {
    return result.ok() || policy.isWaived(command, inner.tests(command));
  }

  @Override
  public ShellJob.Result runAgain(String kind, String command) {
    return inner.runAgain(kind, command);
  }

  @Override
  public TestResults tests(String command) {
    return tests.getOrDefault(command, inner.tests(command));
  }

  @Override
  public Optional<AttemptFailure> setUp() {
    return inner.setUp();
  }

  @Override
  public boolean hasPassed(String kind, String command) {
    return inner.hasPassed(kind, command);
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

package dev.tenon.run.landing;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.CheckFailureMessages;
import dev.tenon.attempt.RunListener;
import dev.tenon.check.results.TestResults;
import dev.tenon.git.FileChange;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Gate;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.run.checkrunner.CheckRunnerFactory;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.run.checkrunner.FlakyTestHistory;
import dev.tenon.run.checkrunner.RetryingCommitCheckRunner;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.CheckExecutorFactory;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.tests.TestIntegrityFindings;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Runs the commands that the work of every task must pass. These are the config's gates, and the
 * commands of the rules that apply to the changed files.
 */
public final class GateRunner {

  /** A waived gate's failure on a commit that may be about to land. */
  private record WaivedFailure(String commit, ShellJob.Result result, TestResults tests) {}

  private final PlanBranch planBranch;
  private final Config config;
  private final CheckExecutorFactory executors;
  private final DisappearedTestDetector missingTests;
  private final CheckRunnerFactory checkRunners;
  private final ProjectRules rules;
  private final boolean waive;
  private final boolean endGatesAtLanding;
  private final RunListener listener;

  private final GateWaivers waivers;

  private final Map<String, WaivedFailure> waivedFailures = new ConcurrentHashMap<>();
  // The commands in the following set do not need to run on this commit again.
  private String knownCommit = "";

  private final Set<String> known = new HashSet<>();
  // The commands whose latest pass was in parallel with other landings.
  private final Set<String> unconfirmed = ConcurrentHashMap.newKeySet();

  public GateRunner(
      PlanBranch planBranch,
      Config config,
      CheckExecutorFactory executors,
      DisappearedTestDetector missingTests,
      CheckRunnerFactory checkRunners,
      ProjectRules rules,
      RunOptions options,
      RunListener listener) {
    this.planBranch = planBranch;
    this.config = config;
    this.executors = executors;
    this.missingTests = missingTests;
    this.checkRunners = checkRunners;
    this.rules = rules;
    this.waive = options.waive();
    this.endGatesAtLanding = options.endGatesAtLanding();
    this.listener = listener;

    this.waivers = new GateWaivers(planBranch.attempts().planRecords());
    waivers.keepOnly(
        GateOrRuleShellCommand.listOf(config.gateDefinitions(), rules.all()).stream()
            .map(GateOrRuleShellCommand::command)
            .toList());
  }

  /** Returns the commands that a landed attempt has passed, besides its task's own checks. */
  public List<String> commandsPassedBy(Attempt landed) {
    return commandsForPaths(landed.work().files()).stream()
        .map(GateOrRuleShellCommand::command)
        .filter(command -> !waivers.hasWaiver(command))
        .distinct()
        .toList();
  }

  public List<String> waivedGates() {
    return waivers.gates();
  }

  public GateWaivers waivers() {
    return waivers;
  }

  /**
   * Stops the run if a gate fails on this commit of the branch, where no attempt is to blame.
   * {@code files} are those that the work is expected to change.
   */
  public void requirePassing(String commit, List<String> files) {
    var expected = new PathSet(files);
    List<Gate> gates =
        landingGates()
            .filter(gate -> gate.paths().isEmpty() || expected.overlaps(new PathSet(gate.paths())))
            .toList();
    requirePassing(
        GateOrRuleShellCommand.listOf(gates, rules.rulesWithChecksFor(files)),
        commit,
        CommitCheckRunner.Mode.ANY_RESULT);
  }

  private void requirePassing(
      List<GateOrRuleShellCommand> gates, String commit, CommitCheckRunner.Mode mode) {
    List<GateOrRuleShellCommand> applicable =
        gates.stream()
            .filter(gate -> !commit.equals(knownCommit) || !known.contains(gate.command()))
            .toList();
    if (applicable.isEmpty()) {
      return;
    }
    CheckExecutor checks = executors.withNewLog("gates");
    var passed = new ArrayList<String>();
    List<CommitCheckRunner.Step> steps =
        applicable.stream()
            .map(
                gate ->
                    new CommitCheckRunner.Step(
                        gate.kind(),
                        gate.command(),
                        "",
                        !waive && !waivers.hasWaiver(gate.command())))
            .toList();
    var reused = new ArrayList<String>();
    var failed = new ArrayList<String>();
    try (CommitCheckRunner checkRunner =
        RetryingCommitCheckRunner.onBranch(
            checkRunners.open(commit, steps, checks, mode),
            FlakyTestHistory.of(planBranch),
            commit,
            checks,
            waivers.retryPolicy(true))) {
      applicable.stream()
          .filter(gate -> checkRunner.hasCachedPass(gate.kind(), gate.command()))
          .forEach(gate -> reused.add(gate.command()));
      announce("Reusing the results of gates that have passed on this code", reused.stream());
      announce(
          "Trying the gates on the branch",
          applicable.stream()
              .map(GateOrRuleShellCommand::command)
              .filter(gate -> !reused.contains(gate)));
      for (GateOrRuleShellCommand gate : applicable) {
        if (!passed.contains(gate.command())) {
          ShellJob.Result result = checkRunner.run(gate.kind(), gate.command());
          missingTests.remember(commit, gate.command(), checkRunner.testResults(gate.command()));
          if (result.ok()) {
            passed.add(gate.command());
          } else {
            waiveOrStop(gate, result, checkRunner);
            failed.add(gate.command());
          }
        }
      }
    }
    recordPassesOn(commit, passed);
    known.addAll(failed);
    // A cached result may be days old. If such a gate fails later, the machine may have changed,
    // so the gate must then be tried on the branch again.
    known.removeAll(reused);
  }

  private void announce(String what, Stream<String> commands) {
    List<String> shown = commands.distinct().map(Strings::oneLineCodeSpan).toList();
    if (!shown.isEmpty()) {
      listener.note(what + ": " + Strings.list(shown) + ".");
    }
  }

  private void waiveOrStop(
      GateOrRuleShellCommand gate, ShellJob.Result result, CommitCheckRunner checkRunner) {
    TestResults tests = checkRunner.testResults(gate.command());
    if (!waivers.hasWaiver(gate.command())) {
      if (!waive) {
        throw new StopException(
            ErrorCode.GATE_FAILED,
            "Before any work, "
                + gate.named(checkRunner.failure(gate.kind(), gate.command(), result).orElseThrow())
                    .describe(),
            "fix the branch, or pass --waive to allow only the failures that it has now");
      }
      listener.note(
          "The gate "
              + Strings.codeSpan(gate.command())
              + " fails before any work, and is waived until it first passes."
              + (tests.failed().isEmpty()
                  ? ""
                  : " Only these tests may fail: " + Strings.list(tests.failedNames()) + "."));
    }
    waivers.waive(gate.command(), result, tests);
  }

  /** Returns the steps that {@link #checkCandidate} will run for a task. */
  public List<CommitCheckRunner.Step> steps(Task task, CandidateCommitBuilder candidate) {
    return stepsOf(commandsFor(candidate), task);
  }

  /** Returns the steps for work that changes the files with these git paths. */
  List<CommitCheckRunner.Step> steps(Task task, List<String> changed) {
    return stepsOf(commandsForPaths(changed), task);
  }

  private List<CommitCheckRunner.Step> stepsOf(List<GateOrRuleShellCommand> gates, Task task) {
    return gates.stream()
        .map(
            gate ->
                new CommitCheckRunner.Step(
                    gate.kind(),
                    gate.command(),
                    task.workerLabel(),
                    !waivers.hasWaiver(gate.command())))
        .toList();
  }

  private List<GateOrRuleShellCommand> commandsFor(CandidateCommitBuilder candidate) {
    if (rules.commands().isEmpty() && landingGates().allMatch(gate -> gate.paths().isEmpty())) {
      return GateOrRuleShellCommand.listOf(landingGates().toList(), List.of());
    }
    return commandsForPaths(candidate.changes().stream().map(FileChange::path).toList());
  }

  private List<GateOrRuleShellCommand> commandsForPaths(List<String> changed) {
    return GateOrRuleShellCommand.listOf(
        landingGates().filter(gate -> gate.appliesTo(fromGit(changed.stream()))).toList(),
        rules.rulesWithChecksFor(
            fromGit(
                changed.stream()
                    .filter(ForbiddenPatternCheck.exemptPaths(planBranch.file()).negate()))));
  }

  private Stream<Gate> landingGates() {
    return config.gateDefinitions().stream().filter(gate -> endGatesAtLanding || !gate.atEnd());
  }

  /** Runs the gates on a candidate, and adds those that pass to {@code passed}. */
  public Optional<AttemptFailure> checkCandidate(
      CandidateCommitBuilder candidate, CommitCheckRunner checkRunner, Set<String> passed) {
    List<GateOrRuleShellCommand> gates = commandsFor(candidate);
    for (GateOrRuleShellCommand gate : gates) {
      ShellJob.Result result =
          passed.contains(gate.command()) ? null : checkRunner.run(gate.kind(), gate.command());
      TestResults tests = checkRunner.testResults(gate.command());
      missingTests.remember(candidate.commit(), gate.command(), tests);
      if (result == null || result.ok()) {
        passed.add(gate.command());
        continue;
      }
      if (!waivers.covers(gate.command(), tests)) {
        // The branch may fail in the same way by now, and then the work is not to blame.
        requirePassing(gates, candidate.tip(), CommitCheckRunner.Mode.RUN_AGAIN);
      }
      if (!waivers.covers(gate.command(), tests)) {
        return Optional.of(
            gate.named(
                waivers.hasWaiver(gate.command())
                    ? addedFailures(gate, result, tests)
                    : checkRunner.failure(gate.kind(), gate.command(), result).orElseThrow()));
      }
      waivedFailures.put(gate.command(), new WaivedFailure(candidate.commit(), result, tests));
    }
    return Optional.empty();
  }

  /** Adds to the findings the tests that ran on the branch but not on the checked candidate. */
  public TestIntegrityFindings withMissingTests(
      TestIntegrityFindings findings, Attempt attempt, CandidateCommitBuilder candidate) {
    return missingTests.addTo(findings, attempt, candidate, waivers);
  }

  private AttemptFailure addedFailures(
      GateOrRuleShellCommand gate, ShellJob.Result result, TestResults tests) {
    List<String> added = tests.newFailures(waivers.waivedResults(gate.command()));
    return AttemptFailure.failedCheck(
        CheckFailureMessages.checkFailed(gate.kind(), gate.command(), result.describeExit())
            + " in a way that is not waived: "
            + Strings.head(Strings.list(added), 300),
        tests
            .withOnlyFailures(added)
            .describeFailure(result.output(), AttemptFailure.MAX_OUTPUT_LENGTH));
  }

  /**
   * Records the branch's new commit and the commands that passed on it. Waivers shrink to the
   * failures of that commit, so a test that it has fixed may not fail again.
   */
  public void recordPassesOn(String commit, Collection<String> passed) {
    if (!commit.equals(knownCommit)) {
      known.clear();
    }
    knownCommit = commit;
    known.addAll(passed);
    waivedFailures.forEach(
        (gate, failure) -> {
          if (failure.commit.equals(commit)) {
            known.add(gate);
            waivers.waive(gate, failure.result, failure.tests);
          }
        });
    waivers.removePassed(passed);
  }

  /**
   * Records whether the landing on which these commands passed was checked in parallel with others.
   */
  public void recordLanding(Set<String> passed, boolean besideOthers) {
    var unused = besideOthers ? unconfirmed.addAll(passed) : unconfirmed.removeAll(passed);
  }

  /**
   * Whether the gate last passed in parallel with other landings, and so may have reached the
   * server of another landing.
   */
  boolean isUnconfirmed(String command) {
    return unconfirmed.contains(command);
  }

  private List<String> fromGit(Stream<String> paths) {
    return paths.map(planBranch.project()::fromGit).toList();
  }
}

package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.attempt.WeakCheckNote;
import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.run.checkrunner.FlakyTestHistory;
import dev.tenon.run.checkrunner.RetryingCommitCheckRunner;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.landing.CandidateCommitBuilder;
import dev.tenon.run.landing.FinishedTaskRechecker;
import dev.tenon.run.landing.ForbiddenPatternCheck;
import dev.tenon.run.landing.MergeQueue;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.run.landing.RewrittenFileCollector;
import dev.tenon.run.landing.SemanticConflictDetector;
import dev.tenon.run.landing.TaskCheckRunner;
import dev.tenon.run.tests.AddedTestFailureDetector;
import dev.tenon.run.tests.TestIntegrityFindings;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One try at landing an attempt. It merges the work, ticks the task, creates a commit, checks
 * exactly that commit, and publishes it.
 */
final class LandingTry {

  private final RunContext run;
  private final Task task;
  private final Attempt saved;
  private final MergeQueue.Place place;
  private final CheckExecutor checks;
  private final LandingCheckFailureTracker failures;
  private final RewrittenFileCollector rewrittenFiles;
  private final List<String> notes = new ArrayList<>();
  private final List<WeakCheckNote> weakChecks = new ArrayList<>();
  private final Set<String> passed = new HashSet<>();
  private final List<FlakyTestHistory.Flake> flakes = new ArrayList<>();
  private String tip = "";
  private boolean commandFailed;

  LandingTry(
      RunContext run,
      Task task,
      Attempt saved,
      MergeQueue.Place place,
      CheckExecutor checks,
      LandingCheckFailureTracker failures,
      RewrittenFileCollector rewrittenFiles) {
    this.run = run;
    this.task = task;
    this.saved = saved;
    this.place = place;
    this.checks = checks.withFailureListener(place.interruption(), command -> {});
    this.failures = failures;
    this.rewrittenFiles = rewrittenFiles;
  }

  /**
   * Makes the try and returns the ended attempt. The result is empty if the try must be repeated,
   * because the branch or the task's checks have changed.
   *
   * @param afterParallelFailure whether the previous try failed beside other landings
   * @param last whether a verification follows, which can reuse this landing's results
   */
  Optional<Attempt> tryToLand(boolean afterParallelFailure, boolean last) {
    LandingBranchUpdater.requireReady(run.repository(), run.planBranch().ref());
    Optional<List<String>> taskChecks = run.plan().requiredChecks(task, saved);
    if (taskChecks.isEmpty()) {
      return end(
          AttemptFailure.interrupted("the task was closed or reopened during the attempt")
              .withKind(AttemptFailureKind.TASK_CLOSED));
    }
    AttemptFailure failure;
    try (var candidate =
        CandidateCommitBuilder.of(
            run.planBranch(),
            run.worktrees(),
            checks.withFailureListener(place.interruption(), this::abortUnlessAlone),
            place.base().or(run.planBranch()::tip).orElse(null),
            saved)) {
      tip = candidate.tip();
      checks.logHeading(
          "On the merged tree"
              + (place.tasksAhead().isEmpty() ? "" : ", after " + Strings.list(place.tasksAhead()))
              + (afterParallelFailure ? ", alone" : ""));
      // The failed try's passes are not reused. They may have reached another landing's server.
      CommitCheckRunner.Mode mode =
          afterParallelFailure ? CommitCheckRunner.Mode.RUN_AGAIN : CommitCheckRunner.Mode.USUAL;
      Optional<AttemptFailure> failed =
          build(candidate)
              .or(
                  () -> {
                    Optional<AttemptFailure> checkFailure =
                        prepare(candidate, last)
                            .or(() -> runChecksAndGates(taskChecks.get(), candidate, mode));
                    commandFailed = checkFailure.isPresent();
                    return checkFailure;
                  });
      failed.ifPresent(any -> abortUnlessAlone(""));
      if (!place.awaitTurn()) {
        return Optional.empty();
      }
      // These steps cost money or the user's time, so they run only for the next commit to land.
      failed =
          failed
              .or(() -> runPreLandingChecks(candidate))
              .or(
                  () ->
                      run.options().step()
                          ? DiffConfirmation.ask(
                              run.session().flow(), run.repository(), task, saved)
                          : Optional.empty());
      if (failed.isEmpty()) {
        return publish(candidate, taskChecks.get());
      }
      failure = failed.get();
    }
    // The candidate has returned its worktree, so the detector can use it to check the work alone.
    return end(
        commandFailed
            ? new SemanticConflictDetector(
                    run.planBranch(), run.checkRunners(), run.gates(), checks)
                .detect(task, saved, tip, checksAtStart(taskChecks.get()), failure)
                .orElse(failure)
            : failure);
  }

  /** Whether the command that failed beside other landings has now passed on the same code. */
  boolean passedAloneAfter(ParallelLandingException doubt) {
    return passed.contains(doubt.command) && doubt.base.orElse(tip).equals(tip);
  }

  private void abortUnlessAlone(String command) {
    if (!place.tryToStayAlone()) {
      throw new ParallelLandingException(command, place.base());
    }
  }

  private Optional<AttemptFailure> build(CandidateCommitBuilder candidate) {
    var approval =
        new LockFileRegenerationPrompt(
            run.session(), run.project(), task, () -> abortUnlessAlone(""));
    return candidate
        .merge(saved.work().commit(), approval::isApproved, notes)
        .or(
            () -> {
              notes.addAll(rewrittenFiles.applyTo(candidate));
              return tickAndCommit(candidate);
            })
        .or(candidate::failIfEmptyDirectChange)
        .or(
            () ->
                ForbiddenPatternCheck.findViolation(
                    run.rules(), run.file(), candidate.tip(), candidate.commit()));
  }

  private Optional<AttemptFailure> tickAndCommit(CandidateCommitBuilder candidate) {
    candidate.editPlan(
        files -> {
          if (task.isRepair()
              && run.file().isIn(files)
              && run.file().format().read(files).task(task.id()).isEmpty()) {
            run.file().format().add(files, task);
          }
          if (!run.file().isIn(files)
              || run.file().format().read(files).task(task.id()).isEmpty()) {
            throw new StopException(
                ErrorCode.PLAN_CHANGED,
                "The plan on the branch no longer has " + task.id() + ".",
                "run the same command again, so that your version of the plan is committed first");
          }
          run.file().format().setStatus(files, task.id(), TaskStatus.DONE);
        });
    // Hooks may need what the set-up installs. If there are no hooks, the commit comes before the
    // set-up, so that the next landing can start sooner.
    Optional<AttemptFailure> refused =
        (candidate.hasHooks() ? candidate.prepare() : Optional.<AttemptFailure>empty())
            .or(() -> candidate.commit(run.messages().forTask(task)));
    if (refused.isEmpty()) {
      place.markBuilt(candidate.commit());
    }
    return refused;
  }

  private Optional<AttemptFailure> prepare(CandidateCommitBuilder candidate, boolean last) {
    // Scenarios always run on this machine, even if the checks run on workers.
    if (!run.checkRunners().usesCandidateWorktree() && task.get(TaskField.SCENARIO).isEmpty()) {
      return Optional.empty();
    }
    if (run.file().isDirectChange()
        && task.checks().isEmpty()
        && run.gates().steps(task, candidate).isEmpty()
        && candidate.cannotAffectSetUp()) {
      // No command will run, so the set-up is not needed.
      return Optional.empty();
    }
    Optional<AttemptFailure> failed =
        last ? candidate.prepare(CheckIsolationLevel.FINAL) : candidate.prepareOnce();
    if (failed.isEmpty() && run.checkRunners().usesCandidateWorktree()) {
      rewrittenFiles.collectFromSetUp(candidate);
    }
    return failed;
  }

  private Optional<AttemptFailure> runChecksAndGates(
      List<String> taskChecks, CandidateCommitBuilder candidate, CommitCheckRunner.Mode mode) {
    List<Task> atRisk =
        run.finishedTaskChecks().findTasksAtRisk(run.plan().current(), saved, place.tasksAhead());
    Supplier<List<CommitCheckRunner.Step>> steps =
        () ->
            Stream.of(
                    CommitCheckRunner.Step.of(task, taskChecks, true),
                    run.gates().steps(task, candidate),
                    FinishedTaskRechecker.steps(atRisk))
                .flatMap(List::stream)
                .toList();
    var addedTests =
        new AddedTestFailureDetector(
            run.testChanges(),
            List.of(task),
            taskChecks,
            saved.start().base(),
            saved.work().commit());
    CommitCheckRunner checkRunner =
        new RetryingCommitCheckRunner(
            run.checkRunners()
                .forCandidate(candidate.workspace(), candidate.commit(), steps, checks, mode),
            FlakyTestHistory.of(run.planBranch()),
            candidate.commit(),
            checks,
            failures.retryPolicy(candidate.commit(), addedTests, this::abortUnlessAlone),
            flakes::add);
    return checkRunner
        .setUp()
        .or(
            () ->
                new TaskCheckRunner(run.project(), task, taskChecks)
                    .runChecks(checkRunner, passed, this::noteWeakCheck))
        .or(() -> run.gates().checkCandidate(candidate, checkRunner, passed))
        .or(
            () ->
                run.finishedTaskChecks()
                    .checkCandidate(atRisk, candidate.tip(), checkRunner, checks, passed));
  }

  private void noteWeakCheck(WeakCheckNote note) {
    notes.add(note.text());
    weakChecks.add(note);
  }

  /**
   * Returns the task's own checks, and the checks of the tasks at risk that were already finished
   * when the attempt began.
   */
  private List<String> checksAtStart(List<String> taskChecks) {
    return Stream.concat(
            taskChecks.stream(),
            run
                .finishedTaskChecks()
                .findTasksAtRisk(run.plan().current(), saved, List.of())
                .stream()
                .filter(
                    other ->
                        run.attempts()
                            .latest(other.id())
                            .filter(its -> its.ending().at() >= saved.start().at())
                            .isEmpty())
                .flatMap(other -> other.checks().stream()))
        .distinct()
        .toList();
  }

  private Optional<AttemptFailure> runPreLandingChecks(CandidateCommitBuilder candidate) {
    TestIntegrityFindings stored = TestIntegrityFindings.read(run.attempts(), saved).orElseThrow();
    TestIntegrityFindings tests = run.gates().withMissingTests(stored, saved, candidate);
    if (!tests.equals(stored)) {
      tests.save(run.attempts(), saved);
    }
    notes.addAll(tests.notes());
    task.get(TaskField.SCENARIO).ifPresent(any -> candidate.build());
    var submission =
        new PreLandingCheck.Submission(
            run.plan().current(),
            task,
            saved.key(),
            saved.start().base(),
            saved.work().commit(),
            candidate.workspace().directory(),
            tests.changed());
    return run.preLandingChecks().stream()
        .flatMap(preLandingCheck -> preLandingCheck.examine(submission).stream())
        .findFirst();
  }

  private Optional<Attempt> publish(CandidateCommitBuilder candidate, List<String> taskChecks) {
    Attempt noted = withNotes();
    if (!noted.work().notes().isEmpty()) {
      run.attempts().save(noted);
    }
    run.interruption().throwIfRequested();
    if (!candidate.publish(
        new LandingBranchUpdater.Tick(
            task.id(), TaskStatus.DONE, run.attempts().planRecords(), saved.number()),
        () -> run.plan().mayLand(task, saved, taskChecks))) {
      return Optional.empty();
    }
    place.landed();
    FlakyTestHistory.of(run.planBranch()).remember(flakes);
    run.gates().recordLanding(passed, !place.tryToStayAlone());
    Attempt landed = noted.landed(candidate.commit());
    run.gates().recordPassesOn(candidate.commit(), passed);
    run.finishedTaskChecks().add(landed);
    return Optional.of(landed);
  }

  private Optional<Attempt> end(AttemptFailure failure) {
    return Optional.of(run.attempts().save(withNotes().ended(failure)));
  }

  private Attempt withNotes() {
    return saved.with(saved.work().withNotes(notes).withWeakChecks(weakChecks));
  }
}

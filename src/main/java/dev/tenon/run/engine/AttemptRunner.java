package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.RunListener;
import dev.tenon.model.Task;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.schedule.PortSlots;
import dev.tenon.run.work.AttemptSteps;
import dev.tenon.run.work.WorkCarryOver;
import dev.tenon.system.Strings;
import java.util.HashMap;
import java.util.Map;

/**
 * Sees one attempt through, from its worktree to its landing, or on from where a record left it.
 */
final class AttemptRunner {

  private final ActiveRun run;
  private final LandingCoordinator landing;
  private final Task task;
  private final AttemptSteps steps;
  private Attempt attempt;

  /** {@code ordinal} counts this task's attempts in this run, from 1, without interrupted ones. */
  AttemptRunner(
      ActiveRun run,
      LandingCoordinator landing,
      Task task,
      Attempt attempt,
      int ordinal,
      int slot) {
    this.run = run;
    this.landing = landing;
    this.task = task;

    this.attempt = attempt;
    var variables = new HashMap<>(PortSlots.variables(slot));
    variables.putAll(Map.of("TENON_TASK", task.id(), "TENON_ATTEMPT", String.valueOf(ordinal)));
    var checks =
        new CheckExecutor(
                run.worktrees(), variables, run.attempts().log(attempt, AttemptStore.Log.CHECKS))
            .announcingSetUps(this::explainWait);
    this.steps = new AttemptSteps(run.worktrees(), run.attempts(), task, ordinal - 1, checks);
  }

  /** The record as it stands, also after an exception. */
  Attempt attempt() {
    return attempt;
  }

  /** Returns when the attempt has ended; throws when it must wait, or the run must stop. */
  void proceed() {
    try {
      if (attempt.state() == Attempt.State.SAVED) {
        attempt =
            run.attempts()
                .save(
                    attempt.with(
                        Attempt.State.SAVED, Attempt.Holder.thisProcess(run.session().id())));
      } else {
        doWork();
      }
      if (attempt.state() == Attempt.State.SAVED) {
        if (run.file().isDirectChange()) {
          CacheWarmUp.await(run.project(), run.listener(), run.interruption());
        }
        reached(RunListener.Stage.QUEUED);
        attempt =
            landing.land(task, attempt, steps.checks(), () -> reached(RunListener.Stage.CHECKING));
      }
    } catch (RuntimeException e) {
      release(e);
      throw e;
    }
  }

  private void doWork() {
    if (!attempt.isPrepared() && !attempt.hasJob()) {
      attempt =
          new WorkCarryOver(run.worktrees(), run.attempts(), steps.checks())
              .of(task, attempt, run.restartedAt());
    }
    attempt = run.executor().work(run, steps, attempt);
  }

  /** Leaves the attempt so that a later run can take it up, and none of its work is lost. */
  private void release(RuntimeException cause) {
    try {
      attempt = run.attempts().latest(task.id()).orElse(attempt);
      boolean onAWorker = run.executor().mayStillBeRunning(attempt);
      if (attempt.state() == Attempt.State.WORKING && !onAWorker) {
        attempt = steps.interrupt(attempt, cause);
      } else if (attempt.state() == Attempt.State.SAVED || onAWorker) {
        attempt =
            run.attempts()
                .save(attempt.with(attempt.state(), Attempt.Holder.lease(run.session().id(), 0)));
      }
    } catch (RuntimeException also) {
      // The worktree and the record are still there, as after a kill.
      cause.addSuppressed(also);
    }
  }

  // A host sees no live view of the stages, and would not know why its reply takes long.
  private void explainWait(String setUp) {
    if (run.session().responders().isHosted()) {
      run.listener()
          .note(
              task.id()
                  + " is waiting for the set-up "
                  + Strings.code(Strings.oneLine(setUp))
                  + ".");
    }
  }

  private void reached(RunListener.Stage stage) {
    run.listener().reached(task, attempt.number(), stage);
  }
}

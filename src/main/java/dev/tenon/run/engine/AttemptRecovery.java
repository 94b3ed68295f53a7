package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.git.Repository;
import dev.tenon.model.Task;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.run.work.AttemptResultCollector;
import dev.tenon.run.work.WorktreeSnapshotter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Decides what happens to the attempts that an earlier process has left unfinished. */
final class AttemptRecovery {
  private AttemptRecovery() {}

  /**
   * Ends the attempts that cannot continue, and keeps their work. Returns the attempts to resume.
   */
  static List<Attempt> recover(
      RunContext run, RetryTracker retryTracker, Predicate<Task> selected) {
    AttemptResultCollector collector = run.attemptSteps().collector();
    var resumed = new ArrayList<Attempt>();
    for (Attempt attempt : run.attempts().all()) {
      if (attempt.state() != Attempt.State.WORKING && attempt.state() != Attempt.State.HOSTED) {
        collector.releaseWorktreeIfSaved(attempt);
      }
      if (!attempt.state().isOpen()) {
        continue;
      }
      Optional<Task> task =
          run.plan()
              .current()
              .task(attempt.task())
              .filter(TaskScheduler::isOpen)
              .filter(open -> !run.attempts().isDismissed(attempt));
      Optional<String> why =
          task.isEmpty()
              ? Optional.of("the task was closed in the plan during the attempt")
              : reasonNotToResume(run, attempt);
      if (why.isPresent()) {
        Attempt ended =
            collector.abandon(
                attempt,
                AttemptFailure.interrupted(why.get())
                    .withKind(
                        task.isEmpty()
                            ? AttemptFailureKind.TASK_CLOSED
                            : AttemptFailureKind.OTHER));
        retryTracker.latest().replace(ended.task(), ended);
        if (attempt.state() == Attempt.State.WORKING
            && attempt.hasJob()
            && !run.executor().canResume(attempt)) {
          run.listener()
              .note(
                  ended.task()
                      + " was running on a worker, and now starts again on this machine. The next run with --temporal cancels the worker's job.");
        }
        if (!ended.work().files().isEmpty()) {
          run.listener()
              .note(
                  ended.task()
                      + ": "
                      + why.get()
                      + ". Its work is kept at "
                      + ended.work().ref()
                      + ".");
        }
      } else if (selected.test(task.get())) {
        resumed.add(attempt);
      }
    }
    run.executor().cancelAllBut(resumed);
    return resumed;
  }

  private static Optional<String> reasonNotToResume(RunContext run, Attempt attempt) {
    if (!attempt.start().branch().equals(run.planBranch().ref())) {
      if (attempt.holder().flow().equals(run.session().id())) {
        LandingBranchUpdater.requireReady(run.repository(), attempt.start().branch());
      }
      return Optional.of(
          "the attempt was started on " + Repository.shortName(attempt.start().branch()));
    }
    if (attempt.state() == Attempt.State.SAVED
        || run.session().history().finishedWork(attempt.key()).isPresent()) {
      return Optional.empty();
    }
    if (attempt.state() == Attempt.State.WORKING) {

      return run.executor().canResume(attempt)
          ? Optional.empty()
          : Optional.of("the run was interrupted");
    }
    if (!Files.isDirectory(Path.of(attempt.start().worktree()))) {
      return Optional.of("its worktree is gone");
    }
    // Another agent takes over at once, unless the host has begun to work and its lease is valid.
    boolean stays =
        run.session().responders().isHosted()
            || (attempt.holder().isActive()
                && !new WorktreeSnapshotter(run.project(), run.attempts(), attempt).isUntouched());
    return stays ? Optional.empty() : Optional.of("another agent took the task over from its host");
  }
}

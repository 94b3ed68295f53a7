package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptJson;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.RunListener;
import dev.tenon.model.Task;
import dev.tenon.run.context.JobDispatcher;
import dev.tenon.run.context.JobPayload;
import dev.tenon.run.testbed.JobProtocol;
import dev.tenon.run.work.TaskBrief;
import dev.tenon.run.work.WorktreeSnapshot;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.util.Map;
import java.util.Optional;

/**
 * Sends an attempt to a worker, and stores the result in the same record, ref and logs that a local
 * attempt would use.
 */
final class RemoteAttempt {
  private final ActiveRun run;
  private final JobDispatcher remote;
  private final Task task;
  private final int retries;
  private String worker = "";

  RemoteAttempt(ActiveRun run, JobDispatcher remote, Task task, int retries) {
    this.run = run;
    this.remote = remote;
    this.task = task;
    this.retries = retries;
  }

  /**
   * Returns the attempt in the saved state or ended. If it already has a job, it waits for that
   * job.
   */
  Attempt make(Attempt begun, Map<String, String> variables) {
    run.listener().reached(task, begun.number(), RunListener.Stage.PREPARING);
    Attempt attempt = begun.hasJob() ? begun : order(begun, variables);
    String job = attempt.start().job();
    attempt =
        run.attempts()
            .save(attempt.with(attempt.state(), Attempt.Holder.thisProcess(run.session().id())));
    try {
      JobPayload result =
          remote.await(
              job,
              task.worker(),
              run.worktrees().shell().timeout().multipliedBy(task.checks().size() + 2L),
              run.interruption(),
              news -> hear(begun, news));
      hear(attempt, new JobDispatcher.News(result.content().string("worker"), Optional.of(result)));
      JobProtocol.throwStopOf(result.content());
      attempt = take(attempt, result);
    } finally {
      remote.forget(job);
    }
    run.interruption().check();
    return attempt;
  }

  private Attempt order(Attempt attempt, Map<String, String> variables) {
    String brief =
        TaskBrief.given(run.planBranch(), run.config(), run.plan().current(), task, attempt);
    return attempt.withJob(
        remote.file(
            new JobPayload(
                attempt.carried().exists() ? attempt.carried().commit() : attempt.start().base(),
                JobProtocol.attempt(run.worktrees(), task, brief, retries, variables)
                    .put("base", attempt.start().base())
                    .put("conflicts", attempt.carried().conflicts()))));
  }

  private void hear(Attempt attempt, JobDispatcher.News news) {
    if (worker.isEmpty()) {
      run.listener().reached(task, attempt.number(), RunListener.Stage.WORKING);
    } else if (!worker.equals(news.worker())) {
      run.listener()
          .note(
              task.id()
                  + " has passed from "
                  + worker
                  + " to "
                  + news.worker()
                  + ". No attempt is used.");
    }
    worker = news.worker();
    run.listener().busyWith(task, "on " + worker);
    news.logs()
        .map(JobPayload::content)
        .ifPresent(
            logs -> {
              FileOperations.jot(
                  run.attempts().log(attempt, AttemptStore.Log.OUTPUT), logs.string("output"));
              FileOperations.jot(
                  run.attempts().log(attempt, AttemptStore.Log.CHECKS),
                  "[attempted on the worker " + worker + "]\n" + logs.string("checks"));
            });
  }

  private Attempt take(Attempt attempt, JobPayload result) {
    Json answer = result.content();
    answer.objects("spent").forEach(run.session().agents()::adopt);
    Attempt onWorker = AttemptJson.read(answer.object("attempt"));
    Attempt.Work work = onWorker.work();
    if (!work.commit().isEmpty()) {
      String ref = run.attempts().ref(attempt);
      WorktreeSnapshot.keep(run.repository(), ref, result.commit());
      work = work.savedAs(result.commit(), ref);
    }
    Attempt worked = attempt.with(onWorker.baseline()).with(work);

    return run.attempts()
        .save(
            onWorker.state() == Attempt.State.SAVED
                ? worked.with(Attempt.State.SAVED, attempt.holder())
                : worked.ended(AttemptFailure.of(onWorker)));
  }
}

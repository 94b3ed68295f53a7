package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptJson;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.RunListener;
import dev.tenon.model.Task;
import dev.tenon.run.checkrunner.WorkerJobJsonCodec;
import dev.tenon.run.context.JobDispatcher;
import dev.tenon.run.context.JobPayload;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.run.work.TaskBriefBuilder;
import dev.tenon.run.work.WorktreeSnapshotter;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.Map;
import java.util.Optional;

/**
 * Sends an attempt to a worker, and stores the result in the same record, ref and logs that a local
 * attempt would use.
 */
final class RemoteAttemptExecutor {
  private final RunContext run;
  private final JobDispatcher remote;
  private final WorkerJobJsonCodec codec;
  private final Task task;
  private final int retries;
  private String worker = "";

  RemoteAttemptExecutor(RunContext run, JobDispatcher remote, Task task, int retries) {
    this.run = run;
    this.remote = remote;
    this.codec =
        new WorkerJobJsonCodec(
            run.project(),
            run.config(),
            () -> PlanPathMatcher.of(run.file()),
            run.options().timeout(run.config()));
    this.task = task;
    this.retries = retries;
  }

  /**
   * Returns the attempt in the saved state or ended. If it already has a job, it waits for that
   * job.
   */
  Attempt doWork(Attempt begun, Map<String, String> variables) {
    run.listener().onStageReached(task, begun.number(), RunListener.Stage.PREPARING);
    Attempt attempt = begun.hasJob() ? begun : registerJob(begun, variables);
    String job = attempt.start().job();
    attempt =
        run.attempts()
            .save(attempt.with(attempt.state(), Attempt.Holder.thisProcess(run.session().id())));
    try {
      JobPayload result =
          remote.await(
              job,
              task.workerLabel(),
              codec.timeout().multipliedBy(task.checks().size() + 2L),
              run.interruption(),
              news -> handleProgress(begun, news));
      handleProgress(
          attempt,
          new JobDispatcher.JobProgress(result.content().string("worker"), Optional.of(result)));
      WorkerJobJsonCodec.throwIfStopped(result.content());
      attempt = storeResult(attempt, result);
    } finally {
      remote.cleanUp(job);
    }
    run.interruption().throwIfRequested();
    return attempt;
  }

  private Attempt registerJob(Attempt attempt, Map<String, String> variables) {
    String brief =
        TaskBriefBuilder.loadOrCreate(
            run.planBranch(), run.config(), run.plan().current(), task, attempt);
    return attempt.withJob(
        remote.register(
            new JobPayload(
                attempt.carried().exists() ? attempt.carried().commit() : attempt.start().base(),
                codec
                    .attemptRequest(task, brief, retries, variables)
                    .put("base", attempt.start().base())
                    .put("conflicts", attempt.carried().conflicts()))));
  }

  private void handleProgress(Attempt attempt, JobDispatcher.JobProgress news) {
    if (worker.isEmpty()) {
      run.listener().onStageReached(task, attempt.number(), RunListener.Stage.WORKING);
    } else if (!worker.equals(news.worker())) {
      run.listener()
          .note(
              task.id()
                  + " has moved from the worker "
                  + worker
                  + " to "
                  + news.worker()
                  + ". This does not count as an attempt.");
    }
    worker = news.worker();
    String lastLine =
        news.logs().map(logs -> Strings.lastLine(logs.content().string("output"))).orElse("");
    run.listener()
        .onAgentActivity(task, "on " + worker + (lastLine.isEmpty() ? "" : ": " + lastLine));
    news.logs()
        .map(JobPayload::content)
        .ifPresent(
            logs -> {
              FileOperations.writeWithoutSync(
                  run.attempts().logFile(attempt, AttemptStore.Log.OUTPUT), logs.string("output"));
              FileOperations.writeWithoutSync(
                  run.attempts().logFile(attempt, AttemptStore.Log.CHECKS),
                  "[attempted on the worker " + worker + "]\n" + logs.string("checks"));
            });
  }

  private Attempt storeResult(Attempt attempt, JobPayload result) {
    Json answer = result.content();
    answer
        .objects("spent")
        .forEach(
            spent ->
                run.session()
                    .agents()
                    .recordRemoteSpending(spent.put("attempt", String.valueOf(attempt.number()))));
    Attempt onWorker = AttemptJson.read(answer.object("attempt"), "the worker's result");
    Attempt.Work work = onWorker.work();
    if (!work.commit().isEmpty()) {
      String ref = run.attempts().ref(attempt);
      WorktreeSnapshotter.updateRef(run.repository(), ref, result.commit());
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

package dev.tenon.run;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.AttemptJson;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Parcel;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workers;
import dev.tenon.run.testbed.Orders;
import dev.tenon.run.work.Brief;
import dev.tenon.run.work.Snapshot;
import java.util.Map;
import java.util.Optional;

/**
 * Has a worker make an attempt, and takes the result into the same record, ref and logs as a local
 * one.
 */
final class RemoteAttempt {
  private final Run run;
  private final Site site;
  private final Workers workers;
  private final Task task;
  private final int retries;
  private String worker = "";

  RemoteAttempt(Run run, Workers workers, Task task, int retries) {
    this.run = run;
    this.site = run.site();
    this.workers = workers;
    this.task = task;
    this.retries = retries;
  }

  /** Returns it saved or ended. One that already has a job waits for that. */
  Attempt make(Attempt begun, Map<String, String> variables) {
    run.listener().reached(task, begun.number(), RunListener.Stage.PREPARING);
    Attempt attempt = begun.start().job().isEmpty() ? order(begun, variables) : begun;
    String job = attempt.start().job();
    attempt =
        site.attempts.save(
            attempt.with(attempt.state(), Attempt.Holder.thisProcess(run.flow().id())));
    try {
      Parcel result =
          workers.await(
              job,
              task.worker(),
              site.shell.timeout().multipliedBy(task.checks().size() + 2L),
              run.interruption(),
              news -> hear(begun, news));
      hear(attempt, new Workers.News(result.content().string("worker"), Optional.of(result)));
      Orders.throwStopOf(result.content());
      attempt = take(attempt, result);
    } finally {
      workers.forget(job);
    }
    run.interruption().check();
    return attempt;
  }

  private Attempt order(Attempt attempt, Map<String, String> variables) {
    String brief = Brief.given(site, run.plan().current(), task, attempt);
    return attempt.withJob(
        workers.file(
            new Parcel(
                attempt.carried().exists() ? attempt.carried().commit() : attempt.start().base(),
                Orders.attempt(site, task, brief, retries, variables)
                    .put("base", attempt.start().base())
                    .put("conflicts", attempt.carried().conflicts()))));
  }

  private void hear(Attempt attempt, Workers.News news) {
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
        .map(Parcel::content)
        .ifPresent(
            logs -> {
              Disk.jot(site.attempts.log(attempt, Attempts.Log.OUTPUT), logs.string("output"));
              Disk.jot(
                  site.attempts.log(attempt, Attempts.Log.CHECKS),
                  "[attempted on the worker " + worker + "]\n" + logs.string("checks"));
            });
  }

  private Attempt take(Attempt attempt, Parcel result) {
    Json answer = result.content();
    answer.objects("spent").forEach(run.flow().crew()::adopt);
    Attempt there = AttemptJson.read(answer.object("attempt"));
    Attempt.Work work = there.work();
    if (!work.commit().isEmpty()) {
      String ref = site.attempts.ref(attempt);
      Snapshot.keep(site, ref, result.commit());
      work = new Attempt.Work(result.commit(), ref, work.files(), work.summary(), work.notes());
    }
    Attempt worked = attempt.with(there.baseline()).with(work);
    Attempt.Ending ending = there.ending();
    return site.attempts.save(
        there.state() == Attempt.State.SAVED
            ? worked.with(Attempt.State.SAVED, attempt.holder())
            : worked.ended(
                new Setback(
                    there.state(),
                    ending.reason(),
                    ending.output(),
                    ending.hopeless(),
                    ending.cause(),
                    ending.paths())));
  }
}

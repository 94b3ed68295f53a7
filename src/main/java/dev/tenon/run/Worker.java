package dev.tenon.run;

import dev.tenon.agent.Agent;
import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import dev.tenon.plan.Task;
import dev.tenon.project.config.Role;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.schedule.Slots;
import dev.tenon.run.site.CarriedFiles;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.work.Assignment;
import dev.tenon.run.work.Brief;
import dev.tenon.run.work.Continuation;
import dev.tenon.run.work.Harvest;
import dev.tenon.run.work.Preparation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Sees one attempt through, from its worktree to its landing, or on from where a record left it.
 */
final class Worker {
  private static final Duration SHORTEST_LEASE = Duration.ofHours(2);

  private final Run run;
  private final Site site;
  private final Landing landing;
  private final Task task;
  private final int retries;
  private final Map<String, String> variables;
  private Attempt attempt;

  /** {@code ordinal} counts this task's attempts in this run, from 1, without interrupted ones. */
  Worker(Run run, Landing landing, Task task, Attempt attempt, int ordinal, int slot) {
    this.run = run;
    this.site = run.site();
    this.landing = landing;
    this.task = task;
    this.retries = ordinal - 1;
    this.attempt = attempt;
    this.variables = new HashMap<>(Slots.variables(slot));
    variables.putAll(Map.of("TENON_TASK", task.id(), "TENON_ATTEMPT", String.valueOf(ordinal)));
  }

  /** The record as it stands, also after an exception. */
  Attempt attempt() {
    return attempt;
  }

  /** Returns when the attempt has ended; throws when it must wait, or the run must stop. */
  void proceed() {
    var checks =
        new Checks(site, variables, site.attempts.log(attempt, Attempts.Log.CHECKS))
            .announcingSetUps(this::explainWait);
    try {
      if (attempt.state() == Attempt.State.SAVED) {
        attempt =
            site.attempts.save(
                attempt.with(Attempt.State.SAVED, Attempt.Holder.thisProcess(run.flow().id())));
      } else {
        produce(checks);
      }
      if (attempt.state() == Attempt.State.SAVED) {
        if (site.file.isDirectChange()) {
          WarmUp.await(site, run.listener(), run.interruption());
        }
        reached(RunListener.Stage.QUEUED);
        attempt = landing.land(task, attempt, checks, () -> reached(RunListener.Stage.CHECKING));
      }
    } catch (RuntimeException e) {
      letGo(e);
      throw e;
    }
  }

  private void produce(Checks checks) {
    if (attempt.baseline().tree().isEmpty()) {
      if (attempt.start().job().isEmpty()) {
        attempt = new Continuation(site, checks).of(task, attempt, run.restartedAt());
      }
      if (site.workers != null) {
        if (attempt.start().job().isEmpty()) {
          attempt = RepairTasks.cancelIfNeedless(run, task, attempt, checks).orElse(attempt);
        }
        if (attempt.state().isOpen()) {
          attempt = new RemoteAttempt(run, site.workers, task, retries).make(attempt, variables);
        }
        return;
      }
      reached(RunListener.Stage.PREPARING);
      attempt = new Preparation(site, task, checks).of(attempt, untrackedFiles());
      if (attempt.state().isOpen()) {
        attempt = RepairTasks.cancelIfNeedless(run, task, attempt, checks).orElse(attempt);
      }
      if (!attempt.state().isOpen()) {
        return;
      }
    }
    Agent.Reply reply = run.flow().finishedWork(attempt.key()).orElseGet(this::work);
    if (attempt.state() == Attempt.State.HOSTED) {
      Disk.write(site.attempts.log(attempt, Attempts.Log.OUTPUT), reply.text() + "\n");
    }
    attempt =
        new Harvest(
                site, attempt.with(attempt.state(), Attempt.Holder.thisProcess(run.flow().id())))
            .judge(task, reply);
  }

  private List<String> untrackedFiles() {
    var paths = new ArrayList<>(CarriedFiles.background(site.file, List.of(task)));
    if (task.needsAgent() && !run.flow().isHosted()) {
      paths.addAll(
          CarriedFiles.script(
              site.project, run.flow().crew().casting().commandWords(Role.nameFor(task), retries)));
    }
    return paths;
  }

  private Agent.Reply work() {
    var assignment =
        new Assignment(
            task,
            retries,
            Brief.given(site, run.plan().current(), task, attempt),
            Workspace.of(site, attempt).directory(),
            variables,
            site.attempts.log(attempt, Attempts.Log.OUTPUT),
            site.shell.with(site.environments.forTools(Path.of(attempt.start().worktree()))));
    if (task.run().isPresent()) {
      reached(RunListener.Stage.WORKING);
      return assignment.runCommand();
    }
    Agent.Call call =
        assignment.call(
            activity ->
                run.listener().busyWith(task, site.project.environment().secrets().hide(activity)));
    if (attempt.state() == Attempt.State.HOSTED && !run.flow().isHosted()) {
      return run.flow().hostedWork(attempt.key(), call);
    }
    if (run.flow().isHosted()) {
      long lease = Collections.max(List.of(SHORTEST_LEASE, site.shell.timeout())).toMillis();
      attempt =
          site.attempts.save(
              attempt.with(
                  Attempt.State.HOSTED,
                  Attempt.Holder.lease(run.flow().id(), System.currentTimeMillis() + lease)));
    } else {
      reached(RunListener.Stage.WORKING);
      call = call.keepingConversationIn(continuedConversation());
    }
    return run.flow().work(attempt.key(), call);
  }

  /** This attempt's conversation file, which starts as that of the attempt that it continues. */
  private Path continuedConversation() {
    Path file = site.attempts.conversation(attempt);
    site.attempts
        .continued(attempt)
        .map(site.attempts::conversation)
        .flatMap(Disk::read)
        .ifPresent(earlier -> Disk.jot(file, earlier));
    return file;
  }

  /** Leaves the attempt so that a later run can take it up, and none of its work is lost. */
  private void letGo(RuntimeException cause) {
    try {
      attempt = site.attempts.latest(task.id()).orElse(attempt);
      boolean onAWorker = site.workers != null && site.workers.isUnsettled(attempt.start().job());
      if (attempt.state() == Attempt.State.WORKING && !onAWorker) {
        attempt = new Harvest(site, attempt).abandon(Setback.interrupted(cause));
      } else if (attempt.state() == Attempt.State.SAVED || onAWorker) {
        attempt =
            site.attempts.save(
                attempt.with(attempt.state(), Attempt.Holder.lease(run.flow().id(), 0)));
      }
    } catch (RuntimeException also) {
      // The worktree and the record are still there, as after a kill.
      cause.addSuppressed(also);
    }
  }

  // A host sees no live view of the stages, and would not know why its reply takes long.
  private void explainWait(String setUp) {
    if (run.flow().isHosted()) {
      run.listener()
          .note(task.id() + " is waiting for the set-up " + Words.code(Words.oneLine(setUp)) + ".");
    }
  }

  private void reached(RunListener.Stage stage) {
    run.listener().reached(task, attempt.number(), stage);
  }
}

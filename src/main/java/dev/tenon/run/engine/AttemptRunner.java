package dev.tenon.run.engine;

import dev.tenon.agent.Agent;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.RunListener;
import dev.tenon.model.Task;
import dev.tenon.project.config.AgentRole;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.CopiedFiles;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.RunContext;
import dev.tenon.run.schedule.PortSlots;
import dev.tenon.run.work.AttemptPreparer;
import dev.tenon.run.work.AttemptResultCollector;
import dev.tenon.run.work.TaskBrief;
import dev.tenon.run.work.TaskInvocation;
import dev.tenon.run.work.WorkCarryOver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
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
final class AttemptRunner {
  private static final Duration SHORTEST_LEASE = Duration.ofHours(2);

  private final ActiveRun run;
  private final RunContext runContext;
  private final LandingCoordinator landing;
  private final Task task;
  private final int retries;
  private final Map<String, String> variables;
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
    this.runContext = run.runContext();
    this.landing = landing;
    this.task = task;
    this.retries = ordinal - 1;
    this.attempt = attempt;
    this.variables = new HashMap<>(PortSlots.variables(slot));
    variables.putAll(Map.of("TENON_TASK", task.id(), "TENON_ATTEMPT", String.valueOf(ordinal)));
  }

  /** The record as it stands, also after an exception. */
  Attempt attempt() {
    return attempt;
  }

  /** Returns when the attempt has ended; throws when it must wait, or the run must stop. */
  void proceed() {
    var checks =
        new CheckExecutor(
                runContext, variables, runContext.attempts.log(attempt, AttemptStore.Log.CHECKS))
            .announcingSetUps(this::explainWait);
    try {
      if (attempt.state() == Attempt.State.SAVED) {
        attempt =
            runContext.attempts.save(
                attempt.with(Attempt.State.SAVED, Attempt.Holder.thisProcess(run.session().id())));
      } else {
        produce(checks);
      }
      if (attempt.state() == Attempt.State.SAVED) {
        if (runContext.file.isDirectChange()) {
          CacheWarmUp.await(runContext, run.listener(), run.interruption());
        }
        reached(RunListener.Stage.QUEUED);
        attempt = landing.land(task, attempt, checks, () -> reached(RunListener.Stage.CHECKING));
      }
    } catch (RuntimeException e) {
      letGo(e);
      throw e;
    }
  }

  private void produce(CheckExecutor checks) {
    if (attempt.baseline().tree().isEmpty()) {
      if (attempt.start().job().isEmpty()) {
        attempt = new WorkCarryOver(runContext, checks).of(task, attempt, run.restartedAt());
      }
      if (runContext.remote != null) {
        if (attempt.start().job().isEmpty()) {
          attempt = RepairTaskPolicy.cancelIfNeedless(run, task, attempt, checks).orElse(attempt);
        }
        if (attempt.state().isOpen()) {
          attempt =
              new RemoteAttempt(run, runContext.remote, task, retries).make(attempt, variables);
        }
        return;
      }
      reached(RunListener.Stage.PREPARING);
      attempt = new AttemptPreparer(runContext, task, checks).of(attempt, untrackedFiles());
      if (attempt.state().isOpen()) {
        attempt = RepairTaskPolicy.cancelIfNeedless(run, task, attempt, checks).orElse(attempt);
      }
      if (!attempt.state().isOpen()) {
        return;
      }
    }
    Agent.Reply reply = run.session().history().finishedWork(attempt.key()).orElseGet(this::work);
    if (attempt.state() == Attempt.State.HOSTED) {
      FileOperations.write(
          runContext.attempts.log(attempt, AttemptStore.Log.OUTPUT), reply.text() + "\n");
    }
    attempt =
        new AttemptResultCollector(
                runContext,
                attempt.with(attempt.state(), Attempt.Holder.thisProcess(run.session().id())))
            .judge(task, reply);
  }

  private List<String> untrackedFiles() {
    var paths = new ArrayList<>(CopiedFiles.background(runContext.file, List.of(task)));
    if (task.needsAgent() && !run.session().responders().isHosted()) {
      paths.addAll(
          CopiedFiles.script(
              runContext.project,
              run.session().agents().selector().commandWords(AgentRole.nameFor(task), retries)));
    }
    return paths;
  }

  private Agent.Reply work() {
    var invocation =
        new TaskInvocation(
            task,
            retries,
            TaskBrief.given(runContext, run.plan().current(), task, attempt),
            PreparedWorktree.of(runContext, attempt).directory(),
            variables,
            runContext.attempts.log(attempt, AttemptStore.Log.OUTPUT),
            runContext.shell.with(
                runContext.environments.forTools(Path.of(attempt.start().worktree()))));
    if (task.run().isPresent()) {
      reached(RunListener.Stage.WORKING);
      return invocation.runCommand();
    }
    Agent.Call call =
        invocation.call(
            activity ->
                run.listener()
                    .busyWith(task, runContext.project.environment().secrets().hide(activity)));
    if (attempt.state() == Attempt.State.HOSTED && !run.session().responders().isHosted()) {
      return run.session().withWorkForHost().flow().work(attempt.key(), call);
    }
    if (run.session().responders().isHosted()) {
      long lease = Collections.max(List.of(SHORTEST_LEASE, runContext.shell.timeout())).toMillis();
      attempt =
          runContext.attempts.save(
              attempt.with(
                  Attempt.State.HOSTED,
                  Attempt.Holder.lease(run.session().id(), System.currentTimeMillis() + lease)));
    } else {
      reached(RunListener.Stage.WORKING);
      call = call.keepingConversationIn(continuedConversation());
    }
    return run.session().flow().work(attempt.key(), call);
  }

  /** This attempt's conversation file, which starts as that of the attempt that it continues. */
  private Path continuedConversation() {
    Path file = runContext.attempts.conversation(attempt);
    runContext
        .attempts
        .continued(attempt)
        .map(runContext.attempts::conversation)
        .flatMap(FileOperations::read)
        .ifPresent(earlier -> FileOperations.jot(file, earlier));
    return file;
  }

  /** Leaves the attempt so that a later run can take it up, and none of its work is lost. */
  private void letGo(RuntimeException cause) {
    try {
      attempt = runContext.attempts.latest(task.id()).orElse(attempt);
      boolean onAWorker =
          runContext.remote != null && runContext.remote.isUnsettled(attempt.start().job());
      if (attempt.state() == Attempt.State.WORKING && !onAWorker) {
        attempt =
            new AttemptResultCollector(runContext, attempt)
                .abandon(AttemptFailure.interrupted(cause));
      } else if (attempt.state() == Attempt.State.SAVED || onAWorker) {
        attempt =
            runContext.attempts.save(
                attempt.with(attempt.state(), Attempt.Holder.lease(run.session().id(), 0)));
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

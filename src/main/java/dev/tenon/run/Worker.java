package dev.tenon.run;

import dev.tenon.agent.Agent;
import dev.tenon.os.Disk;
import dev.tenon.os.Job;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import dev.tenon.project.Config;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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
    var checks = new Checks(site, variables, site.attempts.log(attempt, Attempts.Log.CHECKS));
    try {
      if (attempt.state() == Attempt.State.SAVED) {
        attempt =
            site.attempts.save(
                attempt.with(Attempt.State.SAVED, Attempt.Holder.thisProcess(run.flow().id())));
      } else {
        produce(checks);
      }
      if (attempt.state() == Attempt.State.SAVED) {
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
      reached(RunListener.Stage.PREPARING);
      prepare(checks);
      List<String> passing = attempt.baseline().passing();
      Optional<String> unreproduced = task.get(Field.REPRODUCE).filter(passing::contains);
      if (unreproduced.isPresent()) {
        attempt =
            new Harvest(site, attempt)
                .abandon(
                    Setback.hopeless(
                        Words.code(Words.oneLine(unreproduced.get()))
                            + " passes before any work, so it does not reproduce the bug",
                        ""));
        return;
      }
      if (!passing.isEmpty() && site.config.checks().weak() == Config.Weak.FAIL) {
        attempt =
            new Harvest(site, attempt)
                .abandon(
                    Setback.hopeless(
                        "check "
                            + Words.code(passing.get(0))
                            + " passes before any work, so it proves nothing",
                        ""));
        return;
      }
    }
    Agent.Reply reply = run.flow().finishedWork(attempt.key()).orElseGet(this::work);
    if (attempt.state() == Attempt.State.HOSTED) {
      Disk.write(site.attempts.log(attempt, Attempts.Log.OUTPUT), reply.text() + "\n");
    }
    if (reply.couldNotStart()
        && task.run().isEmpty()
        && new Snapshot(site, attempt).isUntouched()) {
      throw new StopException(
          "agent-failed",
          ("The agent cannot start (" + reply.failure() + ").\n" + Words.tail(reply.output(), 1500))
              .strip(),
          "install it, or correct its command; then give the same command");
    }
    attempt =
        new Harvest(
                site, attempt.with(attempt.state(), Attempt.Holder.thisProcess(run.flow().id())))
            .judge(task, reply);
  }

  private void prepare(Checks checks) {
    Workspace workspace = workspace();
    var snapshot = new Snapshot(site, attempt);
    workspace.fill(attempt.start().base());
    Nesting.mark(workspace.worktree());
    snapshot.begin(workspace.worktree());
    if (site.config.worktree().setup() != null || !task.checks().isEmpty()) {
      checks.heading("Before the work");
    }
    var copied = new ArrayList<>(workspace.prepare(checks, true));
    List<String> documents = CarriedFiles.background(site.file, List.of(task));
    workspace.copy(documents);
    copied.addAll(documents);
    if (Runner.needsAgent(task) && !run.flow().isHosted()) {
      List<String> script =
          CarriedFiles.script(
              site.project, run.flow().crew().casting().commandWords(Runner.role(task), retries));
      workspace.copy(script);
      copied.addAll(script);
    }
    String tree =
        site.config.worktree().setup() == null ? attempt.start().base() : snapshot.tree(copied);
    List<String> passing = List.of();
    // A checkpoint's checks are meant to pass already.
    List<String> tried =
        site.config.checks().weak() == Config.Weak.OFF || task.isCheckpoint()
            ? task.all(Field.REPRODUCE)
            : task.checks();
    if (!tried.isEmpty()) {
      passing =
          tried.stream()
              .filter(check -> checks.prove("check", check, workspace).isEmpty())
              .toList();
      snapshot.restore(tree, copied);
      workspace.copy(copied);
      Disk.folder(workspace.directory());
    }
    attempt = site.attempts.save(attempt.with(new Attempt.Baseline(tree, copied, passing)));
  }

  private Agent.Reply work() {
    Path log = site.attempts.log(attempt, Attempts.Log.OUTPUT);
    Path briefFile = site.attempts.log(attempt, Attempts.Log.BRIEF);
    Optional<String> command = task.run();
    if (command.isPresent()) {
      reached(RunListener.Stage.WORKING);
      Disk.jot(
          briefFile,
          "No agent: the task runs "
              + Words.code(site.project.environment().secrets().hide(command.get()))
              + "\n");
      return Agent.Reply.of(
          site.shell.run(new Job(command.get(), workspace().directory(), variables, null, log)));
    }
    String brief =
        Disk.read(briefFile)
            .filter(kept -> !kept.isEmpty())
            .orElseGet(() -> new Brief(site.file, run.plan().current(), site.config).of(task));
    Disk.jot(briefFile, brief);
    var call =
        new Agent.Call(
            Runner.role(task),
            Agent.Access.WORK,
            retries,
            brief,
            workspace().directory(),
            variables,
            log,
            site.shell,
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
    }
    return run.flow().work(attempt.key(), call);
  }

  /** Leaves the attempt so that a later run can take it up, and none of its work is lost. */
  private void letGo(RuntimeException cause) {
    try {
      attempt = site.attempts.latest(task.id()).orElse(attempt);
      if (attempt.state() == Attempt.State.WORKING) {
        attempt =
            new Harvest(site, attempt)
                .abandon(
                    Setback.interrupted(
                        String.valueOf(cause.getMessage()).lines().findFirst().orElse("")));
      } else if (attempt.state() == Attempt.State.SAVED) {
        attempt =
            site.attempts.save(
                attempt.with(Attempt.State.SAVED, Attempt.Holder.lease(run.flow().id(), 0)));
      }
    } catch (RuntimeException also) {
      // The worktree and the record are still there, as after a kill.
      cause.addSuppressed(also);
    }
  }

  private Workspace workspace() {
    return Workspace.of(site, attempt);
  }

  private void reached(RunListener.Stage stage) {
    run.listener().reached(task, retries + 1, stage);
  }
}

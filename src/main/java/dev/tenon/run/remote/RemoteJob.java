package dev.tenon.run.remote;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentDispatcher;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptJson;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Task;
import dev.tenon.run.checkrunner.LocalCommitCheckRunner;
import dev.tenon.run.checkrunner.WorkerJobJsonCodec;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.CheckExecutorFactory;
import dev.tenon.run.context.JobPayload;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.run.work.AttemptStepRunner;
import dev.tenon.run.work.GitIgnoredOutputSaver;
import dev.tenon.run.work.TaskLaunchParameters;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One job that a worker carries out: either an attempt, or the checks of a commit. */
public final class RemoteJob {
  private static final String FLOW = "worker";
  private static final int LONGEST_LOG = 2 << 20;
  // These errors are reported to the run, because they come from its branch, its settings or an
  // interruption. Any other error is a fault of this worker, and is thrown.
  private static final Set<ErrorCode> RUN_ERRORS =
      Set.of(ErrorCode.SETUP_FAILED, ErrorCode.OUTSIDE_PROJECT, ErrorCode.INTERRUPTED);

  private final WorktreeProvider worktrees;
  private final AttemptStepRunner.Factory attemptSteps;
  private final AttemptStore attempts;
  private final AgentDispatcher agents;
  private final String worker;
  private final JobPayload order;

  private final CheckExecutor checks;
  private final Json answer = new Json();
  private final List<Json> spending = new ArrayList<>();
  private Attempt attempt;

  RemoteJob(
      WorktreeProvider worktrees,
      CheckExecutorFactory executors,
      AttemptStepRunner.Factory attemptSteps,
      AgentDispatcher agents,
      String worker,
      JobPayload order,
      int number,
      int slot,
      InterruptFlag stop) {
    this.worktrees = worktrees;
    this.attemptSteps = attemptSteps;
    this.attempts = attemptSteps.attempts();
    this.agents = agents;
    this.worker = worker;
    this.order = order;
    Map<String, String> variables = WorkerJobJsonCodec.readVariables(order.content(), slot);
    String task = variables.getOrDefault("TENON_TASK", "the branch");
    String place =
        order.content().has("task")
            ? worktrees
                .reserveFolder(
                    attempts, WorkerJobJsonCodec.readTask(order.content()), false, List.of())
                .toString()
            : "";
    // If the job continues earlier work, the payload's commit is that work and
    // the base is sent separately.
    String base = requireNonNullElse(order.content().optional("base"), order.commit());
    this.attempt =
        Attempt.begin(
                new Attempt.Start(task, number, "", base, place, "", System.currentTimeMillis()),
                FLOW)
            .with(
                base.equals(order.commit())
                    ? Attempt.CarriedWork.NONE
                    : new Attempt.CarriedWork(
                        0, order.commit(), order.content().strings("conflicts")));
    this.checks =
        executors
            .create(variables, log(AttemptStore.Log.CHECKS))
            .withFailureListener(stop, command -> {});
  }

  public boolean isAttempt() {
    return order.content().has("task");
  }

  @Override
  public String toString() {
    return "Job %d (%s %s)"
        .formatted(attempt.number(), isAttempt() ? "attempt at" : "checks of", attempt.task());
  }

  /**
   * Returns the line that announces the job on the worker's console. One task can have several
   * check jobs, so the line names the commit and the commands.
   */
  public String describeStart() {
    List<String> commands =
        order.content().objects("steps").stream()
            .map(step -> Strings.oneLineCodeSpan(step.string("command")))
            .toList();
    return this
        + " started on commit "
        + CommitIdAbbreviator.forDisplay(order.commit())
        + (commands.isEmpty() ? "" : ": " + Strings.head(Strings.list(commands), 200));
  }

  /** Carries out the job and returns its result, even if the job is interrupted. */
  public JobPayload execute() {
    try {
      if (isAttempt()) {
        attempt(WorkerJobJsonCodec.readTask(order.content()));
      } else {
        check();
      }
    } catch (TenonException fault) {
      if (!RUN_ERRORS.contains(fault.code())) {
        throw fault;
      }
      answer.put(
          "stop", checks.interruption().isRequested() ? null : WorkerJobJsonCodec.json(fault));
    }
    String commit = attempt.work().commit();
    return new JobPayload(
        commit.isEmpty() ? order.commit() : commit,
        logs()
            .content()
            .putAll(answer)
            .put("spent", spending)
            .put("attempt", AttemptJson.of(attempt)));
  }

  /** Returns the logs so far, with this worker's secrets masked. */
  public JobPayload logs() {
    return new JobPayload(
        order.commit(),
        Json.withFormatVersion()
            .put("worker", worker)
            .put("output", FileOperations.tail(log(AttemptStore.Log.OUTPUT), LONGEST_LOG))
            .put("checks", FileOperations.tail(log(AttemptStore.Log.CHECKS), LONGEST_LOG)));
  }

  /** Returns why the attempt has failed, with the agent's last line, for the worker's console. */
  public Optional<String> describeFailure() {
    String last = attempt.ending().output().strip().lines().reduce("", (earlier, later) -> later);
    return Optional.of(
            attempt.ending().reason() + (last.isEmpty() ? "" : ": " + Strings.head(last, 200)))
        .filter(why -> attempt.state() == Attempt.State.FAILED);
  }

  /** Returns the ref in this clone that holds the agent's changes, if it changed anything. */
  public Optional<String> savedWorkRef() {
    return Optional.of(attempt.work().ref()).filter(ref -> !attempt.work().files().isEmpty());
  }

  /**
   * Deletes the job's ref and record once the result has been sent. The record stays if ignored
   * files were saved with it.
   */
  public void cleanUp() {
    if (!attempt.work().ref().isEmpty()) {
      var unused =
          attemptSteps
              .project()
              .repository()
              .git()
              .tryRun("update-ref", "-d", attempt.work().ref());
    }
    if (!Files.exists(GitIgnoredOutputSaver.savedFilesFolder(attempts, attempt))) {
      FileOperations.delete(attempts.folder(attempt));
    }
  }

  private void attempt(Task task) {
    AttemptStepRunner steps =
        attemptSteps.create(task, (int) order.content().number("retries"), checks);
    attempt = attempts.save(attempt);
    try {
      agents
          .overBudget()
          .ifPresent(
              spent -> {
                throw spent;
              });
      attempt = steps.run(attempt, FLOW, new WorkerCaller(steps));
    } catch (TenonException fault) {
      attempt = attempts.reload(attempt);
      if (attempt.state() == Attempt.State.WORKING) {
        attempt = steps.interrupt(attempt, fault);
      }
      throw fault;
    }
  }

  /** Takes the brief from the job's payload, and calls this worker's own agent. */
  private final class WorkerCaller implements AttemptStepRunner.Caller {
    private final AttemptStepRunner steps;

    WorkerCaller(AttemptStepRunner steps) {
      this.steps = steps;
    }

    @Override
    public List<String> untrackedFiles() {
      return steps.agentScript(agents);
    }

    @Override
    public String brief(Attempt prepared) {
      String brief = order.content().string("brief");
      FileOperations.writeWithoutSync(log(AttemptStore.Log.BRIEF), brief);
      return brief;
    }

    @Override
    public Agent.Reply invoke(Attempt prepared, TaskLaunchParameters invocation) {
      return steps.task().runCommand().isPresent()
          ? invocation.runCommand(activity -> {})
          : agents.call(
              invocation
                  .toAgentCall(activity -> {})
                  .keepingConversationIn(attempts.conversationFile(prepared)),
              spending::add);
    }
  }

  private void check() {
    try (var checkRunner =
        new LocalCommitCheckRunner(
            worktrees.scratch(order.commit()),
            checks,
            order.content().flag("fresh") ? CheckIsolationLevel.FINAL : CheckIsolationLevel.WARM)) {
      Optional<AttemptFailure> failed = checkRunner.setUp();
      if (failed.isPresent()) {
        answer
            .put("setUp", failed.get().reason())
            .put("setUpOutput", Strings.tail(failed.get().output(), 8000));
        return;
      }
      var results = new ArrayList<Json>();
      for (Json step : order.content().objects("steps")) {
        ShellJob.Result result = checkRunner.run(step.string("kind"), step.string("command"));
        results.add(
            WorkerJobJsonCodec.json(result, !result.ok() || step.flag("decisive"))
                .put("tests", checkRunner.testResults(step.string("command")).json()));
        if (!result.ok() && step.flag("decisive")) {
          break;
        }
      }
      answer.put("results", results);
    }
  }

  private Path log(AttemptStore.Log log) {
    return attempts.logFile(attempt, log);
  }
}

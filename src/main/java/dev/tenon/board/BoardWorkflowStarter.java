package dev.tenon.board;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.flow.FlowStore;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.RunLock;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StopException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Starts, answers and resumes workflows as jobs of the board. Each is the command that the user
 * could have typed, so it asks for the same approvals.
 *
 * @param agentFlags the board's own flags, which name the agent
 * @param namesAgent whether they name one, which can take over from a host
 */
record BoardWorkflowStarter(
    BoardPlanList plans, BoardJobs jobs, List<String> agentFlags, boolean namesAgent) {
  /** The commands that take a plan as their argument and have a button. */
  private static final Set<String> STEPS = Set.of("run", "review", "verify", "finish", "feedback");

  /** Starts one of the {@link #STEPS} on a plan, unless other work on that plan is under way. */
  void startStep(String step, PlanFile plan, List<String> options) {
    if (!STEPS.contains(step)) {
      throw new InputException(ErrorCode.USAGE, "the board has no step " + step, "reload the page");
    }
    requireIdle(plan);
    start(
        new BoardJobSubject(step, plan.address(), ""),
        new BoardJobs.Command(arguments(step, options, plan.address())));
  }

  /**
   * Runs a plan. If a build of it is unfinished, that is resumed, so that the result is reviewed
   * and verified too.
   */
  void run(PlanFile plan) {
    requireIdle(plan);
    Optional<String> build = reopenBuild(plan);
    if (build.isEmpty()) {
      startStep("run", plan, List.of());
      return;
    }
    // A new run would try these tasks again, but a resumed one remembers that it has given them up.
    Plan written = plan.read();
    for (Attempt stuck : BoardFlows.stuckAttempts(plan)) {
      if (TaskScheduler.isOpen(plan.task(written, stuck.task()))) {
        AttemptStore.of(plan, written).dismiss(stuck.task());
      }
    }
    resume(build.get());
  }

  /**
   * Runs a reopened task as soon as no other work on the plan is under way. If the plan's build is
   * unfinished, that is resumed. Otherwise the open tasks that depend on the task follow it.
   */
  void retry(PlanFile file, String id) {
    List<Task> dependants =
        new TaskGraph(file.read())
            .transitiveDependants(List.of(id), task -> !task.status().isClosed());
    List<String> only =
        Stream.concat(Stream.of(id), dependants.stream().map(Task::id))
            .map(each -> "--only=" + each)
            .toList();
    var subject = new BoardJobSubject("run", file.address(), "");
    var run = new BoardJobs.Command(arguments("run", only, file.address()));
    List<String> ahead =
        openFlows(file).filter(BoardFlows.Open::running).map(BoardFlows.Open::id).toList();
    Supplier<Optional<BoardJobs.Command>> command =
        () -> {
          if (file.task(PlanWithRunStatus.of(file).plan(), id).status() != TaskStatus.TODO) {
            // The work ahead has taken the task up.
            return Optional.empty();
          }
          if (openFlows(file).anyMatch(flow -> ahead.contains(flow.id()) && !flow.waiting())) {
            throw new StopException(
                ErrorCode.PAUSED,
                id + " has not started, because the work on this plan was paused or stopped.",
                "resume that work to run it");
          }
          dismissReplaced(subject);
          return Optional.of(reopenBuild(file).map(this::resumption).orElse(run));
        };
    jobs.start(subject, run, new BoardJobs.Turn(turnAt(file), command));
  }

  /** Returns the id of the plan's unfinished build, if it has one, ready to be resumed. */
  private Optional<String> reopenBuild(PlanFile plan) {
    Supplier<Optional<String>> open =
        () ->
            openFlows(plan)
                .filter(flow -> flow.subject().workflow().equals("build"))
                .map(BoardFlows.Open::id)
                .findFirst();
    if (open.get().isEmpty()) {
      BoardFlows.endedBuild(plan, namesAgent).ifPresent(new FlowStore(plans.project())::reopen);
    }
    return open.get();
  }

  /**
   * Plans what the user has typed, or a backlog entry. With {@code build}, it is also run, reviewed
   * and verified.
   */
  void request(String text, boolean build, boolean onBranch) {
    if (text.isBlank()) {
      throw new InputException(ErrorCode.NO_REQUEST, "the request is empty", "say what to build");
    }
    String workflow = build ? "build" : "plan";
    start(
        new BoardJobSubject(workflow, "", text.strip()),
        new BoardJobs.Command(
            arguments(
                workflow, build && onBranch ? List.of("--branch") : List.of(), text.strip())));
  }

  /** Runs the checks of a task that a person has done, and ticks it if they pass. */
  void check(PlanFile plan, String id) {
    var arguments = new ArrayList<>(List.of("task", "done", "--plan=" + plan.address()));
    agentFlags.stream().filter(Set.of("--yes", "--sandbox")::contains).forEach(arguments::add);
    arguments.addAll(List.of("--", id));
    start(
        new BoardJobSubject(BoardJobSubject.CHECKS, plan.address(), id),
        new BoardJobs.Command(arguments));
  }

  /** Carries on a flow with the agent that the board was given, or else with the flow's own. */
  void resume(String flow) {
    carryOn(resumption(flow));
  }

  private BoardJobs.Command resumption(String flow) {
    return new BoardJobs.Command(arguments("resume", List.of(), flow), "", flow);
  }

  /**
   * Answers a question. The board's flags are left out, because they would take a flow away from
   * its host.
   */
  void reply(String flow, String key, String answer) {
    carryOn(new BoardJobs.Command(List.of("reply", "--", flow, key), answer, flow));
  }

  /**
   * A flow that goes on waits for other work on its plan, since only one of them can have the
   * plan's lock.
   */
  private void carryOn(BoardJobs.Command command) {
    BoardJobSubject subject = require(command.flow()).subject();
    BooleanSupplier turn =
        flows()
            .planOf(subject)
            .filter(plan -> subject.isStepOf(plan.address()))
            .map(this::turnAt)
            .orElse(() -> true);
    dismissReplaced(subject);
    jobs.start(subject, command, new BoardJobs.Turn(turn, () -> Optional.of(command)));
  }

  /** Ends a flow unfinished. Its commits and its saved work stay. */
  BoardJobs.CommandResult discard(String flow) {
    BoardJobs.CommandResult result =
        jobs.run(List.of("resume", "--drop", "--", require(flow).id()));
    jobs.all().stream()
        .filter(job -> result.exit() == 0 && job.flow.equals(flow))
        .forEach(job -> jobs.dismiss(job.id));
    return result;
  }

  private void start(BoardJobSubject subject, BoardJobs.Command command) {
    dismissReplaced(subject);
    jobs.start(subject, command);
  }

  /**
   * A failure stays on the page until the user dismisses it, or starts something that replaces it.
   */
  private void dismissReplaced(BoardJobSubject subject) {
    BoardFlows flows = flows();
    for (BoardJob old : jobs.all()) {
      BoardJobSubject was = flows.subjectOf(old);
      if (old.hasEnded()
          && (old.result.join().exit() == 0
              || was.equals(subject)
              || old.subject.equals(subject)
              || (was.isStepOf(subject.plan()) && subject.isStepOf(was.plan())))) {
        jobs.dismiss(old.id);
      }
    }
  }

  private void requireIdle(PlanFile plan) {
    if (!turnAt(plan).getAsBoolean()) {
      throw new StopException(
          ErrorCode.LOCKED, "Work on this plan is under way.", "wait for it to end, or press Stop");
    }
  }

  /**
   * Returns a test for whether the plan is free, and the jobs that are ahead at this moment have
   * ended.
   */
  private BooleanSupplier turnAt(PlanFile plan) {
    BoardFlows flows = flows();
    List<BoardJob> ahead =
        jobs.all().stream()
            .filter(job -> !job.hasEnded() && flows.subjectOf(job).isStepOf(plan.address()))
            .toList();
    return () ->
        ahead.stream().allMatch(BoardJob::hasEnded)
            && !RunLock.isHeld(plan.recordsFolder(plan.read()))
            && openFlows(plan).noneMatch(BoardFlows.Open::running);
  }

  private Stream<BoardFlows.Open> openFlows(PlanFile plan) {
    return flows().open().stream().filter(flow -> flow.subject().isStepOf(plan.address()));
  }

  private BoardFlows.Open require(String flow) {
    return flows().open().stream()
        .filter(open -> open.id().equals(flow))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.FLOW_ENDED, "this work has already ended", "reload the page"));
  }

  private BoardFlows flows() {
    return BoardFlows.of(plans);
  }

  private List<String> arguments(String command, List<String> options, String argument) {
    return Stream.of(List.of(command), options, agentFlags, List.of("--", argument))
        .flatMap(List::stream)
        .toList();
  }
}

package dev.tenon.pipeline;

import dev.tenon.attempt.RunListener;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.CompactModeOverflowFolder;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.JsonBinding;
import dev.tenon.flow.LockedFlow;
import dev.tenon.flow.ReplyInbox;
import dev.tenon.flow.UserPrompter;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportRenderer;
import dev.tenon.workflow.Workflow;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts, answers, resumes and drops flows. The command line, MCP and the board all use it. */
public final class FlowLauncher {
  /**
   * What a launcher needs from the program that calls it.
   *
   * @param onAnswerMode is told the flow's answer mode before the flow runs, since that decides how
   *     results are printed
   * @param onStart is told the id of a flow that is started in this process
   * @param backgroundMain the class whose main method takes a project's root and a flow's id, and
   *     calls {@link #runInBackground}
   */
  public record Caller(
      Consumer<AnswerMode> onAnswerMode, Consumer<String> onStart, Class<?> backgroundMain) {}

  private final Project project;
  private final ResumableWorkflowRunner runner;
  private final Caller caller;
  private final FlowStore flows;

  /** Creates a launcher. {@code prompter} is null if there is no terminal. */
  public FlowLauncher(
      Project project,
      @Nullable UserPrompter prompter,
      RunListener listener,
      InterruptFlag interruption,
      ReportRenderer renderer,
      Caller caller) {
    this.project = project;
    this.runner = new ResumableWorkflowRunner(project, prompter, listener, interruption, renderer);
    this.caller = caller;
    this.flows = new FlowStore(project);
  }

  public <I> Report start(Workflow<I> workflow, I input, AnswerMode answerMode) {
    caller.onAnswerMode.accept(answerMode);
    if (answerMode.compact()) {
      return compactRunner().start(workflow, input, answerMode);
    }
    try (LockedFlow flow =
        flows.begin(workflow.name(), workflow.subject(input), workflow.lockedHint())) {
      flow.start(workflow.name(), JsonBinding.store(input), answerMode, project);
      caller.onStart.accept(flow.id());
      return runner.run(flow, workflow, input, answerMode, report -> {});
    }
  }

  /**
   * Answers a request of a flow. Several replies can arrive at once, so this method posts the
   * answer to the flow's inbox and then waits for the flow's lock. In the meantime, the process
   * that holds the lock may consume the answer, and may even finish the flow.
   */
  public Report reply(String id, String key, String answer, AnswerMode flags) {
    if (isCompact(id, flags)) {
      return compactRunner().reply(id, key, answer, flags);
    }
    Optional<ReplyInbox.Ticket> posted = flows.postReply(id, key, answer);
    try (LockedFlow flow = flows.open(id, true)) {
      posted.ifPresent(ReplyInbox.Ticket::withdraw);
      if (posted.filter(ReplyInbox.Ticket::isTaken).isPresent()) {
        flow.markReplied();
      } else {
        flow.reply(key, answer);
      }
      return runner.resume(flow, flags, report -> {});
    } catch (InputException e) {
      return posted
          .filter(ticket -> e.code() == ErrorCode.FLOW_ENDED)
          .flatMap(ReplyInbox.Ticket::result)
          .map(result -> JsonBinding.load(result, EndedFlowReport.class))
          .orElseThrow(() -> e);
    }
  }

  /** Resumes a flow. Without an id, this picks the only waiting flow, or else the only open one. */
  public Report resume(@Nullable String id, AnswerMode flags) {
    String resumed = id != null ? id : unseenFlowId().orElseGet(this::defaultFlowId);
    if (isCompact(resumed, flags)) {
      return compactRunner().resume(resumed, flags);
    }
    try (LockedFlow flow = flows.open(resumed, false)) {
      return runner.resume(flow, flags, report -> {});
    }
  }

  /** Carries on a compact flow in its background process, and saves the outcome for its callers. */
  public void runInBackground(String id, Function<Throwable, TenonException> explain) {
    compactRunner().runInBackground(id, explain);
  }

  /** Ends an open flow without finishing it. The id may be null if only one flow is open. */
  public Report drop(@Nullable String id) {
    List<OpenFlowDescriber> open = OpenFlowDescriber.all(project);
    if (id == null && open.size() > 1) {
      throw ambiguous(open);
    }
    String dropped = id != null ? id : defaultFlowId();
    try (LockedFlow flow = flows.open(dropped, false)) {
      Path journal = flow.drop();
      new BackgroundFlowProcess(project, dropped).forget();
      new CompactModeOverflowFolder(project).deleteUnused();
      return new DroppedFlowReport(dropped, project.displayPath(journal));
    }
  }

  private static InputException ambiguous(List<OpenFlowDescriber> open) {
    return new InputException(
        ErrorCode.AMBIGUOUS_FLOW,
        "several flows are open:\n  "
            + String.join("\n  ", open.stream().map(OpenFlowDescriber::describe).toList()),
        "name one of them; `tenon resume FLOW --drop` ends one that you do not need");
  }

  private String defaultFlowId() {
    List<OpenFlowDescriber> open = OpenFlowDescriber.all(project);
    boolean anyWaits = open.stream().anyMatch(OpenFlowDescriber::isWaiting);
    List<OpenFlowDescriber> candidates =
        open.stream().filter(flow -> flow.isWaiting() || !anyWaits).toList();
    if (candidates.isEmpty()) {
      throw new InputException(
          ErrorCode.NO_FLOW,
          "nothing is waiting in this project",
          "run `tenon status` to see the plan's progress");
    }
    if (candidates.size() == 1) {
      return candidates.get(0).id();
    }
    // When a run has taken over the attempts of a build, both flows wait for the same work. Pick
    // the build, because it continues after the run.
    return candidates.stream()
        .filter(flow -> candidates.size() == 2 && candidates.stream().anyMatch(flow::coversWorkOf))
        .findFirst()
        .orElseThrow(() -> ambiguous(candidates))
        .id();
  }

  /**
   * Returns the flow that ended in the background while nobody waited for it, unless another flow
   * is open.
   */
  private Optional<String> unseenFlowId() {
    return flows.list().isEmpty()
        ? BackgroundFlowProcess.withUnseenOutcome(project).stream().findFirst()
        : Optional.empty();
  }

  /** Tells the caller the mode in which the flow goes on, and returns whether that is compact. */
  private boolean isCompact(String id, AnswerMode flags) {
    Optional<AnswerMode> mode = flows.find(id).map(flow -> flow.answerMode().with(flags));
    mode.ifPresent(caller.onAnswerMode);
    return mode.filter(AnswerMode::compact).isPresent();
  }

  private BackgroundFlowRunner compactRunner() {
    return new BackgroundFlowRunner(runner, caller.backgroundMain);
  }
}

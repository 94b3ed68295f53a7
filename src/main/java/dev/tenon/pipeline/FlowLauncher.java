package dev.tenon.pipeline;

import dev.tenon.attempt.RunListener;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.FlowEnvironment;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.JsonBinding;
import dev.tenon.flow.ReplyInbox;
import dev.tenon.flow.StoredFlow;
import dev.tenon.flow.UserPrompter;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Interruption;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportRenderer;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.guide.GuideRunner;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Starts, answers, resumes and drops flows. The command line, MCP and the board all use it. */
public final class FlowLauncher {
  private final Project project;
  private final @Nullable UserPrompter prompter;
  private final RunListener listener;
  private final Interruption interruption;
  private final ReportRenderer renderer;
  private final FlowStore flows;

  /** Creates a launcher. {@code prompter} is null if there is no terminal. */
  public FlowLauncher(
      Project project,
      @Nullable UserPrompter prompter,
      RunListener listener,
      Interruption interruption,
      ReportRenderer renderer) {
    this.project = project;
    this.prompter = prompter;
    this.listener = listener;
    this.interruption = interruption;
    this.renderer = renderer;
    this.flows = new FlowStore(project);
  }

  public <I> Report start(Workflow<I> workflow, I input, AnswerMode answerMode) {
    try (StoredFlow flow =
        flows.begin(workflow.name(), workflow.subject(input), workflow.lockedHint())) {
      flow.start(workflow.name(), JsonBinding.store(input), answerMode, project);
      return run(flow, workflow, input, answerMode, project);
    }
  }

  /**
   * Answers a request of a flow. Several replies can arrive at once, so this method posts the
   * answer to the flow's inbox and then waits for the flow's lock. In the meantime, the process
   * that holds the lock may consume the answer, and may even finish the flow.
   */
  public Report reply(String id, String key, String answer, AnswerMode flags) {
    Optional<ReplyInbox.Ticket> posted = flows.postReply(id, key, answer);
    try (StoredFlow flow = flows.open(id, true)) {
      posted.ifPresent(ReplyInbox.Ticket::withdraw);
      if (posted.filter(ReplyInbox.Ticket::isTaken).isPresent()) {
        flow.markReplied();
      } else {
        flow.reply(key, answer);
      }
      return continueFlow(flow, flags);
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
    try (StoredFlow flow = flows.open(id != null ? id : defaultFlowId(), false)) {
      return continueFlow(flow, flags);
    }
  }

  /** Ends an open flow without finishing it. The id may be null if only one flow is open. */
  public Report drop(@Nullable String id) {
    List<OpenFlow> open = OpenFlow.all(project);
    if (id == null && open.size() > 1) {
      throw ambiguous(open);
    }
    String dropped = id != null ? id : defaultFlowId();
    try (StoredFlow flow = flows.open(dropped, false)) {
      return new DroppedFlowReport(dropped, project.displayPath(flow.drop()));
    }
  }

  private static InputException ambiguous(List<OpenFlow> open) {
    return new InputException(
        ErrorCode.AMBIGUOUS_FLOW,
        "several flows are open:\n  "
            + String.join("\n  ", open.stream().map(OpenFlow::describe).toList()),
        "name one of them; `tenon resume FLOW --drop` ends one that you do not need");
  }

  private String defaultFlowId() {
    List<OpenFlow> open = OpenFlow.all(project);
    boolean anyWaits = open.stream().anyMatch(OpenFlow::isWaiting);
    List<OpenFlow> candidates =
        open.stream().filter(flow -> flow.isWaiting() || !anyWaits).toList();
    if (candidates.isEmpty()) {
      throw new InputException(
          ErrorCode.NO_FLOW,
          "nothing is waiting in this project",
          "see `tenon status` for where the plan stands");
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

  private Report continueFlow(StoredFlow flow, AnswerMode flags) {
    Workflow<?> workflow =
        WorkflowCatalog.named(flow.workflow())
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.UNKNOWN_WORKFLOW,
                        "this flow is of a kind that this Tenon does not know",
                        "upgrade Tenon, or give the flow's first command again"));
    return continueFlow(flow, workflow, flow.answerMode().with(flags));
  }

  private <I> Report continueFlow(StoredFlow flow, Workflow<I> workflow, AnswerMode answerMode) {
    // The caller may now be in a different directory, even in an attempt's worktree.
    Project flowProject =
        flow.directory().equals(project.directory())
            ? project
            : Project.find(
                project.environment(),
                Files.isDirectory(flow.directory()) ? flow.directory() : flow.root());
    if (!answerMode.equals(flow.answerMode())) {
      flow.start(workflow.name(), flow.input(), answerMode, flowProject);
    }
    return run(
        flow,
        workflow,
        JsonBinding.load(flow.input(), workflow.inputType()),
        answerMode,
        flowProject);
  }

  private <I> Report run(
      StoredFlow stored,
      Workflow<I> workflow,
      I input,
      AnswerMode answerMode,
      Project flowProject) {
    Optional<RunNotifier> found =
        workflow.runsTasks() && !workflow.isDryRun(input)
            ? RunNotifier.create(listener, flowProject, workflow.name(), interruption)
            : Optional.empty();
    if (found.isEmpty()) {
      return runFlow(stored, workflow, input, answerMode, flowProject);
    }
    RunNotifier notifier = found.get();
    var notifying =
        new FlowLauncher(
            project,
            prompter == null ? null : notifier.notifying(prompter),
            notifier,
            interruption,
            renderer);
    return notifier.watch(
        () -> notifying.runFlow(stored, workflow, input, answerMode, flowProject));
  }

  private <I> Report runFlow(
      StoredFlow stored, Workflow<I> workflow, I input, AnswerMode answerMode, Project found) {
    Project flowProject = answerMode.sandbox() ? found.withSandbox() : found;
    Report report =
        stored.run(
            flowProject,
            answerMode,
            new FlowEnvironment(prompter, interruption, listener::note),
            session -> {
              if (answerMode.sandbox()) {
                ProjectSandbox.requireIfEnabled(flowProject, flowProject.config());
              }
              var guides = new GuideRunner(flowProject, workflow.isDryRun(input));
              return guides.addStepResults(
                  guides.runWithGuide(
                      WorkflowCatalog.guideOf(workflow),
                      new WorkflowContext(
                          flowProject, session, listener, interruption, renderer, Pipeline.ORDER),
                      context -> workflow.run(input, context)),
                  renderer);
            });
    stored.shareResult(
        () -> JsonBinding.store(new EndedFlowReport(renderer.store(report), report.ok())));
    return report;
  }
}

package dev.tenon.pipeline;

import dev.tenon.attempt.RunListener;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.discovery.fromcode.StaleCodeSpecs;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.CompactModeOverflowFolder;
import dev.tenon.flow.FlowUserChannels;
import dev.tenon.flow.JsonBinding;
import dev.tenon.flow.LockedFlow;
import dev.tenon.flow.UserPrompter;
import dev.tenon.project.FileTransaction;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportRenderer;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.guide.CommandWithGuideRunner;
import dev.tenon.workflow.sources.ReportWithStaleDocuments;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.nio.file.Files;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a flow whose lock this process holds, until the flow ends or has to wait. */
record ResumableWorkflowRunner(
    Project project,
    @Nullable UserPrompter prompter,
    RunListener listener,
    InterruptFlag interruption,
    ReportRenderer renderer) {

  /** Returns a runner that asks nothing at a terminal, and obeys the given interruption. */
  ResumableWorkflowRunner withoutTerminal(InterruptFlag other) {
    return new ResumableWorkflowRunner(project, null, listener, other, renderer);
  }

  /**
   * Runs the flow as it is stored. {@code beforeEnd} gets the report while the flow is still open.
   */
  Report resume(LockedFlow flow, AnswerMode flags, Consumer<Report> beforeEnd) {
    Workflow<?> workflow =
        WorkflowCatalog.named(flow.workflow())
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.UNKNOWN_WORKFLOW,
                        "this version of Tenon does not know this kind of flow",
                        "upgrade Tenon, or run the command that started the flow again"));
    return resume(flow, workflow, flow.answerMode().with(flags), beforeEnd);
  }

  private <I> Report resume(
      LockedFlow flow, Workflow<I> workflow, AnswerMode answerMode, Consumer<Report> beforeEnd) {
    Project flowProject = projectOf(flow);
    if (!answerMode.equals(flow.answerMode())) {
      flow.start(workflow.name(), flow.input(), answerMode, flowProject);
    }
    return new ResumableWorkflowRunner(flowProject, prompter, listener, interruption, renderer)
        .run(
            flow,
            workflow,
            JsonBinding.load(flow.input(), workflow.inputType()),
            answerMode,
            beforeEnd);
  }

  /**
   * Returns the flow's own project. The caller may now be in a different directory, even in an
   * attempt's worktree.
   */
  Project projectOf(LockedFlow flow) {
    return flow.directory().equals(project.directory())
        ? project
        : Project.find(
            project.environment(),
            Files.isDirectory(flow.directory()) ? flow.directory() : flow.root());
  }

  <I> Report run(
      LockedFlow stored,
      Workflow<I> workflow,
      I input,
      AnswerMode answerMode,
      Consumer<Report> beforeEnd) {
    Optional<RunNotifier> found =
        workflow.runsTasks() && !workflow.isDryRun(input)
            ? RunNotifier.create(listener, project, workflow.name(), interruption)
            : Optional.empty();
    if (found.isEmpty()) {
      return runWorkflow(stored, workflow, input, answerMode, beforeEnd);
    }
    RunNotifier notifier = found.get();
    var notifying =
        new ResumableWorkflowRunner(
            project,
            prompter == null ? null : notifier.notifying(prompter),
            notifier,
            interruption,
            renderer);
    return notifier.watch(
        () -> notifying.runWorkflow(stored, workflow, input, answerMode, beforeEnd));
  }

  private <I> Report runWorkflow(
      LockedFlow stored,
      Workflow<I> workflow,
      I input,
      AnswerMode answerMode,
      Consumer<Report> beforeEnd) {
    if (!answerMode.compact()) {
      new BackgroundFlowProcess(project, stored.id()).forget();
    }
    if (!workflow.isDryRun(input)) {
      new FileTransaction(project).recover();
    }
    Project flowProject = answerMode.sandbox() ? project.withSandbox() : project;
    try {
      Report report =
          stored.run(
              flowProject,
              answerMode,
              new FlowUserChannels(prompter, interruption, listener::note),
              session -> {
                if (answerMode.sandbox()) {
                  ProjectSandbox.requireIfEnabled(flowProject, flowProject.config());
                }
                var guides = new CommandWithGuideRunner(flowProject, workflow.isDryRun(input));
                Report result =
                    guides.addStepResults(
                        guides.runWithGuide(
                            WorkflowCatalog.guideOf(workflow),
                            new WorkflowContext(
                                flowProject,
                                session,
                                listener,
                                interruption,
                                renderer,
                                Pipeline.ORDER),
                            context -> {
                              if (workflow.reportsStaleDocuments()) {
                                StaleCodeSpecs.warnOnce(context);
                              }
                              return workflow.run(input, context);
                            }),
                        renderer);
                if (workflow.reportsStaleDocuments()) {
                  result =
                      ReportWithStaleDocuments.of(
                          result, new StaleDocumentFinder(flowProject, Pipeline.ORDER));
                }
                beforeEnd.accept(result);
                return result;
              });
      stored.shareResult(() -> store(report));
      return report;
    } finally {
      new CompactModeOverflowFolder(project).deleteUnused();
    }
  }

  /** Returns the report in a form from which another process can print it. */
  Json store(Report report) {
    return JsonBinding.store(new EndedFlowReport(renderer.store(report), report.ok()));
  }
}

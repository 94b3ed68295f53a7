package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.AgentFactory;
import dev.tenon.document.SourceDocumentCopy;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Divides a request that is too large for one plan into workstreams. */
public final class WorkstreamsWorkflow extends Workflow<PlanRequest> {
  private static final String FILE = "workstreams.md";

  public WorkstreamsWorkflow() {
    super("workstreams", PlanRequest.class);
  }

  @Override
  public boolean reportsStaleDocuments() {
    return true;
  }

  @Override
  public String subject(PlanRequest request) {
    return request.digest();
  }

  @Override
  public String topic(PlanRequest request) {
    return Strings.firstNonBlank(request.name(), request.text());
  }

  @Override
  public boolean isDryRun(PlanRequest request) {
    return request.dryRun();
  }

  @Override
  public Report run(PlanRequest request, WorkflowContext plain) {
    WorkflowContext context = plain.withDecisions("plan", request.decisionScope());
    Project project = context.project();
    var plans = new PlanResolver(project);
    String origin = "w" + request.digest().substring(0, 11);
    Optional<PlanFile> earlier =
        plans.lists().stream()
            .filter(list -> list.files().text().contains("origin: " + origin))
            .findFirst();
    if (earlier.isPresent() && !request.dryRun()) {
      return new BacklogOrWorkstreamsReport(
          earlier.get(),
          earlier.get().files().text(),
          false,
          List.of("These workstreams already existed, and were not changed."),
          context.steps());
    }
    if (!context.responders().canThink("planner")) {
      throw AgentFactory.noAgentError("dividing work into workstreams needs a model");
    }
    PlanningDecisions decisions = PlanningDecisions.gather(request, context);
    Function<DocumentApprovalPrompt.ChangeRequest, String> author =
        changeRequest -> draft(request, decisions, origin, changeRequest, context);
    String text =
        request.dryRun()
            ? author.apply(DocumentApprovalPrompt.ChangeRequest.FIRST)
            : new DocumentApprovalPrompt(
                    context, "list of workstreams", BacklogOrWorkstreamsSummary::summary)
                .approve(author);
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          String slug =
              TaskIdSequence.uniqueName(
                  plans.featureName(
                      requireNonNullElse(
                          request.name(),
                          new NativePlanTextEditor(text, FILE).plan().header().title()),
                      32),
                  name ->
                      Stream.of("plan.md", FILE)
                          .anyMatch(
                              file -> Files.exists(plans.of(name).path().resolveSibling(file))));
          PlanFile file = plans.at(plans.of(slug).path().resolveSibling(FILE));
          context.decisions().save(DecisionScope.ofFeature(slug), file.path());
          if (!request.dryRun()) {
            new SourceDocumentCopy(project, slug).save(request.sources());
            decisions.research().save(project, file.path().resolveSibling("research.md"));
            FileOperations.write(
                project.requireInsideCheckout(file.path()),
                project.environment().secrets().replaceWithVariables(text));
          }
          return new BacklogOrWorkstreamsReport(
              file, text, request.dryRun(), decisions.notes(), context.steps());
        });
  }

  private static String draft(
      PlanRequest request,
      PlanningDecisions decisions,
      String origin,
      DocumentApprovalPrompt.ChangeRequest changeRequest,
      WorkflowContext context) {
    Map<String, Object> values = decisions.promptValues();
    values.putAll(changeRequest.promptValues());
    var validator =
        new PlanDraftValidator(context.project(), decisions.depth(), TestTimingPreference.FIRST);
    WorkstreamBreakdown streams =
        context
            .flow()
            .think(
                DocumentApprovalPrompt.key("streams", changeRequest.round()),
                "planner",
                new PromptRenderer(context.project()).render("workstreams", values),
                WorkstreamBreakdown.class,
                reply ->
                    reply.problems(
                        validator,
                        decisions.requirements(),
                        changeRequest.round() > 1 || decisions.chosenApproach().userAnswered()));
    var header =
        new Plan.Header(
            null,
            streams.title(),
            streams.goal(),
            TestTimingPreference.FIRST,
            origin,
            SourceDocumentFormatter.paths(request.sources()),
            Plan.Planning.NONE);
    return new NativePlanFormat()
        .write(
            new Plan(
                header,
                new TaskGraph(streams.plan(header))
                    .sortTopologically(Comparator.comparingInt(Task::priority)),
                List.of()),
            PlanProseSectionBuilder.sections(
                decisions,
                decisions.requirements(),
                streams.reasoning(),
                null,
                PlanDraftValidator.orEmpty(streams.uncovered())));
  }
}

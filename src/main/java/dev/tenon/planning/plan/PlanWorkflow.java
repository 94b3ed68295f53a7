package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.SpendingLog;
import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentCopy;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.Flow;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.Task;
import dev.tenon.model.WorkPreferences;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.outline.OutlinePlanner;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.UpfrontRunApproval;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.setup.skills.RegistrySkillRecommender;
import dev.tenon.system.FileOperations;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.SourceDigests;
import dev.tenon.workflow.sources.StaleSourceConfirmation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a request or a document into a plan file. It never overwrites an existing plan. */
public final class PlanWorkflow extends Workflow<PlanRequest> {

  public PlanWorkflow() {
    super("plan", PlanRequest.class);
  }

  @Override
  public boolean reportsStaleDocuments() {
    return true;
  }

  @Override
  public Optional<String> plan(PlanRequest request, ReadOnlyFlowJournal flow) {
    return flow.findResult("save", String.class);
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
  public PlanReport run(PlanRequest request, WorkflowContext context) {
    return run(request, context, null);
  }

  /** Makes the plan. {@code preview} describes the run that follows in a build, or is null. */
  public PlanReport run(
      PlanRequest request,
      WorkflowContext plain,
      @Nullable BiFunction<PlanFile, Plan, UpfrontRunApproval> preview) {
    WorkflowContext context = plain.withDecisions("plan", request.decisionScope());
    Flow flow = context.flow();
    var plans = new PlanResolver(context.project());
    PlanReport.Author author =
        context.responders().canThink("planner")
            ? PlanReport.Author.MODEL
            : PlanReport.Author.OUTLINE;
    var naming = new PlanLocationAndHeader(request, plans, request.origin(author));
    int jobs = requireNonNullElse(request.options().jobs(), context.project().config().jobs());
    Optional<PlanFile> earlier = naming.findExistingPlan();
    if (preview != null || (earlier.isEmpty() && author == PlanReport.Author.MODEL)) {
      // Warn before the work is paid for. The report names these documents again.
      StaleSourceConfirmation.require(
          context,
          request.dryRun()
              ? List.of()
              : Stream.concat(
                      request.sourcePaths().stream(),
                      earlier.stream()
                          .map(
                              plan ->
                                  FileOperations.relative(context.project().root(), plan.path())))
                  .toList());
    }
    if (earlier.isPresent() && !request.dryRun()) {
      return new PlanReport(
          earlier.get(),
          earlier.get().files().text(),
          author,
          PlanReport.SaveOutcome.KEPT,
          jobs,
          List.of(),
          context.steps(),
          null);
    }
    naming.requireUnusedName();
    context.decisions().addUserText("", request.topic());

    SourceDigests sources =
        request.dryRun()
            ? SourceDigests.NONE
            : DocumentSourceFinder.digestsOnce(
                context,
                "made-from",
                PipelineDocumentKind.PLAN,
                request.name(),
                request.sourcePaths());
    var notes = new ArrayList<String>();
    if (!request.dryRun()) {
      notes.addAll(
          RegistrySkillRecommender.offerForFeature(
              context, request.text().isBlank() ? request.documents() : request.text()));
    }
    BuildApprovalPrompt approval =
        preview == null ? null : new BuildApprovalPrompt(context.session(), preview);
    PlanningCoordinator.Result result =
        author == PlanReport.Author.OUTLINE
            ? new PlanningCoordinator.Result(
                planFromOutline(request, naming, context, notes),
                CodebaseResearchFindings.NONE,
                "",
                List.of())
            : new PlanningCoordinator(naming, context, jobs, approval).write();
    notes.addAll(result.notes());
    String text = result.text();
    if (request.dryRun()) {
      return new PlanReport(
          plans.of(naming.slug(new NativePlanTextEditor(text, "").plan().header().title())),
          text,
          author,
          PlanReport.SaveOutcome.SHOWN,
          jobs,
          notes,
          context.steps(),
          null);
    }

    PlanFile file =
        context.plan(
            flow.once(
                "save",
                String.class,
                () -> naming.findExistingPlan().map(made -> made.path().toString()),
                () -> save(result, naming, sources, context)));
    if (approval != null) {
      approval.grant();
    }
    notes.addAll(new UserRequestSaver(context.project(), request).notes());
    SpendingLog.assignToPlan(context.session().id(), file.recordsFolder(file.read()));
    return new PlanReport(
        file,
        file.files().text(),
        author,
        PlanReport.SaveOutcome.WRITTEN,
        jobs,
        notes,
        context.steps(),
        null);
  }

  private static String planFromOutline(
      PlanRequest request,
      PlanLocationAndHeader naming,
      WorkflowContext context,
      List<String> notes) {
    Optional<Plan> workstream = SourcePlanReader.workstream(request, context.project());
    if (workstream.isPresent() && !request.options().fix()) {
      notes.add(
          "No model is named, so the workstream is one task. To divide it, use `tenon task split T1` with an agent.");
      return write(workstream.get(), naming, context);
    }
    if (request.sources().isEmpty() || request.of() != null || request.options().fix()) {
      throw AgentFactory.noAgentError("planning from a request needs a model");
    }
    String name = request.sources().get(0).name();
    Optional<Plan> foreign = SourcePlanReader.openTasks(request, context.project());
    if (foreign.isPresent()) {
      notes.add(name + " is a plan already, so these are its open tasks.");
      return write(foreign.get(), naming, context);
    }
    request.sources().stream()
        .filter(
            source ->
                OutlinePlanner.isData(source.text())
                    || source.name().matches("(?i).*\\.(?:ya?ml|toml)"))
        .findFirst()
        .ifPresent(
            data -> {
              throw AgentFactory.noAgentError(
                  data.name()
                      + " contains data in which Tenon recognises no tasks, so planning from it needs a model");
            });
    PlanDraft draft =
        OutlinePlanner.draft(
            request
                .spec()
                .or(request::design)
                .flatMap(PlanWorkflow::requirementsOf)
                .orElse(request.documents()),
            name.replaceFirst("\\.\\w+$", ""));
    if (draft.tasks().isEmpty()) {
      throw AgentFactory.noAgentError(
          name
              + " has no outline of features, requirements or roadmap, so planning from it needs a model");
    }
    List<Task> tasks =
        new SpecToTaskEnricher(request.sources())
            .enrich(draft.tasks().stream().map(PlanDraft.Item::toTask).toList());
    long unchecked = tasks.stream().filter(task -> !task.hasCheckOrScenario()).count();
    notes.add(
        "No model is named, so the tasks come from the document's own outline"
            + (unchecked == tasks.size()
                ? ", and they have no checks."
                : ", with the spec's order, files and checks."));
    if (unchecked > 0) {
      notes.add(
          "Add checks with `tenon task edit`, or plan with --agent-command, --agent or --host.");
    }
    if (!request.text().isBlank()) {
      notes.add("Your text was not used, because only a model can select part of a document.");
    }
    WorkPreferences preferences =
        WorkPreferenceResolver.resolve(context, request.options().preferences(), false);
    return new NativePlanFormat()
        .write(
            new Plan(
                naming.header(draft, preferences, null),
                CheckpointPlacer.withCheckpoints(tasks),
                List.of()));
  }

  /** Returns the text of a new plan that has the title, goal and tasks of another tool's. */
  private static String write(Plan foreign, PlanLocationAndHeader naming, WorkflowContext context) {
    Plan.Header header =
        naming.header(
            PlanDraft.of(foreign.header().title(), foreign.header().goal(), List.of()),
            WorkPreferenceResolver.resolve(
                context, naming.request().options().preferences(), false),
            null);
    return new NativePlanFormat().write(new Plan(header, foreign.tasks(), List.of()));
  }

  private static String save(
      PlanningCoordinator.Result result,
      PlanLocationAndHeader naming,
      SourceDigests sources,
      WorkflowContext context) {
    Project project = context.project();
    String approved = result.text();
    LandingBranchUpdater.recover(project);
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          // Another plan may have taken the name while this flow was waiting.
          String slug = naming.slug(new NativePlanTextEditor(approved, "").plan().header().title());
          PlanFile file = new PlanResolver(project).of(slug);
          String text =
              project
                  .environment()
                  .secrets()
                  .replaceWithVariables(
                      approved.replaceFirst(
                          "(?m)^id: .*", "id: " + slug + issuesFrontMatter(naming.request())));
          file.requireValid(new NativePlanTextEditor(text, file.name()).plan());
          if (naming.request().of() == null) {
            new SourceDocumentCopy(project, slug).save(naming.request().sources());
          }
          context.decisions().save(DecisionScope.ofFeature(slug), file.path());
          result.research().save(project, file.path().resolveSibling("research.md"));
          new UserRequestSaver(project, naming.request()).save(file, result.requestedChanges());
          FileOperations.write(
              project.requireInsideCheckout(file.path()),
              sources
                  .recordWithConstraintsIn(new MarkdownDocument(project, file.path(), text))
                  .text());
          return file.path().toString();
        });
  }

  /**
   * Returns the front matter line that lists the GitHub issues the plan was made from, so that a
   * pull request can close them.
   */
  private static String issuesFrontMatter(PlanRequest request) {
    List<String> issues =
        request.sources().stream()
            .filter(
                source -> source.path() == null && source.name().matches("[\\w.-]+/[\\w.-]+#\\d+"))
            .map(source -> Yaml.scalar(source.name()))
            .toList();
    return issues.isEmpty() ? "" : "\nissue: [" + String.join(", ", issues) + "]";
  }

  /**
   * Extracts the Requirements section of a spec. The other sections describe the implementation,
   * and would wrongly become tasks too.
   */
  private static Optional<String> requirementsOf(SourceDocument spec) {
    return Optional.of(MarkdownSections.ofDocument(spec.text()).get(PlanSections.REQUIREMENTS))
        .filter(text -> !text.isEmpty())
        .map(
            text ->
                new MarkdownLines(spec.text())
                        .title()
                        .map(title -> "# " + title.replaceFirst("^Design: ", ""))
                        .orElse("")
                    + "\n\n## "
                    + PlanSections.REQUIREMENTS
                    + "\n\n"
                    + text);
  }
}

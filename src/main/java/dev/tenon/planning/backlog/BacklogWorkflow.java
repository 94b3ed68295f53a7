package dev.tenon.planning.backlog;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentCopy;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.SmallProductQuestionLimit;
import dev.tenon.flow.Flow;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.plan.BacklogOrWorkstreamsReport;
import dev.tenon.planning.plan.BacklogOrWorkstreamsSummary;
import dev.tenon.planning.status.TaskTreeLayout;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.QuestionTextBuilder;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.SourceDigests;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Creates {@code .tenon/backlog.md} from a concept, or updates it after the concept has changed.
 */
public final class BacklogWorkflow extends Workflow<BacklogWorkflow.Input> {
  /**
   * What to make the backlog from, and how.
   *
   * @param sources the concept documents; if empty, the project's own concept is used
   * @param first the P1 features, if the user has named them already
   */
  @StoredAs("Input")
  public record Input(
      List<SourceDocument> sources,
      @Nullable ProductKind genre,
      @Nullable String first,
      boolean research,
      boolean dryRun) {}

  public BacklogWorkflow() {
    super("backlog", Input.class);
  }

  @Override
  public String subject(Input input) {
    return "backlog" + (input.dryRun ? " dry" : "");
  }

  @Override
  public boolean isDryRun(Input input) {
    return input.dryRun();
  }

  @Override
  public Report run(Input input, WorkflowContext plain) {
    Project project = plain.project();
    Flow flow = plain.flow();
    RecursionGuard.rejectPlanEdits(project);
    var plans = new PlanResolver(project);
    PlanFile file = plans.at(project.file("backlog.md"));
    PlanFileEditBuffer files = file.files();
    Optional<String> stored = files.find(file.path()).filter(text -> !text.isBlank());
    boolean byModel = plain.responders().canThink("planner");
    Optional<ForeignBacklogImport> page =
        stored.isPresent()
            ? Optional.empty()
            : ForeignBacklogImport.of(plans.htmlBacklog(), byModel);
    Optional<String> old = stored.or(() -> page.map(ForeignBacklogImport::text));
    Plan before = file.requireValid(new NativePlanTextEditor(old.orElse(""), file.name()).plan());
    List<SourceDocument> sources = BacklogSourceDocumentFinder.find(input.sources, project, before);
    WorkflowContext context =
        plain.withDecisions(
            "backlog", DecisionScope.ofFeature(null, SourceDocumentFormatter.paths(sources)));
    String concept = SourceDocumentFormatter.joinTexts(sources);
    ProductKind productKind =
        input.genre != null ? input.genre : ProductKind.detect(project, concept, before.tasks());
    // An outline produces different ids and wording than a model does, so merging it would cancel
    // every feature that the model proposed.
    boolean keepsList =
        !byModel && before.tasks().stream().anyMatch(BacklogFeatureImporter::isByModel);
    if (keepsList && input.first == null) {
      throw AgentFactory.noAgentError("a model made this backlog, so updating it needs a model");
    }
    CodebaseResearchFindings research =
        input.research && byModel ? research(context, concept) : CodebaseResearchFindings.NONE;
    List<String> paths = SourceDocumentFormatter.paths(sources);
    Optional<SourceDigests> digests =
        input.dryRun || keepsList
            ? Optional.empty()
            : Optional.of(
                DocumentSourceFinder.digestsOnce(
                    context,
                    "made-from-" + Hashes.of(concept).substring(0, 8),
                    PipelineDocumentKind.BACKLOG,
                    null,
                    paths));
    var notes = new ArrayList<String>();
    var proposal =
        new ConceptToBacklogConverter(context, file, old, before, sources, productKind, research);
    Function<DocumentApprovalPrompt.ChangeRequest, String> author =
        changeRequest -> {
          if (keepsList) {
            return old.orElseThrow();
          }
          BacklogFeatureImporter merge = proposal.extractAndMerge(changeRequest, byModel);
          notes.clear();
          notes.addAll(merge.notes());
          return merge.text();
        };
    String proposed = author.apply(DocumentApprovalPrompt.ChangeRequest.FIRST);
    boolean asks = !input.dryRun && !stored.equals(Optional.of(proposed));
    var backlog =
        new NativePlanTextEditor(
            asks
                ? new DocumentApprovalPrompt(
                        context, "list of features", text -> summary(text, before, notes))
                    .comparedTo(MarkdownDocument.read(project, file.path()).orElse(null))
                    .approve(author)
                : proposed,
            file.name());

    boolean hasNewFeatures =
        backlog.plan().tasks().stream().anyMatch(feature -> before.task(feature.id()).isEmpty());
    notes.addAll(
        prioritize(
            new BacklogPrioritizer(backlog, productKind, flow),
            input.first,
            // On the short path, the approval of the list also settles its priorities.
            asks && hasNewFeatures && SmallProductQuestionLimit.of(project, paths).isEmpty()));
    notes.addAll(research.notes());
    page.ifPresent(taken -> notes.addAll(taken.notes()));
    if (paths.contains(new SourceDocumentCopy(project, "backlog").path())) {
      notes.add(
          "Tenon used its saved copy of the concept. If the original has changed, pass --from.");
    }
    if (!byModel && !keepsList) {
      notes.add(
          "No model is named, so the features come from the concept's own outline. Their sizes are not estimated"
              + (productKind == ProductKind.GAME ? ", and the core loop is not checked." : "."));
    }
    if (!input.dryRun) {
      var document =
          new MarkdownDocument(
              project,
              file.path(),
              project.environment().secrets().replaceWithVariables(backlog.text()));
      files.write(
          file.path(),
          digests.map(made -> withSources(document, made, paths)).orElse(document).text());
      LandingBranchUpdater.recover(project);
      file.save(files);
      new SourceDocumentCopy(project, "backlog").save(sources);
      research.save(project, project.file("research.md"));
      context.decisions().save(DecisionScope.PRODUCT, file.path());
    }
    return new BacklogReport(
        new BacklogOrWorkstreamsReport(file, backlog.text(), input.dryRun, notes, context.steps()),
        productKind,
        byModel,
        new BacklogChanges(before, backlog.plan()));
  }

  /** Records the sources. The next {@code tenon backlog} finds them in {@code context}. */
  private static MarkdownDocument withSources(
      MarkdownDocument backlog, SourceDigests digests, List<String> paths) {
    return digests.recordIn(digests.byPath().isEmpty() ? backlog : backlog.with("context", paths));
  }

  private static CodebaseResearchFindings research(WorkflowContext context, String concept) {
    return CodebaseResearchFindings.run(
        context,
        List.of(
            new CodebaseResearchFindings.ResearchQuestion(
                CodebaseResearchFindings.Kind.CODE,
                "What does this repository have already that the product can build on, and what are its conventions?"),
            CodebaseResearchFindings.LIBRARIES),
        concept);
  }

  /** Writes the priorities into the backlog, and returns notes on priorities that were raised. */
  private static List<String> prioritize(
      BacklogPrioritizer backlogPrioritizer, @Nullable String first, boolean asks) {
    if (first != null) {
      backlogPrioritizer.selectP1(first);
    } else if (asks) {
      backlogPrioritizer.ask();
    } else {
      backlogPrioritizer.raiseRequiredFeatures();
    }
    backlogPrioritizer.write();
    return backlogPrioritizer.notes();
  }

  private static String summary(String text, Plan before, List<String> notes) {
    Plan after = new NativePlanTextEditor(text, "").plan();
    var question = new QuestionTextBuilder().line(BacklogOrWorkstreamsSummary.summary(text)).line();
    if (after.tasks().stream().anyMatch(feature -> !feature.needs().isEmpty())) {
      new TaskTreeLayout(after).addTo(question, feature -> List.of());
    }
    var changes = new BacklogChanges(before, after);
    return question.lines(changes.lines()).lines(changes.warnings()).lines(notes).toString();
  }
}

package dev.tenon.planning.backlog;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFactory;
import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.ProductScope;
import dev.tenon.feature.documents.SmallProductQuestionLimit;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Extracts the features of a concept, with a model or from the concept's outline, and merges them
 * into the backlog.
 *
 * @param old the backlog's current text, if any; {@code before} is its parsed form
 */
record ConceptToBacklogConverter(
    WorkflowContext context,
    PlanFile file,
    Optional<String> old,
    Plan before,
    List<SourceDocument> sources,
    ProductKind productKind,
    CodebaseResearchFindings research) {
  BacklogFeatureImporter extractAndMerge(
      DocumentApprovalPrompt.ChangeRequest changeRequest, boolean byModel) {
    var plans = new PlanResolver(context.project());
    var scope = new ProductScope(sources, context.decisions().known());
    var notes = new ArrayList<String>();
    ExtractedFeatures found =
        (byModel ? extractWithModel(changeRequest, scope) : extractFromOutline(scope, notes))
            .withComputed(DesignFeatureExtractor.operationsFeatures(sources));
    var header =
        new Plan.Header(
            "backlog",
            found.title(),
            found.overview(),
            TestTimingPreference.FIRST,
            null,
            SourceDocumentFormatter.paths(sources),
            Plan.Planning.NONE);
    var merge =
        new BacklogFeatureImporter(
            old.orElseGet(
                () -> new NativePlanFormat().write(new Plan(header, List.of(), List.of()))),
            file.name(),
            feature ->
                feature.status() == TaskStatus.DONE
                    || feature.status() == TaskStatus.DOING
                    || BacklogEntryFinder.hasPlan(plans, feature.id()));
    merge.notes().addAll(notes);
    merge.mergeFeatures(
        // A design's components are all there is to build. Its headings about qualities such as
        // security must not become extra features.
        byModel || DesignFeatureExtractor.extractFeatures(sources, productKind).isEmpty()
            ? found.withDerivedFeatures(productKind, scope, before.tasks())
            : found.features(),
        PlanDraftValidator.orEmpty(found.unchanged()),
        byModel);
    file.requireValid(new NativePlanTextEditor(merge.text(), file.name()).plan());
    return merge;
  }

  private ExtractedFeatures extractFromOutline(ProductScope scope, List<String> notes) {
    String name = sources.get(0).name();
    ExtractedFeatures found =
        DesignFeatureExtractor.extractFeatures(sources, productKind)
            .orElseGet(
                () ->
                    OutlineFeatureExtractor.extractFeatures(
                            SourceDocumentFormatter.joinTexts(sources),
                            name.replaceFirst("\\.\\w+$", ""),
                            productKind,
                            before)
                        .withoutLeftOut(new FeatureSourceCheck(scope), notes));
    if (found.features().isEmpty()) {
      throw AgentFactory.noAgentError(
          name + " has no list of features, so making a backlog of it needs a model");
    }
    return found;
  }

  private ExtractedFeatures extractWithModel(
      DocumentApprovalPrompt.ChangeRequest changeRequest, ProductScope scope) {
    PlanningPromptContext promptContext =
        PlanningPromptContext.capture(context, "backlog", "", sources);
    List<ProposedFeature> computed = DesignFeatureExtractor.operationsFeatures(sources);
    var values = new HashMap<>(changeRequest.promptValues());
    values.put("computed", Strings.list(computed.stream().map(ProposedFeature::id).toList()));
    values.put(
        "small",
        SmallProductQuestionLimit.of(context.project(), SourceDocumentFormatter.paths(sources))
            .isPresent());
    values.putAll(
        Map.of(
            "situation", changeRequest.round() == 1 ? promptContext.first() : promptContext.later(),
            "game", productKind == ProductKind.GAME,
            "findings", PromptRenderer.wrapAsMaterial(research.markdown()),
            "qualities",
                Arrays.stream(QualityAttribute.values())
                    .filter(quality -> quality.findMention(scope, productKind).isPresent())
                    .map(QualityAttribute::type)
                    .collect(joining(", ")),
            "earlier",
                PromptRenderer.wrapAsMaterial(
                    before.tasks().stream()
                        .map(ConceptToBacklogConverter::line)
                        .collect(joining("\n")))));
    return context
        .flow()
        .think(
            DocumentApprovalPrompt.key("features", changeRequest.round()),
            "planner",
            new PromptRenderer(context.project()).render("backlog", values),
            ExtractedFeatures.class,
            reply ->
                Stream.of(
                        reply.sourceProblems(new FeatureSourceCheck(scope), before.tasks()),
                        reply.repetitionsOf(computed),
                        reply.withComputed(computed).problems(productKind, scope, before.tasks()))
                    .flatMap(List::stream)
                    .toList());
  }

  private static String line(Task feature) {
    return "- "
        + feature.id()
        + " ["
        + feature.status()
        + (feature.get(TaskField.SOURCE).isEmpty() ? ", the user's own" : "")
        + "] "
        + feature.title()
        + ". "
        + Strings.oneLine(feature.description())
        + Stream.of(TaskField.NEEDS, TaskField.COVERS)
            .filter(field -> !feature.all(field).isEmpty())
            .map(field -> " (" + field + " " + String.join(", ", feature.all(field)) + ")")
            .collect(joining());
  }
}

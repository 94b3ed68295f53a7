package dev.tenon.discovery.spec;

import static java.util.Objects.requireNonNull;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.feature.documents.ConstraintCoverage;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.FeatureFlowFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.Flow;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.SourceDigests;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The workflow of {@code tenon spec}. It turns a rough description into an approved contract, and
 * the contract into a spec.
 */
public final class SpecWorkflow extends Workflow<SpecCommandArguments> {
  public SpecWorkflow() {
    super("spec", SpecCommandArguments.class);
  }

  @Override
  public String subject(SpecCommandArguments request) {
    return request.revisits()
        ? String.valueOf(request.name())
        : request.requestHash() + request.name();
  }

  @Override
  public String topic(SpecCommandArguments request) {
    return Strings.firstNonBlank(request.name(), request.text());
  }

  @Override
  public Report run(SpecCommandArguments request, WorkflowContext plain) {
    WorkflowContext context =
        plain.withDecisions(
            "spec interview", DecisionScope.ofFeature(request.name(), request.sourcePaths()));
    Project project = context.project();
    Flow flow = context.flow();
    RecursionGuard.rejectPlanEdits(project);
    var featureDocuments = new FeatureDocumentFinder(project);
    var contractStep = new FeatureContractCreator(context, request);
    String feature =
        request.revisits()
            ? requireNonNull(request.name())
            : flow.once(
                FeatureFlowFinder.NAME_KEY,
                String.class,
                () -> request.findContractedFeature(featureDocuments),
                contractStep::createContract);
    return specify(request, feature, plain);
  }

  private static Report specify(
      SpecCommandArguments request, String feature, WorkflowContext plain) {
    // A resumed flow skips the parts that have saved their document, so each part reads the record
    // anew.
    DecisionScope scope = DecisionScope.ofFeature(feature, request.sourcePaths());
    WorkflowContext updating = plain.withDecisions("spec update", scope);
    WorkflowContext context = plain.withDecisions("spec", scope);
    Project project = context.project();
    Flow flow = context.flow();
    var featureDocuments = new FeatureDocumentFinder(project);
    var contractStep = new FeatureContractCreator(context, request);
    Supplier<MarkdownDocument> onDisk =
        () ->
            featureDocuments
                .document(feature, FeatureContract.FILE)
                .orElseThrow(
                    () -> {
                      context.history().forget(FeatureFlowFinder.NAME_KEY);
                      return new InputException(
                          ErrorCode.NOT_FOUND,
                          project.displayPath(
                                  featureDocuments.folder(feature).resolve(FeatureContract.FILE))
                              + " no longer exists",
                          "run the same command again to recreate it");
                    });
    new ContractUpdater(updating, new FeatureContractCreator(updating, request))
        .update(onDisk.get());
    MarkdownDocument contract = onDisk.get();
    var existingSpec = ExistingSpec.of(contract);
    boolean hasModel = context.responders().canThink("planner");
    // A spec that has left its approach open gets one when the command is given again.
    boolean completes =
        request.revisits()
            && existingSpec.isFor(contract)
            && featureDocuments.leavesApproachOpen(feature);
    Path design = featureDocuments.folder(feature).resolve("design.md");
    boolean mayLeaveOpen =
        !completes && !Files.exists(design) && !Boolean.TRUE.equals(request.prds());
    if (!completes
        && existingSpec.isFor(contract)
        && (!hasModel || existingSpec.hasAllLinkedFiles())) {
      return new SpecReport(
          featureDocuments,
          feature,
          false,
          Map.of(),
          ExistingSpec.DroppedContent.NONE,
          context.steps());
    }
    SourceDigests sources =
        DocumentSourceFinder.of(context).digests(PipelineDocumentKind.SPEC, feature, List.of());
    Optional<MarkdownDocument> kept =
        hasModel || completes
            ? Optional.empty()
            : new ModelFreeSpecUpdater(context, contract, existingSpec).update();
    SpecGenerator specGenerator =
        new SpecGenerator(
            context,
            contract,
            existingSpec,
            hasModel
                ? new ModelSpecAuthor(
                    context, promptBackground(context, contract, contractStep), mayLeaveOpen)
                : new InterviewSpecAuthor(
                    flow,
                    contract,
                    ConstraintCoverage.needingRequirement(project, context.decisions().known()),
                    mayLeaveOpen));
    List<MarkdownDocument> documents =
        hasModel
                && !completes
                && existingSpec.spec().isPresent()
                && existingSpec.hasAllLinkedFiles()
            ? new SpecReviser(
                    context,
                    contract,
                    existingSpec,
                    promptBackground(context, contract, contractStep))
                .revise(breakdown -> specGenerator.generate(request.prds(), breakdown))
            : kept.map(List::of).orElseGet(() -> specGenerator.generate(request.prds(), null));
    ExistingSpec.DroppedContent losses =
        existingSpec.droppedContent(
            ExistingSpec.requirementIds(documents.get(documents.size() - 1).text()),
            kept.isPresent() ? existingSpec.relatedDocuments() : documents);

    var staleDocuments = StaleDocumentFinder.of(context);
    boolean designHolds =
        completes
            && staleDocuments.find(design).isEmpty()
            && RequirementWordingComparer.changedIds(
                    existingSpec.requirements(),
                    SpecRequirementParser.readRequirements(
                        documents.get(documents.size() - 1).text(), SpecGenerator.FILE))
                .isEmpty();
    losses.files().forEach(MarkdownDocument::moveToSuperseded);
    context
        .decisions()
        .save(DecisionScope.ofFeature(feature), contract.path().resolveSibling(SpecGenerator.FILE));
    documents.forEach(
        document ->
            (document.path().endsWith(SpecGenerator.FILE)
                    ? sources.recordWithConstraintsIn(document)
                    : document)
                .saveWithBackup());

    if (designHolds) {
      var unused = staleDocuments.accept(design);
    }
    return new SpecReport(
        featureDocuments, feature, true, specGenerator.ratings(), losses, context.steps());
  }

  private static String promptBackground(
      WorkflowContext context, MarkdownDocument contract, FeatureContractCreator contractStep) {
    return context
        .flow()
        .once(
            "known-" + contract.digest(),
            String.class,
            () ->
                new PromptRenderer(context.project())
                    .render(
                        "contracted",
                        Map.of(
                            "situation",
                            PlanningPromptContext.capture(context, "spec", "", designs(contract))
                                .first(),
                            "contract",
                            PromptRenderer.wrapAsMaterial(contract.body()),
                            "findings",
                            PromptRenderer.wrapAsMaterial(
                                MarkdownDocument.read(
                                        context.project(),
                                        contract.path().resolveSibling("research.md"))
                                    .map(MarkdownDocument::body)
                                    .orElseGet(
                                        () -> contractStep.explore(contract.title()).markdown()))))
                    .strip());
  }

  /**
   * Returns the feature's own design, and that of the product if the feature is a backlog entry.
   */
  private static List<SourceDocument> designs(MarkdownDocument contract) {
    Project project = contract.project();
    List<SourceDocument> own =
        SourceDocumentFormatter.withProjectFiles(
            List.of(),
            project,
            List.of(
                FileOperations.relative(
                    project.root(), contract.path().resolveSibling("design.md"))));
    return new BacklogEntryFinder(project)
        .withProductContext(own, contract.folderName()).stream()
            .filter(source -> source.name().equals("design.md"))
            .toList();
  }
}

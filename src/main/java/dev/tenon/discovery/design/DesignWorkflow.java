package dev.tenon.discovery.design;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.discovery.interview.QuestionBudget;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.DesignComponentTable;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.FeatureFlowFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.documents.SmallProductQuestionLimit;
import dev.tenon.flow.Flow;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.SourceDigests;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The workflow of {@code tenon design}. From a spec, a product requirements document (PRD), an idea
 * or a description, it writes a design, a spec for each component, and the build order. A small
 * product gets only the design.
 */
public final class DesignWorkflow extends Workflow<DesignCommandArguments> {
  private static final List<CodebaseResearchFindings.ResearchQuestion> RESEARCH_QUESTIONS =
      Stream.of(
              "How is this project built: stack with versions, modules, API style, data stores, naming, tests, and earlier design decisions?",
              "How is this project secured, configured, logged and deployed: authentication, CI, containers, infrastructure?")
          .map(
              question ->
                  new CodebaseResearchFindings.ResearchQuestion(
                      CodebaseResearchFindings.Kind.CODE, question))
          .toList();

  private static final QuestionBudget BUDGET = new QuestionBudget(3, 8);

  public DesignWorkflow() {
    super("design", DesignCommandArguments.class);
  }

  @Override
  public String subject(DesignCommandArguments request) {
    return requireNonNullElse(request.name(), request.requestHash());
  }

  @Override
  public String topic(DesignCommandArguments request) {
    return Strings.firstNonBlank(request.name(), request.text());
  }

  @Override
  public Report run(DesignCommandArguments request, WorkflowContext plain) {
    WorkflowContext context =
        plain.withDecisions(
            "design",
            DecisionScope.ofFeature(
                request.name(), SourceDocumentFormatter.paths(request.sources())));
    Project project = context.project();
    Flow flow = context.flow();
    RecursionGuard.rejectPlanEdits(project);
    var featureDocuments = new FeatureDocumentFinder(project);
    Optional<String> named = Optional.ofNullable(request.name());
    named.ifPresent(featureDocuments::requireApproved);
    List<String> paths = SourceDocumentFormatter.paths(request.sources());
    Optional<SmallProductQuestionLimit> shortPath = SmallProductQuestionLimit.of(project, paths);
    if (shortPath.isPresent() && !context.responders().canThink("planner")) {
      throw AgentFactory.noAgentError(
          "the short design of a small product needs a model (for the long interview instead, delete `size: small` from "
              + featureDocuments.conceptName()
              + ")");
    }
    boolean ofConcept = paths.contains(featureDocuments.conceptName());
    String earlier =
        flow.once(
            "earlier",
            String.class,
            () ->
                named
                    .flatMap(name -> featureDocuments.document(name, DesignDocumentWriter.DESIGN))
                    .map(MarkdownDocument::body)
                    .orElse(""));
    String words =
        request.isEmpty() && earlier.isEmpty()
            ? new ListAnswerPrompter(flow).askRequired("subject", "What do you want to design?")
            : request.text();
    SourceDigests sources =
        DocumentSourceFinder.digestsOnce(
            context, "made-from", PipelineDocumentKind.DESIGN, request.name(), paths);
    CodebaseResearchFindings research =
        context.responders().canThink("planner")
            ? CodebaseResearchFindings.runIfProjectHasCode(
                context,
                RESEARCH_QUESTIONS,
                words + "\n" + SourceDocumentFormatter.joinLastFirst(request.sources()))
            : CodebaseResearchFindings.NONE;
    DesignAuthor designAuthor =
        context.responders().canThink("planner")
            ? new ModelDesignAuthor(
                context,
                PlanningPromptContext.captureOnce(
                    context,
                    "design",
                    words,
                    new BacklogEntryFinder(project)
                        .withProductContext(request.sources(), request.name())),
                research,
                earlier,
                shortPath
                    .map(
                        left ->
                            QuestionBudget.of(
                                Math.min(BUDGET.small(), left.questionsLeftForDesign())))
                    .orElse(BUDGET),
                ofConcept)
            : new InterviewDesignAuthor(
                new ListAnswerPrompter(flow), context.session(), words, request.sources(), earlier);

    boolean wholeProduct =
        ofConcept
            || flow.once(
                "new-product",
                Boolean.class,
                () -> !featureDocuments.hasCode() && !Files.exists(project.file("backlog.md")));
    context.decisions().addUserText("", words);
    DesignRequirements clarified =
        designAuthor.clarify(
            DesignRequirements.statedIn(request.sources()),
            new DesignTopicsAndLength(wholeProduct, shortPath.isPresent(), null));
    DesignAlternatives.Choice choice =
        DesignAlternatives.choose(
            context.session(), wish -> designAuthor.alternatives(clarified, wish));
    DesignRequirements designRequirements = clarified.revisedBy(choice.offeredAlternatives());
    String feature =
        named.orElseGet(
            () ->
                flow.once(
                    FeatureFlowFinder.NAME_KEY,
                    String.class,
                    () ->
                        TaskIdSequence.uniqueName(
                            SafeNames.readableSlug(designRequirements.title(), 40),
                            slug -> Files.exists(featureDocuments.folder(slug)))));
    var designDocumentWriter =
        new DesignDocumentWriter(
            project, featureDocuments.folder(feature), request, designRequirements, choice);

    var drafts = new ArrayList<SystemArchitecture>();
    Path path = designDocumentWriter.folder().resolve(DesignDocumentWriter.DESIGN);
    String approved =
        DocumentApprovalPrompt.forDocument(context, "design", "design", path)
            .approve(
                wish -> {
                  SystemArchitecture draft =
                      designAuthor.architecture(designRequirements, choice, wish);
                  drafts.add(draft);
                  return designDocumentWriter
                      .renderDesign(
                          draft,
                          designAuthor.details(
                              designDocumentWriter.renderDesign(draft, DesignDetails.NONE).body(),
                              draft,
                              designRequirements.profile(),
                              wish))
                      .text();
                });
    Function<String, SystemArchitecture> listed =
        text ->
            drafts
                .get(drafts.size() - 1)
                .withComponentTable(
                    DesignComponentTable.read(MarkdownSections.ofDocument(text).get("Components")));
    for (int round = 2; listed.apply(approved).describeCycle().isPresent(); round++) {
      context
          .listener()
          .note(
              "Edit the table of components again: "
                  + listed.apply(approved).describeCycle().orElseThrow()
                  + ".");
      if (context.responders().isUnattended()) {
        throw new InputException(
            ErrorCode.CYCLE,
            listed.apply(approved).describeCycle().orElseThrow(),
            "run the same command again without --yes, and edit the design");
      }
      approved =
          DocumentApprovalPrompt.forDocument(context, "design-mended-" + round, "design", path)
              .approveWithoutAuthor(approved);
    }
    var design = new MarkdownDocument(project, path, approved);
    SystemArchitecture architecture = listed.apply(approved);
    List<String> retired =
        saveComponents(
            designDocumentWriter,
            architecture,
            () -> designAuthor.componentSpecs(design.body(), architecture));
    Stream.of(research, designRequirements.interview().research())
        .forEach(
            findings ->
                findings.save(project, designDocumentWriter.folder().resolve("research.md")));
    // What is decided about the whole product holds for each feature of its backlog.
    context
        .decisions()
        .save(ofConcept ? DecisionScope.PRODUCT : DecisionScope.ofFeature(feature), path);
    // The design is written last, because once that file exists, this step counts as done.
    sources.recordWithConstraintsIn(design).saveWithBackup();
    return new DesignReport(
        designDocumentWriter, architecture, retired, research.notes(), context.steps());
  }

  /**
   * Saves the components' specs and the overview, and returns the names of the files that are
   * retired.
   */
  private static List<String> saveComponents(
      DesignDocumentWriter writer,
      SystemArchitecture architecture,
      Supplier<ComponentDesignSpecs> author) {
    var documents = new ArrayList<MarkdownDocument>();
    if (!writer.isSmall()) {
      ComponentDesignSpecs specs = author.get();
      architecture
          .inBuildOrder()
          .forEach(
              component ->
                  documents.add(
                      writer.renderComponent(
                          architecture, component, specs.specFor(component.id()))));
      documents.add(writer.renderOverview(architecture));
    }
    List<MarkdownDocument> gone =
        Stream.concat(
                FileOperations.list(writer.folder().resolve("components")).stream(),
                Stream.of(writer.folder().resolve(DesignComponentTable.FILE)))
            .filter(
                file ->
                    file.toString().endsWith(".md")
                        && documents.stream().noneMatch(document -> document.path().equals(file)))
            .flatMap(file -> MarkdownDocument.read(writer.project(), file).stream())
            .filter(old -> old.kind().matches("component|overview"))
            .toList();
    gone.forEach(MarkdownDocument::moveToSuperseded);
    documents.forEach(MarkdownDocument::saveWithBackup);
    return gone.stream().map(MarkdownDocument::name).toList();
  }
}

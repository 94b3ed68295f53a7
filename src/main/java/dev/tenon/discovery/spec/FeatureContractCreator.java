package dev.tenon.discovery.spec;

import dev.tenon.discovery.interview.InterviewTranscript;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.DocumentLinter;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.SourceDigests;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The first half of {@code tenon spec}. It turns the user's rough description into an approved
 * {@code contract.md}.
 */
record FeatureContractCreator(WorkflowContext context, SpecCommandArguments request) {
  private static final int MAX_SLUG_LENGTH = 40;
  private static final String CODE_QUESTION =
      "Which code does this request touch, how are similar things done here, and what limits does the code set? ";
  private static final String FEEDBACK_QUESTION =
      "How do developers here get fast feedback: test runner, single-test command, dev server, scripts?";

  /**
   * Has explorer agents research the topic in the code. The result is empty if there is no code.
   */
  CodebaseResearchFindings explore(String topic) {
    return CodebaseResearchFindings.runIfProjectHasCode(
        context,
        List.of(
            new CodebaseResearchFindings.ResearchQuestion(
                CodebaseResearchFindings.Kind.CODE,
                CODE_QUESTION
                    + Strings.head(Strings.oneLine(topic.replaceAll("(?m)^#+ .*", "")), 120)),
            new CodebaseResearchFindings.ResearchQuestion(
                CodebaseResearchFindings.Kind.CODE, FEEDBACK_QUESTION)),
        topic);
  }

  /** Interviews the user, has the contract approved and saves it. Returns the feature's name. */
  String createContract() {
    Flow flow = context.flow();
    String words =
        request.isEmpty()
            ? flow.ask("dump", Question.of("What do you want to build? Rough notes are fine."))
            : request.text();
    String description =
        (words + "\n\n" + SourceDocumentFormatter.joinTexts(request.sources())).strip();
    SourceDigests sources =
        DocumentSourceFinder.digestsOnce(
            context,
            "made-from",
            PipelineDocumentKind.CONTRACT,
            request.name(),
            request.sourcePaths());
    context.decisions().addUserText("", description);
    Function<DocumentApprovalPrompt.ChangeRequest, String> author;
    CodebaseResearchFindings research = explore(description);
    var findings = new ArrayList<>(research.answers());
    if (context.responders().canThink("planner")) {
      PlanningPromptContext promptContext =
          PlanningPromptContext.captureOnce(
              context,
              "spec",
              words,
              new BacklogEntryFinder(context.project())
                  .withProductContext(request.sources(), request.name()));
      SpecInterviewResult interview =
          SpecInterviewResult.run(context, description, promptContext, research);
      Optional.ofNullable(interview.transcript())
          .ifPresent(transcript -> findings.addAll(transcript.research().answers()));
      author =
          wish ->
              writeWithModel(
                      promptContext.later(),
                      interview,
                      wish,
                      contract -> toDocument(contract, interview))
                  .text();
    } else {
      var questionnaire =
          new FixedQuestionSpecInterviewer(
              context.session(),
              description,
              flow.once(
                  "replaces-contract",
                  Boolean.class,
                  () -> request.name() != null && Files.exists(contractPath(""))));
      String title =
          Strings.head(
              FrontMatterPosition.atTop(new TextLines(description, ""))
                  .map(block -> block.body().stripLeading())
                  .orElse(description)
                  .lines()
                  .findFirst()
                  .orElse("")
                  .replaceFirst("^#+\\s*", "")
                  .replaceFirst("(?<=\\w)[.!?]\\s.*", ""),
              60);
      author =
          wish ->
              toDocument(
                      questionnaire.contract(title),
                      questionnaire.interview(context.decisions().known()))
                  .text();
    }
    String text = approval("contract", contractPath("contract")).approve(author);
    var approved =
        new MarkdownDocument(
            context.project(),
            contractPath(
                new MarkdownDocument(context.project(), contractPath("contract"), text).title()),
            text);
    new CodebaseResearchFindings(findings)
        .save(context.project(), approved.path().resolveSibling("research.md"));
    String feature = String.valueOf(FileOperations.parent(approved.path()).getFileName());
    context.decisions().save(DecisionScope.ofFeature(feature), approved.path());
    SourceDigests.recordedIn(approved)
        .with(sources.byPath())
        .recordIn(approved)
        .with("approved", approved.digest())
        .saveWithBackup();
    return feature;
  }

  /** Has a model rewrite the main sections of a contract as asked. All others are kept. */
  MarkdownDocument rewrite(MarkdownDocument contract, DocumentApprovalPrompt.ChangeRequest wish) {
    var known = new SpecInterviewResult(new RequestClarityScore(Map.of()), List.of(), List.of());
    return writeWithModel(
        PlanningPromptContext.capture(context, "spec", "", List.of()).first(),
        known,
        wish,
        changed ->
            ContractUpdater.withMainSections(
                contract,
                changed.toDocument(
                    context.project(),
                    contract.path(),
                    request,
                    known,
                    context.decisions().known(),
                    Optional.empty())));
  }

  private MarkdownDocument writeWithModel(
      String situation,
      SpecInterviewResult interview,
      DocumentApprovalPrompt.ChangeRequest wish,
      Function<FeatureContract, MarkdownDocument> render) {
    InterviewTranscript transcript = interview.transcript();
    var values = new HashMap<>(wish.promptValues());
    values.putAll(
        Map.of(
            "situation",
            situation,
            "earlier",
            wish.words().isEmpty() && earlierContract().isPresent(),
            "answers",
            transcript == null
                ? MarkdownSections.list(interview.decisions().stream())
                : transcript.forPrompt(),
            "open",
            MarkdownSections.list(interview.open().stream())));
    context.decisions().addUserText("", wish.words());
    FeatureContract contract =
        context
            .flow()
            .think(
                DocumentApprovalPrompt.key("write-contract", wish.round()),
                "planner",
                new PromptRenderer(context.project()).render("contract", values),
                FeatureContract.class,
                reply -> {
                  MarkdownDocument document = render.apply(reply);
                  return Stream.of(
                          DocumentLinter.problemsForModel(
                              document.with("approved", document.digest()),
                              supersededPath(document.path()).stream().toList()),
                          context.decisions().problems(reply.entries()),
                          // A contract that the user has written or asked to change may be as long
                          // as they like.
                          transcript == null
                                  || !wish.words().isEmpty()
                                  || earlierContract().isPresent()
                              ? List.<String>of()
                              : reply.proseProblems(transcript))
                      .flatMap(List::stream)
                      .toList();
                });
    var unused = context.decisions().add(contract.entries());
    return render.apply(contract);
  }

  private MarkdownDocument toDocument(FeatureContract contract, SpecInterviewResult interview) {
    Path path = contractPath(contract.title());
    MarkdownDocument written =
        contract.toDocument(
            context.project(),
            path,
            request,
            interview,
            context.decisions().known(),
            supersededPath(path));
    return earlierContract().map(old -> ContractUpdater.merge(old, written)).orElse(written);
  }

  private Optional<MarkdownDocument> earlierContract() {
    return MarkdownDocument.read(context.project(), contractPath("contract"))
        .filter(old -> old.kind().equals("contract"));
  }

  private Optional<Path> supersededPath(Path path) {
    return new MarkdownDocument(context.project(), path, "").backupPath();
  }

  private Path contractPath(String title) {
    var featureDocuments = new FeatureDocumentFinder(context.project());
    String name = request.name();
    return featureDocuments
        .folder(
            name != null
                ? name
                : TaskIdSequence.uniqueName(
                    SafeNames.readableSlug(title, MAX_SLUG_LENGTH),
                    slug -> Files.exists(featureDocuments.folder(slug))))
        .resolve(FeatureContract.FILE);
  }

  private DocumentApprovalPrompt approval(String key, Path path) {
    return DocumentApprovalPrompt.forDocument(context, key, "contract", path);
  }
}

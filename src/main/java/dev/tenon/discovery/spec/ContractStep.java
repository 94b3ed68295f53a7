package dev.tenon.discovery.spec;

import dev.tenon.document.SourceDocuments;
import dev.tenon.feature.documents.DocumentLinter;
import dev.tenon.feature.documents.FeatureDocuments;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.format.IdNumbering;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.planning.drafting.CodebaseResearch;
import dev.tenon.planning.drafting.DocumentApproval;
import dev.tenon.planning.drafting.PlanningPromptContext;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterBlock;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The first half of {@code tenon spec}. It turns the user's rough description into an approved
 * {@code contract.md}.
 */
record ContractStep(WorkflowContext context, SpecRequest request) {
  private static final int LONGEST_SLUG = 40;
  private static final String QUESTION =
      "Which code does this request touch, how are similar things done here, and what limits does the code set? ";
  private static final String LOOPS =
      "How do developers here get fast feedback: test runner, single-test command, dev server, scripts?";

  /**
   * Has explorer agents research the topic in the code. The result is empty if there is no code.
   */
  CodebaseResearch explore(String topic) {
    return CodebaseResearch.ofCode(
        context,
        List.of(
            new CodebaseResearch.Errand(
                CodebaseResearch.Kind.CODE,
                QUESTION + Strings.head(Strings.oneLine(topic.replaceAll("(?m)^#+ .*", "")), 120)),
            new CodebaseResearch.Errand(CodebaseResearch.Kind.CODE, LOOPS)),
        topic);
  }

  /** Interviews the user, has the contract approved and saves it. Returns the feature's name. */
  String draw() {
    Flow flow = context.flow();
    String words =
        request.isEmpty()
            ? flow.ask("dump", Question.of("What do you want to build? Write it as it comes."))
            : request.text();
    String description = (words + "\n\n" + SourceDocuments.joined(request.sources())).strip();
    Function<DocumentApproval.Wish, String> author;
    CodebaseResearch research = explore(description);
    if (context.responders().canThink("planner")) {
      PlanningPromptContext promptContext =
          PlanningPromptContext.of(
              context,
              "spec",
              words,
              new BacklogEntryFinder(context.project())
                  .withProduct(request.sources(), request.name()));
      SpecInterview interview = SpecInterview.hold(context, description, promptContext, research);
      author =
          wish ->
              written(
                      promptContext.later(),
                      interview,
                      wish,
                      contract -> paper(contract, interview))
                  .text();
    } else {
      var questionnaire = new SpecQuestionnaire(context.session(), description);
      String title =
          Strings.head(
              FrontMatterBlock.atTop(new TextLines(description, ""))
                  .map(block -> block.body().stripLeading())
                  .orElse(description)
                  .lines()
                  .findFirst()
                  .orElse("")
                  .replaceFirst("^#+\\s*", "")
                  .replaceFirst("(?<=\\w)[.!?]\\s.*", ""),
              60);
      author = wish -> paper(questionnaire.contract(title), questionnaire.interview()).text();
    }
    String text = approval("contract", place("contract")).of(author);
    var approved =
        new MarkdownDocument(
            context.project(),
            place(new MarkdownDocument(context.project(), place("contract"), text).title()),
            text);
    research.save(context.project(), approved.path().resolveSibling("research.md"));
    approved.with("approved", approved.digest()).replace();
    return String.valueOf(FileOperations.parent(approved.path()).getFileName());
  }

  /**
   * Asks the user to approve a contract that has changed since its approval. The user may request
   * further changes first.
   */
  void confirm(MarkdownDocument contract) {
    context.listener().note(contract.name() + " is not approved as it stands.");
    var known = new SpecInterview(new ConfidenceScore(Map.of()), List.of(), List.of());
    String text =
        approval("contract-" + contract.digest().substring(0, 6), contract.path())
            .of(
                wish ->
                    wish.round() == 1
                        ? contract.text()
                        : written(
                                PlanningPromptContext.now(context, "spec", "", List.of()).first(),
                                known,
                                wish,
                                changed ->
                                    rewritten(
                                        contract,
                                        changed.paper(
                                            context.project(),
                                            contract.path(),
                                            request,
                                            known,
                                            Optional.empty())))
                            .text());
    var approved = new MarkdownDocument(context.project(), contract.path(), text);
    approved.with("approved", approved.digest()).replace();
  }

  /** Copies the five main sections of {@code changed} into {@code old}, and keeps all others. */
  private static MarkdownDocument rewritten(MarkdownDocument old, MarkdownDocument changed) {
    String text = old.text();
    for (String heading :
        List.of("Problem", "Goals", "Success criteria", "In scope", "Out of scope")) {
      text = MarkdownSections.ofDocument(text).with(heading, changed.section(heading));
    }
    return new MarkdownDocument(old.project(), old.path(), text);
  }

  private MarkdownDocument written(
      String situation,
      SpecInterview interview,
      DocumentApproval.Wish wish,
      Function<FeatureContract, MarkdownDocument> render) {
    var values = new HashMap<>(wish.values());
    values.putAll(
        Map.of(
            "situation",
            situation,
            "answers",
            MarkdownSections.list(interview.decisions().stream()),
            "open",
            MarkdownSections.list(interview.open().stream())));
    return render.apply(
        context
            .flow()
            .think(
                DocumentApproval.key("write-contract", wish.round()),
                "planner",
                new PromptRenderer(context.project()).render("contract", values),
                FeatureContract.class,
                reply -> {
                  MarkdownDocument document = render.apply(reply);
                  return DocumentLinter.forModel(
                      document.with("approved", document.digest()),
                      earlier(document.path()).stream().toList());
                }));
  }

  private MarkdownDocument paper(FeatureContract contract, SpecInterview interview) {
    Path path = place(contract.title());
    return contract.paper(context.project(), path, request, interview, earlier(path));
  }

  private Optional<Path> earlier(Path path) {
    return new MarkdownDocument(context.project(), path, "").predecessor();
  }

  private Path place(String title) {
    var featureDocuments = new FeatureDocuments(context.project());
    String name = request.name();
    return featureDocuments
        .folder(
            name != null
                ? name
                : IdNumbering.free(
                    SafeNames.slug(title, LONGEST_SLUG),
                    slug -> Files.exists(featureDocuments.folder(slug))))
        .resolve(FeatureContract.FILE);
  }

  private DocumentApproval approval(String key, Path path) {
    return DocumentApproval.ofPaper(context, key, "contract", path);
  }
}

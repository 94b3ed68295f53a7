package dev.tenon.discovery.spec;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.ConversationalPhrases;
import dev.tenon.discovery.interview.InterviewTranscript;
import dev.tenon.feature.documents.DocumentTemplates;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.ModelExtractedDecision;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The content of {@code contract.md}. It says what is to be built and why, but not how. */
@StoredAs("Contract")
record FeatureContract(
    @JsonPropertyDescription("The feature's name, in a few words") String title,
    @JsonPropertyDescription("Who has which problem today, in two or three sentences")
        String problem,
    List<String> goals,
    @JsonPropertyDescription("Each is something that a test could see") List<String> success,
    List<String> inScope,
    @JsonPropertyDescription("What a reader might expect, and will not get")
        List<String> outOfScope,
    @JsonPropertyDescription("Earlier features or behaviour that it replaces; usually none")
        List<String> supersedes,
    @JsonPropertyDescription(ModelExtractedDecision.DESCRIPTION)
        @Nullable List<ModelExtractedDecision> entries,
    @JsonPropertyDescription("Each kind of user, and what they do with it, in one sentence")
        @Nullable List<String> users,
    @JsonPropertyDescription(
            "Undecided points that concern this feature, such as a recorded open question or a contradiction that remains")
        @Nullable List<String> openQuestions,
    @JsonPropertyDescription(
            "Only after an interview: how well the request is understood now, for each dimension but CONSISTENCY")
        @Nullable List<RequestClarityAssessment.Rating> ratings) {
  static final String FILE = "contract.md";
  static final String USERS = "Users";
  static final String CONSTRAINTS = "Constraints";

  /** Stands in the contract for an empty list. An update reads it back, so do not reword it. */
  static final String NOTHING = "Nothing.";

  private static final int MOST_WORDS_IF_SMALL = 350;

  /** Validates the wording of a contract that was written from an interview. */
  List<String> proseProblems(InterviewTranscript transcript) {
    List<String> items =
        Stream.of(goals, success, inScope, outOfScope).flatMap(List::stream).toList();
    var problems =
        new ArrayList<>(
            transcript.proseProblems(
                problem
                    + "\n"
                    + String.join("\n", items)
                    + "\n"
                    + String.join("\n", PlanDraftValidator.orEmpty(users)),
                MOST_WORDS_IF_SMALL));
    var seen = new HashSet<String>();
    items.stream()
        .filter(item -> !seen.add(Strings.normalizeWords(item)))
        .forEach(item -> problems.add("\"" + item + "\" appears twice; say it once"));
    return problems;
  }

  /** Renders the contract. {@code earlier} is the path at which the replaced contract is kept. */
  MarkdownDocument toDocument(
      Project project,
      Path path,
      SpecCommandArguments request,
      SpecInterviewResult interview,
      DecisionRecord known,
      Optional<Path> earlier) {
    List<String> open =
        withoutRepeats(
            Stream.of(
                    interview.open().stream(),
                    PlanDraftValidator.orEmpty(openQuestions).stream(),
                    known.ofKind(DecisionKind.OPEN_QUESTION).stream()
                        .filter(entry -> !entry.feature().isEmpty() && entry.topic() == null)
                        .map(DecisionEntry::text))
                .flatMap(questions -> questions));
    String replaced =
        Stream.of(
                earlier
                    .map(
                        backup ->
                            "- [The earlier contract](superseded/" + backup.getFileName() + ")")
                    .orElse(""),
                MarkdownBuilder.list(supersedes))
            .filter(part -> !part.isEmpty())
            .collect(joining("\n"));
    var values =
        new HashMap<>(
            Map.of(
                "problem",
                MarkdownBuilder.block(problem),
                "goals",
                MarkdownBuilder.list(goals),
                "success",
                MarkdownBuilder.list(success),
                "in",
                MarkdownBuilder.list(inScope),
                "out",
                MarkdownBuilder.list(outOfScope)));
    values.replaceAll(
        (name, text) ->
            text.isEmpty() && !open.isEmpty() ? NonAnswerDetector.AWAITS_OPEN_QUESTIONS : text);
    values.putAll(
        Map.of(
            "title",
            MarkdownBuilder.line(title),
            "supersedes",
            replaced.isEmpty() ? NOTHING : replaced,
            "decisions",
            MarkdownBuilder.list(interview.decisions()),
            "open",
            MarkdownBuilder.list(open),
            "superseded",
            replaced,
            "users",
            MarkdownBuilder.list(
                users != null && !users.isEmpty()
                    ? users
                    : known.ofKind(DecisionKind.USER).stream()
                        .map(FeatureContract::answerOrText)
                        .toList()),
            "constraints",
            MarkdownBuilder.list(
                known.constraints().stream()
                    .map(entry -> entry.statement() + " (" + entry.id() + ")")
                    .toList())));
    return new MarkdownDocument(
        project,
        path,
        new DocumentTemplates(project)
            .render(
                "contract",
                Map.of(
                    "origin",
                    request.requestHash(),
                    "confidence",
                    interview.rescored(ratings).confidence().total() + " of 100"),
                request.sourcePaths(),
                values));
  }

  private static String answerOrText(DecisionEntry entry) {
    return ConversationalPhrases.withoutOpening(
        Strings.firstNonBlank(entry.answer(), entry.text()));
  }

  private static List<String> withoutRepeats(Stream<String> items) {
    var seen = new HashSet<String>();
    return items.filter(item -> seen.add(Strings.normalizeWords(item))).toList();
  }
}

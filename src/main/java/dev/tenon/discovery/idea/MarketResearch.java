package dev.tenon.discovery.idea;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.InterviewTurn;
import dev.tenon.flow.WebResearchedAnswer;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a model found out about competitors and the market. */
@StoredAs("Survey")
record MarketResearch(
    List<Competitor> competitors,
    List<Finding> market,
    @JsonPropertyDescription("Is there a gap, or is the need well served?") String takeaway,
    @JsonPropertyDescription(
            "Lines of the draft's \"To research\" that a source has now answered, word for word")
        @Nullable List<String> settled,
    @JsonPropertyDescription(
            "Your first turn of the interview. Give it if the prompt has you interview the user")
        @Nullable InterviewTurn interview) {
  private static final String REMEMBERED = "from memory, no evidence";

  @StoredAs("Kind")
  enum Kind {
    DIRECT,
    INDIRECT,
    ADJACENT
  }

  @StoredAs("Competitor")
  record Competitor(
      String name,
      Kind kind,
      String does,
      String strengths,
      String weaknesses,
      @Nullable String pricing,
      @Nullable String users,
      @JsonPropertyDescription("How the idea differs, if it does") String difference,
      @JsonPropertyDescription("The address of the page that you opened")
          @Nullable String source) {}

  @StoredAs("Finding")
  record Finding(
      String fact,
      @JsonPropertyDescription(
              "Whether it shows people having this problem or asking for a solution")
          boolean showsDemand,
      @JsonPropertyDescription("The address of the page that you opened")
          @Nullable String source) {}

  /**
   * Implements {@code idea research}. A model searches, and in the same reply starts to interview
   * the user for what it could not find.
   */
  static void run(WorkflowContext context, IdeaSnapshot ideaSnapshot, IdeaChanges ideaChanges) {
    // An answer from an earlier conversation is in the draft already.
    Optional<String> inDraft =
        context.decisions().known().answerTo("", QuestionTopic.EXISTING_SOLUTIONS);

    boolean canSearch = context.responders().canThink("explorer");
    var surveys = new ArrayList<WebResearchedAnswer<MarketResearch>>();
    var interview = new IdeaEvidenceInterview(context, ideaSnapshot, ideaChanges);
    Map<IdeaValidationCriterion, String> userAnswers =
        interview.run(
            List.of(IdeaValidationCriterion.COMPETITION, IdeaValidationCriterion.DEMAND),
            !canSearch
                ? interview::openAsRatingRequest
                : (task, validator) -> {
                  surveys.add(
                      search(context, ideaSnapshot, Map.of("said", "", "task", task), validator));
                  return surveys.get(0).value().interview;
                });
    userAnswers.forEach(
        (point, answer) ->
            (point == IdeaValidationCriterion.DEMAND ? ideaChanges.market : ideaChanges.competitors)
                .add(MarkdownBuilder.list(List.of(answer + " (source: the user)"))));
    if (userAnswers.containsKey(IdeaValidationCriterion.COMPETITION)
        && !ideaChanges.evidenceIsInDraft
        && !inDraft.equals(Optional.of(userAnswers.get(IdeaValidationCriterion.COMPETITION)))) {
      ideaChanges.add(
          IdeaSection.ALTERNATIVES, userAnswers.get(IdeaValidationCriterion.COMPETITION));
    }
    ideaChanges.summary = userAnswers.values().stream().findFirst().orElse("Nothing was found");
    if (canSearch) {
      WebResearchedAnswer<MarketResearch> found =
          !surveys.isEmpty()
              ? surveys.get(0)
              : search(
                  context,
                  ideaSnapshot,
                  Map.of(
                      "said",
                      PromptRenderer.wrapAsMaterial(String.join("\n\n", userAnswers.values())),
                      "task",
                      ""),
                  turn -> List.of());
      found.value().applyTo(ideaChanges, found.fromMemory());
    } else {
      ideaChanges.remarks.add(
          "Nothing was looked up, since no model is named. Pass --agent or --host to search.");
    }
    // Research only adds evidence, so a better rating from an earlier command is kept.
    ideaChanges.ratings.replaceAll((point, rating) -> rating.orBetter(ideaSnapshot.rating(point)));
    ideaChanges.ratings.forEach(
        (point, rating) -> {
          if (rating.isSufficient()) {
            ideaChanges.openQuestions.remove(point.question);
            ideaChanges.settledItems.add(point.question);
          }
        });
  }

  private static WebResearchedAnswer<MarketResearch> search(
      WorkflowContext context,
      IdeaSnapshot ideaSnapshot,
      Map<String, String> values,
      Function<@Nullable InterviewTurn, List<String>> validator) {
    return WebResearchedAnswer.think(
        context.session(),
        "survey",
        "explorer",
        ideaSnapshot.renderPrompt(context.project(), "idea-research", values),
        MarketResearch.class,
        reply ->
            Stream.concat(reply.problems().stream(), validator.apply(reply.interview).stream())
                .toList());
  }

  private List<String> problems() {
    return takeaway.isBlank()
            || competitors.stream().anyMatch(competitor -> competitor.name.isBlank())
            || market.stream().anyMatch(finding -> finding.fact.isBlank())
        ? List.of("the takeaway, a name or a fact is empty")
        : List.of();
  }

  private void applyTo(IdeaChanges ideaChanges, boolean fromMemory) {
    for (Competitor competitor : competitors) {
      Optional<String> source = openedSource(competitor.source, fromMemory);
      ideaChanges.competitors.add(
          "### "
              + MarkdownBuilder.line(competitor.name)
              + " ("
              + competitor.kind.name().toLowerCase(Locale.ROOT)
              + ")\n\n"
              + MarkdownBuilder.list(
                  Stream.of(
                          "Does: " + competitor.does,
                          "Strengths: " + competitor.strengths,
                          "Weaknesses: " + competitor.weaknesses,
                          "Pricing: " + requireNonNullElse(competitor.pricing, ""),
                          "Users: " + requireNonNullElse(competitor.users, ""),
                          "Difference: " + competitor.difference,
                          "Source: " + source.orElse(REMEMBERED))
                      .filter(line -> !line.endsWith(": "))
                      .toList()));
      source.ifPresent(
          address ->
              addEvidence(
                  ideaChanges,
                  IdeaValidationCriterion.COMPETITION,
                  competitor.name + ": " + competitor.weaknesses + " (" + address + ")"));
    }
    var facts = new ArrayList<String>();
    for (Finding finding : market) {
      Optional<String> source = openedSource(finding.source, fromMemory);
      String line = Strings.oneLine(finding.fact) + " (" + source.orElse(REMEMBERED) + ")";
      facts.add(line);
      if (source.isPresent() && finding.showsDemand) {
        addEvidence(ideaChanges, IdeaValidationCriterion.DEMAND, line);
      } else if (source.isPresent()) {
        ideaChanges.findings.add(line);
      }
    }
    if (!facts.isEmpty()) {
      ideaChanges.market.add(MarkdownBuilder.list(facts));
    }
    String view =
        "Takeaway"
            + (ideaChanges.findings.isEmpty() ? " (" + REMEMBERED + ")" : "")
            + ": "
            + Strings.oneLine(takeaway);
    ideaChanges.competitors.add(MarkdownBuilder.line(view));
    ideaChanges.summary =
        Strings.count(competitors.size(), "competitor")
            + " and "
            + Strings.count(market.size(), "market finding")
            + ", "
            + ideaChanges.findings.size()
            + " with a source";
    ideaChanges.remarks.addAll(List.of(ideaChanges.summary + ".", view));
    if (!ideaChanges.findings.isEmpty()) {
      ideaChanges.add(IdeaSection.ALTERNATIVES, takeaway);
      ideaChanges.settledItems.addAll(requireNonNullElse(settled, List.of()));
    }
  }

  private static void addEvidence(
      IdeaChanges ideaChanges, IdeaValidationCriterion point, String finding) {
    ideaChanges.findings.add(Strings.oneLine(finding));
    ideaChanges.ratings.merge(
        point,
        new IdeaEvidenceRating(
            IdeaEvidenceRating.Level.MODERATE, Strings.oneLine(finding), "source", ""),
        IdeaEvidenceRating::orBetter);
  }

  // If the model had no web access, it cannot have opened the address, so that is no source.
  private static Optional<String> openedSource(@Nullable String source, boolean fromMemory) {
    return Optional.ofNullable(source)
        .map(String::strip)
        .filter(address -> !fromMemory && address.matches("(?i)https?://\\S+"));
  }
}

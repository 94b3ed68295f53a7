package dev.tenon.discovery.idea;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.InterviewTranscript;
import dev.tenon.flow.ModelExtractedDecision;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has a model rate the evidence for an idea and work it into the draft. A rating counts only if it
 * quotes the evidence.
 *
 * @param evidence the texts that the rating of each point may quote, besides the research findings
 * @param transcript the interview that a model has led, or null after the built-in questions
 */
record IdeaEvidenceRater(
    WorkflowContext context,
    IdeaSnapshot ideaSnapshot,
    IdeaChanges ideaChanges,
    Map<IdeaValidationCriterion, List<String>> evidence,
    @Nullable InterviewTranscript transcript) {
  private static final int MIN_QUOTE_LENGTH = 12;

  @StoredAs("Strength")
  enum Strength {
    WEAK,
    MODERATE,
    STRONG
  }

  @StoredAs("Marks")
  record ModelRatings(
      List<ModelRating> ratings,
      @JsonPropertyDescription(
              "The sections of the draft that these answers change, each in full. Always give it, even if it is empty")
          @Nullable List<ProposedIdeaRevision.Section> sections,
      @JsonPropertyDescription(ModelExtractedDecision.DESCRIPTION)
          @Nullable List<ModelExtractedDecision> entries) {}

  @StoredAs("Mark")
  record ModelRating(
      IdeaValidationCriterion point,
      Strength strength,
      @JsonPropertyDescription(
              "The words that support the rating, copied exactly from that answer or from one finding")
          String quote,
      @JsonPropertyDescription("If it is weak, the cheapest way to find out")
          @Nullable String advice,
      @JsonPropertyDescription(
              "The evidence in one sentence of your own, if no section of the draft states it")
          @Nullable String prose) {}

  /**
   * Has the evidence rated. The {@code given} ratings save the request, if each point has one that
   * quotes its evidence.
   */
  void rate(List<ModelRating> given) {
    var earlier = new ModelRatings(given, null, null);
    boolean stillHold =
        problems(earlier).isEmpty()
            && marks(earlier)
                .allMatch(
                    mark ->
                        findQuotedText(mark)
                            .filter(text -> !ideaSnapshot.findings().contains(text))
                            .isPresent());
    ModelRatings first =
        stillHold ? earlier : askModel(transcript == null ? "rate" : "rate-interview", "");
    String unfounded =
        marks(first)
            .filter(mark -> mark.strength != Strength.WEAK && findQuotedText(mark).isEmpty())
            .map(mark -> mark.point.name())
            .collect(joining(", "));
    ModelRatings reply = unfounded.isEmpty() ? first : askModel("rate-again", unfounded);
    ideaChanges.evidenceIsInDraft = reply.sections != null || transcript != null;
    ideaChanges.rewrite(requireNonNullElse(reply.sections, List.of()));
    var unused = context.decisions().add(reply.entries);
    marks(reply).forEach(this::accept);
  }

  private void accept(ModelRating mark) {
    Optional<String> basis = findQuotedText(mark);
    if (basis.isEmpty() && mark.strength != Strength.WEAK) {
      ideaChanges.remarks.add(
          mark.point.title
              + " counts as weak, because the model's rating quoted neither you nor a source.");
    }
    ideaChanges.ratings.put(
        mark.point,
        new IdeaEvidenceRating(
            basis.filter(text -> !mark.point.isObviouslyWeak(text)).isEmpty()
                ? IdeaEvidenceRating.Level.WEAK
                : IdeaEvidenceRating.Level.valueOf(mark.strength.name()),
            basis.orElse(""),
            "model",
            Strings.oneLine(requireNonNullElse(mark.advice, "")),
            ideaChanges.evidenceIsInDraft
                ? Strings.oneLine(requireNonNullElse(mark.prose, ""))
                : mark.prose));
  }

  private Stream<ModelRating> marks(ModelRatings reply) {
    return reply.ratings.stream().filter(mark -> evidence.containsKey(mark.point));
  }

  private ModelRatings askModel(String key, String unfounded) {
    String listed =
        evidence.entrySet().stream()
            .map(
                entry ->
                    entry.getKey()
                        + ": "
                        + entry.getKey().question
                        + "\nScale: "
                        + String.join("; ", entry.getKey().ratingOptions())
                        + (transcript == null
                            ? "\n"
                                + PromptRenderer.wrapAsMaterial(String.join("\n", entry.getValue()))
                            : ""))
            .collect(joining("\n\n"));
    return context
        .flow()
        .think(
            key,
            "planner",
            ideaSnapshot.renderPrompt(
                context.project(),
                "idea-rate",
                Map.of(
                    "answers",
                    listed,
                    "unfounded",
                    unfounded,
                    "edited",
                    ideaSnapshot.edited().stream().map(IdeaSection::name).collect(joining(", ")),
                    "interview",
                    transcript == null ? "" : transcript.forPrompt(),
                    "quotable",
                    transcript == null
                        ? ""
                        : PromptRenderer.wrapAsMaterial(
                            MarkdownSections.list(
                                evidence.values().stream()
                                    .flatMap(List::stream)
                                    .filter(text -> !text.isBlank())
                                    .distinct())))),
            ModelRatings.class,
            this::problems);
  }

  private List<String> problems(ModelRatings reply) {
    var problems = new ArrayList<>(context.decisions().problems(reply.entries));
    if (!marks(reply)
        .map(ModelRating::point)
        .sorted()
        .toList()
        .equals(List.copyOf(evidence.keySet()))) {
      problems.add("rate each of " + evidence.keySet() + " once");
    }
    if (transcript != null) {
      problems.addAll(
          transcript.proseProblems(
              ProposedIdeaRevision.textOf(requireNonNullElse(reply.sections, List.of()))
                  + "\n"
                  + marks(reply)
                      .map(mark -> requireNonNullElse(mark.prose, ""))
                      .collect(joining("\n")),
              IdeaConversation.MOST_DRAFT_WORDS));
    }
    return problems;
  }

  /** Returns the whole answer or finding that contains the model's quote, if there is one. */
  private Optional<String> findQuotedText(ModelRating mark) {
    String quote = Strings.normalizeWords(mark.quote);
    return Stream.concat(
            evidence.getOrDefault(mark.point, List.of()).stream(), ideaSnapshot.findings().stream())
        .filter(
            text ->
                !quote.isEmpty()
                    && Strings.normalizeWords(text).contains(quote)
                    && quote.length()
                        >= Math.min(MIN_QUOTE_LENGTH, Strings.normalizeWords(text).length()))
        .findFirst()
        .map(Strings::oneLine);
  }
}

package dev.tenon.discovery.interview;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.ModelExtractedDecision;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.planning.drafting.CodebaseResearchFindings.ResearchQuestion;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.CodeSpans;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A model's next move in an interview. A turn with no questions and no research ends it. */
@StoredAs("InterviewTurn")
public record InterviewTurn(
    @JsonPropertyDescription(
            "Shown before the questions, in two sentences at most: your reply if the user asked you something, or a doubt, a contradiction or a finding that they should know of. No praise and no summary")
        @Nullable String remark,
    @JsonPropertyDescription("Empty when you know enough") List<NextQuestion> questions,
    @JsonPropertyDescription(
            "True if you will know enough once the user has picked options for these questions")
        @Nullable Boolean last,
    @JsonPropertyDescription("True if the work would take an engineer more than about two weeks")
        @Nullable Boolean large,
    @JsonPropertyDescription(
            "Facts to look up before your next turn, because a decision depends on them. Usually none")
        @Nullable List<ResearchQuestion> research,
    @JsonPropertyDescription(
            "Each kind of USER and each CONSTRAINT in the user's words that is not recorded yet. Tenon records the answers itself, so give a DECISION only if it is from the request, or replaces an entry that is outdated or unclear on its own")
        @Nullable List<ModelExtractedDecision> entries) {

  /** The description of the field in which a step's first reply opens the interview. */
  public static final String FIRST = "Your first turn of the interview. Always give it";

  /** One question for the user. */
  @StoredAs("NextQuestion")
  public record NextQuestion(
      @JsonPropertyDescription("Asks one thing, and can be understood alone") String question,
      @JsonPropertyDescription(
              "For a choice, two to four answers, the one that you recommend first. None for a fact that only the user knows")
          @Nullable List<String> options,
      @JsonPropertyDescription("Why you recommend the first option, in one sentence")
          @Nullable String reason,
      @JsonPropertyDescription(
              "Only if this is the general question on that topic. Not for a follow-up or a detail")
          @Nullable QuestionTopic topic,
      @JsonPropertyDescription(
              "The id of the recorded entry that comes closest to answering it, or `new` if none is about the same thing. Always give it")
          @Nullable String closest,
      @JsonPropertyDescription(
              "Only if that entry or an earlier answer is about the same thing: what it leaves open. Without this, the question is not asked")
          @Nullable String missing) {
    /** Whether the model has said what the question adds to an earlier answer. */
    boolean isFollowUp() {
      return missing != null
          && !NonAnswerDetector.isUnknown(missing)
          && !missing.matches("(?i)\\W*(?:none|nothing|n/a)?\\W*");
    }

    /** Returns the id that {@code closest} gives, unless the question is new. */
    Optional<String> closestId() {
      return Optional.ofNullable(closest)
          .map(CodeSpans::unwrap)
          .map(String::strip)
          .filter(id -> !id.isEmpty() && !id.equalsIgnoreCase("new"));
    }

    String text() {
      return Strings.oneLine(question);
    }

    List<String> choices() {
      return PlanDraftValidator.orEmpty(options).stream()
          .map(Strings::oneLine)
          .filter(option -> !option.isEmpty())
          .distinct()
          .toList();
    }
  }
}

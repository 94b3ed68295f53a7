package dev.tenon.flow;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/**
 * A decision that a model has extracted from the user's words. A model's reply can have a list of
 * these. {@link DecisionRecorder#problems} validates them, and {@link DecisionRecorder#add} records
 * them.
 */
@StoredAs("ExtractedEntry")
public record ModelExtractedDecision(
    DecisionKind kind,
    @JsonPropertyDescription("One sentence that stands alone") String text,
    @JsonPropertyDescription(
            "The user's own words that say it, copied exactly. Only an OPEN_QUESTION needs none")
        @Nullable String quote,
    @JsonPropertyDescription("True if it also holds for the product's other features")
        @Nullable Boolean wholeProduct,
    @JsonPropertyDescription(
            "Only if the user has fully answered this topic, which is then not asked again")
        @Nullable QuestionTopic topic,
    @JsonPropertyDescription(
            "The id of the open question that it answers, or of the entry that it replaces")
        @Nullable String replaces) {
  /** The description for a reply's list of these. */
  public static final String DESCRIPTION =
      "What the user's words add to the recorded entries: each kind of USER, each CONSTRAINT that the work must respect, and each DECISION. Later steps get these. Add nothing that the user did not say";
}

package dev.tenon.planning.backlog;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One feature, as a model or a concept's outline proposes it. */
@StoredAs("Feature")
record ProposedFeature(
    @JsonPropertyDescription("A slug, such as user-login") String id,
    String title,
    @JsonPropertyDescription(
            "One paragraph: what it does, with the concept's numbers, and how to see that it works")
        String description,
    String type,
    @JsonPropertyDescription("A person's working days: 1, 2 or 3") int days,
    @JsonPropertyDescription(
            "1 to 5: 1 is trivial, 3 has some unknowns, and 5 has many unknowns or external dependencies")
        int risk,
    @JsonPropertyDescription("One sentence") String riskReason,
    @JsonPropertyDescription("Ids of the features that must exist first") List<String> needs,
    @JsonPropertyDescription(
            "P1 is the smallest product that works, P2 extends it, P3 is nice to have, P4 is for later")
        Priority priority,
    @JsonPropertyDescription("For a game: the parts of the core loop that it provides")
        @Nullable List<PlayableGameChecklist.Part> loop,
    @JsonPropertyDescription("Ids of the documents' requirements that it meets, if they have ids")
        @Nullable List<String> covers,
    @JsonPropertyDescription(
            "The sentence of a document or recorded decision that asks for it, copied exactly. Always give it")
        @Nullable String quote) {

  @StoredAs("Priority")
  enum Priority {
    P1,
    P2,
    P3,
    P4
  }

  ProposedFeature withNeed(String other) {
    return withNeeds(Stream.concat(needs.stream(), Stream.of(other)).distinct().toList());
  }

  ProposedFeature withNeeds(List<String> others) {
    return new ProposedFeature(
        id,
        title,
        description,
        type,
        days,
        risk,
        riskReason,
        others,
        priority,
        loop,
        covers,
        quote);
  }

  ProposedFeature withDescription(String other) {
    return new ProposedFeature(
        id, title, other, type, days, risk, riskReason, needs, priority, loop, covers, quote);
  }

  boolean hasQuote() {
    return quote != null && !quote.isBlank();
  }

  /**
   * Returns the {@code source} value that marks an entry as made from this wording of the concept.
   */
  static String sourceMarker(String title, String description) {
    return "concept "
        + Hashes.of(Strings.oneLine(title), Strings.oneLine(description)).substring(0, 6);
  }

  /** Converts the feature to a backlog entry. If {@code days} is 0, the entry has no estimate. */
  Task toTask() {
    return Task.of(
        id,
        Strings.oneLine(title),
        Map.of(
            TaskField.NEEDS, needs.stream().distinct().toList(),
            TaskField.COVERS,
                Stream.concat(
                        PlanDraftValidator.orEmpty(loop).stream()
                            .map(PlayableGameChecklist.Part::id),
                        PlanDraftValidator.orEmpty(covers).stream())
                    .distinct()
                    .toList(),
            TaskField.ESTIMATE, days == 0 ? List.of() : List.of(days + "d"),
            TaskField.PRIORITY, List.of(priority.name()),
            TaskField.RISK,
                List.of(risk + " (" + Strings.oneLine(riskReason).replaceFirst("\\.$", "") + ")"),
            TaskField.TYPE, List.of(type.toLowerCase(Locale.ROOT)),
            TaskField.SOURCE, List.of(sourceMarker(title, description))),
        Strings.oneLine(description));
  }
}

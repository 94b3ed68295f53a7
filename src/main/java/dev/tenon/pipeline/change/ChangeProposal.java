package dev.tenon.pipeline.change;

import static dev.tenon.planning.plan.PlanDraftValidator.orEmpty;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.documents.DocumentEdit;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A model's reply to {@code tenon change}. */
@StoredAs("ChangeProposal")
record ChangeProposal(
    @JsonPropertyDescription("The change in a few words, which name the work on built features")
        String title,
    @JsonPropertyDescription("What will be different for users, in a sentence or two")
        String summary,
    List<DocumentEdit> edits,
    @JsonPropertyDescription("Ids of the requirements that the edits remove")
        @Nullable List<String> removed,
    @JsonPropertyDescription(
            "Changes of built behaviour that the edits of requirements do not state already")
        @Nullable List<BuiltChange> builtChanges,
    @JsonPropertyDescription("Scenarios whose steps will no longer pass, such as cart/S2")
        @Nullable List<String> brokenScenarios,
    @JsonPropertyDescription("Features whose unfinished plans no longer fit")
        @Nullable List<String> outdatedPlans,
    @JsonPropertyDescription("New backlog entries, for work that changes nothing built")
        @Nullable List<NewEntry> newEntries,
    @JsonPropertyDescription("Ids of the open backlog entries that are no longer wanted")
        @Nullable List<String> cancelledEntries,
    @JsonPropertyDescription(
            "Ids of the recorded decisions and constraints that the change overturns")
        @Nullable List<String> overturned,
    @JsonPropertyDescription("Paths of the out-of-date documents that the edits also update")
        @Nullable List<String> renewed,
    @JsonPropertyDescription(
            "Each limit on the product that the change sets or alters, such as a device, a maximum or a privacy rule")
        @Nullable List<ChangedConstraint> constraints) {
  @StoredAs("ChangedConstraint")
  record ChangedConstraint(
      @JsonPropertyDescription(
              "The id of the recorded constraint that it alters, which keeps that id; leave it out for a new one")
          @Nullable String id,
      @JsonPropertyDescription("The limit as it is now, in one sentence that stands alone")
          String text,
      @JsonPropertyDescription("The user's own words that say it, copied exactly") String quote) {}

  @StoredAs("BuiltChange")
  record BuiltChange(
      @JsonPropertyDescription(
              "The name of the built requirement that no longer applies, as listed; leave it out for an addition")
          @Nullable String replaces,
      @JsonPropertyDescription(
              "The new requirement, in one sentence; leave it out if the old one is only removed")
          @Nullable String text,
      @JsonPropertyDescription("Each says what is done and what must then be seen")
          @Nullable List<String> acceptance) {}

  @StoredAs("NewEntry")
  record NewEntry(
      @JsonPropertyDescription("A slug, such as user-login") String id,
      String title,
      @JsonPropertyDescription("One paragraph: what it does, and how to see that it works")
          String description,
      @JsonPropertyDescription("Ids of the entries that must be built first")
          @Nullable List<String> needs,
      @JsonPropertyDescription("Ids of the product spec's requirements that it meets")
          @Nullable List<String> covers,
      @JsonPropertyDescription("P1 (first) to P4") @Nullable String priority) {
    Task toTask() {
      return Task.of(
          id,
          Strings.oneLine(title),
          Map.of(
              TaskField.NEEDS,
              orEmpty(needs),
              TaskField.COVERS,
              orEmpty(covers),
              TaskField.PRIORITY,
              List.of(requireNonNullElse(priority, "P2"))),
          description);
    }
  }
}

package dev.tenon.delivery.finish;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.specs.LivingSpecStore;
import dev.tenon.feature.specs.LivingSpecStore.CurrentRequirement;
import dev.tenon.feature.specs.RequirementDelta;
import dev.tenon.feature.specs.RequirementDelta.Kind;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Asks a model where requirements belong in the living specs, if their author has not said so. */
final class LivingSpecRequirementPlacer {
  private static final int LONGEST_LIST = 60_000;

  @StoredAs("Place")
  record Placement(
      @JsonPropertyDescription("The requirement's id in the feature") String requirement,
      @JsonPropertyDescription("added, changed or removed") String change,
      @JsonPropertyDescription("An existing area, or a new one in lower case with hyphens")
          String area,
      @JsonPropertyDescription("The id of the existing requirement that is changed or removed")
          @Nullable String target) {}

  @StoredAs("Places")
  record Placements(List<Placement> places) {}

  private final List<RequirementDelta> deltas;
  private final List<RequirementDelta> unplaced;
  private final List<String> areas;
  private final List<CurrentRequirement> existing;
  private final @Nullable String area;

  LivingSpecRequirementPlacer(
      LivingSpecStore specs, List<RequirementDelta> deltas, @Nullable String area) {
    this.deltas = deltas;
    this.areas = specs.areas();
    this.existing = specs.all();
    this.area = area;
    this.unplaced =
        deltas.stream()
            .filter(
                delta ->
                    !delta.isPlaced()
                        && !(existing.isEmpty() && (area != null || delta.kind() == Kind.REMOVED)))
            .toList();
  }

  boolean isNeeded() {
    return !unplaced.isEmpty();
  }

  List<RequirementDelta> ask(DocumentUpdateModelClient documentUpdateModel) {
    return applyPlacements(
        documentUpdateModel.think("specs", promptValues(), Placements.class, this::problems));
  }

  /** Returns the placement question as text to append to the request about the documents. */
  String promptSection(DocumentUpdateModelClient documentUpdateModel) {
    return "\n## The specs\n\nAnswer this part in `placements`.\n"
        + documentUpdateModel.renderFollowUp("specs", promptValues());
  }

  /**
   * Uses the placements from the combined reply. If they are missing or invalid, it asks for them
   * in a separate request.
   */
  List<RequirementDelta> useOrAsk(
      @Nullable List<Placement> given, DocumentUpdateModelClient documentUpdateModel) {
    return given != null && problems(new Placements(given)).isEmpty()
        ? applyPlacements(new Placements(given))
        : ask(documentUpdateModel);
  }

  private Map<String, Object> promptValues() {
    String listed =
        existing.stream()
            .map(
                one ->
                    one.area()
                        + ": "
                        + one.item().id()
                        + " "
                        + Strings.head(
                            Strings.oneLine(one.item().text() + " " + one.item().detail()), 400))
            .collect(joining("\n"));
    return Map.of(
        "requirements",
            PromptRenderer.wrapAsMaterial(
                unplaced.stream()
                    .map(
                        delta ->
                            delta.id()
                                + (delta.kind() == Kind.UNMARKED ? "" : " [" + delta.kind() + "]")
                                + " "
                                + Strings.oneLine(delta.text() + " " + delta.detail()))
                    .collect(joining("\n"))),
        "areas", String.join(", ", areas),
        "standing", PromptRenderer.wrapAsMaterial(Strings.head(listed, LONGEST_LIST)),
        "cut", listed.length() > LONGEST_LIST);
  }

  private List<RequirementDelta> applyPlacements(Placements places) {
    return deltas.stream()
        .map(
            delta ->
                places.places.stream()
                    .filter(place -> place.requirement.equals(delta.id()))
                    .findFirst()
                    .map(
                        place -> {
                          Kind kind = Kind.named(place.change).orElseThrow();
                          return kind == Kind.ADDED
                              ? delta.withPlacement(kind, requireNonNullElse(area, place.area), "")
                              : delta.withPlacement(
                                  kind, place.area, requireNonNullElse(place.target, ""));
                        })
                    .orElse(delta))
        .toList();
  }

  private List<String> problems(Placements reply) {
    var problems = new ArrayList<String>();
    if (!reply.places.stream()
        .map(Placement::requirement)
        .sorted()
        .toList()
        .equals(unplaced.stream().map(RequirementDelta::id).sorted().toList())) {
      problems.add(
          "Place each of these once, and no other: "
              + unplaced.stream().map(RequirementDelta::id).collect(joining(", ")));
    }
    Set<String> taken =
        deltas.stream()
            .map(delta -> delta.area() + "#" + delta.target())
            .collect(Collectors.toCollection(HashSet::new));
    for (Placement place : reply.places) {
      Kind kind = Kind.named(place.change).orElse(Kind.UNMARKED);
      Kind marked =
          unplaced.stream()
              .filter(delta -> delta.id().equals(place.requirement))
              .map(RequirementDelta::kind)
              .findFirst()
              .orElse(Kind.UNMARKED);
      String about = place.requirement + ": ";
      if (marked == Kind.REMOVED
          && kind == marked
          && requireNonNullElse(place.target, "").isEmpty()) {
        // The requirement that it removes was never in the specs, so there is nothing to check.
        continue;
      }
      if (kind == Kind.UNMARKED) {
        problems.add(about + "`change` must be added, changed or removed");
      } else if (marked != Kind.UNMARKED
          && marked != kind
          && !(marked == Kind.CHANGED && kind == Kind.ADDED)) {
        problems.add(about + "its author marked it as " + marked);
      } else if (kind == Kind.ADDED) {
        if (!areas.contains(place.area)
            && (!place.area.matches("[a-z0-9][a-z0-9-]{0,59}")
                || areas.stream().anyMatch(place.area::equalsIgnoreCase))) {
          problems.add(
              about
                  + "`area` must be the exact name of an existing area, or a new name of lower-case letters, digits and hyphens");
        }
      } else if (existing.stream()
          .noneMatch(
              one -> one.area().equals(place.area) && one.item().id().equals(place.target))) {
        problems.add(about + "the area " + place.area + " has no requirement " + place.target);
      } else if (!taken.add(place.area + "#" + place.target)) {
        problems.add(
            about
                + "another requirement changes "
                + place.target
                + " already, so this one must be added");
      }
    }
    return problems;
  }
}

package dev.tenon.feature.specs;

import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.Requirement;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the requirements that a later feature changes or removes. It reads the same markers that
 * {@code finish} uses to update the living specs, so it works whether or not a feature has been
 * finished.
 */
public final class SupersededRequirementFinder {
  /** Records that the feature {@code by} replaced the requirement {@code id} of {@code feature}. */
  public record Replacement(String feature, String id, String by) {
    public String describe() {
      return "The feature " + by + " replaces " + id + ".";
    }
  }

  /** A feature's requirement, as it appears in the living specs now or would after finishing. */
  private record InForce(
      String feature, String id, LivingSpecStore.CurrentRequirement requirementInSpec) {}

  private final List<String> features = new ArrayList<>();
  private final List<InForce> inForce = new ArrayList<>();
  private final List<Replacement> replacements = new ArrayList<>();

  /** Features must be added oldest first. */
  public void add(TargetFeature feature) {
    String name = feature.name();
    StatedRequirements statedRequirements = StatedRequirements.of(feature);
    Stream.concat(statedRequirements.active().stream(), statedRequirements.removed().stream())
        .flatMap(stated -> FollowUpFinder.MARKER.matcher(stated.text()).results())
        .forEach(mark -> replaceNamed(mark.group(1), mark.group(2), name));

    List<LivingSpecStore.CurrentRequirement> standing =
        inForce.stream().map(InForce::requirementInSpec).toList();
    List<MergedRequirementsRecord.Row> finishRows = readFinishRows(feature);
    for (RequirementDelta marked : new RequirementDeltaReader(feature, standing, standing).all()) {
      // finish.md takes priority: a model may have found out what an unmarked requirement changes.
      RequirementDelta delta =
          finishRows.stream()
              .filter(row -> row.id().equals(marked.id()))
              .findFirst()
              .map(row -> marked.withPlacement(row.kind(), row.area(), row.entry()))
              .orElse(marked);
      String entry = delta.target().isEmpty() ? delta.livingId(name) : delta.target();
      if (delta.kind() != RequirementDelta.Kind.ADDED && !delta.target().isEmpty()) {
        List<InForce> old =
            inForce.stream()
                .filter(each -> !each.feature.equals(name) && isAt(each, delta.area(), entry))
                .toList();
        old.forEach(each -> replacements.add(new Replacement(each.feature, each.id, name)));
        inForce.removeAll(old);
      }
      if (delta.kind() != RequirementDelta.Kind.REMOVED) {
        inForce.add(
            new InForce(
                name,
                delta.id().substring(delta.id().lastIndexOf('/') + 1),
                new LivingSpecStore.CurrentRequirement(
                    delta.area().isEmpty() ? SafeNames.readableSlug(name, 60) : delta.area(),
                    new EditableRequirementsDocument.Item(
                        entry, delta.text(), delta.detail(), 0, 0, 0))));
      }
    }
    features.add(name);
  }

  /** Finds a replacement for any of the requirements that a feature's task or scenario covers. */
  public Optional<Replacement> findReplacement(String feature, List<String> covers) {
    return replacements.stream()
        .filter(each -> each.feature.equals(feature) && Requirement.isCovered(each.id, covers))
        .findFirst();
  }

  /** Returns the id that a later feature must write after "replaces" to name this requirement. */
  public String reference(String feature, String id) {
    return inForce.stream()
        .filter(each -> each.feature.equals(feature) && Requirement.refersTo(id, each.id))
        .findFirst()
        .map(each -> each.requirementInSpec.item().id())
        .orElse(SafeNames.readableSlug(feature, 60) + "." + id);
  }

  /**
   * Records the replacement that a marker names. A marker may give a feature and an id, as in
   * {@code cart.R1} or {@code cart#R1}, or a bare id if only one feature has that id.
   */
  private void replaceNamed(@Nullable String area, String target, String by) {
    for (String feature : features) {
      FollowUpFinder.idIn(target, feature)
          .or(() -> FollowUpFinder.idIn(area + "." + target, feature).filter(id -> area != null))
          .ifPresent(id -> replacements.add(new Replacement(feature, id, by)));
    }
    List<InForce> bare =
        inForce.stream()
            .filter(
                each ->
                    area == null
                        && Requirement.normalizeId(each.id).equals(Requirement.normalizeId(target)))
            .toList();
    if (bare.size() == 1) {
      replacements.add(new Replacement(bare.get(0).feature, bare.get(0).id, by));
    }
  }

  private static boolean isAt(InForce requirement, String area, String entry) {
    return requirement.requirementInSpec.area().equals(area)
        && requirement.requirementInSpec.item().id().equalsIgnoreCase(entry);
  }

  private static List<MergedRequirementsRecord.Row> readFinishRows(TargetFeature feature) {
    Path file = feature.document("finish.md");
    return Files.isRegularFile(file)
        ? feature
            .project()
            .read(file)
            .content()
            .lines()
            .flatMap(line -> MergedRequirementsRecord.row(line).stream())
            .toList()
        : List.of();
  }
}

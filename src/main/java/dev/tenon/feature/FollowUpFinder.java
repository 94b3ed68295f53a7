package dev.tenon.feature;

import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the features that take over another feature's requirements. The spec of such a follow-up
 * ends a requirement with a marker such as {@code (replaces cart.R2)} or {@code (removes cart.R2)}.
 */
public final class FollowUpFinder {
  /**
   * Marks a spec as one that {@code tenon change} wrote. Users' specs hold it, so do not reword it.
   */
  public static final String NOTICE = "This changes what is already built.";

  public static final Pattern MARKER =
      Pattern.compile(
          "(?i)\\h*\\((?:replaces|changes|removes):?\\h+`?(?:([^\\s#`]+)#)?([\\p{L}\\p{M}\\p{N}_.-]+)`?\\)");

  /** A requirement of a follow-up, and whether that feature is built. */
  public record FollowUp(TargetFeature feature, Stated requirement, boolean built) {
    /**
     * Whether it has this wording, apart from its markers. Null stands for a removed requirement.
     */
    public boolean states(@Nullable Stated other) {
      return other == null
          ? requirement.text().contains("(removes")
          : RequirementWordingComparer.isSame(withoutMarkers(requirement), withoutMarkers(other));
    }
  }

  private final TargetFeature scope;
  private final List<FollowUp> all = new ArrayList<>();

  public FollowUpFinder(TargetFeature scope) {
    this.scope = scope;
    for (Path folder : FileOperations.list(scope.project().file("features"))) {
      if (!folder.endsWith(scope.name()) && Files.isRegularFile(folder.resolve("spec.md"))) {
        try {
          read(new TargetFeature(new PlanResolver(scope.project()).at(folder.resolve("plan.md"))));
        } catch (InputException unreadable) {
          // `tenon check` reports another feature's broken file.
        }
      }
    }
  }

  private void read(TargetFeature feature) {
    Path spec = feature.document("spec.md");
    String text = scope.project().read(spec).content();
    if (!MARKER.matcher(text).find()) {
      return;
    }
    TaskStatus entry = feature.backlogEntry().map(Task::status).orElse(TaskStatus.TODO);
    Plan plan = feature.plan();
    boolean built =
        feature.hasPlan()
            ? plan.isFinished() && !plan.tasksWithStatus(TaskStatus.DONE).isEmpty()
            : entry == TaskStatus.DONE;
    if (built || !entry.isClosed()) {
      SpecRequirementParser.readRequirements(
              text, FileOperations.relative(scope.project().root(), spec))
          .forEach(stated -> all.add(new FollowUp(feature, stated, built)));
    }
  }

  /** Returns the follow-ups that name the feature's requirement with this id. */
  public List<FollowUp> of(String id) {
    String own = localId(scope.name(), id);
    return all.stream()
        .filter(
            each ->
                MARKER
                    .matcher(each.requirement.text())
                    .results()
                    .anyMatch(
                        marker ->
                            idIn(marker.group(2), scope.name())
                                .filter(own::equalsIgnoreCase)
                                .isPresent()))
        .toList();
  }

  /** Whether a feature that is built has taken over one of these requirements. */
  public boolean isTakenOver(List<String> ids) {
    return ids.stream().flatMap(id -> of(id).stream()).anyMatch(FollowUp::built);
  }

  /** Returns the name of a follow-up of the feature that is still to be built. */
  public Optional<String> findUnbuilt() {

    return all.stream()
        .filter(
            each ->
                !each.built
                    && MARKER
                        .matcher(each.requirement.text())
                        .results()
                        .anyMatch(marker -> idIn(marker.group(2), scope.name()).isPresent()))
        .map(each -> each.feature.name())
        .findFirst();
  }

  /** Returns the name by which other features and the living specs refer to a requirement. */
  public static String reference(String feature, String id) {
    return SafeNames.readableSlug(feature, 60) + "." + localId(feature, id);
  }

  private static String localId(String feature, String id) {
    String own = id.substring(id.lastIndexOf('/') + 1);
    return own.equals(feature)
        ? "R1"
        : own.matches("\\w+(?:[.-]\\w+)*")
            ? own.replace('.', '-')
            : SafeNames.readableSlug(own, 60);
  }

  /**
   * Returns what follows the feature's name in a reference, if it names that feature. Version 0.1
   * wrote a checksum for a name outside ASCII, and that still counts.
   */
  public static Optional<String> idIn(String reference, String feature) {
    return Stream.of(SafeNames.readableSlug(feature, 60) + ".", SafeNames.slug(feature, 60) + ".")
        .filter(prefix -> reference.regionMatches(true, 0, prefix, 0, prefix.length()))
        .map(prefix -> reference.substring(prefix.length()))
        .findFirst();
  }

  public static Stated withoutMarkers(Stated stated) {
    return new Stated(
        stated.id(),
        MARKER.matcher(stated.text()).replaceAll(""),
        stated.detail(),
        stated.file(),
        stated.line());
  }
}

package dev.tenon.feature;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Requirement;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * A feature's requirements, taken from the most detailed source that the feature has. Each
 * requirement appears once in {@code all}. {@link StatedRequirements} also has the ids that only
 * restate a requirement, and the ids that were removed.
 *
 * @param source the path of the first document, relative to the project's root, or "" if there is
 *     no document
 */
@StoredAs("Requirements")
public record FeatureRequirements(Origin origin, String source, List<Stated> all) {
  /** Where requirements come from, with the most detailed source first. */
  @StoredAs("Origin")
  public enum Origin {
    SPEC,
    PLAN,
    BACKLOG,
    NONE
  }

  /**
   * One requirement.
   *
   * @param detail its acceptance criteria or scenarios as they are written, which may be empty
   * @param file the document's path, relative to the project's root
   */
  @StoredAs("Stated")
  public record Stated(String id, String text, String detail, String file, int line) {
    /** Whether the requirement has this id in any spelling. For example, FR-001 equals fr1. */
    public boolean hasId(String other) {
      return Requirement.normalizeId(id).equals(Requirement.normalizeId(other));
    }

    /**
     * Whether an id from a {@code covers} field refers to this requirement. The id may be the
     * requirement's own id in any spelling, the id of one of its criteria, or the id of the parent
     * requirement if this is a criterion.
     */
    public boolean isNamedBy(String cited) {
      String other = Requirement.normalizeId(cited);
      return Requirement.refersTo(cited, id)
          || (other.startsWith("AC") && RequirementIds.criterionIds(detail).contains(other));
    }
  }

  /**
   * Reads the requirements from the checkout. A backlog entry counts as one requirement, which has
   * the entry's id.
   */
  public static FeatureRequirements of(TargetFeature scope) {
    return StatedRequirements.of(scope).counted();
  }

  /** Returns a digest of the requirements that does not depend on how their lines are wrapped. */
  public String digest() {
    return Hashes.of(
        all.stream()
            .map(stated -> Strings.oneLine(stated.id + " " + stated.text + " " + stated.detail))
            .collect(joining("\n")));
  }
}

package dev.tenon.feature;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Requirement;
import dev.tenon.system.Hashes;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * What a subject must do, from the richest source that it has. Each demand is in {@code all} once;
 * {@link StatedRequirements} has the ids that only restate one, and those that were removed.
 *
 * @param source the path of the first document, from the project's root; empty if there is none
 */
@StoredAs("Requirements")
public record FeatureRequirements(Origin origin, String source, List<Stated> all) {
  /** The sources, richest first. */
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
   * @param detail its acceptance criteria or scenarios, as written; perhaps empty
   * @param file from the project's root
   */
  @StoredAs("Stated")
  public record Stated(String id, String text, String detail, String file, int line) {
    /** Whether this is its id, however spelt: FR-001 is fr1. */
    public boolean hasId(String other) {
      return Requirement.fold(id).equals(Requirement.fold(other));
    }

    /**
     * Whether a {@code covers} id means it: its own, however spelt, that of one of its criteria, or
     * that of the requirement that it is a criterion of.
     */
    public boolean isNamedBy(String cited) {
      String other = Requirement.fold(cited);
      return Requirement.names(cited, id)
          || (other.startsWith("AC") && RequirementIds.ofCriteria(detail).contains(other));
    }
  }

  /** A backlog entry counts as one requirement, under the entry's id. */
  public static FeatureRequirements of(FeatureScope scope) {
    return StatedRequirements.of(scope).counted();
  }

  /** Equal for equal demands, however they are wrapped. */
  public String digest() {
    return Hashes.of(
        all.stream()
            .map(stated -> Strings.oneLine(stated.id + " " + stated.text + " " + stated.detail))
            .collect(joining("\n")));
  }
}

package dev.tenon.workflow.finish;

import dev.tenon.os.SafeNames;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What one of a feature's requirements does to the living specs. What is empty is not known yet.
 *
 * @param id its id in the feature
 * @param target the id of the standing requirement that it changes or removes
 */
record RequirementDelta(
    String id, String text, String detail, Kind kind, String area, String target) {
  enum Kind {
    UNMARKED,
    ADDED,
    CHANGED,
    REMOVED;

    static Optional<Kind> named(String word) {
      return Stream.of(ADDED, CHANGED, REMOVED)
          .filter(kind -> kind.name().equalsIgnoreCase(word))
          .findFirst();
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  RequirementDelta placed(Kind newKind, String newArea, String newTarget) {
    return new RequirementDelta(id, text, detail, newKind, newArea, newTarget);
  }

  /**
   * Its id in the living specs if it is new. The feature's name is in it, so no other branch can
   * come upon the same.
   */
  String livingId(String feature) {
    String own = id.substring(id.lastIndexOf('/') + 1);
    return SafeNames.slug(feature, 60)
        + "."
        + (own.equals(feature)
            ? "R1"
            : own.matches("\\w+(?:[.-]\\w+)*") ? own.replace('.', '-') : SafeNames.slug(own, 60));
  }

  boolean isPlaced() {
    return kind != Kind.UNMARKED && !area.isEmpty();
  }

  String digest() {
    return LivingSpec.digest(text, detail);
  }
}

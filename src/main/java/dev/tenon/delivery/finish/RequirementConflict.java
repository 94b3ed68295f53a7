package dev.tenon.delivery.finish;

import dev.tenon.system.StoredAs;

/**
 * A requirement in the living specs that two features changed. Both versions are kept.
 *
 * @param theirs the other feature's text, or "" if it removed the requirement
 * @param ours this feature's text, or "" if it removes the requirement
 * @param keptAs the id under which this feature's version is stored
 */
@StoredAs("Clash")
public record RequirementConflict(
    String area, String id, String theirs, String ours, String keptAs) {
  /** Appends a note to a requirement's detail that points to the conflicting requirement. */
  static String withConflictNote(String detail, String otherId) {
    return (detail
            + "\n\nClashes with "
            + otherId
            + ", which another feature changed meanwhile. Make one of the two.")
        .strip();
  }

  static String fullText(String text, String detail) {
    return (text + "\n" + detail).strip();
  }
}

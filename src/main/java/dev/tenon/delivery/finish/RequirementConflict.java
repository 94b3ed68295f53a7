package dev.tenon.delivery.finish;

import dev.tenon.system.StoredAs;

/**
 * A standing requirement that two features changed. Both versions are kept.
 *
 * @param theirs its text as the other left it; empty if they removed it
 * @param ours empty if this feature removes it
 * @param keptAs the id that this feature's version has
 */
@StoredAs("Clash")
public record RequirementConflict(
    String area, String id, String theirs, String ours, String keptAs) {
  /** A requirement's detail with the mark that sends a reader to its rival. */
  static String marked(String detail, String rival) {
    return (detail
            + "\n\nClashes with "
            + rival
            + ", which another feature changed meanwhile. Make one of the two.")
        .strip();
  }

  static String whole(String text, String detail) {
    return (text + "\n" + detail).strip();
  }
}

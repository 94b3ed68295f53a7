package dev.tenon.git;

/**
 * Abbreviates a commit id. The more important it is that the id stays unique, the more digits are
 * kept.
 */
public final class CommitIdAbbreviator {
  private CommitIdAbbreviator() {}

  /** Returns 7 digits, for a message that is only displayed. */
  public static String forDisplay(String commit) {
    return commit.substring(0, 7);
  }

  /** Returns 10 digits, for a document that is stored. */
  public static String forDocument(String commit) {
    return commit.substring(0, 10);
  }

  /** Returns 12 digits, for an id that may be passed to git. */
  public static String forCommand(String commit) {
    return commit.substring(0, 12);
  }
}

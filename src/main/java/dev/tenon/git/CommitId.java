package dev.tenon.git;

/** Shortens a commit's id. The more depends on it, the more digits it keeps. */
public final class CommitId {
  private CommitId() {}

  /** For a message that is only read. */
  public static String brief(String commit) {
    return commit.substring(0, 7);
  }

  /** For a document that is kept. */
  public static String recorded(String commit) {
    return commit.substring(0, 10);
  }

  /** For one that may be given to git. */
  public static String typed(String commit) {
    return commit.substring(0, 12);
  }
}

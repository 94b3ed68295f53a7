package dev.tenon.setup.agentfiles;

import dev.tenon.text.TextLines;

/** Appends a passage to a user's text, in such a way that removing it restores the text exactly. */
public final class ReversibleTextAppender {
  private ReversibleTextAppender() {}

  /** Appends the passage. It must have LF line ends, and must not end with a line end. */
  public static String add(String text, String passage) {
    String end = TextLines.lineEndOf(text);
    String own = passage.replace("\n", end);
    return text.isEmpty()
        ? own + end
        : text.endsWith("\n") ? text + end + own + end : text + end + end + own;
  }

  /** Removes the passage between the offsets, and the blank line that separated it. */
  static String remove(String text, int from, int to) {
    String before = text.substring(0, from);
    String after = text.substring(to);
    return after.isEmpty()
        ? before.replaceFirst("(?:\\r?\\n){1,2}\\z", "")
        : before.replaceFirst("(?<=\\n)\\r?\\n\\z", "")
            + after.replaceFirst(before.isEmpty() ? "^(?:\\r?\\n){1,2}" : "^\\r?\\n", "");
  }
}

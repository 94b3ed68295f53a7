package dev.tenon.setup.agentfiles;

/** A passage at the end of someone's text. Taking it out again gives back the very same text. */
public final class AppendedPassage {
  private AppendedPassage() {}

  static String lineEnd(String text) {
    return text.contains("\r\n") ? "\r\n" : "\n";
  }

  /** The passage has LF line ends, and none at its end. */
  public static String add(String text, String passage) {
    String end = lineEnd(text);
    String own = passage.replace("\n", end);
    return text.isEmpty()
        ? own + end
        : text.endsWith("\n") ? text + end + own + end : text + end + end + own;
  }

  /** Without what stands between the offsets, and the blank line that set it apart. */
  static String remove(String text, int from, int to) {
    String before = text.substring(0, from);
    String after = text.substring(to);
    return after.isEmpty()
        ? before.replaceFirst("(?:\\r?\\n){1,2}\\z", "")
        : before.replaceFirst("(?<=\\n)\\r?\\n\\z", "")
            + after.replaceFirst(before.isEmpty() ? "^(?:\\r?\\n){1,2}" : "^\\r?\\n", "");
  }
}

package dev.tenon.document;

import dev.tenon.system.FormatVersion;
import dev.tenon.text.TextLines;
import dev.tenon.text.UnmergedFileGuard;
import dev.tenon.text.markdown.MarkdownLines;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Markdown or text, which may be one of Tenon's own files. */
final class PlainDocument {
  private static final Pattern VERSION = Pattern.compile("tenon *: *[\"']?(.*?)[\"']? *(#.*)?");

  private PlainDocument() {}

  static String markdown(String text, String name) {
    if (text.length() > DocumentErrors.MAX_CHARACTERS) {
      throw DocumentErrors.tooMuchText(name);
    }
    var lines = new TextLines(text, name);
    refuseConflicts(lines, name);
    return text.substring(bodyStart(lines, name));
  }

  /** A document about git may show markers in a code block. */
  private static void refuseConflicts(TextLines lines, String name) {
    var markdown = new MarkdownLines(lines);
    UnmergedFileGuard.refuse(lines, name, line -> !markdown.isCode(line));
  }

  /** Only Tenon's front matter is cut: another tool's may hold the document's title. */
  private static int bodyStart(TextLines lines, String name) {
    int open = 0;
    while (open < lines.count() && lines.get(open).isBlank()) {
      open++;
    }
    if (open == lines.count() || !lines.get(open).strip().equals("---")) {
      return 0;
    }
    boolean ours = false;
    for (int line = open + 1; line < lines.count(); line++) {
      Matcher version = VERSION.matcher(lines.get(line));
      if (version.matches()) {
        FormatVersion.require(version.group(1), name, line + 1);
        ours = true;
      } else if (lines.get(line).matches("(---|\\.\\.\\.)\\s*")) {
        return ours ? lines.between(0, line + 1).length() : 0;
      }
    }
    return 0;
  }
}

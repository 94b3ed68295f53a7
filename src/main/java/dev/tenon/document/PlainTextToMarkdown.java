package dev.tenon.document;

import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.system.FormatVersion;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import dev.tenon.text.markdown.MarkdownLines;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a Markdown or plain-text document, which may be one of Tenon's own files. */
final class PlainTextToMarkdown {
  private static final Pattern VERSION = Pattern.compile("tenon *: *[\"']?(.*?)[\"']? *(#.*)?");

  private PlainTextToMarkdown() {}

  static String toMarkdown(String text, String name) {
    if (text.length() > UnreadableDocumentErrors.MAX_CHARACTERS) {
      throw UnreadableDocumentErrors.tooMuchText(name);
    }
    var lines = new TextLines(text, name);
    refuseConflicts(lines, name);
    // Only Tenon's own front matter is removed, since another tool's may hold
    // the document's title.
    return FrontMatterPosition.atTop(lines)
        .filter(block -> hasSupportedVersion(block, name))
        .map(FrontMatterPosition::body)
        .orElse(text);
  }

  /**
   * Refuses unresolved merge conflicts. Conflict markers in code blocks are allowed, because a
   * document about git may show them.
   */
  private static void refuseConflicts(TextLines lines, String name) {
    var markdown = new MarkdownLines(lines);
    ConflictMarkerGuard.refuse(lines, name, line -> !markdown.isCode(line));
  }

  /**
   * Whether the front matter names a version of Tenon's format. It throws if that version is not
   * supported.
   */
  private static boolean hasSupportedVersion(FrontMatterPosition block, String name) {
    for (int line = block.open() + 1; line < block.close(); line++) {
      Matcher version = VERSION.matcher(block.lines().get(line));
      if (version.matches()) {
        FormatVersion.require(version.group(1), name, line + 1);
        return true;
      }
    }
    return false;
  }
}

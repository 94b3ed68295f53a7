package dev.tenon.document;

import dev.tenon.document.convert.DocumentErrors;
import dev.tenon.system.FormatVersion;
import dev.tenon.text.TextLines;
import dev.tenon.text.UnmergedFileGuard;
import dev.tenon.text.markdown.FrontMatterBlock;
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
    // Only Tenon's front matter is cut, since another tool's may hold the document's title.
    return FrontMatterBlock.atTop(lines)
        .filter(block -> hasSupportedVersion(block, name))
        .map(FrontMatterBlock::body)
        .orElse(text);
  }

  /** A document about git may show markers in a code block. */
  private static void refuseConflicts(TextLines lines, String name) {
    var markdown = new MarkdownLines(lines);
    UnmergedFileGuard.refuse(lines, name, line -> !markdown.isCode(line));
  }

  /** False if it names no version of Tenon's format. One that is not supported is an error. */
  private static boolean hasSupportedVersion(FrontMatterBlock block, String name) {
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

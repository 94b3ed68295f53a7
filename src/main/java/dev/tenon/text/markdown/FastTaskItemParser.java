package dev.tenon.text.markdown;

import dev.tenon.text.TextLines;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SourceSpan;
import org.jspecify.annotations.Nullable;

/**
 * Reads a simple task item without loading the Markdown parser. It handles tasks as Tenon writes
 * them: a title line, one-line fields, and paragraphs that start with a letter. This is a start-up
 * shortcut, and docs/reference/speed.md says how much time it saves.
 *
 * @param node the node that the parser would produce, with positions relative to the item's first
 *     line
 * @param next the line on which the following block starts
 */
record FastTaskItemParser(Node node, int next) {
  private static final int LONGEST = 500;

  /**
   * Scans the item that starts on line {@code first}. Returns null if the parser might read the
   * item, or the text after it, differently.
   */
  static @Nullable FastTaskItemParser scan(TextLines lines, int first) {
    String text = lines.text();
    int origin = lines.start(first);
    if (!text.startsWith("- [ ] ", origin) && !text.startsWith("- [x] ", origin)) {
      return null;
    }
    Node item = item(0, 0, 0);
    Node prose = null;
    boolean afterBlank = false;
    for (int line = first + 1; line < lines.count(); line++) {
      int start = lines.start(line);
      char opener = text.charAt(start);
      if (opener == '\n' || opener == '\r') {
        afterBlank = true;
        prose = null;
        continue;
      }
      if (text.startsWith("- [", start) || (afterBlank && opener > ' ' && opener < 127)) {
        return new FastTaskItemParser(item, line);
      }
      SourceSpan span = span(line - first, 2, start - origin);
      if (line - first > LONGEST) {
        return null;
      } else if (startsWord(text, start, "  - ")) {
        item.appendChild(item(line - first, 2, start - origin));
        prose = null;
      } else if (startsWord(text, start, "  ") && (afterBlank || prose != null)) {
        if (prose == null) {
          prose = new Paragraph();
          item.appendChild(prose);
        }
        prose.addSourceSpan(span);
      } else {
        return null;
      }
      item.addSourceSpan(span);
      afterBlank = false;
    }
    return new FastTaskItemParser(item, lines.count());
  }

  private static boolean startsWord(String text, int start, String indent) {
    int after = start + indent.length();
    return text.startsWith(indent, start)
        && after < text.length()
        && Character.isLetter(text.charAt(after));
  }

  private static Node item(int line, int column, int lineStart) {
    var paragraph = new Paragraph();
    paragraph.addSourceSpan(span(line, column + 2, lineStart));
    var item = new ListItem();
    item.addSourceSpan(span(line, column, lineStart));
    item.appendChild(paragraph);
    return item;
  }

  // The length is a dummy value. Callers read from a span's start to the end of its line.
  private static SourceSpan span(int line, int column, int lineStart) {
    return SourceSpan.of(line, column, lineStart + column, 1);
  }
}

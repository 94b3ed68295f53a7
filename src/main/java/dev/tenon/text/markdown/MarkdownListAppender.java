package dev.tenon.text.markdown;

import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.MarkdownLines.HeadingLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Adds list items under a heading, and leaves the rest of the text unchanged. */
public final class MarkdownListAppender {
  private MarkdownListAppender() {}

  /**
   * Returns the text with the items added. They go before the section's existing text if {@code
   * first} is true, and after it otherwise. A missing section is added at the end.
   */
  public static String add(String text, String heading, List<String> items, boolean first) {
    var lines = new TextLines(text, "");
    int start = -1;
    int last = -1;
    int top = -1;
    var markdown = new MarkdownLines(lines);
    for (int at = 0; at < lines.count(); at++) {
      String line = lines.get(at).strip();
      Optional<HeadingLine> found = markdown.headingAt(at);
      if (start >= 0 && found.isPresent()) {
        break;
      } else if (found
          .filter(
              each ->
                  (each.level() == 2 || each.level() == 3) && each.text().equalsIgnoreCase(heading))
          .isPresent()) {
        start = at;
      } else if (start >= 0 && top < 0 && !line.isEmpty()) {
        top = at;
      }
      last = line.isEmpty() ? last : at;
    }
    var added = new ArrayList<>(items);
    if (start < 0) {
      added.addAll(0, last < 0 ? List.of("## " + heading, "") : List.of("", "## " + heading, ""));
    } else if (first && top >= 0) {
      last = top - 1;
      if (!isItem(lines.get(top))) {
        added.add("");
      }
    } else if (!isItem(lines.get(last))) {
      added.add(0, "");
    }
    return TextSplice.apply(text, List.of(TextSplice.insertAfter(lines, last, added)));
  }

  private static boolean isItem(String line) {
    return line.matches("\\s*[-*+] .*");
  }
}

package dev.tenon.text.markdown;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownParser.Option;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Node;
import org.commonmark.node.SourceSpan;

/**
 * Builds Markdown from text that people or models wrote. The text is escaped so that it cannot end
 * the enclosing section or be rendered as HTML.
 */
public final class MarkdownBuilder {

  private MarkdownBuilder() {}

  /** Escapes text as a single line, keeping its code spans. */
  public static String line(String text) {
    return MarkdownEscaper.escape(text);
  }

  public static String list(Collection<String> items) {
    return MarkdownSections.list(items.stream().map(MarkdownBuilder::line));
  }

  /** Returns a Markdown table, or "" if there are no rows. */
  public static String table(List<String> headings, Stream<List<String>> rows) {
    String body =
        rows.map(row -> MarkdownTable.row(row.stream().map(MarkdownBuilder::line).toList()))
            .collect(joining("\n"));
    return body.isEmpty() ? "" : MarkdownTable.header(headings) + "\n" + body;
  }

  /**
   * Makes free-form Markdown safe to put under a second-level heading. HTML is escaped, first- and
   * second-level headings become third-level ones, and an open code fence is closed.
   */
  public static String block(String markdown) {
    String text = Strings.printable(markdown.lines().collect(joining("\n"))).strip();
    // Repeat until nothing changes, because escaping one tag can expose another tag or a heading.
    for (String before = ""; !text.equals(before); ) {
      before = text;
      text = demoteHeadings(withoutHtml(text));
    }
    return text + MarkdownBlockWalker.missingFence(MarkdownParser.parse(text));
  }

  private static String withoutHtml(String text) {
    var edited = new StringBuilder(text);
    MarkdownParser.descendants(MarkdownParser.parse(text, Option.INLINES)).stream()
        .filter(node -> node instanceof HtmlBlock || node instanceof HtmlInline)
        .map(node -> text.indexOf('<', node.getSourceSpans().get(0).getInputIndex()))
        .sorted(Comparator.reverseOrder())
        .forEach(at -> edited.insert(at, "\\"));
    return edited.toString();
  }

  private static String demoteHeadings(String text) {
    var edited = new StringBuilder(text);
    for (Node node = MarkdownParser.parse(text).getLastChild();
        node != null;
        node = node.getPrevious()) {
      if (node instanceof Heading heading && heading.getLevel() < 3) {
        List<SourceSpan> spans = node.getSourceSpans();
        int start = spans.get(0).getInputIndex();
        SourceSpan last = spans.get(spans.size() - 1);
        int end = last.getInputIndex() + last.getLength();
        // If a heading spans several lines, the last one is its underline.
        edited.replace(
            start,
            end,
            "### "
                + Strings.oneLine(
                        text.substring(start, spans.size() > 1 ? last.getInputIndex() : end))
                    .replaceFirst("^#+\\s*", ""));
      }
    }
    return edited.toString();
  }
}

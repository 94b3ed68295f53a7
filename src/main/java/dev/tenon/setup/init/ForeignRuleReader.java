package dev.tenon.setup.init;

import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownParser;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.ListBlock;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SourceSpan;
import org.commonmark.node.ThematicBreak;

/**
 * Splits another tool's rule file into separate rules. A rule's continuation lines are indented, so
 * that the rule can be written as a list item.
 */
final class ForeignRuleReader {
  private static final Pattern UNFILLED = Pattern.compile("\\[[A-Z][A-Z0-9]*_[A-Z0-9_]+]");

  /** A rule's text, and the heading above it. */
  private record Found(String heading, String text) {}

  private ForeignRuleReader() {}

  /**
   * Returns each list item and paragraph as a rule, prefixed with its heading. Without the heading,
   * a rule such as "Files: kebab-case" would be unclear.
   */
  static List<String> readRules(String markdown) {
    return read(markdown).stream()
        .map(
            found ->
                found.heading.matches("(?i)(?:project )?rules|")
                    ? found.text
                    : found.heading + ": " + found.text)
        .toList();
  }

  /**
   * Returns the principles of a Spec Kit constitution. The version line, the Governance section and
   * items with unfilled placeholders are left out.
   */
  static List<String> readPrinciples(String markdown) {
    return read(markdown).stream()
        .filter(
            found ->
                !found.heading.matches("(?i)governance")
                    && !found.text.startsWith("**Version**")
                    && !UNFILLED.matcher(found.heading + found.text).find())
        .map(
            found ->
                found.heading.isEmpty()
                    ? found.text
                    : found.heading.replaceFirst("^(?:[IVX]+|\\d+)\\.\\s*", "") + ": " + found.text)
        .toList();
  }

  private static List<Found> read(String markdown) {
    var rules = new ArrayList<Found>();
    String heading = "";
    boolean introduced = false;
    for (Node node = MarkdownParser.parse(markdown).getFirstChild();
        node != null;
        node = node.getNext()) {
      if (node instanceof HtmlBlock
          || node instanceof ThematicBreak
          || (node instanceof BlockQuote && heading.isEmpty())) {
        continue;
      }
      String text = source(markdown, node);
      boolean follows = !rules.isEmpty() && rules.get(rules.size() - 1).heading.equals(heading);
      if (node instanceof Heading title) {
        heading =
            title.getLevel() == 1 ? "" : Strings.oneLine(text.replaceAll("^#+|\\n[-=]+$", ""));
      } else if (follows
          && (introduced
              || node instanceof FencedCodeBlock
              || text.matches("(?is)\\W*rationale\\b.*"))) {
        // These continue the previous rule: a list after a colon, a code example, and a rationale.
        Found last = rules.remove(rules.size() - 1);
        rules.add(
            new Found(
                heading,
                last.text + "\n\n" + text.indent(2).replaceAll("(?m)^ +$", "").stripTrailing()));
      } else if (node instanceof ListBlock) {
        for (Node item = node.getFirstChild(); item != null; item = item.getNext()) {
          String rule = source(markdown, item).replaceFirst("^\\s*(?:[-*+]|\\d+[.)])\\s*", "");
          if (!rule.isEmpty()) {
            rules.add(new Found(heading, indentContinuationLines(rule)));
          }
        }
      } else {
        rules.add(
            new Found(
                heading,
                node instanceof Paragraph && !text.startsWith("|")
                    ? Strings.oneLine(text)
                    : indentContinuationLines("\n" + text)));
      }
      introduced = node instanceof Paragraph && text.matches("(?s).*:\\**");
    }
    return rules;
  }

  private static String indentContinuationLines(String text) {
    return text.replaceAll("\\n ?(?=\\S)", "\n  ");
  }

  private static String source(String markdown, Node node) {
    List<SourceSpan> spans = node.getSourceSpans();
    SourceSpan last = spans.get(spans.size() - 1);
    return markdown
        .substring(spans.get(0).getInputIndex(), last.getInputIndex() + last.getLength())
        .strip();
  }
}

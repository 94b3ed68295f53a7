package dev.tenon.planning.outline;

import static dev.tenon.text.markdown.MarkdownParser.children;

import dev.tenon.planning.outline.OutlineNode.Kind;
import dev.tenon.text.markdown.MarkdownParser;
import dev.tenon.text.markdown.MarkdownParser.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.node.Code;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.ListBlock;
import org.commonmark.node.Node;
import org.commonmark.node.OrderedList;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.StrongEmphasis;
import org.commonmark.node.Text;

/**
 * Parses Markdown into nested sections and entries. Code blocks and quotations produce no nodes.
 */
final class OutlineParser {

  private static final int BOLD_LINE = 7;
  private static final int BODY = 8;
  private static final int MAX_LIST_DEPTH = 8;
  private static final Pattern MARKER = Pattern.compile("^\\s*([-*+]|\\d+[.)])\\s+");
  private static final Pattern BOX = Pattern.compile("^\\[[ xX]?] *");
  private static final Pattern DONE = Pattern.compile("(\\[[xX]]|✅|~~.*~~).*");

  private final List<String> lines;

  private OutlineParser(List<String> lines) {
    this.lines = lines;
  }

  /** The document's top-level nodes. */
  static List<OutlineNode> parse(List<String> lines) {
    return new OutlineParser(lines).nodes(children(document(lines)), lines.size());
  }

  static Node document(List<String> lines) {
    return MarkdownParser.parse(String.join("\n", lines), Option.INLINES, Option.TABLES);
  }

  private List<OutlineNode> nodes(List<Node> blocks, int endLine) {
    var nodes = new ArrayList<OutlineNode>();
    int at = 0;
    while (at < blocks.size()) {
      var block = blocks.get(at);
      int level = level(block);
      int end = at + 1;
      if (level < BODY) {
        while (end < blocks.size() && level(blocks.get(end)) > level) {
          end++;
        }
        int last = end < blocks.size() ? firstLine(blocks.get(end)) : endLine;
        var body = nodes(blocks.subList(at + 1, end), last);
        nodes.add(
            new OutlineNode(Kind.SECTION, text(block), "", source(endLine(block), last), body));
      } else if (block instanceof Paragraph) {
        var text = text(block);
        if (text.endsWith(":")
            && end < blocks.size()
            && blocks.get(end) instanceof ListBlock list) {
          var source = source(firstLine(list), endLine(list));
          nodes.add(new OutlineNode(Kind.LEAD_IN, text, "", source, entries(list, 0)));
          end++;
        } else {
          var source = source(firstLine(block), endLine(block));
          nodes.add(new OutlineNode(Kind.PARAGRAPH, text, lead(block), source, List.of()));
        }
      } else {
        nodes.addAll(entries(block, 0));
      }
      at = end;
    }
    return nodes;
  }

  private List<OutlineNode> entries(Node block, int depth) {
    if (block instanceof TableBlock table) {
      return OutlineTableRowReader.rows(table, lines);
    }
    var entries = new ArrayList<OutlineNode>();
    if (block instanceof ListBlock && depth < MAX_LIST_DEPTH) {
      for (var item : children(block)) {
        var first = item.getFirstChild();
        if (first instanceof Paragraph || first instanceof Heading) {
          var text = text(first);
          var kind = block instanceof OrderedList ? Kind.STEP : Kind.BULLET;
          kind =
              DONE.matcher(text).matches()
                  ? Kind.DONE
                  : BOX.matcher(text).find() ? Kind.TODO : kind;
          var below = children(item).stream().flatMap(c -> entries(c, depth + 1).stream()).toList();
          entries.add(
              new OutlineNode(kind, withoutCheckbox(text), lead(first), itemSource(item), below));
        }
      }
    }
    return entries;
  }

  /** Returns a block's heading level. A line that is all bold counts as the lowest level. */
  private static int level(Node block) {
    if (block instanceof Heading heading) {
      return heading.getLevel();
    }
    var lead = block instanceof Paragraph ? lead(block) : "";
    boolean bold = !lead.isEmpty() && lead.length() <= 80 && !lead.endsWith(".");
    return bold && text(block).length() <= lead.length() + 1 ? BOLD_LINE : BODY;
  }

  private String itemSource(Node item) {
    var own = new ArrayList<>(lines.subList(firstLine(item), endLine(item)));
    var marker = MARKER.matcher(own.get(0));
    int width = marker.find() ? marker.end() : 0;
    var indent = Pattern.compile("^(\\t| {1," + Math.max(1, width) + "})");
    var first = withoutCheckbox(own.get(0).substring(width));
    own.replaceAll(line -> indent.matcher(line).replaceFirst(""));
    own.set(0, first);
    return String.join("\n", own).strip();
  }

  /** Joins the lines in the range, without leading or trailing blank lines and horizontal rules. */
  private String source(int from, int to) {
    int start = from;
    int end = to;
    while (start < end && lines.get(start).matches("[-=*_\\s]*")) {
      start++;
    }
    while (start < end && lines.get(end - 1).matches("[-=*_\\s]*")) {
      end--;
    }
    return String.join("\n", lines.subList(start, end));
  }

  private static String lead(Node paragraph) {
    var first = paragraph.getFirstChild();
    if (first instanceof Text box && withoutCheckbox(box.getLiteral()).isBlank()) {
      first = first.getNext();
    }
    return first instanceof StrongEmphasis ? text(first) : "";
  }

  private static String withoutCheckbox(String text) {
    return BOX.matcher(text).replaceFirst("");
  }

  /** Returns a node's text on one line. Code keeps its backticks, and other markup is removed. */
  static String text(Node node) {
    var text = new StringBuilder();
    append(node, text);
    return text.toString().replaceAll("\\s+", " ").strip();
  }

  private static void append(Node node, StringBuilder out) {
    if (node instanceof Text text) {
      out.append(text.getLiteral());
    } else if (node instanceof Code code) {
      out.append('`').append(code.getLiteral()).append('`');
    } else if (node instanceof SoftLineBreak || node instanceof HardLineBreak) {
      out.append(' ');
    } else if (node instanceof HtmlInline html) {
      // Keep anything but a real HTML tag, because it is a placeholder, as in "open <file>".
      boolean tag =
          html.getLiteral()
              .matches("(?is)<(!--.*|/?(a|b|i|br|em|img|kbd|span|strong|su[bp])\\b.*)>");
      out.append(tag ? " " : html.getLiteral());
    } else if (!(node instanceof Image)) {
      children(node).forEach(child -> append(child, out));
    }
  }

  static int firstLine(Node block) {
    return block.getSourceSpans().get(0).getLineIndex();
  }

  /** The index of the line after the block. */
  static int endLine(Node block) {
    var spans = block.getSourceSpans();
    return spans.get(spans.size() - 1).getLineIndex() + 1;
  }
}

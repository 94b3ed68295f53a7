package dev.tenon.text.markdown;

import static java.util.stream.Collectors.joining;

import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.MarkdownParser.Option;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;

/**
 * A Markdown text for callers that read or edit it line by line. It uses the parser to find out
 * which lines are fenced code and which are headings. Lines are numbered from 0, and HTML is
 * treated as ordinary text.
 */
public final class MarkdownLines {
  private static final Pattern HASHES = Pattern.compile("^#++\\h*+|\\h#++\\h*+$");

  /**
   * A non-empty heading that starts with {@code #}. Underlined headings do not count, because
   * people and models often put a horizontal rule directly below a paragraph.
   *
   * @param indent the number of characters before the first {@code #}
   */
  public record HeadingLine(int line, int indent, int level, String text) {}

  private final TextLines lines;
  private final BitSet code = new BitSet();
  private final Map<Integer, HeadingLine> headings = new LinkedHashMap<>();

  public MarkdownLines(String text) {
    this(new TextLines(text, ""));
  }

  public MarkdownLines(TextLines lines) {
    this.lines = lines;
    var blocks = new MarkdownBlockWalker(lines, "");
    blocks.visit(
        0,
        Integer.MAX_VALUE,
        block -> MarkdownParser.descendants(block).forEach(node -> indexNode(node, blocks)),
        Option.NO_HTML_BLOCKS);
  }

  private void indexNode(Node node, MarkdownBlockWalker blocks) {
    if (node instanceof FencedCodeBlock) {
      code.set(blocks.firstLine(node), blocks.lastLine(node) + 1);
    } else if (node instanceof Heading heading && node.getSourceSpans().size() == 1) {
      int line = blocks.firstLine(node);
      String written = lines.get(line).replaceFirst("^\\h+", "");
      String text = HASHES.matcher(written).replaceAll("").strip();
      if (written.startsWith("#") && !text.isEmpty()) {
        int indent = lines.get(line).length() - written.length();
        headings.put(line, new HeadingLine(line, indent, heading.getLevel(), text));
      }
    }
  }

  public int count() {
    return lines.count();
  }

  public String get(int line) {
    return lines.get(line);
  }

  /** Whether the line is part of a fenced code block, including its fences. */
  public boolean isCode(int line) {
    return code.get(line);
  }

  /** Returns the heading on this line, however far it is indented. */
  public Optional<HeadingLine> headingAt(int line) {
    return Optional.ofNullable(headings.get(line));
  }

  /** Returns the heading on this line, unless it is indented, as it would be inside a list item. */
  public Optional<HeadingLine> outerHeadingAt(int line) {
    return headingAt(line).filter(heading -> heading.indent == 0);
  }

  /** Returns the headings that are not indented, in order. */
  public Stream<HeadingLine> outerHeadings() {
    return headings.values().stream().filter(heading -> heading.indent == 0);
  }

  /** Returns the text of the first level-one heading. */
  public Optional<String> title() {
    return outerHeadings().filter(heading -> heading.level == 1).map(HeadingLine::text).findFirst();
  }

  /**
   * Returns the text with LF line ends, and with each line of fenced code replaced by an empty
   * line.
   */
  public String withoutCode() {
    return IntStream.range(0, count())
        .mapToObj(line -> isCode(line) ? "" : get(line))
        .collect(joining("\n"));
  }
}

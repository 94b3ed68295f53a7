package dev.tenon.text.markdown;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.MarkdownParser.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.ListBlock;
import org.commonmark.node.Node;
import org.commonmark.node.SourceSpan;

/**
 * The blocks of a Markdown text, with their places. It is parsed a window at a time, each starting
 * at a top-level block or list item, so that the tree of a large file is never in memory whole.
 */
public final class MarkdownBlocks {
  private static final int SMALLEST_WINDOW = 16;
  private static final int WINDOW = 2000;
  private static final int LONGEST_BLOCK = 128_000;

  private final TextLines lines;
  private final String file;
  private int windowStart;

  public MarkdownBlocks(TextLines lines, String file) {
    this.lines = lines;
    this.file = file;
  }

  /** Visits each top-level block, taking a list item by item. A node is valid during its visit. */
  public void visit(int fromLine, Consumer<Node> visitor) {
    visit(fromLine, LONGEST_BLOCK, visitor);
  }

  /**
   * As {@link #visit(int, Consumer)}, but refuses only a block of over {@code longestBlock} lines.
   */
  void visit(int fromLine, int longestBlock, Consumer<Node> visitor, Option... options) {
    windowStart = fromLine;
    for (int size = SMALLEST_WINDOW; windowStart < lines.count(); ) {
      PlainTaskScanner plain = PlainTaskScanner.at(lines, windowStart);
      if (plain != null) {
        visitor.accept(plain.node());
        windowStart = plain.next();
        size = SMALLEST_WINDOW;
        continue;
      }
      int end = Math.min(lines.count(), windowStart + size);
      List<Node> blocks =
          children(
              MarkdownParser.parse(
                  lines.between(windowStart, end).replace('\u00A0', ' '), options));
      blocks.removeIf(block -> block.getSourceSpans().isEmpty());
      if (end == lines.count() || blocks.isEmpty()) {
        blocks.forEach(visitor);
        windowStart = end;
      } else if (firstLine(blocks.get(blocks.size() - 1)) > windowStart) {
        // The last block may go on past the window, so the next window starts with it.
        int next = firstLine(blocks.remove(blocks.size() - 1));
        blocks.forEach(visitor);
        windowStart = next;
        size = Math.min(2 * size, WINDOW);
      } else if (size < longestBlock) {
        size = Math.min(2 * size, longestBlock);
      } else {
        throw new InputException(
            ErrorCode.TOO_LARGE,
            file,
            windowStart + 1,
            "this block is over the limit of 128,000 lines",
            "divide it with headings");
      }
    }
  }

  /** A node's children, with the items of a list in the list's place. */
  public static List<Node> children(Node parent) {
    var children = new ArrayList<Node>();
    for (Node child = parent.getFirstChild(); child != null; child = child.getNext()) {
      if (child instanceof ListBlock) {
        children.addAll(children(child));
      } else {
        children.add(child);
      }
    }
    return children;
  }

  public void requireShallow(Node node, int depth) {
    if (depth > MarkdownParser.MAX_NESTING) {
      throw new InputException(
          ErrorCode.TOO_DEEP,
          file,
          firstLine(node) + 1,
          "this is nested over the limit of " + MarkdownParser.MAX_NESTING + " levels",
          "flatten it");
    }
  }

  public int firstLine(Node node) {
    return windowStart + node.getSourceSpans().get(0).getLineIndex();
  }

  /** The last line that is not blank. */
  public int lastLine(Node node) {
    List<SourceSpan> spans = node.getSourceSpans();
    int last = windowStart + spans.get(spans.size() - 1).getLineIndex();
    while (last > firstLine(node) && lines.get(last).isBlank()) {
      last--;
    }
    return last;
  }

  /** Where the node starts in the whole text. */
  public int offset(Node node) {
    return lines.start(windowStart) + node.getSourceSpans().get(0).getInputIndex();
  }

  /** The text from the node's start to the end of that line. */
  public String opening(Node node) {
    return lines.text().substring(offset(node), lines.end(firstLine(node))).replace('\u00A0', ' ');
  }

  /** What closes a fence that the document leaves open, which would swallow all that follows. */
  public static String missingFence(Node document) {
    return document.getLastChild() instanceof FencedCodeBlock last
            && last.getClosingFenceLength() == null
        ? "\n" + last.getFenceCharacter().repeat(last.getOpeningFenceLength())
        : "";
  }
}

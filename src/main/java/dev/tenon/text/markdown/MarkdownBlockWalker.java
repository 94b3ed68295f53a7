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
 * Visits the blocks of a Markdown text, and gives their positions. The text is parsed one window of
 * lines at a time, so that the whole syntax tree of a large file is never in memory. Each window
 * starts at a top-level block or list item.
 */
public final class MarkdownBlockWalker {
  private static final int SMALLEST_WINDOW = 16;
  private static final int WINDOW = 2000;
  private static final int LONGEST_BLOCK = 128_000;

  private final TextLines lines;
  private final String file;
  private int windowStart;

  public MarkdownBlockWalker(TextLines lines, String file) {
    this.lines = lines;
    this.file = file;
  }

  /**
   * Visits each top-level block, and each item of a top-level list separately. A node's position
   * can be looked up only while the node is being visited.
   */
  public void visit(int fromLine, Consumer<Node> visitor) {
    visit(fromLine, LONGEST_BLOCK, visitor);
  }

  /** Like {@link #visit(int, Consumer)}, with parser options and a limit on a block's lines. */
  void visit(int fromLine, int longestBlock, Consumer<Node> visitor, Option... options) {
    windowStart = fromLine;
    for (int size = SMALLEST_WINDOW; windowStart < lines.count(); ) {
      FastTaskItemParser plain = FastTaskItemParser.scan(lines, windowStart);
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
        // The last block may continue past the window, so the next window starts with it.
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

  /** Returns a node's children, with each list replaced by its items. */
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
          "this is nested deeper than the limit of " + MarkdownParser.MAX_NESTING + " levels",
          "flatten it");
    }
  }

  public int firstLine(Node node) {
    return windowStart + node.getSourceSpans().get(0).getLineIndex();
  }

  /** Returns the node's last line that is not blank. */
  public int lastLine(Node node) {
    List<SourceSpan> spans = node.getSourceSpans();
    int last = windowStart + spans.get(spans.size() - 1).getLineIndex();
    while (last > firstLine(node) && lines.get(last).isBlank()) {
      last--;
    }
    return last;
  }

  /** Returns the offset in the whole text at which the node starts. */
  public int offset(Node node) {
    return lines.start(windowStart) + node.getSourceSpans().get(0).getInputIndex();
  }

  /** Returns the text from the node's start to the end of its first line. */
  public String firstLineText(Node node) {
    return lines.text().substring(offset(node), lines.end(firstLine(node))).replace('\u00A0', ' ');
  }

  /**
   * Returns the closing fence for a code block that the document leaves open, or "" if there is
   * none. Without that fence, any text that is appended would become part of the code block.
   */
  public static String missingFence(Node document) {
    return document.getLastChild() instanceof FencedCodeBlock last
            && last.getClosingFenceLength() == null
        ? "\n" + last.getFenceCharacter().repeat(last.getOpeningFenceLength())
        : "";
  }
}

package dev.tenon.format.foreign.reading;

import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Finds the lines of another tool's plan that cannot hold tasks: front matter, code blocks and
 * comments. Models nest code blocks using fences of equal length, which a CommonMark parser would
 * pair wrongly, so this class pairs the fences itself.
 */
public final class NonTaskLines {
  /** A code block, from its opening fence to its closing one. */
  public record Fence(int open, int close, String language) {}

  public final List<Fence> fences = new ArrayList<>();
  private final TextLines lines;
  private final BitSet hidden = new BitSet();
  private final BitSet code = new BitSet();
  private final int bodyLine;
  private int unclosedFrom = Integer.MAX_VALUE;
  private boolean nestingFailed;

  public NonTaskLines(TextLines lines) {
    this.lines = lines;
    this.bodyLine = afterFrontMatter();
    hidden.set(0, bodyLine);
    for (int at = bodyLine; at < lines.count(); ) {
      at = skip(at) + 1;
    }
  }

  boolean hides(int line) {
    return hidden.get(line);
  }

  /**
   * Whether the line is hidden on purpose, rather than by a fence or comment that is never closed.
   */
  boolean hidesOnPurpose(int line) {
    return hidden.get(line) && line < unclosedFrom;
  }

  /** Whether the line is in a code block, after its opening fence. */
  public boolean isCode(int line) {
    return code.get(line);
  }

  int bodyLine() {
    return bodyLine;
  }

  private int afterFrontMatter() {
    // If there is a task between the two "---" lines, they are horizontal rules, not front matter.
    return FrontMatterPosition.openingAt(lines, 0, FrontMatterPosition.YAML)
        .filter(
            block -> block.content().lines().noneMatch(line -> line.matches("\\s*\\S+\\s+\\[.].*")))
        .map(FrontMatterPosition::bodyLine)
        .orElse(0);
  }

  /**
   * Marks the code block or comment that starts on this line, if any, and returns its last line.
   */
  private int skip(int at) {
    String line = lines.get(at);
    CodeFenceLine fence = CodeFenceLine.parse(line);
    int last;
    if (fence != null) {
      last = nestingFailed ? -1 : closing(at, fence, true);
      nestingFailed = last < 0;
      last = last < 0 ? closing(at, fence, false) : last;
      if (last >= 0) {
        fences.add(new Fence(at, last, fence.language().toLowerCase(Locale.ROOT)));
        code.set(at + 1, last + 1);
      }
    } else if (line.stripLeading().startsWith("<!--")) {
      last =
          IntStream.range(at, lines.count())
              .filter(each -> lines.get(each).contains("-->"))
              .findFirst()
              .orElse(-1);
    } else {
      return at;
    }
    if (last < 0) {
      unclosedFrom = at;
      last = lines.count() - 1;
    }
    hidden.set(at, last + 1);
    return last;
  }

  /**
   * Returns the line of the closing fence, or -1. If {@code nesting} is true, a fence that names a
   * language opens a nested block.
   */
  private int closing(int open, CodeFenceLine opening, boolean nesting) {
    int depth = 1;
    for (int at = open + 1; at < lines.count(); at++) {
      CodeFenceLine fence = CodeFenceLine.parse(lines.get(at));
      if (fence != null && fence.pairsWith(opening)) {
        depth += fence.language().isEmpty() ? -1 : nesting ? 1 : 0;
        if (depth == 0) {
          return at;
        }
      }
    }
    return -1;
  }
}

package dev.tenon.text.markdown;

import dev.tenon.text.TextLines;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The one reader for Markdown that may break CommonMark's rules, such as the plans that models
 * write for other tools. All other Markdown goes through {@link MarkdownParser}.
 *
 * <p>It differs from that parser in two ways, and each keeps a task or a finding from being lost.
 * It lets code blocks nest with fences of equal length. And it judges a heading or a list item by
 * its own line, whatever stands above it. A caller that wants to skip front matter, code and
 * comments asks {@link #hides}. Lines are numbered from 0.
 */
public final class LenientMarkdownScanner {
  /** A code block, from its opening fence to its closing one. */
  public record Fence(int open, int close, String language) {}

  /** A heading. {@code start} and {@code end} are the offsets of its text. */
  public record Heading(int line, int level, int start, int end, String text) {}

  /**
   * A list item.
   *
   * @param bullet everything before the checkbox, or before the text if there is no checkbox
   * @param box the offset of the character between the checkbox's brackets, or -1 if there is none
   * @param start the offset of the item's text, after any checkbox
   */
  public record Item(
      int line, int indent, String bullet, int box, char mark, int start, String text) {
    public boolean hasBox() {
      return box >= 0;
    }

    public boolean isTicked() {
      return mark == 'x' || mark == 'X';
    }
  }

  private static final Pattern HEADING = Pattern.compile(" {0,3}(#{1,6})[ \\t]++");
  private static final Pattern ITEM =
      Pattern.compile(
          "([ \\t]*+(?:[-*+]|\\d{1,9}[.)])[ \\t]++)(?:\\[([ xX~\\-/!?>✓✔])](?![(:])[ \\t]*+)?");

  public final List<Fence> fences = new ArrayList<>();
  private final TextLines lines;
  private final BitSet hidden = new BitSet();
  private final BitSet code = new BitSet();
  private final int bodyLine;
  private int unclosedFrom = Integer.MAX_VALUE;
  private boolean nestingFailed;

  public LenientMarkdownScanner(TextLines lines) {
    this.lines = lines;
    this.bodyLine = afterFrontMatter();
    hidden.set(0, bodyLine);
    for (int at = bodyLine; at < lines.count(); ) {
      at = skip(at) + 1;
    }
  }

  /** Returns the heading that the line looks like, even if the line is hidden. */
  public Optional<Heading> headingAt(int line) {
    Matcher heading = matcherOn(line, HEADING);
    return heading.lookingAt()
        ? Optional.of(
            new Heading(
                line,
                heading.group(1).length(),
                heading.end(),
                heading.regionEnd(),
                textAfter(heading)))
        : Optional.empty();
  }

  /** Returns the list item that the line looks like, even if the line is hidden. */
  public Optional<Item> itemAt(int line) {
    Matcher item = matcherOn(line, ITEM);
    if (!item.lookingAt()) {
      return Optional.empty();
    }
    char mark = item.start(2) < 0 ? ' ' : item.group(2).charAt(0);
    return Optional.of(
        new Item(
            line, indent(line), item.group(1), item.start(2), mark, item.end(), textAfter(item)));
  }

  /** Returns the width of the line's indentation. Tab stops are four columns apart. */
  public int indent(int line) {
    String text = lines.text();
    int width = 0;
    for (int at = lines.start(line);
        at < lines.end(line) && " \t".indexOf(text.charAt(at)) >= 0;
        at++) {
      width = text.charAt(at) == '\t' ? width / 4 * 4 + 4 : width + 1;
    }
    return width;
  }

  private Matcher matcherOn(int line, Pattern pattern) {
    int start = lines.start(line);
    return pattern
        .matcher(lines.text())
        .region(start, start + lines.get(line).stripTrailing().length());
  }

  private String textAfter(Matcher match) {
    return lines.text().substring(match.end(), match.regionEnd());
  }

  /** Whether the line is front matter, code or a comment. */
  public boolean hides(int line) {
    return hidden.get(line);
  }

  /**
   * Whether the line is hidden on purpose, rather than by a fence or comment that is never closed.
   */
  public boolean hidesOnPurpose(int line) {
    return hidden.get(line) && line < unclosedFrom;
  }

  /** Whether the line is in a code block, after its opening fence. */
  public boolean isCode(int line) {
    return code.get(line);
  }

  public int bodyLine() {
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

package dev.tenon.document.pdf;

import dev.tenon.document.convert.StyledParagraphText;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A stretch of text on one line of a PDF: a whole line, or one line of a table cell. Positions are
 * in points from the page's top left corner, and {@code y} is the baseline.
 */
record PdfTextRun(
    int page,
    PageSize pageSize,
    float left,
    float right,
    float y,
    float size,
    StyledParagraphText text) {
  record PageSize(float width, float height) {}

  String plain() {
    return text.plain().strip();
  }

  boolean isOnSameLineAs(PdfTextRun other) {
    return page == other.page && Math.abs(y - other.y) < 0.6 * Math.max(size, other.size);
  }

  /**
   * Whether this run is below the other one on the same page, at a distance of at most {@code
   * spacing} times the font size.
   */
  boolean isJustBelow(PdfTextRun other, float spacing) {
    return page == other.page && y > other.y && y - other.y <= spacing * size;
  }

  PdfTextRun followedBy(PdfTextRun next) {
    var both = new StyledParagraphText();
    both.add(text);
    both.add(" ");
    both.add(next.text);
    return new PdfTextRun(page, pageSize, left, next.right, y, Math.max(size, next.size), both);
  }

  /** Returns the font size that most characters have. */
  static float bodySize(List<PdfTextRun> runs) {
    var characters = new TreeMap<Float, Integer>();
    for (PdfTextRun run : runs) {
      // Code counts little, or long listings in a small font would make the prose
      // look like headings.
      characters.merge(
          run.size,
          run.text.allStylesMatch(StyledParagraphText.Style::code) ? 1 : run.plain().length(),
          Integer::sum);
    }
    return characters.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0f);
  }
}

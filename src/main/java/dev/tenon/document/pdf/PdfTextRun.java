package dev.tenon.document.pdf;

import dev.tenon.document.convert.StyledText;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Text that stands together on one line: a whole line, or a line of a table's cell. Measures are in
 * points, from the page's top left corner to the baseline.
 */
record PdfTextRun(
    int page, Sheet sheet, float left, float right, float y, float size, StyledText text) {
  record Sheet(float width, float height) {}

  String plain() {
    return text.plain().strip();
  }

  boolean isLevelWith(PdfTextRun other) {
    return page == other.page && Math.abs(y - other.y) < 0.6 * Math.max(size, other.size);
  }

  /**
   * Whether this follows the other with no more room between them than the lines of a paragraph.
   */
  boolean isJustBelow(PdfTextRun other, float spacing) {
    return page == other.page && y > other.y && y - other.y <= spacing * size;
  }

  PdfTextRun followedBy(PdfTextRun next) {
    var both = new StyledText();
    both.add(text);
    both.add(" ");
    both.add(next.text);
    return new PdfTextRun(page, sheet, left, next.right, y, Math.max(size, next.size), both);
  }

  /** The size that most characters have. */
  static float bodySize(List<PdfTextRun> pieces) {
    var characters = new TreeMap<Float, Integer>();
    for (PdfTextRun piece : pieces) {
      // Long listings in small type must not make headings of the prose.
      characters.merge(
          piece.size,
          piece.text.all(StyledText.Style::code) ? 1 : piece.plain().length(),
          Integer::sum);
    }
    return characters.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0f);
  }
}

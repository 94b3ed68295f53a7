package dev.tenon.document.pdf;

import dev.tenon.document.convert.ListMarker;
import dev.tenon.document.convert.StyledParagraphText;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Assigns heading levels to a PDF's lines by font size. Headings of the same size are ranked by
 * their depth in the PDF's bookmarks.
 */
final class PdfHeadingLevels {
  private static final int LONGEST = 150;

  private record Rank(float size, int depth) {}

  private final float body;
  private final Map<String, Integer> bookmarks;
  private final Map<Float, Integer> usualDepth = new HashMap<>();
  private final List<Rank> ranks;

  PdfHeadingLevels(List<PdfTextRun> runs, Map<String, Integer> bookmarks) {
    this.body = PdfTextRun.bodySize(runs);
    this.bookmarks = bookmarks;
    runs.forEach(
        run -> depth(run).ifPresent(depth -> usualDepth.merge(run.size(), depth, Math::min)));
    ranks =
        runs.stream()
            .flatMap(run -> rank(run).stream())
            .distinct()
            .sorted(Comparator.comparing(Rank::size).reversed().thenComparing(Rank::depth))
            .toList();
  }

  /**
   * Normalises a title so that a heading matches its bookmark, which may lack the heading's number
   * or have different spacing.
   */
  static String key(String title) {
    return title
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^[\\d.\\s]+", "")
        .replaceAll("[^\\p{L}\\d]", "");
  }

  /** Returns the line's heading level, starting at 1, or 0 for body text. */
  int level(PdfTextRun line) {
    return rank(line).map(rank -> ranks.indexOf(rank) + 1).orElse(0);
  }

  private Optional<Rank> rank(PdfTextRun line) {
    String text = line.plain();
    boolean marked =
        depth(line).isPresent()
            && line.size() >= 0.9 * body
            && (ListMarker.of(text).isEmpty()
                || line.text().allStylesMatch(StyledParagraphText.Style::bold));
    if (text.length() > LONGEST
        || text.chars().noneMatch(Character::isLetter)
        || (!marked && line.size() < 1.08 * body)) {
      return Optional.empty();
    }
    return Optional.of(
        new Rank(line.size(), depth(line).orElse(usualDepth.getOrDefault(line.size(), 0))));
  }

  private Optional<Integer> depth(PdfTextRun line) {
    return line.plain().endsWith(".")
        ? Optional.empty()
        : Optional.ofNullable(bookmarks.get(key(line.plain())));
  }
}

package dev.tenon.document.pdf;

import dev.tenon.document.convert.ListMarker;
import dev.tenon.document.convert.StyledText;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Ranks a PDF's headings by their size, and those of one size by their depth in the bookmarks. */
final class PdfHeadings {
  private static final int LONGEST = 150;

  private record Rank(float size, int depth) {}

  private final float body;
  private final Map<String, Integer> bookmarks;
  private final Map<Float, Integer> usualDepth = new HashMap<>();
  private final List<Rank> ranks;

  PdfHeadings(List<PdfTextRun> pieces, Map<String, Integer> bookmarks) {
    this.body = PdfTextRun.bodySize(pieces);
    this.bookmarks = bookmarks;
    pieces.forEach(
        piece -> depth(piece).ifPresent(depth -> usualDepth.merge(piece.size(), depth, Math::min)));
    ranks =
        pieces.stream()
            .flatMap(piece -> rank(piece).stream())
            .distinct()
            .sorted(Comparator.comparing(Rank::size).reversed().thenComparing(Rank::depth))
            .toList();
  }

  /** A bookmark may lack the heading's number, and differ in its spacing. */
  static String key(String title) {
    return title
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^[\\d.\\s]+", "")
        .replaceAll("[^\\p{L}\\d]", "");
  }

  /** From 1, or 0 for body text. */
  int level(PdfTextRun line) {
    return rank(line).map(rank -> ranks.indexOf(rank) + 1).orElse(0);
  }

  private Optional<Rank> rank(PdfTextRun line) {
    String text = line.plain();
    boolean marked =
        depth(line).isPresent()
            && line.size() >= 0.9 * body
            && (ListMarker.of(text).isEmpty() || line.text().all(StyledText.Style::bold));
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

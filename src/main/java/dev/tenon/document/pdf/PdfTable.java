package dev.tenon.document.pdf;

import dev.tenon.document.convert.StyledText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A table that was inferred from text runs that lie side by side. A PDF does not mark its tables;
 * it only draws one cell after another.
 *
 * @param end the index of the first text run after the table
 */
record PdfTable(List<List<String>> rows, int end) {
  private static final int MAX_FIRST_CELL_LINES = 6;
  private static final float CELL_SPACING = 1.55f;

  private record Cell(List<PdfTextRun> lines) {
    float left() {
      return (float) lines.stream().mapToDouble(PdfTextRun::left).min().orElseThrow();
    }

    float right() {
      return (float) lines.stream().mapToDouble(PdfTextRun::right).max().orElseThrow();
    }

    PdfTextRun last() {
      return lines.get(lines.size() - 1);
    }
  }

  /** Returns the table that begins with the text run at {@code start}, if there is one. */
  static Optional<PdfTable> at(List<PdfTextRun> pieces, int start, PdfLineJoiner wrapping) {
    var rows = new ArrayList<List<Cell>>();
    int end = start;
    while (end < pieces.size()) {
      List<Cell> row = row(pieces, end);
      if (rows.isEmpty() ? row.size() < 2 : !extend(rows, row)) {
        break;
      }
      if (rows.isEmpty()) {
        rows.add(row);
      }
      end += row.stream().mapToInt(cell -> cell.lines.size()).sum();
    }
    if (rows.size() < 2) {
      return Optional.empty();
    }
    List<Cell> columns = Collections.max(rows, Comparator.comparingInt(List::size));
    return Optional.of(
        new PdfTable(rows.stream().map(row -> texts(row, columns, wrapping)).toList(), end));
  }

  /**
   * Adds a row to the table, and returns whether the row belongs to it. On a new page, a repeated
   * header is skipped, and the rest of a split row is merged into the previous row.
   */
  private static boolean extend(List<List<Cell>> rows, List<Cell> row) {
    List<Cell> above = rows.get(rows.size() - 1);
    PdfTextRun first = row.get(0).lines.get(0);
    PdfTextRun lowest =
        Collections.max(
            above.stream().map(Cell::last).toList(),
            Comparator.comparingInt(PdfTextRun::page).thenComparing(PdfTextRun::y));
    boolean newPage = first.page() != lowest.page();
    if (newPage && words(row).equals(words(rows.get(0)))) {
      return true;
    }
    if (newPage
        && first.left() > above.get(0).right()
        && above.stream().anyMatch(cell -> distance(cell, row.get(0)) < 2)) {
      row.forEach(
          rest ->
              Collections.min(above, Comparator.comparing(cell -> distance(cell, rest)))
                  .lines
                  .addAll(rest.lines));
      return true;
    }
    return row.size() > 1
        && (newPage || first.y() - lowest.y() < 5 * first.size())
        && rows.add(row);
  }

  private static List<String> words(List<Cell> row) {
    return row.stream().flatMap(cell -> cell.lines.stream()).map(PdfTextRun::plain).toList();
  }

  private static List<Cell> row(List<PdfTextRun> pieces, int start) {
    PdfTextRun first = pieces.get(start);
    var cells = new ArrayList<>(List.of(new Cell(new ArrayList<>(List.of(first)))));
    for (PdfTextRun piece : pieces.subList(start + 1, pieces.size())) {
      Cell cell = cells.get(cells.size() - 1);
      float middle = (first.y() + cells.get(0).last().y()) / 2;
      // Cells are aligned to the top or centre of their row, so none starts below
      // the row's middle.
      boolean beside =
          piece.page() == first.page()
              && piece.left() > cell.right()
              && piece.y() < middle + 0.4 * piece.size()
              && piece.y() > first.y() - 4 * piece.size();
      boolean within =
          cells.size() == 1
              ? cell.lines.size() < MAX_FIRST_CELL_LINES && piece.size() == first.size()
              : piece.left() > cells.get(cells.size() - 2).right();
      if (beside) {
        cells.add(new Cell(new ArrayList<>(List.of(piece))));
      } else if (within
          && piece.isJustBelow(cell.last(), CELL_SPACING)
          && piece.left() < cell.right()
          && piece.right() > cell.left()) {
        cell.lines.add(piece);
      } else {
        break;
      }
    }
    return cells;
  }

  /**
   * Returns a row's texts by column. A PDF draws nothing for an empty cell, so the cells of a short
   * row are assigned to the nearest columns.
   */
  private static List<String> texts(List<Cell> row, List<Cell> columns, PdfLineJoiner wrapping) {
    var texts = new ArrayList<String>();
    for (int at = 0; at < row.size(); at++) {
      Cell cell = row.get(at);
      while (columns.size() - texts.size() > row.size() - at
          && distance(cell, columns.get(texts.size() + 1))
              < distance(cell, columns.get(texts.size()))) {
        texts.add("");
      }
      var text = new StyledText();
      cell.lines.forEach(line -> wrapping.join(text, line.text()));
      texts.add(text.markdown());
    }
    return texts;
  }

  private static float distance(Cell cell, Cell column) {
    return Math.abs(cell.left() - column.left());
  }
}

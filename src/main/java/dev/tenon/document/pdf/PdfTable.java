package dev.tenon.document.pdf;

import dev.tenon.document.convert.StyledParagraphText;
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
  static Optional<PdfTable> detectAt(List<PdfTextRun> runs, int start, PdfLineJoiner lineJoiner) {
    var rows = new ArrayList<List<Cell>>();
    int end = start;
    while (end < runs.size()) {
      List<Cell> row = row(runs, end);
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
        new PdfTable(rows.stream().map(row -> texts(row, columns, lineJoiner)).toList(), end));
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

  private static List<Cell> row(List<PdfTextRun> runs, int start) {
    PdfTextRun first = runs.get(start);
    var cells = new ArrayList<>(List.of(new Cell(new ArrayList<>(List.of(first)))));
    for (PdfTextRun run : runs.subList(start + 1, runs.size())) {
      Cell cell = cells.get(cells.size() - 1);
      float middle = (first.y() + cells.get(0).last().y()) / 2;
      // Cells are aligned to the top or centre of their row, so none starts below
      // the row's middle.
      boolean beside =
          run.page() == first.page()
              && run.left() > cell.right()
              && run.y() < middle + 0.4 * run.size()
              && run.y() > first.y() - 4 * run.size();
      boolean within =
          cells.size() == 1
              ? cell.lines.size() < MAX_FIRST_CELL_LINES && run.size() == first.size()
              : run.left() > cells.get(cells.size() - 2).right();
      if (beside) {
        cells.add(new Cell(new ArrayList<>(List.of(run))));
      } else if (within
          && run.isJustBelow(cell.last(), CELL_SPACING)
          && run.left() < cell.right()
          && run.right() > cell.left()) {
        cell.lines.add(run);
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
  private static List<String> texts(List<Cell> row, List<Cell> columns, PdfLineJoiner lineJoiner) {
    var texts = new ArrayList<String>();
    for (int at = 0; at < row.size(); at++) {
      Cell cell = row.get(at);
      while (columns.size() - texts.size() > row.size() - at
          && distance(cell, columns.get(texts.size() + 1))
              < distance(cell, columns.get(texts.size()))) {
        texts.add("");
      }
      var text = new StyledParagraphText();
      cell.lines.forEach(line -> lineJoiner.join(text, line.text()));
      texts.add(text.markdown());
    }
    return texts;
  }

  private static float distance(Cell cell, Cell column) {
    return Math.abs(cell.left() - column.left());
  }
}

package dev.tenon.format.foreign;

import dev.tenon.format.Splice;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.Statuses;
import dev.tenon.plan.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The table of a cf-plan file that has a Status column. */
record ProgressTable(Document document, List<String> columns, List<Row> rows, int lastLine) {
  private static final Pattern CELL = Pattern.compile("(?:\\\\.|[^|\\\\])*+(?:\\||$)");

  /** A cell's text, and its offsets without and with the spaces that pad it. */
  record Cell(String text, int start, int end, int paddedEnd) {
    /** Takes from or adds to the padding, so that the columns stay in line. */
    Splice replaced(String newText) {
      int padding = paddedEnd - end;
      return new Splice(
          start,
          paddedEnd,
          newText
              + " "
                  .repeat(
                      padding == 0 ? 0 : Math.max(1, padding + text.length() - newText.length())));
    }
  }

  record Row(int line, List<Cell> cells) {}

  static Optional<ProgressTable> of(Document document) {
    Passage section = document.heading("progress").map(document::under).orElseGet(document::whole);
    for (int at = section.from(); at + 1 < section.to(); at++) {
      List<String> columns =
          cells(document, at).stream()
              .map(cell -> Document.plain(cell.text).replace("*", "").toLowerCase(Locale.ROOT))
              .toList();
      if (document.isProse(at)
          && columns.contains("status")
          && document.line(at + 1).matches("[\\s|:-]+")) {
        var rows = new ArrayList<Row>();
        int last = at + 1;
        while (last + 1 < section.to() && document.line(last + 1).contains("|")) {
          last++;
          rows.add(new Row(last, cells(document, last)));
        }
        return Optional.of(new ProgressTable(document, columns, rows, last));
      }
    }
    return Optional.empty();
  }

  private static List<Cell> cells(Document document, int line) {
    String text = document.line(line);
    int base = document.lines.start(line);
    var cells = new ArrayList<Cell>();
    Matcher cell =
        CELL.matcher(text)
            .region(
                text.stripLeading().startsWith("|") ? text.indexOf('|') + 1 : 0,
                text.stripTrailing().length());
    while (text.contains("|") && cell.find() && cell.end() > cell.start()) {
      String padded = cell.group().replaceFirst("(?<!\\\\)\\|$", "");
      int start =
          base
              + cell.start()
              + (padded.isBlank()
                  ? Math.min(1, padded.length())
                  : padded.length() - padded.stripLeading().length());
      int end = start + padded.strip().length();
      cells.add(
          new Cell(
              document.written(start, end), start, end, base + cell.start() + padded.length()));
    }
    return cells;
  }

  Optional<Cell> cell(Row row, String column) {
    return Optional.of(columns.indexOf(column))
        .filter(at -> at >= 0 && at < row.cells.size())
        .map(row.cells::get);
  }

  Status status(Row row) {
    return Statuses.of(cell(row, "status").map(Cell::text).orElse(""));
  }

  /** The splice that makes a row done or not done, if it is not so already. */
  List<Splice> mark(Row row, Status status) {
    String word = status == Status.DONE ? "✅ DONE" : "⬜ TODO";
    return cell(row, "status")
        .filter(unused -> status(row) != status)
        .map(cell -> cell.replaced(word))
        .stream()
        .toList();
  }
}

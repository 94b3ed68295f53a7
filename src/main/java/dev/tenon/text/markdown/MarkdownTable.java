package dev.tenon.text.markdown;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

/** Writes and splits the rows of Markdown tables. A cell's text is Markdown on a single line. */
public final class MarkdownTable {
  private MarkdownTable() {}

  /** Returns the row of headings and the rule below it, without a final line end. */
  public static String header(List<String> headings) {
    return row(headings) + "\n" + "|---".repeat(headings.size()) + "|";
  }

  public static String row(List<String> cells) {
    return cells.stream().map(MarkdownTable::escape).collect(joining(" | ", "| ", " |"));
  }

  public static String escape(String cell) {
    return cell.replace("|", "\\|");
  }

  /** Splits a row into its unescaped cells. The pipes at its two ends are optional. */
  public static List<String> cells(String row) {
    return Stream.of(row.replaceAll("^\\||(?<!\\\\)\\|$", "").split("(?<!\\\\)\\|", -1))
        .map(cell -> cell.replace("\\|", "|").strip())
        .toList();
  }
}

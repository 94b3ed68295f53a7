package dev.tenon.workflow;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A report in the form that a flow's journal holds. {@link ReportRenderer#store} creates it.
 *
 * @param data the report's JSON
 * @param pieces the report's text, without the "Next" line
 * @param next the command of the "Next" line, which is separate because a later step may replace it
 */
@StoredAs("KeptReport")
public record StoredReport(String data, List<Piece> pieces, @Nullable String next) {
  /** A part of a line. A piece with no tone ends the line. */
  @StoredAs("Piece")
  public record Piece(@Nullable ReportTextStyle tone, String text) {}

  public Json json() {
    return Json.parse(data).orElseThrow();
  }

  /** The text with no colours, and without the "Next" line. */
  public String text() {
    return pieces.stream()
        .map(piece -> piece.tone == null ? "\n" : Strings.printable(piece.text))
        .collect(joining())
        .stripTrailing();
  }
}

package dev.tenon.workflow;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The report of a step that others follow, in a form that a flow can store, with its "Next" kept
 * apart.
 */
@StoredAs("KeptReport")
public record StoredReport(String data, List<Piece> pieces, @Nullable String next) {
  /** With no tone, it ends a line. */
  @StoredAs("Piece")
  public record Piece(ReportPage.@Nullable Tone tone, String text) {}

  public static StoredReport of(Report report) {
    var pieces = new ArrayList<Piece>();
    var next = new ArrayList<String>();
    report.describe(
        new ReportPage() {
          @Override
          public ReportPage add(Tone tone, String text) {
            pieces.add(new Piece(tone, text));
            return this;
          }

          @Override
          public ReportPage end() {
            pieces.add(new Piece(null, ""));
            return this;
          }

          @Override
          public ReportPage next(String command) {
            next.add(command);
            return this;
          }

          @Override
          public ReportPage optionally(String purpose, String command) {
            return this;
          }
        });
    return new StoredReport(report.json().toString(), pieces, next.isEmpty() ? null : next.get(0));
  }

  public Json json() {
    return Json.parse(data).orElseThrow();
  }

  public void describe(ReportPage page) {
    for (Piece piece : pieces) {
      var unused = piece.tone == null ? page.end() : page.add(piece.tone, piece.text);
    }
  }
}

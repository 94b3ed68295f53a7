package dev.tenon.cli.report;

import dev.tenon.board.BoardAddressReport;
import dev.tenon.board.OfflineReport;
import dev.tenon.workflow.Tone;

/** Prints the board's address, and where its offline page was written. */
final class BoardPrinter {

  private BoardPrinter() {}

  static void print(BoardAddressReport report, ReportPage page) {
    page.add("The board is at ").line(Tone.STRONG, report.url());
    page.line(
        Tone.FAINT, "Whoever has this address on your machine can act as you. Ctrl-C ends it.");
  }

  static void print(OfflineReport report, ReportPage page) {
    page.line(
        "Wrote "
            + report.file().project().displayPath(report.output())
            + ". It opens in any browser, with no network.");
  }
}

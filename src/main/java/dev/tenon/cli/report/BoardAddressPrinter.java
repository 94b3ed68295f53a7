package dev.tenon.cli.report;

import dev.tenon.board.BoardAddressReport;
import dev.tenon.board.HtmlSnapshotReport;
import dev.tenon.workflow.ReportTextStyle;

/** Prints the board's address, and where its offline page was written. */
final class BoardAddressPrinter {

  private BoardAddressPrinter() {}

  static void print(BoardAddressReport report, ReportOutput page) {
    page.add("The board is at ").line(ReportTextStyle.STRONG, report.url());
    page.line(
        ReportTextStyle.FAINT,
        "Anyone on your machine who has this address can act as you. Ctrl-C stops the board.");
  }

  static void print(HtmlSnapshotReport report, ReportOutput page) {
    page.line(
        "Wrote "
            + report.file().project().displayPath(report.output())
            + ". It opens in any browser, with no network.");
  }
}

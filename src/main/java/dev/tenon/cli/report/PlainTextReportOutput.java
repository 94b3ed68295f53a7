package dev.tenon.cli.report;

import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** A page that collects its text, with no colours. */
final class PlainTextReportOutput implements ReportOutput {
  private final StringBuilder text = new StringBuilder();

  @Override
  public ReportOutput add(ReportTextStyle tone, String piece) {
    text.append(Strings.printable(piece));
    return this;
  }

  @Override
  public ReportOutput endLine() {
    text.append('\n');
    return this;
  }

  @Override
  public String toString() {
    return text.toString().stripTrailing();
  }
}

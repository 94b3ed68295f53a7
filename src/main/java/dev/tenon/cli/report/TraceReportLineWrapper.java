package dev.tenon.cli.report;

import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.ReportTextStyle;

/** Fits the lines of the trace reports into 80 columns, also when they go to a pipe. */
final class TraceReportLineWrapper {
  private static final int WIDTH = 80;

  private TraceReportLineWrapper() {}

  /** Prints a label, and wraps the text beside it at word boundaries. */
  static void printWrapped(ReportOutput page, ReportTextStyle tone, String lead, String text) {
    // After a long label, the following lines get a small indent, or they would have little room.
    int indent = lead.length() > WIDTH / 3 ? 4 : lead.length();
    String line = lead + Strings.oneLine(text);
    int from = lead.length();
    page.add(tone, lead);
    for (LineWrapper.Break gap : LineWrapper.breaks(line, from, indent, WIDTH)) {
      page.line(line.substring(from, gap.start())).add(" ".repeat(indent));
      from = gap.end();
    }
    page.line(line.substring(from));
  }

  /** Joins the parts into one line, and shortens {@code text} if the line would be too wide. */
  static String truncate(String start, String text, String end) {
    return start
        + Strings.head(Strings.oneLine(text), Math.max(12, WIDTH - start.length() - end.length()))
        + end;
  }
}

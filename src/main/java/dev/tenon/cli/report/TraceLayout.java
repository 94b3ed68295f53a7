package dev.tenon.cli.report;

import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.Tone;

/** Fits the lines of the trace reports into 80 columns, also when they go to a pipe. */
final class TraceLayout {
  private static final int WIDTH = 80;

  private TraceLayout() {}

  /** Writes a lead, and the text beside it on as many lines as it takes. No word is cut. */
  static void line(ReportPage page, Tone tone, String lead, String text) {
    // A long id would leave no room beside it.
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

  /** One line, cut short if need be. */
  static String cut(String start, String text, String end) {
    return start
        + Strings.head(Strings.oneLine(text), Math.max(12, WIDTH - start.length() - end.length()))
        + end;
  }
}

package dev.tenon.verification.trace;

import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportPage;

/** Text that fits 80 columns. */
final class WrappedText {
  static final int WIDTH = 80;

  private WrappedText() {}

  /** Writes a lead, and the text beside it on as many lines as it takes. No word is cut. */
  static void line(ReportPage page, ReportPage.Tone tone, String lead, String text) {
    // A long id would leave no room beside it.
    String indent = " ".repeat(lead.length() > WIDTH / 3 ? 4 : lead.length());
    var line = new StringBuilder();
    int used = lead.length();
    page.add(tone, lead);
    for (String word : Strings.oneLine(text).split(" ", -1)) {
      if (used + line.length() + word.length() + (line.isEmpty() ? 0 : 1) > WIDTH
          && used + line.length() > indent.length()) {
        page.line(line.toString()).add(indent);
        line.setLength(0);
        used = indent.length();
      }
      line.append(line.isEmpty() ? "" : " ").append(word);
    }
    page.line(line.toString());
  }

  /** One line, cut short if need be. */
  static String cut(String start, String text, String end) {
    return start
        + Strings.head(Strings.oneLine(text), Math.max(12, WIDTH - start.length() - end.length()))
        + end;
  }
}

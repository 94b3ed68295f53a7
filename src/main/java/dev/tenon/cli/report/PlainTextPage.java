package dev.tenon.cli.report;

import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;

/** A page that collects its text, with no colours. */
final class PlainTextPage implements ReportPage {
  private final StringBuilder text = new StringBuilder();

  @Override
  public ReportPage add(Tone tone, String piece) {
    text.append(Strings.printable(piece));
    return this;
  }

  @Override
  public ReportPage endLine() {
    text.append('\n');
    return this;
  }

  @Override
  public String toString() {
    return text.toString().stripTrailing();
  }
}

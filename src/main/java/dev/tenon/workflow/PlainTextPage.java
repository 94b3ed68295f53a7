package dev.tenon.workflow;

import dev.tenon.system.Strings;

/** A page that is kept as plain text, for a question to show. */
public final class PlainTextPage implements ReportPage {
  private final StringBuilder text = new StringBuilder();

  @Override
  public ReportPage add(Tone tone, String piece) {
    text.append(Strings.printable(piece));
    return this;
  }

  @Override
  public ReportPage end() {
    text.append('\n');
    return this;
  }

  @Override
  public String toString() {
    return text.toString().stripTrailing();
  }
}

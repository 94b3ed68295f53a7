package dev.tenon.workflow;

import dev.tenon.os.Words;

/** A page that is kept as plain text, for a question to show. */
public final class TextPage implements Page {
  private final StringBuilder text = new StringBuilder();

  @Override
  public Page add(Tone tone, String piece) {
    text.append(Words.printable(piece));
    return this;
  }

  @Override
  public Page end() {
    text.append('\n');
    return this;
  }

  @Override
  public String toString() {
    return text.toString().stripTrailing();
  }
}

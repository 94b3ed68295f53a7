package dev.tenon.cli;

import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import java.io.PrintStream;

/** Prints a page. The only escape sequences that come out are its own colours. */
final class TerminalPage implements Page {
  private final PrintStream stream;
  private final boolean coloured;
  private final StringBuilder line = new StringBuilder();

  TerminalPage(PrintStream stream, boolean coloured) {
    this.stream = stream;
    this.coloured = coloured;
  }

  /** A page like this one, on another stream. */
  Page on(PrintStream other) {
    return new TerminalPage(other, coloured);
  }

  @Override
  public Page add(Tone tone, String text) {
    String code =
        switch (tone) {
          case PLAIN -> "";
          case STRONG -> "1";
          case FAINT -> "2";
          case GOOD -> "32";
          case WARNING -> "33";
          case BAD -> "31";
        };
    String safe = Words.printable(text);
    line.append(
        coloured && !code.isEmpty() && !safe.isEmpty()
            ? "\033[" + code + "m" + safe + "\033[0m"
            : safe);
    return this;
  }

  @Override
  public Page end() {
    stream.print(line.append('\n'));
    line.setLength(0);
    return this;
  }
}

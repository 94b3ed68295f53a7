package dev.tenon.cli.terminal;

import dev.tenon.cli.report.ReportOutput;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.ReportTextStyle;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page that prints to a stream, in colour and wrapped if the stream is a terminal. Escape
 * sequences in the printed text are removed.
 */
public final class TerminalReportOutput implements ReportOutput {
  private static final int LONGEST_LABEL = 28;

  private record Piece(ReportTextStyle tone, int end) {}

  private final PrintStream stream;
  private final boolean coloured;
  private final @Nullable TerminalWidth width;
  private final StringBuilder line = new StringBuilder();
  private final List<Piece> pieces = new ArrayList<>();

  /** If {@code width} is null, as it is for a pipe, lines are not wrapped. */
  TerminalReportOutput(PrintStream stream, boolean coloured, @Nullable TerminalWidth width) {
    this.stream = stream;
    this.coloured = coloured;
    this.width = width;
  }

  /**
   * Returns a page with the same colour setting that writes to another stream and does not wrap.
   */
  ReportOutput withStream(PrintStream other) {
    return new TerminalReportOutput(other, coloured, null);
  }

  @Override
  public ReportOutput verbatim() {
    return withStream(stream);
  }

  /** Wraps the prose in a text of several lines to the terminal's width. */
  String wrapToWidth(String text) {
    return width == null ? text : TerminalLineBreaks.wrap(text, width.usableColumns());
  }

  @Override
  public ReportOutput add(ReportTextStyle tone, String text) {
    pieces.add(new Piece(tone, line.append(Strings.printable(text)).length()));
    return this;
  }

  @Override
  public ReportOutput endLine() {
    List<LineWrapper.Break> breaks = breaks();
    var shown = new StringBuilder();
    int from = 0;
    int next = 0;
    for (Piece piece : pieces) {
      for (; next < breaks.size() && breaks.get(next).start() < piece.end; next++) {
        LineWrapper.Break gap = breaks.get(next);
        shown.append(colourRange(piece.tone, from, gap.start())).append(gap.text());
        from = gap.end();
      }
      shown.append(colourRange(piece.tone, from, piece.end));
      from = Math.max(from, piece.end);
    }
    stream.print(shown.append('\n'));
    line.setLength(0);
    pieces.clear();
    return this;
  }

  /** Returns where to wrap the current line. Text that already has line breaks is not wrapped. */
  private List<LineWrapper.Break> breaks() {
    if (width == null || line.length() < TerminalWidth.DEFAULT_COLUMNS || line.indexOf("\n") >= 0) {
      return List.of();
    }
    int label = 0;
    for (Piece piece : pieces) {
      if (piece.end > 0 && piece.end <= LONGEST_LABEL && line.charAt(piece.end - 1) == ' ') {
        label = piece.end;
      }
    }
    return TerminalLineBreaks.breaksInLine(line.toString(), label, width.usableColumns());
  }

  private String colourRange(ReportTextStyle tone, int from, int to) {
    if (from >= to) {
      return "";
    }
    String code =
        switch (tone) {
          case PLAIN -> "";
          case STRONG -> "1";
          case FAINT -> "2";
          case GOOD -> "32";
          case WARNING -> "33";
          case BAD -> "31";
        };
    String text = line.substring(from, to);
    return coloured && !code.isEmpty() ? "\033[" + code + "m" + text + "\033[0m" : text;
  }
}

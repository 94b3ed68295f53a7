package dev.tenon.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.function.Consumer;

/**
 * Reads UTF-8 text line by line with a bounded amount of memory, however long the lines are. As in
 * git, only a line feed ends a line.
 */
public final class BoundedLineReader {
  private static final int LONGEST_PIECE = 1 << 18;
  private static final int OVERLAP = 4096;

  /** A line without its line feed, or one piece of a very long line. The first line is number 1. */
  public record Piece(int number, String text, boolean startsLine) {
    /** Returns the text without the overlap that it repeats from the previous piece. */
    public String withoutOverlap() {
      return startsLine ? text : text.substring(OVERLAP);
    }
  }

  private BoundedLineReader() {}

  /**
   * Passes each line to the consumer, and returns the number of lines. A very long line is passed
   * in overlapping pieces, so that a search still finds a short match that crosses a boundary.
   */
  public static int read(InputStream in, Consumer<Piece> consumer) throws IOException {
    var reader = new InputStreamReader(in, UTF_8);
    char[] block = new char[1 << 13];
    var line = new StringBuilder();
    int number = 1;
    boolean startsLine = true;
    for (int count; (count = reader.read(block)) >= 0; ) {
      int start = 0;
      for (int at = 0; at < count; at++) {
        if (block[at] == '\n') {
          consumer.accept(
              new Piece(number++, line.append(block, start, at - start).toString(), startsLine));
          line.setLength(0);
          startsLine = true;
          start = at + 1;
        }
      }
      if (line.append(block, start, count - start).length() > LONGEST_PIECE) {
        consumer.accept(new Piece(number, line.toString(), startsLine));
        line.delete(0, line.length() - OVERLAP);
        startsLine = false;
      }
    }
    if (!line.isEmpty()) {
      consumer.accept(new Piece(number++, line.toString(), startsLine));
    }
    return number - 1;
  }
}

package dev.tenon.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.function.Consumer;

/**
 * Reads lines of UTF-8 in little memory, however long they are. Only a line feed ends a line, as in
 * git.
 */
public final class BoundedLineReader {
  private static final int LONGEST_PIECE = 1 << 18;
  private static final int OVERLAP = 4096;

  /** A line without its end, or a piece of a long one. Lines are numbered from 1. */
  public record Piece(int number, String text, boolean startsLine) {
    /** Without what it repeats of the piece before it. */
    public String fresh() {
      return startsLine ? text : text.substring(OVERLAP);
    }
  }

  private BoundedLineReader() {}

  /**
   * Each piece of a long line repeats the end of the one before it, so that a search misses nothing
   * short. Returns the number of lines.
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

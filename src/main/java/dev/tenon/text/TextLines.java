package dev.tenon.text;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.Arrays;

/**
 * Gives access to a text's lines, which are numbered from 0. As in Markdown, a line ends with LF,
 * CRLF or CR.
 */
public final class TextLines {
  private static final int MAX_LINES = 5_000_000;

  private final String text;
  private int[] starts = new int[256];
  private int count;

  public TextLines(String text, String file) {
    this.text = text;
    int feed = -1;
    int carriage = -1;
    for (int at = 0; at < text.length(); ) {
      if (count == MAX_LINES) {
        throw new InputException(
            ErrorCode.TOO_LARGE,
            file,
            MAX_LINES,
            "this file is over the limit of 5,000,000 lines",
            "split it into smaller plans");
      }
      if (count + 1 == starts.length) {
        starts = Arrays.copyOf(starts, starts.length * 2);
      }
      starts[count++] = at;
      feed = feed < at ? next('\n', at) : feed;
      carriage = carriage < at ? next('\r', at) : carriage;
      at = 1 + (feed == carriage + 1 ? feed : Math.min(feed, carriage));
    }
    starts[count] = text.length();
  }

  private int next(char wanted, int from) {
    int found = text.indexOf(wanted, from);
    return found < 0 ? text.length() : found;
  }

  public String text() {
    return text;
  }

  public int count() {
    return count;
  }

  /** Returns the offset at which a line starts. {@code start(count())} is the end of the text. */
  public int start(int line) {
    return starts[line];
  }

  /** Returns the offset at which a line's text ends, before its line end. */
  public int end(int line) {
    int end = starts[line + 1];
    while (end > starts[line] && (text.charAt(end - 1) == '\n' || text.charAt(end - 1) == '\r')) {
      end--;
    }
    return end;
  }

  public String get(int line) {
    return text.substring(start(line), end(line));
  }

  public String between(int from, int to) {
    return text.substring(start(from), start(to));
  }

  /** Returns the number of the line that contains the character at this offset. */
  public int lineAt(int offset) {
    int found = Arrays.binarySearch(starts, 0, count, offset);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /**
   * Returns the line end to use for text that is added after this line, so that it matches the
   * file.
   */
  public String lineEnd(int line) {
    for (int near = Math.min(line, count - 1); near >= 0; near--) {
      if (end(near) < start(near + 1)) {
        return text.substring(end(near), start(near + 1));
      }
    }
    return "\n";
  }

  /** Returns the line end for a text that is rewritten as a whole: CRLF if it has any, else LF. */
  public static String lineEndOf(String text) {
    return text.contains("\r\n") ? "\r\n" : "\n";
  }
}

package dev.tenon.format;

import dev.tenon.os.InputException;
import java.util.Arrays;

/** A text as numbered lines, from 0, which end as Markdown's do: in LF, CRLF or CR. */
final class Lines {
  private static final int MOST = 5_000_000;

  private final String text;
  private int[] starts = new int[256];
  private int count;

  Lines(String text, String file) {
    this.text = text;
    for (int at = 0; at < text.length(); ) {
      if (count == MOST) {
        throw new InputException(
            "too-large",
            file,
            MOST,
            "this file is over the limit of 5,000,000 lines",
            "split it into smaller plans");
      }
      if (count + 1 == starts.length) {
        starts = Arrays.copyOf(starts, starts.length * 2);
      }
      starts[count++] = at;
      char c;
      do {
        c = text.charAt(at++);
      } while (c != '\n' && c != '\r' && at < text.length());
      if (c == '\r' && at < text.length() && text.charAt(at) == '\n') {
        at++;
      }
    }
    starts[count] = text.length();
  }

  String text() {
    return text;
  }

  int count() {
    return count;
  }

  /** Where a line starts; {@code start(count())} is the end of the text. */
  int start(int line) {
    return starts[line];
  }

  /** Where a line's text ends, before its line end. */
  int end(int line) {
    int end = starts[line + 1];
    while (end > starts[line] && (text.charAt(end - 1) == '\n' || text.charAt(end - 1) == '\r')) {
      end--;
    }
    return end;
  }

  String get(int line) {
    return text.substring(start(line), end(line));
  }

  String between(int from, int to) {
    return text.substring(start(from), start(to));
  }

  /** The line end that text added after this line should have. */
  String lineEnd(int line) {
    for (int near = Math.min(line, count - 1); near >= 0; near--) {
      if (end(near) < start(near + 1)) {
        return text.substring(end(near), start(near + 1));
      }
    }
    return "\n";
  }
}

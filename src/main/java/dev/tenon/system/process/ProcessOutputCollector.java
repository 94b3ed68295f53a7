package dev.tenon.system.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.system.SuspendAwareStopwatch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Collects a child's output with bounded memory and disk use, and hides secrets in it. The start of
 * the output is logged as it arrives, and the end is logged on closing. If the output is very long,
 * the middle is dropped.
 */
final class ProcessOutputCollector implements AutoCloseable {
  private static final int HEAD = 1 << 20;

  private static final int LONGEST_LINE = 64 << 10;
  private static final int LONGEST_EVENT = 2 << 20;

  private final EnvironmentSecrets secrets;
  private final Writer log;
  private final int tail;
  private final StringBuilder recent = new StringBuilder();
  private final SuspendAwareStopwatch silence = new SuspendAwareStopwatch();
  private long total;
  private long logged;
  private long totalAtLastLine;
  private boolean closed;
  private @Nullable IOException failure;

  ProcessOutputCollector(@Nullable Path file, EnvironmentSecrets secrets, int tail) {
    this.tail = tail;
    this.secrets = secrets;
    this.log =
        file == null
            ? Writer.nullWriter()
            : FileOperations.unchecked(
                () ->
                    new OutputStreamWriter(
                        Files.newOutputStream(
                            file, StandardOpenOption.CREATE, StandardOpenOption.APPEND),
                        UTF_8));
  }

  /** Reads the stream to its end, keeping at least its last {@code keep} characters. */
  void drain(InputStream stream, StringBuilder kept, int keep) {
    var pending = new StringBuilder();
    char[] buffer = new char[16 << 10];
    try (Reader reader = new InputStreamReader(stream, UTF_8)) {
      for (int count; (count = reader.read(buffer)) >= 0; ) {
        silence.restart();
        pending.append(buffer, 0, count);
        // Only whole lines are passed on, so that no secret is split before it is recognised.
        int line = count;
        while (line > 0 && buffer[line - 1] != '\n') {
          line--;
        }
        int end = line == 0 ? 0 : pending.length() - count + line;
        if (end == 0 && pending.length() > LONGEST_LINE + secrets.longestLength()) {
          pending = new StringBuilder(secrets.hide(pending.toString()));
          end = Math.max(0, pending.length() - secrets.longestLength());
        }
        accept(pending.substring(0, end), kept, keep);
        pending.delete(0, end);
      }
    } catch (IOException ended) {
      // Ending the child closes the stream, so this is a normal end of the output.
    }
    accept(pending.toString(), kept, keep);
  }

  /** Reads the stream to its end, and logs the text that {@code listener} returns for each line. */
  void readLines(InputStream stream, UnaryOperator<String> listener) {
    var line = new ByteArrayOutputStream();
    byte[] buffer = new byte[16 << 10];
    var nowhere = new StringBuilder();
    try (stream) {
      for (int count; (count = stream.read(buffer)) >= 0; ) {
        silence.restart();
        for (int from = 0, at = 0; at <= count; at++) {
          if (at == count || buffer[at] == '\n') {
            // An overlong line is cut here. It then fails to parse, and is logged as plain text.
            line.write(buffer, from, Math.min(at - from, LONGEST_EVENT - line.size()));
            from = at + 1;
            if (at < count) {
              accept(listener.apply(line.toString(UTF_8).strip()), nowhere, 0);
              line = new ByteArrayOutputStream();
            }
          }
        }
      }
    } catch (IOException ended) {
      // Ending the child closes the stream, so this is a normal end of the output.
    }
    if (line.size() > 0) {
      accept(listener.apply(line.toString(UTF_8).strip()), nowhere, 0);
    }
  }

  Duration silence() {
    return silence.elapsed();
  }

  /** Adds a line from Tenon to the output, in square brackets. */
  void addNote(String line) {
    accept("\n[" + line + "]\n", new StringBuilder(), 0);
  }

  private synchronized void accept(String raw, StringBuilder kept, int keep) {
    if (closed || raw.isEmpty()) {
      return;
    }
    String text = secrets.hide(raw);
    total += text.length();
    append(kept, text, keep);
    append(recent, text, tail);
    if (logged < HEAD) {
      logged += text.length();
      write(text);
    }
  }

  // Old text is deleted before new text is added, or the builder would double its capacity again.
  private static void append(StringBuilder tail, String text, int keep) {
    int length = tail.length() + text.length();
    if (length > keep + keep / 2) {
      int dropped = Math.min(length - keep, tail.length());
      tail.delete(0, dropped).append(text, length - keep - dropped, text.length());
    } else {
      tail.append(text);
    }
  }

  /** What {@link #drain} has kept so far. */
  synchronized String copy(StringBuilder kept) {
    return kept.toString();
  }

  /** Returns the last line that is not blank, if there has been output since the previous call. */
  synchronized Optional<String> takeNewLastLine() {
    if (total == totalAtLastLine) {
      return Optional.empty();
    }
    totalAtLastLine = total;
    return Optional.of(
            Strings.lastLine(recent.substring(Math.max(0, recent.length() - LONGEST_LINE))))
        .filter(line -> !line.isEmpty());
  }

  synchronized String recent() {
    return recent.toString();
  }

  private void write(String text) {
    try {
      log.write(text);
      log.flush();
    } catch (IOException e) {
      failure = e;
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    int rest =
        (int) Math.min(total - logged, Math.min(recent.length(), ShellJob.DEFAULT_KEPT_OUTPUT));
    if (total - logged > rest) {
      write("\n[" + (total - logged - rest) + " characters left out]\n");
    }
    write(recent.substring(recent.length() - rest));
    if (total > 0 && recent.charAt(recent.length() - 1) != '\n') {
      write("\n");
    }
    log.close();
    if (failure != null) {
      throw failure;
    }
  }
}

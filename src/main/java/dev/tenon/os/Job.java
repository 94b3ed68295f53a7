package dev.tenon.os;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shell command to run.
 *
 * @param input its standard input, which is then closed; with input, its standard output is also
 *     kept apart as a reply
 * @param log the file that its output is appended to
 */
public record Job(
    String command,
    Path directory,
    Map<String, String> variables,
    @Nullable String input,
    @Nullable Path log) {
  public static Job of(String command, Path directory) {
    return new Job(command, directory, Map.of(), null, null);
  }

  /**
   * How a job ended.
   *
   * @param output the end of all that it printed
   */
  public record Result(int exit, @Nullable Duration timedOutAfter, String output, String reply) {
    public boolean ok() {
      return exit == 0 && timedOutAfter == null;
    }

    /** The shell's way to say that a program is missing or cannot be executed. */
    public boolean couldNotStart() {
      return timedOutAfter == null && (exit == 126 || exit == 127);
    }

    public String ending() {
      return timedOutAfter == null
          ? "exit " + exit
          : "timed out after " + Durations.format(timedOutAfter);
    }
  }
}

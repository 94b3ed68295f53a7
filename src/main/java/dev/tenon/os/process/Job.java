package dev.tenon.os.process;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shell command to run.
 *
 * @param log the file that its output is appended to
 * @param talk how an agent is spoken to; a job without it has its input closed
 */
public record Job(
    String command,
    Path directory,
    Map<String, String> variables,
    @Nullable Talk talk,
    @Nullable Path log) {
  /**
   * Either {@code input} is sent and standard output kept as the reply, or a dialogue sees to both.
   *
   * @param idle how long the job may print nothing
   */
  public record Talk(String input, @Nullable Dialogue dialogue, @Nullable Duration idle) {}

  /**
   * How a job ended.
   *
   * @param cutShort why Tenon ended it, if a limit did; else ""
   * @param output the end of all that it printed
   */
  public record Result(int exit, String cutShort, String output, String reply) {
    public boolean ok() {
      return exit == 0 && cutShort.isEmpty();
    }

    /** The shell's way to say that a program is missing or cannot be executed. */
    public boolean couldNotStart() {
      return cutShort.isEmpty() && (exit == 126 || exit == 127);
    }

    public String ending() {
      return cutShort.isEmpty() ? "exit " + exit : cutShort;
    }
  }
}

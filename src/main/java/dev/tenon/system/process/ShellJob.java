package dev.tenon.system.process;

import dev.tenon.system.StoredAs;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A shell command to run.
 *
 * @param interaction how to communicate with an agent; without it, the job's standard input is
 *     closed
 * @param log the file that the job's output is appended to
 */
public record ShellJob(
    String command,
    Path directory,
    Map<String, String> variables,
    @Nullable Interaction interaction,
    @Nullable Path log,
    int keptOutput) {
  /** The default number of characters that a job's result keeps from the end of the output. */
  public static final int DEFAULT_KEPT_OUTPUT = 128 << 10;

  public ShellJob(
      String command,
      Path directory,
      Map<String, String> variables,
      @Nullable Interaction interaction,
      @Nullable Path log) {
    this(command, directory, variables, interaction, log, DEFAULT_KEPT_OUTPUT);
  }

  /** Returns a copy of this job with more environment variables. */
  public ShellJob with(Map<String, String> more) {
    var all = new HashMap<>(variables);
    all.putAll(more);
    return new ShellJob(command, directory, all, interaction, log, keptOutput);
  }

  /** Returns a copy of this job whose result keeps this many characters of the output. */
  public ShellJob withKeptOutput(int characters) {
    return new ShellJob(command, directory, variables, interaction, log, characters);
  }

  /**
   * How to communicate with an agent's process. With a {@code dialogue}, the dialogue handles both
   * input and output. Otherwise {@code input} is sent, and the standard output is kept as the
   * reply.
   *
   * @param idle how long the job may print nothing before it is ended
   * @param hasResult tells from the reply so far whether the job has finished and only needs to
   *     exit
   */
  public record Interaction(
      String input,
      @Nullable ProcessDialogue dialogue,
      @Nullable Duration idle,
      Predicate<String> hasResult) {}

  /**
   * How a job ended.
   *
   * @param cutShort which time limit made Tenon end the job, or "" if none did
   * @param output the last part of its standard output and error
   */
  @StoredAs("Result")
  public record Result(int exit, String cutShort, String output, String reply) {

    static final int ENDED = -1;

    /** Whether Tenon ended the job, which therefore has no exit code of its own. */
    public boolean wasEnded() {
      return exit == ENDED;
    }

    public Result withOutput(String text) {
      return new Result(exit, cutShort, text, reply);
    }

    public boolean ok() {
      return exit == 0 && cutShort.isEmpty();
    }

    /** Whether the job ended by itself, with an exit code other than 0. */
    public boolean exitedWithError() {
      return exit != 0 && !wasEnded();
    }

    /** Whether the shell reported that the program is missing or cannot be executed. */
    public boolean couldNotStart() {
      return cutShort.isEmpty() && (exit == 126 || exit == 127);
    }

    public String describeExit() {
      return cutShort.isEmpty() ? "exit " + exit : cutShort;
    }
  }
}

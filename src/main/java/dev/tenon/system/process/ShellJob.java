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
 * @param log the file that its output is appended to
 * @param talk how an agent is spoken to; a job without it has its input closed
 */
public record ShellJob(
    String command,
    Path directory,
    Map<String, String> variables,
    @Nullable Talk talk,
    @Nullable Path log,
    int keptOutput) {
  /** How many characters of the end of its output a job's result usually has. */
  public static final int USUAL_OUTPUT = 128 << 10;

  public ShellJob(
      String command,
      Path directory,
      Map<String, String> variables,
      @Nullable Talk talk,
      @Nullable Path log) {
    this(command, directory, variables, talk, log, USUAL_OUTPUT);
  }

  /** This job with more variables. */
  public ShellJob with(Map<String, String> more) {
    var all = new HashMap<>(variables);
    all.putAll(more);
    return new ShellJob(command, directory, all, talk, log, keptOutput);
  }

  /** This job, with so many characters of its output in the result. */
  public ShellJob keeping(int characters) {
    return new ShellJob(command, directory, variables, talk, log, characters);
  }

  /**
   * Either {@code input} is sent and standard output kept as the reply, or a dialogue sees to both.
   *
   * @param idle how long the job may print nothing
   * @param hasResult tells from the reply so far whether the job has nothing left to do but exit
   */
  public record Talk(
      String input,
      @Nullable ProcessDialogue dialogue,
      @Nullable Duration idle,
      Predicate<String> hasResult) {}

  /**
   * How a job ended.
   *
   * @param cutShort why Tenon ended it, if a limit did; else ""
   * @param output the end of all that it printed
   */
  @StoredAs("Result")
  public record Result(int exit, String cutShort, String output, String reply) {
    /** How the ending of a process that exited by itself begins. */
    public static final String EXIT = "exit ";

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

    /** The shell's way to say that a program is missing or cannot be executed. */
    public boolean couldNotStart() {
      return cutShort.isEmpty() && (exit == 126 || exit == 127);
    }

    public String ending() {
      return cutShort.isEmpty() ? EXIT + exit : cutShort;
    }
  }
}

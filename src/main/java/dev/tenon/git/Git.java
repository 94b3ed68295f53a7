package dev.tenon.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Durations;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.StopException;
import dev.tenon.system.SuspendAwareStopwatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/**
 * Runs the user's installed git, without automatic housekeeping. An instance that is bound to a
 * working tree also disables hooks.
 */
public final class Git {
  private static final List<String> BASE_COMMAND =
      List.of(
          "git",
          "-c",
          "gc.auto=0",
          "-c",
          "maintenance.auto=false",
          "-c",
          // Older versions of git would take `false` for the name of a program to run.
          "core.fsmonitor=",
          "-c",
          "rerere.enabled=false",
          "-c",
          "submodule.recurse=false",
          "-c",
          "core.longpaths=true",
          "-c",
          "core.quotePath=false");
  private static final int WRONG_USAGE = 129;
  private static final int CTRL_C = 130;
  private static final int CTRL_C_ON_WINDOWS = 0xC000013A;
  private static final byte[] NO_BYTES = {};

  private final EnvironmentVariables environment;
  private final Path directory;
  private final List<String> options;
  private final Map<String, String> variables;

  private Git(
      EnvironmentVariables environment,
      Path directory,
      List<String> options,
      Map<String, String> variables) {
    this.environment = environment;
    this.directory = directory;
    this.options = options;
    this.variables = variables;
  }

  /**
   * Returns a git that discovers its repository from {@code directory}. Use it to find or create a
   * repository.
   */
  public static Git from(EnvironmentVariables environment, Path directory) {
    return new Git(
        environment,
        directory,
        List.of(),
        Map.of("LC_ALL", "C", "GIT_OPTIONAL_LOCKS", "0", "GIT_TERMINAL_PROMPT", "0"));
  }

  /**
   * Returns a git that is bound to one working tree, so that it cannot act on an enclosing
   * repository by accident.
   */
  Git boundTo(Path workTree, Path gitFolder) {
    return new Git(
        environment,
        workTree,
        List.of(
            "-c",
            "core.hooksPath=/dev/null",
            // Git streams files above this size, and leaves their lines out of patches.
            "-c",
            "core.bigFileThreshold=" + GitObjects.MAX_TEXT_BYTES,
            "--git-dir=" + gitFolder,
            "--work-tree=" + workTree),
        variables);
  }

  /** Returns a copy that puts more options before the command, such as {@code -c NAME=VALUE}. */
  Git withOptions(List<String> more) {
    return new Git(
        environment, directory, Stream.concat(options.stream(), more.stream()).toList(), variables);
  }

  public Git withVariable(String variable, String value) {
    var added = new HashMap<>(variables);
    added.put(variable, value);
    return new Git(environment, directory, options, added);
  }

  public Git withIndex(Path index) {
    return withVariable("GIT_INDEX_FILE", index.toString());
  }

  /** The output and exit status of one git call. */
  public static final class Result {
    private final int exit;
    private final byte[] output;
    private final String error;

    private Result(int exit, byte[] output, String error) {
      this.exit = exit;
      this.output = output;
      this.error = error;
    }

    public boolean ok() {
      return exit == 0;
    }

    public byte[] bytes() {
      return output;
    }

    /** Returns standard output without its final line end. */
    public String text() {
      String text = new String(output, UTF_8);
      return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
    }

    /** Returns the NUL-separated fields that a call with {@code -z} printed. */
    public List<String> fields() {
      return output.length == 0 ? List.of() : List.of(new String(output, UTF_8).split("\0"));
    }

    public String error() {
      return error;
    }
  }

  /** Runs git, and throws a {@link StopException} if it fails. */
  public Result run(String... arguments) {
    return run(NO_BYTES, arguments);
  }

  public Result run(byte[] input, String... arguments) {
    Result result = tryRun(input, Duration.ofDays(1), arguments);
    if (!result.ok()) {
      throw failure(arguments[0], result);
    }
    return result;
  }

  /** Calls git with NUL-terminated lines on its standard input. */
  public Result run(Collection<String> lines, String... arguments) {
    return run(
        lines.stream().map(line -> line + "\0").collect(joining()).getBytes(UTF_8), arguments);
  }

  /** Runs a query and returns its output. A failure is taken to mean "not found". */
  public Optional<String> find(String... arguments) {
    return Optional.of(tryRun(arguments)).filter(Result::ok).map(Result::text);
  }

  public Result tryRun(String... arguments) {
    return tryRun(NO_BYTES, Duration.ofDays(1), arguments);
  }

  /** Reads git's output as a stream, so that it may be of any length. */
  public interface OutputReader<T> {
    T read(InputStream output) throws IOException;
  }

  /** Like {@link #run}, but the output is not kept in memory. The reader may stop early. */
  public <T> T read(OutputReader<T> reader, String... arguments) {
    var value = new AtomicReference<T>();
    var stoppedEarly = new AtomicBoolean();
    Result result =
        call(
            NO_BYTES,
            Duration.ofDays(1),
            output -> {
              value.set(reader.read(output));
              stoppedEarly.set(output.read() >= 0);
              return NO_BYTES;
            },
            arguments);
    if (!result.ok() && !stoppedEarly.get()) {
      throw failure(arguments[0], result);
    }
    return requireNonNull(value.get());
  }

  /** Returns at most the first {@code bytes} bytes of the output. */
  public String readFirstBytes(int bytes, String... arguments) {
    return read(output -> new String(output.readNBytes(bytes), UTF_8), arguments);
  }

  public Result tryRun(byte[] input, Duration limit, String... arguments) {
    return call(input, limit, InputStream::readAllBytes, arguments);
  }

  private Result call(
      byte[] input, Duration limit, OutputReader<byte[]> reader, String... arguments) {
    var command = new ArrayList<>(BASE_COMMAND);
    command.addAll(options);
    command.addAll(List.of(arguments));
    Process git;
    try {
      git = environment.processBuilder(command, directory, variables).start();
    } catch (IOException e) {
      throw new InputException(
          ErrorCode.NO_GIT,
          "git cannot be started in " + directory + ": " + e.getMessage(),
          "install git (https://git-scm.com), and check that the folder exists");
    }
    BackgroundThreads.writeInputAndClose(git, input);
    var output =
        BackgroundThreads.start(
            () ->
                FileOperations.unchecked(
                    () -> {
                      // Closing the pipe makes git exit if it still has output to write.
                      try (InputStream pipe = git.getInputStream()) {
                        return reader.read(pipe);
                      }
                    }));
    var error =
        BackgroundThreads.start(() -> FileOperations.unchecked(git.getErrorStream()::readAllBytes));
    try {
      if (!SuspendAwareStopwatch.await(limit, git::waitFor)) {
        git.descendants().forEach(ProcessHandle::destroyForcibly);
        git.destroyForcibly();
        return new Result(-1, NO_BYTES, "no answer after " + Durations.format(limit));
      }
    } catch (InterruptedException e) {
      git.destroy();
      Thread.currentThread().interrupt();
      throw InterruptFlag.stopException();
    }
    // Ctrl-C also kills git, and that exit code must not be mistaken for git's answer.
    if (git.exitValue() == CTRL_C || git.exitValue() == CTRL_C_ON_WINDOWS) {
      throw InterruptFlag.stopException();
    }
    // An old git reports an option that it lacks as wrong usage. The version is asked only then,
    // because the extra process would slow down every command.
    if (git.exitValue() == WRONG_USAGE && !arguments[0].equals("--version")) {
      var unused = GitVersionCheck.requireSupported(this);
    }
    return new Result(
        git.exitValue(),
        BackgroundThreads.join(output),
        new String(BackgroundThreads.join(error), UTF_8).strip());
  }

  public static StopException failure(String command, Result result) {
    return result.error().contains("No space left")
        ? new StopException(
            ErrorCode.DISK_FULL,
            "The disk is full: " + result.error(),
            "free some space, then run the same command again")
        : new StopException(
            ErrorCode.GIT,
            "git " + command + " failed: " + result.error(),
            "fix that, then run the same command again");
  }
}

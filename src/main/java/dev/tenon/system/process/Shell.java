package dev.tenon.system.process;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Durations;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.system.SuspendAwareStopwatch;
import dev.tenon.system.WindowsPrograms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs with {@code sh -c}. However a job ends, all processes that it started are ended too.
 */
public final class Shell {
  private static final int LONGEST_REPLY = 1 << 20;
  private static final Duration AFTER_RESULT = Duration.ofSeconds(10);

  private final EnvironmentVariables environment;
  private final InterruptFlag interruption;
  private final Path jobsFolder;
  private final Duration timeout;
  private final String wrap;
  private final EnvironmentSecrets secrets;
  private final Optional<Path> setsid;
  private final @Nullable Confinement confinement;
  private final Confinement.Use use;

  /**
   * Creates a shell with a time limit for each job.
   *
   * @param jobsFolder the folder where running jobs are recorded, for {@link #endOrphans}
   * @param wrap a command to put in front of {@code sh -c}, or ""
   */
  public Shell(
      EnvironmentVariables environment,
      InterruptFlag interruption,
      Path jobsFolder,
      Duration timeout,
      String wrap) {
    this.environment = environment;
    this.interruption = interruption;
    this.jobsFolder = jobsFolder;
    this.timeout = timeout;
    this.wrap = wrap;
    this.secrets = environment.secrets();
    this.setsid = WindowsPrograms.IS_WINDOWS ? Optional.empty() : environment.findProgram("setsid");
    this.confinement = null;
    this.use = Confinement.Use.of(Confinement.Purpose.WORK);
  }

  // A copy keeps the first shell's setsid. That program runs outside the sandbox, and the copy's
  // PATH may lead into a worktree.
  private Shell(
      Shell original,
      EnvironmentVariables environment,
      String wrap,
      @Nullable Confinement confinement,
      Confinement.Use use) {
    this.environment = environment;
    this.interruption = original.interruption;
    this.jobsFolder = original.jobsFolder;
    this.timeout = original.timeout;
    this.wrap = wrap;
    this.secrets = environment.secrets();
    this.setsid = original.setsid;
    this.confinement = confinement;
    this.use = use;
  }

  public Duration timeout() {
    return timeout;
  }

  /** Returns a copy of this shell with these environment variables added or replaced. */
  public Shell with(Map<String, String> variables) {
    return variables.isEmpty()
        ? this
        : new Shell(this, environment.with(variables), wrap, confinement, use);
  }

  public Shell withoutWrapper() {
    return new Shell(this, environment, "", confinement, use);
  }

  /** Returns a copy whose jobs run with these limits, or with none if they are null. */
  public Shell withConfinement(@Nullable Confinement limits) {
    return new Shell(this, environment, wrap, limits, use);
  }

  /** Returns a copy whose jobs get the limits for this use, if the shell confines them. */
  public Shell usedFor(Confinement.Use newUse) {
    return new Shell(this, environment, wrap, confinement, newUse);
  }

  /** Whether jobs run in a sandbox inside which they cannot start another. */
  public boolean forbidsOwnSandbox() {
    return confinement != null && !confinement.allowsNesting();
  }

  /**
   * Returns a shell command that runs a program. The arguments are quoted, so the shell does not
   * interpret them.
   */
  public String command(String program, List<String> arguments) {
    return environment.shellArguments(program, arguments).stream()
        .map(SafeNames::shellQuote)
        .collect(joining(" ", "exec ", ""));
  }

  public ShellJob.Result run(ShellJob job) {
    return run(job, line -> {});
  }

  /** Runs a job, and reports the last line of its output a few times a second if it has changed. */
  public ShellJob.Result run(ShellJob job, Consumer<String> onLastLine) {
    interruption.beforeLongWork();
    return interruption.guard(
        () -> {
          interruption.throwIfRequested();
          var tree = new ProcessTree(environment, "TENON_JOB_" + Hashes.random(16));
          Path entry = recordFile(tree);
          try (var output = new ProcessOutputCollector(job.log(), secrets, job.keptOutput())) {
            return await(job, startAndRecord(job, tree, entry), tree, output, onLastLine);
          } catch (IOException e) {
            tree.end();
            throw new UncheckedIOException(e);
          } finally {
            FileOperations.delete(entry);
          }
        });
  }

  /** Starts a job that runs, with no time limit, until it is closed. */
  public BackgroundProcess startInBackground(ShellJob job) {
    interruption.beforeLongWork();
    interruption.throwIfRequested();
    var tree = new ProcessTree(environment, "TENON_JOB_" + Hashes.random(16));
    Path entry = recordFile(tree);
    var output = new ProcessOutputCollector(job.log(), secrets, job.keptOutput());
    return new BackgroundProcess(
        () -> startAndRecord(job, tree, entry),
        tree,
        output,
        entry,
        interruption,
        exit -> explain(exit, output));
  }

  public InterruptFlag interruption() {
    return interruption;
  }

  /** Ends the jobs of Tenon processes that were killed. */
  public void endOrphans() {
    for (Path entry : FileOperations.list(jobsFolder)) {
      List<Json> notes =
          FileOperations.read(entry)
              .orElse("")
              .lines()
              .flatMap(line -> Json.parse(line).stream())
              .toList();
      if (!notes.isEmpty() && ProcessId.from(notes.get(0).object("owner")).find().isEmpty()) {
        var tree = new ProcessTree(environment, entry.getFileName().toString());
        notes.stream()
            .skip(1)
            .forEach(child -> ProcessId.from(child).find().ifPresent(tree::addRoot));
        tree.end();
        FileOperations.delete(entry);
      }
    }
  }

  private Path recordFile(ProcessTree tree) {
    return FileOperations.createFolder(jobsFolder).resolve(tree.markerVariable());
  }

  private Process startAndRecord(ShellJob job, ProcessTree tree, Path entry) throws IOException {
    ProcessBuilder builder = processBuilder(job, tree);
    Json note = Json.withFormatVersion().put("owner", ProcessId.of(ProcessHandle.current()).json());
    Files.writeString(entry, note + "\n");
    Process child = builder.start();
    tree.addRoot(child.toHandle());
    Files.writeString(
        entry, ProcessId.of(child.toHandle()).json() + "\n", StandardOpenOption.APPEND);
    return child;
  }

  private ProcessBuilder processBuilder(ShellJob job, ProcessTree tree) {
    var command = new ArrayList<String>();
    if (!wrap.isEmpty()) {
      command.addAll(List.of("sh", "-c", wrap.strip() + " \"$@\"", "sh"));
    }
    command.addAll(List.of("sh", "-c", job.command()));
    var variables = new HashMap<>(job.variables());
    variables.put(tree.markerVariable(), "1");
    ProcessBuilder builder = environment.processBuilder(command, job.directory(), variables);
    var whole = new ArrayList<String>();
    // In its own session a job cannot read the terminal, and gets no Ctrl-C
    // directly: Tenon ends it.
    setsid.ifPresent(program -> whole.add(program.toString()));
    if (confinement != null) {
      whole.addAll(confinement.prefix(job, use, builder.environment()));
    }
    whole.addAll(builder.command());
    return builder.command(whole).redirectErrorStream(job.interaction() == null);
  }

  private void explain(int exit, ProcessOutputCollector output) {
    if (confinement != null) {
      confinement.explain(exit, output.recent(), use).ifPresent(output::addNote);
    }
  }

  private ShellJob.Result await(
      ShellJob job,
      Process child,
      ProcessTree tree,
      ProcessOutputCollector output,
      Consumer<String> onLastLine) {
    var processInput = new ProcessInput(child);
    var reply = new StringBuilder();
    CountDownLatch drained = connect(job.interaction(), child, processInput, output, reply);
    Duration idle = job.interaction() == null ? null : job.interaction().idle();
    String cutShort = "";
    boolean exited = false;
    try {
      var watch = new SuspendAwareStopwatch();
      for (int tick = 1;
          !exited
              && cutShort.isEmpty()
              && !processInput.isTerminationRequested()
              && !interruption.isRequested();
          tick++) {
        exited = child.waitFor(50, TimeUnit.MILLISECONDS);
        if (tick % 5 == 0) {
          output.takeNewLastLine().ifPresent(onLastLine);
        }
        if (!exited && watch.hasPassed(timeout)) {
          cutShort = "timed out after " + Durations.format(timeout);
        } else if (!exited && idle != null && output.silence().compareTo(idle) > 0) {
          cutShort = "ended after " + Durations.format(idle) + " of silence";
        } else if (tick % 20 == 0) {
          tree.recordDescendants();
          if (!exited && isIdleAfterResult(job.interaction(), output, reply)) {
            output.addNote(
                "The program reported its result but did not exit, so Tenon stopped it.");
            processInput.terminate();
          }
        }
      }
      tree.end();
      processInput.endInput();
      // The wait is limited, because a process that escaped the tree may never close the pipes.
      var unused = SuspendAwareStopwatch.await(Duration.ofSeconds(5), drained::await);
    } catch (InterruptedException e) {
      tree.end();
      Thread.currentThread().interrupt();
      throw InterruptFlag.stopException();
    }
    int exit = exited ? child.exitValue() : ShellJob.Result.ENDED;
    if (exit == 130) {
      // Ctrl-C may have reached the child before it reached Tenon.
      InterruptFlag.sleep(200);
    }
    interruption.throwIfRequested();
    explain(exit, output);
    return new ShellJob.Result(
        exit, cutShort, Strings.printable(output.recent()), output.copy(reply));
  }

  /**
   * Whether an agent has printed its result and has been silent for some time since, without
   * exiting.
   */
  private static boolean isIdleAfterResult(
      ShellJob.@Nullable Interaction talk, ProcessOutputCollector output, StringBuilder reply) {
    return talk != null
        && output.silence().compareTo(AFTER_RESULT) >= 0
        && talk.hasResult().test(output.copy(reply));
  }

  /**
   * Writes the child's input, and starts to read its standard output and error. The returned latch
   * opens when both have ended.
   */
  private static CountDownLatch connect(
      ShellJob.@Nullable Interaction talk,
      Process child,
      ProcessInput processInput,
      ProcessOutputCollector output,
      StringBuilder reply) {
    ProcessDialogue dialogue = talk == null ? null : talk.dialogue();
    Runnable standardOutput;
    if (dialogue == null) {
      processInput.send(talk == null ? "" : talk.input());
      processInput.endInput();
      standardOutput =
          () -> output.drain(child.getInputStream(), reply, talk == null ? 0 : LONGEST_REPLY);
    } else {
      dialogue.begin(processInput);
      standardOutput =
          () ->
              output.readLines(child.getInputStream(), line -> dialogue.onLine(line, processInput));
    }
    Runnable standardError =
        dialogue == null
            ? () -> output.drain(child.getErrorStream(), new StringBuilder(), 0)
            : () -> output.readLines(child.getErrorStream(), dialogue::onErrorLine);
    var drained = new CountDownLatch(2);
    for (Runnable reader : List.of(standardOutput, standardError)) {
      BackgroundThreads.detach(
          () -> {
            reader.run();
            drained.countDown();
          });
    }
    return drained;
  }
}

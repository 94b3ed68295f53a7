package dev.tenon.board;

import static java.util.Objects.requireNonNull;

import dev.tenon.model.TaskStatus;
import dev.tenon.pipeline.TenonCommandRunner;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Runs and tracks the commands that the board starts. A long command gets its own thread, because
 * it may take hours, and it can be stopped without the others.
 */
final class BoardJobs {
  private static final int MAX_TEXT_LENGTH = 6000;
  private static final int EXIT_FAILED = 1;
  private static final int EXIT_WAITING = 3;
  private static final int EXIT_STOPPED = 4;
  private static final int QUEUE_POLL_MILLIS = 300;

  private final TenonCommandRunner commands;
  private final Predicate<BoardJob> needsPerson;
  private final InterruptFlag interruption = new InterruptFlag();
  private final AtomicInteger changeCount = new AtomicInteger();
  private final List<BoardJob> jobs = new CopyOnWriteArrayList<>();

  /** A finished command's exit code, and the text that it would have printed in a terminal. */
  record CommandResult(int exit, String text) {
    TaskStatus displayStatus() {
      return exit == 0
          ? TaskStatus.DONE
          : exit == EXIT_STOPPED ? TaskStatus.BLOCKED : TaskStatus.FAILED;
    }
  }

  /**
   * A command to run in the background.
   *
   * @param flow the id of the flow that it carries on, or "" if it starts one
   */
  record Command(List<String> arguments, String input, String flow) {
    Command(List<String> arguments) {
      this(arguments, "", "");
    }
  }

  /**
   * A job's place in the queue.
   *
   * @param hasCome the job waits until this is true
   * @param command what to run then, or empty if nothing is left to do
   */
  record Turn(BooleanSupplier hasCome, Supplier<Optional<Command>> command) {}

  /** {@code needsPerson} tells whether a job that has fallen short only waits for a person. */
  BoardJobs(TenonCommandRunner commands, Predicate<BoardJob> needsPerson) {
    this.needsPerson = needsPerson;
    this.commands = commands;
  }

  /** Runs a short command on the caller's thread. */
  CommandResult run(List<String> arguments) {
    return run(arguments, "", line -> {}, interruption, flow -> {});
  }

  private CommandResult run(
      List<String> arguments,
      String input,
      Consumer<String> progress,
      InterruptFlag stop,
      Consumer<String> onFlow) {
    var errors = new AtomicReference<>("");
    TenonCommandRunner.Result result =
        commands.run(
            arguments,
            input,
            line -> {
              errors.updateAndGet(text -> Strings.tail(text + line + "\n", MAX_TEXT_LENGTH));
              progress.accept(line);
            },
            stop,
            onFlow);
    return new CommandResult(
        result.exit(),
        Strings.tail(
                result.output().isBlank()
                    ? requireNonNull(errors.get())
                        .replaceFirst("(?ms)\\A.*^(?=error: |stopped: )", "")
                    : result.output(),
                MAX_TEXT_LENGTH)
            .replaceFirst("\\A\\s*\\n", "")
            .stripTrailing());
  }

  void start(BoardJobSubject subject, Command command) {
    start(subject, command, new Turn(() -> true, () -> Optional.of(command)));
  }

  /**
   * Starts a command in the background, unless the same one is running. The second reply of a
   * double click could otherwise answer the flow's next question, which nobody has read.
   */
  synchronized void start(BoardJobSubject subject, Command command, Turn turn) {
    if (jobs.stream().anyMatch(old -> !old.hasEnded() && old.arguments.equals(command.arguments))) {
      return;
    }
    var job = new BoardJob(subject, command.arguments, interruption.newChild());
    job.flow = command.flow;
    jobs.add(job);
    changeCount.incrementAndGet();
    BackgroundThreads.detach(
        () -> {
          CommandResult result = runJob(job, turn);
          if (result.exit() == EXIT_WAITING) {
            // The page shows the flow's question in the job's place.
            jobs.remove(job);
          }
          job.result.complete(result);
          changeCount.incrementAndGet();
        });
  }

  /** Never throws, because a job without a result would keep {@link #interrupt} waiting forever. */
  private CommandResult runJob(BoardJob job, Turn turn) {
    Consumer<String> progress =
        line -> {
          job.progress = line;
          changeCount.incrementAndGet();
        };
    try {
      if (!turn.hasCome.getAsBoolean()) {
        progress.accept("Waiting for the other work on this plan to end.");
        do {
          job.interruption.sleepUnlessRequested(Duration.ofMillis(QUEUE_POLL_MILLIS));
        } while (!turn.hasCome.getAsBoolean());
        progress.accept("");
      }
      Command command = turn.command.get().orElse(null);
      if (command == null) {
        jobs.remove(job);
        return new CommandResult(0, "");
      }
      job.flow = command.flow;
      CommandResult result =
          run(
              command.arguments,
              command.input,
              progress,
              job.interruption,
              flow -> job.flow = flow);
      job.needsPerson = result.exit == EXIT_FAILED && needsPerson.test(job);
      return result;
    } catch (TenonException e) {
      return new CommandResult(
          EXIT_STOPPED, job.interruption.isRequested() ? "It had not started." : e.explanation());
    } catch (RuntimeException | Error e) {
      return new CommandResult(
          EXIT_FAILED,
          "error: the command crashed: " + e + "\nRun it in a terminal with --debug to see where.");
    }
  }

  /** Interrupts one job as Ctrl-C would. */
  void stop(String id) {
    jobs.stream()
        .filter(job -> job.id.equals(id))
        .forEach(
            job -> {
              var unused = job.interruption.request();
            });
    changeCount.incrementAndGet();
  }

  void dismiss(String id) {
    jobs.removeIf(job -> job.id.equals(id) && job.hasEnded());
    changeCount.incrementAndGet();
  }

  int changeCount() {
    return changeCount.get();
  }

  /** Returns the jobs that are running, and those that have ended and are not dismissed. */
  List<BoardJob> all() {
    return List.copyOf(jobs);
  }

  /** Interrupts all jobs as Ctrl-C would, and waits until they have ended. */
  void interrupt() {
    var unused = interruption.request();
    jobs.forEach(job -> job.result.join());
  }
}

package dev.tenon.board;

import static java.util.Objects.requireNonNull;

import dev.tenon.board.view.PageFrameView;
import dev.tenon.model.TaskStatus;
import dev.tenon.pipeline.TenonCommandRunner;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Hashes;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/**
 * Runs and tracks the commands that the board starts. A long command gets its own thread, because
 * it may take hours.
 */
final class BoardJobs {
  private static final int MAX_TEXT_LENGTH = 6000;
  private static final int EXIT_FAILED = 1;
  private static final int EXIT_WAITING = 3;
  private static final int EXIT_STOPPED = 4;

  private final TenonCommandRunner commands;
  private final InterruptFlag interruption = new InterruptFlag();
  private final AtomicInteger changeCount = new AtomicInteger();
  private final List<Job> jobs = new CopyOnWriteArrayList<>();

  /** A finished command's exit code, and the text that it would have printed in a terminal. */
  record CommandResult(int exit, String text) {
    TaskStatus displayStatus() {
      return exit == 0
          ? TaskStatus.DONE
          : exit == EXIT_STOPPED ? TaskStatus.BLOCKED : TaskStatus.FAILED;
    }
  }

  private static final class Job {
    private final String id = Hashes.random(8);
    private final String label;
    private final CompletableFuture<CommandResult> ending = new CompletableFuture<>();
    private volatile String progress = "";

    private Job(String label) {
      this.label = label;
    }
  }

  BoardJobs(TenonCommandRunner commands) {
    this.commands = commands;
  }

  /** Runs a command on the caller's thread. */
  CommandResult run(List<String> arguments, String input, Consumer<String> progress) {
    var errors = new AtomicReference<>("");
    TenonCommandRunner.Result result =
        commands.run(
            arguments,
            input,
            line -> {
              errors.updateAndGet(text -> Strings.tail(text + line + "\n", MAX_TEXT_LENGTH));
              progress.accept(line);
            },
            interruption);
    return new CommandResult(
        result.exit(),
        Strings.tail(
                result.output().isBlank()
                    ? requireNonNull(errors.get())
                        .replaceFirst("(?ms)\\A.*^(?=error: |stopped: )", "")
                    : result.output(),
                MAX_TEXT_LENGTH)
            .strip());
  }

  /** Starts a command in the background. {@code label} is the name of its workflow. */
  void start(String label, List<String> arguments, String input) {
    var job = new Job(label);
    // A failed job stays visible until the user dismisses it or starts the same workflow again.
    jobs.removeIf(
        old -> old.ending.isDone() && (old.ending.join().exit() == 0 || old.label.equals(label)));
    jobs.add(job);
    changeCount.incrementAndGet();
    BackgroundThreads.detach(
        () -> {
          CommandResult ending = runJob(job, arguments, input);
          job.ending.complete(ending);
          if (ending.exit() == EXIT_WAITING) {
            jobs.remove(job);
          }
          changeCount.incrementAndGet();
        });
  }

  /**
   * Never throws, because a job without an ending would keep {@link #interrupt} waiting forever.
   */
  private CommandResult runJob(Job job, List<String> arguments, String input) {
    try {
      return run(
          arguments,
          input,
          line -> {
            job.progress = line;
            changeCount.incrementAndGet();
          });
    } catch (RuntimeException | Error e) {
      return new CommandResult(
          EXIT_FAILED,
          "error: the command crashed: "
              + e
              + "\nGive it in a terminal with --debug to see where.");
    }
  }

  void dismiss(String id) {
    jobs.removeIf(job -> job.id.equals(id) && job.ending.isDone());
    changeCount.incrementAndGet();
  }

  int changeCount() {
    return changeCount.get();
  }

  List<PageFrameView.Notice> notices() {
    return jobs.stream()
        .map(
            job ->
                job.ending.isDone()
                    ? new PageFrameView.Notice(
                        job.id,
                        job.label,
                        job.ending.join().displayStatus(),
                        job.ending.join().text())
                    : new PageFrameView.Notice(job.id, job.label, TaskStatus.DOING, job.progress))
        .toList();
  }

  /** Interrupts all jobs as Ctrl-C would, and waits until they have ended. */
  void interrupt() {
    var unused = interruption.request();
    jobs.forEach(job -> job.ending.join());
  }
}

package dev.tenon.board;

import static java.util.Objects.requireNonNull;

import dev.tenon.board.view.PageFrame;
import dev.tenon.model.TaskStatus;
import dev.tenon.pipeline.CommandRunner;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Hashes;
import dev.tenon.system.Interruption;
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
  private static final int LONGEST_TEXT = 6000;
  private static final int WAITING = 3;
  private static final int STOPPED = 4;

  private final CommandRunner commands;
  private final Interruption interruption = new Interruption();
  private final AtomicInteger changes = new AtomicInteger();
  private final List<Job> jobs = new CopyOnWriteArrayList<>();

  /** A finished command's exit code, and the text that it would have printed in a terminal. */
  record Ending(int exit, String text) {
    TaskStatus tone() {
      return exit == 0 ? TaskStatus.DONE : exit == STOPPED ? TaskStatus.BLOCKED : TaskStatus.FAILED;
    }
  }

  private static final class Job {
    private final String id = Hashes.random(8);
    private final String label;
    private final CompletableFuture<Ending> ending = new CompletableFuture<>();
    private volatile String progress = "";

    private Job(String label) {
      this.label = label;
    }
  }

  BoardJobs(CommandRunner commands) {
    this.commands = commands;
  }

  /** Runs a command on the caller's thread. */
  Ending run(List<String> arguments, String input, Consumer<String> progress) {
    var errors = new AtomicReference<>("");
    CommandRunner.Result result =
        commands.run(
            arguments,
            input,
            line -> {
              errors.updateAndGet(text -> Strings.tail(text + line + "\n", LONGEST_TEXT));
              progress.accept(line);
            },
            interruption);
    return new Ending(
        result.exit(),
        Strings.tail(
                result.output().isBlank()
                    ? requireNonNull(errors.get())
                        .replaceFirst("(?ms)\\A.*^(?=error: |stopped: )", "")
                    : result.output(),
                LONGEST_TEXT)
            .strip());
  }

  /** Starts a command in the background. {@code label} is the name of its workflow. */
  void start(String label, List<String> arguments, String input) {
    var job = new Job(label);
    // A failed job stays visible until the user dismisses it or starts the same workflow again.
    jobs.removeIf(
        old -> old.ending.isDone() && (old.ending.join().exit() == 0 || old.label.equals(label)));
    jobs.add(job);
    changes.incrementAndGet();
    BackgroundThreads.detach(
        () -> {
          Ending ending =
              run(
                  arguments,
                  input,
                  line -> {
                    job.progress = line;
                    changes.incrementAndGet();
                  });
          job.ending.complete(ending);
          if (ending.exit() == WAITING) {
            jobs.remove(job);
          }
          changes.incrementAndGet();
        });
  }

  void dismiss(String id) {
    jobs.removeIf(job -> job.id.equals(id) && job.ending.isDone());
    changes.incrementAndGet();
  }

  int changes() {
    return changes.get();
  }

  List<PageFrame.Notice> notices() {
    return jobs.stream()
        .map(
            job ->
                job.ending.isDone()
                    ? new PageFrame.Notice(
                        job.id, job.label, job.ending.join().tone(), job.ending.join().text())
                    : new PageFrame.Notice(job.id, job.label, TaskStatus.DOING, job.progress))
        .toList();
  }

  /** Interrupts all jobs as Ctrl-C would, and waits until they have ended. */
  void interrupt() {
    var unused = interruption.request();
    jobs.forEach(job -> job.ending.join());
  }
}

package dev.tenon.board;

import dev.tenon.system.Hashes;
import dev.tenon.system.InterruptFlag;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A command that the board runs in the background. */
final class BoardJob {
  final String id = Hashes.random(8);
  final BoardJobSubject subject;
  final List<String> arguments;
  final InterruptFlag interruption;
  final CompletableFuture<BoardJobs.CommandResult> result = new CompletableFuture<>();

  /** The id of the flow that the command runs, or "" while that is not known. */
  volatile String flow = "";

  /** The last line of progress that the command has printed. */
  volatile String progress = "";

  /**
   * Whether the command has ended only because a task needs an answer or an action from a person.
   */
  volatile boolean needsPerson;

  BoardJob(BoardJobSubject subject, List<String> arguments, InterruptFlag interruption) {
    this.subject = subject;
    this.arguments = arguments;
    this.interruption = interruption;
  }

  boolean hasEnded() {
    return result.isDone();
  }
}

package dev.tenon.delivery.feedback;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.delivery.feedback.FeedbackOutcome.State;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.EnumNames;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Looks up and records the outcome of each feedback item. A task lists the keys of its items in its
 * {@code source} field, so those outcomes are committed and reach every clone. An outcome that
 * needs no task, such as declining an item, is stored only in this clone.
 */
final class FeedbackOutcomeStore {
  /**
   * The reason of a task that was cancelled because its thread was resolved or its check is out of
   * date. It is read back from the user's plan, so do not reword it.
   */
  static final String NO_LONGER_OPEN = "its feedback is no longer open";

  private final TargetFeature scope;
  private final Path file;
  private final BoardCommentStore board;

  FeedbackOutcomeStore(TargetFeature scope) {
    this.scope = scope;
    this.file = scope.project().planRecordsFolder(scope.id()).resolve("feedback.json");
    this.board = new BoardCommentStore(scope.project(), scope.id());
  }

  /** Returns the {@code source} field of a task for these items. */
  static String sourceOf(List<FeedbackItem> items) {
    return Task.FEEDBACK_SOURCE
        + items.stream().flatMap(item -> item.keys().stream()).collect(joining(" "));
  }

  /** Returns the keys of the feedback that a task was added for. Most tasks have none. */
  static List<String> keysOf(Task task) {
    return task.get(TaskField.SOURCE)
        .filter(source -> source.startsWith(Task.FEEDBACK_SOURCE))
        .map(source -> List.of(source.substring(Task.FEEDBACK_SOURCE.length()).split(" +")))
        .orElse(List.of());
  }

  /**
   * The text is part of the key, so a comment that is edited while a question waits counts as a new
   * one.
   */
  static String keyOf(BoardComment comment) {
    return FeedbackItem.Kind.BOARD.key(comment.id(), comment.text());
  }

  /** Returns the board's comments that were sent and are not handled. */
  List<BoardComment> boardComments() {
    return board.list().stream()
        .filter(
            comment ->
                comment.state() == BoardComment.State.SENT
                    || comment.state() == BoardComment.State.DECLINED)
        .toList();
  }

  long draftCount() {
    return board.list().stream()
        .filter(comment -> comment.state() == BoardComment.State.DRAFT)
        .count();
  }

  /** Reads the current outcomes by key. A key that is missing is new. */
  Map<String, FeedbackOutcome> outcomes() {
    var outcomes = new HashMap<String, FeedbackOutcome>();
    Json decisions = decisions();
    for (String key : decisions.names()) {
      Json decision = decisions.object(key);
      outcomes.put(
          key,
          FeedbackOutcome.of(
              EnumNames.parse(State.class, decision.string("state")).orElse(State.NEW),
              decision.string("text")));
    }
    List<Task> tasks =
        scope.plan().tasks().stream().filter(task -> !keysOf(task).isEmpty()).toList();
    if (!tasks.isEmpty()) {
      var history = new TaskLandingHistory(scope.project().repository(), scope.id());
      PlanWithRunStatus progress = PlanWithRunStatus.of(scope.file());
      for (Task task : tasks) {
        for (String key : keysOf(task)) {
          if (task.status() == TaskStatus.DONE) {
            String commit = history.lastMark(task).map(TaskLandingHistory.Mark::commit).orElse("");
            outcomes.put(
                key,
                new FeedbackOutcome(
                    State.FIXED,
                    task.id(),
                    commit,
                    (commit.isEmpty() ? "Done: " : "Done in " + commit + ": ")
                        + task.title().replaceFirst("\\.?$", ".")));
          } else if (task.status().isClosed()) {
            // If a resolved thread is opened again, its comments are new, since nobody declined
            // them.
            boolean wasResolved = task.get(TaskField.REASON).equals(Optional.of(NO_LONGER_OPEN));
            outcomes.putIfAbsent(
                key, FeedbackOutcome.of(wasResolved ? State.NEW : State.DECLINED, ""));
          } else {
            outcomes.put(
                key,
                new FeedbackOutcome(State.OPEN, task.id(), "", progress.reason(task).orElse("")));
          }
        }
      }
    }
    return outcomes;
  }

  /** Returns the items with their current outcomes. */
  List<FeedbackItem> withOutcomes(List<FeedbackItem> items) {
    Map<String, FeedbackOutcome> outcomes = outcomes();
    return items.stream()
        .map(item -> item.with(outcomes.getOrDefault(item.keys().get(0), FeedbackOutcome.NEW)))
        .toList();
  }

  /** Records a decision that needs no task. */
  void record(FeedbackItem item, State state, String text) {
    ProcessLock.run(
        scope.project().writeLock(),
        () -> {
          Json decisions = decisions();
          item.keys()
              .forEach(
                  key ->
                      decisions.put(
                          key,
                          new Json()
                              .put("state", EnumNames.lowerCaseName(state))
                              .put("text", text)));
          FileOperations.write(
              file, Json.withFormatVersion().put("decisions", decisions).toString());
        });
  }

  /** Copies the outcomes to the board's comments, where their author sees them. */
  void updateBoard() {
    Map<String, FeedbackOutcome> outcomes = outcomes();
    for (BoardComment comment : boardComments()) {
      FeedbackOutcome outcome = outcomes.getOrDefault(keyOf(comment), FeedbackOutcome.NEW);
      BoardComment.State state =
          outcome.isOpen()
              ? BoardComment.State.SENT
              : outcome.state() == State.DECLINED
                  ? BoardComment.State.DECLINED
                  : BoardComment.State.HANDLED;
      var shown =
          new BoardComment.Outcome(
              outcome.task(),
              outcome.commit(),
              outcome.state() == State.ANSWERED ? outcome.text() : "");
      if (state != comment.state() || !shown.equals(comment.outcome())) {
        board.setOutcome(comment.id(), state, shown);
      }
    }
  }

  private Json decisions() {
    return Json.load(file).orElseGet(Json::new).object("decisions");
  }
}

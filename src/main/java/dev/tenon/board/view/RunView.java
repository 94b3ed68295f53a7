package dev.tenon.board.view;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.CostSummary;
import dev.tenon.attempt.CurrentAttemptActivity;
import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The data for the Run page: the tasks that need the user, every task with what is happening to it,
 * and the timeline.
 *
 * @param hidden how many tasks of a large plan are left out
 */
public record RunView(
    TimelineView timeline, List<StuckTask> stuck, List<TaskRow> tasks, int hidden) {
  private static final int MAX_TASKS = 300;

  /** A task whose last attempt has failed, or needs a person. */
  public record StuckTask(TaskCard card, Attempt attempt) {
    /** Whether its agent has asked for something, which an answer can give it. */
    public boolean asks() {
      return attempt.state() == Attempt.State.BLOCKED && !card.task().isManual();
    }

    public String reason() {
      return asks() ? card.reason().replaceFirst("^needs a person: ", "") : card.reason();
    }

    public String output() {
      return Strings.printable(attempt.ending().output()).strip();
    }
  }

  /**
   * One line of the task list.
   *
   * @param state what is happening to the task, or what it waits for
   * @param action its agent's latest action, or ""
   * @param request the text that builds it, if it is a feature that can start; otherwise ""
   */
  public record TaskRow(
      TaskCard card,
      @Nullable Attempt attempt,
      String state,
      String action,
      String spent,
      String request) {}

  public static RunView of(PlanFile file, boolean whole) {
    PlanWithRunStatus progress = PlanWithRunStatus.of(file);
    Plan plan = progress.plan();
    AttemptStore attempts = AttemptStore.of(file, plan);
    CostSummary costs = CostSummary.of(file, plan);
    var stuck = new ArrayList<StuckTask>();
    var rows = new ArrayList<TaskRow>();
    for (Task task : plan.tasks()) {
      Attempt attempt = progress.attempts().get(task.id());
      if (!whole && rows.size() >= MAX_TASKS && (attempt == null || task.status().isClosed())) {
        continue;
      }
      TaskCard card = TaskCard.of(file, progress, task);
      if (attempt != null
          && (task.status() == TaskStatus.FAILED || task.status() == TaskStatus.BLOCKED)) {
        stuck.add(new StuckTask(card, attempt));
      }
      Optional<CurrentAttemptActivity> activity =
          Optional.ofNullable(attempt).flatMap(attempts::activity);
      boolean canBuild =
          file.isList()
              && card.unmet().isEmpty()
              && (task.status() == TaskStatus.TODO || task.status() == TaskStatus.DOING);
      rows.add(
          new TaskRow(
              card,
              attempt,
              activity
                  .map(now -> describeStage(now.stage()))
                  .orElseGet(() -> describeIdle(card, attempt)),
              activity.map(CurrentAttemptActivity::action).orElse(""),
              costs.of(task).map(CostSummary.Cost::toString).orElse(""),
              canBuild ? file.feature() + "/" + task.id() : ""));
    }
    return new RunView(
        TimelineView.of(file, whole), stuck, rows, plan.tasks().size() - rows.size());
  }

  private static String describeStage(String stage) {
    return switch (stage) {
      case "preparing" -> "Preparing its worktree";
      case "queued" -> "Waiting to be checked and committed";
      case "checking" -> "Running its checks and the gates";
      default -> "Working";
    };
  }

  private static String describeIdle(TaskCard card, @Nullable Attempt attempt) {
    TaskStatus status = card.task().status();
    if (attempt != null && attempt.state() == Attempt.State.LANDED && status == TaskStatus.DONE) {
      return "Landed as " + CommitIdAbbreviator.forDisplay(attempt.ending().commit());
    }
    if (attempt != null && attempt.state() == Attempt.State.HOSTED && status == TaskStatus.DOING) {
      return "Handed to the coding agent that started the run";
    }
    if (!card.unmet().isEmpty() && attempt == null) {
      return "Waits for " + Strings.list(card.unmet());
    }
    return card.reason().isEmpty() && status == TaskStatus.TODO
        ? "Ready to start"
        : Strings.head(card.reason(), 200);
  }
}

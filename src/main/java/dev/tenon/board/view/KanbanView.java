package dev.tenon.board.view;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A plan's tasks as cards, in a column for each status. */
public record KanbanView(
    PlanHeaderView heading,
    Filter filter,
    Map<TaskField, List<String>> choices,
    List<Column> columns) {
  private static final int PAGE = 50;
  private static final List<TaskField> FILTERED =
      List.of(TaskField.TYPE, TaskField.PRIORITY, TaskField.RISK, TaskField.OWNER);
  private static final List<TaskStatus> ALWAYS =
      List.of(TaskStatus.TODO, TaskStatus.DOING, TaskStatus.BLOCKED, TaskStatus.DONE);
  private static final List<TaskStatus> ORDER =
      List.of(
          TaskStatus.TODO,
          TaskStatus.DOING,
          TaskStatus.FAILED,
          TaskStatus.BLOCKED,
          TaskStatus.DONE,
          TaskStatus.SKIPPED,
          TaskStatus.CANCELLED);

  /**
   * The column of one status. {@code total} counts all its tasks that pass the filter, and {@code
   * cards} holds the first of those.
   */
  public record Column(TaskStatus status, int total, List<TaskCard> cards) {
    public String title() {
      return status == TaskStatus.TODO
          ? "To do"
          : status.name().charAt(0) + status.toString().substring(1);
    }
  }

  /** The user's filter for cards. {@code most} is the maximum number of cards in a column. */
  public record Filter(String words, Map<TaskField, String> values, boolean ready, int most) {
    public static Filter of(UnaryOperator<String> query) {
      var values = new EnumMap<TaskField, String>(TaskField.class);
      FILTERED.forEach(field -> values.put(field, query.apply(field.toString())));
      values.values().removeIf(String::isEmpty);
      String most = query.apply("most");
      return new Filter(
          query.apply("q"),
          values,
          !query.apply("ready").isEmpty(),
          most.matches("\\d{1,6}") ? Integer.parseInt(most) : PAGE);
    }

    public boolean isSet() {
      return !words.isBlank() || !values.isEmpty() || ready;
    }

    boolean passes(Task task, Plan plan) {
      String text =
          words.isBlank()
              ? ""
              : (task.label()
                      + " "
                      + task.description()
                      + " "
                      + task.values().stream().map(Task.Value::text).collect(joining(" ")))
                  .toLowerCase(Locale.ROOT);
      return Stream.of(words.toLowerCase(Locale.ROOT).split("\\s+")).allMatch(text::contains)
          && values.entrySet().stream()
              .allMatch(wanted -> task.all(wanted.getKey()).contains(wanted.getValue()))
          && (!ready || (task.status() == TaskStatus.TODO && plan.unmetNeeds(task).isEmpty()));
    }
  }

  public static KanbanView of(PlanFile file, Filter filter) {
    PlanWithRunStatus progress = PlanWithRunStatus.of(file);
    Plan plan = progress.plan();
    var choices = new LinkedHashMap<TaskField, List<String>>();
    for (TaskField field : FILTERED) {
      choices.put(
          field,
          Stream.concat(
                  plan.tasks().stream().flatMap(task -> task.all(field).stream()),
                  Stream.ofNullable(filter.values.get(field)))
              .distinct()
              .sorted()
              .toList());
    }
    choices.values().removeIf(List::isEmpty);
    var columns = new ArrayList<Column>();
    for (TaskStatus status : ORDER) {
      List<Task> all = plan.tasksWithStatus(status);
      List<Task> passing =
          all.stream()
              .filter(task -> filter.passes(task, plan))
              .sorted(Comparator.comparingInt(Task::priority))
              .toList();
      if (!all.isEmpty() || ALWAYS.contains(status)) {
        columns.add(
            new Column(
                status,
                passing.size(),
                passing.stream()
                    .limit(filter.most)
                    .map(task -> TaskCard.of(file, progress, task))
                    .toList()));
      }
    }
    return new KanbanView(PlanHeaderView.of(file, plan), filter, choices, columns);
  }

  public int matches() {
    return columns.stream().mapToInt(Column::total).sum();
  }
}

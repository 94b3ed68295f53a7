package dev.tenon.board.view;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Hash;
import dev.tenon.plan.Field;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Standing;
import java.util.List;
import java.util.Map;

/** A task in the dialog that adds, edits and moves it. */
public record TaskForm(Task task, String reason, List<String> dependants, boolean attempted) {
  /** The fields that it edits, each of which is an option of {@code task edit}. */
  public static final List<Field> FIELDS =
      List.of(
          Field.CHECK,
          Field.NEEDS,
          Field.FILES,
          Field.TYPE,
          Field.PRIORITY,
          Field.RISK,
          Field.ESTIMATE,
          Field.OWNER,
          Field.COVERS);

  public static final List<Status> MOVES =
      List.of(
          Status.TODO, Status.DOING, Status.BLOCKED, Status.DONE, Status.SKIPPED, Status.CANCELLED);

  public static TaskForm blank() {
    return new TaskForm(Task.of("", "", Map.of(), ""), "", List.of(), false);
  }

  public static TaskForm of(PlanFile file, String id) {
    Standing standing = Standing.of(file);
    Task task = file.task(standing.plan(), id);
    return new TaskForm(
        task,
        standing.reason(task).orElse(""),
        new Graph(standing.plan()).dependants(task).stream().map(Task::id).toList(),
        standing.attempts().containsKey(task.id()));
  }

  /** Changes with this task alone, so that a run's ticks on others refuse no edit. */
  public static String version(Task task) {
    return Hash.of(
            task.title(),
            task.status().name(),
            task.description(),
            task.values().stream()
                .map(value -> value.field() + " " + value.text())
                .collect(joining("\n")))
        .substring(0, 12);
  }

  public boolean isNew() {
    return task.id().isEmpty();
  }

  public String value(Field field) {
    return String.join(field == Field.CHECK ? "\n" : ", ", task.all(field));
  }

  /** Whether saving the box would cut one of its values in two. */
  public boolean isLocked(Field field) {
    String separator = field == Field.CHECK ? "\n" : ",";
    return (field == Field.CHECK || field == Field.FILES)
        && task.all(field).stream()
            .map(value -> field == Field.FILES ? value.replaceAll("\\{[^{}]*}", "") : value.strip())
            .anyMatch(value -> value.contains(separator));
  }

  public static String label(Field field) {
    return switch (field) {
      case CHECK -> "Checks, one command a line";
      case PRIORITY -> "Priority, P1 to P4";
      case RISK -> "Risk, 1 to 5";
      case ESTIMATE -> "Estimate, such as 20m";
      default -> field.name().charAt(0) + field.toString().substring(1);
    };
  }
}

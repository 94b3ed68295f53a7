package dev.tenon.board.view;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Hashes;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The data for the dialog that adds, edits and moves a task.
 *
 * @param possibleNeeds the tasks that this one can need without making a cycle
 */
public record TaskFormData(
    Task task,
    String reason,
    List<TaskNeed> needs,
    List<Task> possibleNeeds,
    List<Task> dependants,
    boolean attempted) {
  /** The fields that the dialog edits. Each one is an option of {@code task edit}. */
  public static final List<TaskField> FIELDS =
      List.of(
          TaskField.CHECK,
          TaskField.NEEDS,
          TaskField.FILES,
          TaskField.TYPE,
          TaskField.PRIORITY,
          TaskField.RISK,
          TaskField.ESTIMATE,
          TaskField.OWNER,
          TaskField.COVERS);

  public static final List<TaskStatus> MOVES =
      List.of(
          TaskStatus.TODO,
          TaskStatus.DOING,
          TaskStatus.BLOCKED,
          TaskStatus.DONE,
          TaskStatus.SKIPPED,
          TaskStatus.CANCELLED);

  /** Returns the form for a new task. There is no file if the project has no plan yet. */
  public static TaskFormData blank(Optional<PlanFile> file) {
    List<Task> tasks =
        file.map(known -> PlanWithRunStatus.of(known).plan().tasks()).orElse(List.of());
    return new TaskFormData(Task.of("", "", Map.of(), ""), "", List.of(), tasks, List.of(), false);
  }

  public static TaskFormData of(PlanFile file, String id) {
    PlanWithRunStatus progress = PlanWithRunStatus.of(file);
    Plan plan = progress.plan();
    Task task = file.task(plan, id);
    var graph = new TaskGraph(plan);
    var excluded = new HashSet<>(Set.of(task.id()));
    graph
        .transitiveDependants(List.of(task.id()), any -> true)
        .forEach(dependant -> excluded.add(dependant.id()));
    return new TaskFormData(
        task,
        progress.reason(task).map(ButtonHints::inReason).orElse(""),
        task.needs().stream().distinct().map(need -> TaskNeed.of(plan, need)).toList(),
        plan.tasks().stream().filter(other -> !excluded.contains(other.id())).toList(),
        graph.dependants(task),
        progress.attempts().containsKey(task.id()));
  }

  /**
   * Returns a hash of this one task. An edit is therefore not refused merely because a run has
   * ticked other tasks in the same file.
   */
  public static String version(Task task) {
    return Hashes.of(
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

  public String value(TaskField field) {
    return String.join(field == TaskField.CHECK ? "\n" : ", ", task.all(field));
  }

  /**
   * Whether the field must be read-only. That is so if a value contains the field's separator,
   * because saving would split the value in two.
   */
  public boolean isLocked(TaskField field) {
    String separator = field == TaskField.CHECK ? "\n" : ",";
    return (field == TaskField.CHECK || field == TaskField.FILES)
        && task.all(field).stream()
            .map(
                value ->
                    field == TaskField.FILES ? value.replaceAll("\\{[^{}]*}", "") : value.strip())
            .anyMatch(value -> value.contains(separator));
  }

  public static String label(TaskField field) {
    return switch (field) {
      case CHECK -> "Checks, one command per line";
      case PRIORITY -> "Priority, P1 to P4";
      case RISK -> "Risk, 1 to 5";
      case ESTIMATE -> "Estimate, such as 20m";
      default -> field.name().charAt(0) + field.toString().substring(1);
    };
  }
}

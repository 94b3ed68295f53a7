package dev.tenon.format;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads and edits one kind of plan. An edit changes as few characters as it can. */
public interface PlanFormat {
  /** Its name in {@code --format} and in JSON. */
  String name();

  /** Where its tool keeps plans, as paths below a project's root in which {@code *} is any name. */
  List<String> places();

  /** With those that a project's own settings add. */
  default List<String> places(Path root) {
    return places();
  }

  FormatConfidence fit(PlanFiles files);

  /** The names of the plans in a file that can hold several, the usual one first. */
  default List<String> parts(PlanFiles files) {
    return List.of();
  }

  Plan read(PlanFiles files);

  /** Asks for every file that belongs to the plan. */
  default void reach(PlanFiles files) {
    var unused = read(files);
  }

  /** Gives the documents that a task's agent should know. */
  Function<Task, List<BackgroundDocument>> background(PlanFiles files);

  void setStatus(PlanFiles files, String id, TaskStatus status);

  void setTitle(PlanFiles files, String id, String title);

  void setDescription(PlanFiles files, String id, String description);

  /** Replaces a field's values; none takes the field out. */
  void setField(PlanFiles files, String id, TaskField field, List<String> values);

  /** Sets fields of tasks, by id, and changes no file that another tool owns. */
  void annotate(PlanFiles files, Map<String, Map<TaskField, List<String>>> fields);

  /**
   * An id for a new task, in the plan's style, that is none of those that were ever {@code used}.
   */
  String nextId(PlanFiles files, String title, Collection<String> used);

  void add(PlanFiles files, Task task);

  /** What the files hold and {@link #read} does not return, in words for the user. */
  default List<String> leftOut(PlanFiles files) {
    return List.of();
  }
}

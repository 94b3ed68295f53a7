package dev.tenon.format;

import dev.tenon.model.*;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.*;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.function.Supplier;

/**
 * An edit of one task's description. Typed text can look like a task, a field or a heading, so this
 * class also checks that the edited plan reads back as intended.
 *
 * @param typed the new description, in the form of {@link DescriptionLines#normalize}
 */
public record DescriptionEdit(Plan before, Task task, String typed) {
  public static DescriptionEdit of(Plan before, Task task, String description) {
    return new DescriptionEdit(before, task, DescriptionLines.normalize(description));
  }

  public boolean changesNothing() {
    return DescriptionLines.normalize(task.ownDescription()).equals(typed);
  }

  /**
   * Whether the edited plan has the typed description, and is otherwise as it was. If {@code
   * mayChangeFields} is true, the task's other facts may follow its text, but not its tick.
   */
  public boolean isSavedIn(Supplier<Plan> edited, boolean mayChangeFields) {
    Plan after;
    try {
      after = edited.get();
    } catch (InputException unreadable) {
      return false;
    }
    if (after.tasks().size() != before.tasks().size() || problems(after) > problems(before)) {
      return false;
    }
    for (int i = 0; i < before.tasks().size(); i++) {
      Task old = before.tasks().get(i);
      Task now = after.tasks().get(i);
      boolean isEdited = old.id().equals(task.id());
      if (!old.id().equals(now.id())
          || (old.status() == TaskStatus.DONE) != (now.status() == TaskStatus.DONE)
          || !(isEdited
              ? DescriptionLines.normalize(now.ownDescription()).equals(typed)
              : now.ownDescription().equals(old.ownDescription()))
          || !((isEdited && mayChangeFields) || facts(old).equals(facts(now)))) {
        return false;
      }
    }
    return true;
  }

  /** The error for a text that no way of writing could save. */
  public InputException refusal(String file) {
    return new InputException(
        ErrorCode.BAD_FIELD,
        file,
        task.line(),
        "a description written here would change more than the text of " + task.id(),
        "close any open code block or comment, or edit the file by hand");
  }

  // The first line of the details names the task's group, which a typed heading could change.
  private static List<Object> facts(Task task) {
    return List.of(
        task.title(),
        task.status(),
        task.details().lines().findFirst(),
        task.values().stream().map(value -> value.field() + " " + value.text()).toList());
  }

  // An open box is a step of the task, and may be typed although it is reported.
  private static long problems(Plan plan) {
    return plan.parseProblems().stream()
        .filter(problem -> problem.code() != ErrorCode.NESTED_BOX)
        .count();
  }
}

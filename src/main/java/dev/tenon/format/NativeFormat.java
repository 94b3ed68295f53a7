package dev.tenon.format;

import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.List;

/** Tenon's own plan file: a Markdown checklist whose items have fields. */
public final class NativeFormat implements PlanFormat {
  @Override
  public String name() {
    return "tenon";
  }

  /**
   * Whether the word is read as an id in any plan. A slug is one only in a plan that says it is
   * Tenon's.
   */
  public static boolean isId(String word) {
    return TaskLine.parse("[ ] " + word + " title", false).id().equals(word) && !word.isEmpty();
  }

  /** The text of a new plan. */
  public String write(Plan plan) {
    return NativeWriter.plan(plan);
  }

  @Override
  public Plan read(String text, String file) {
    return new NativeReader(text, file).plan();
  }

  @Override
  public String setStatus(String text, String file, String id, Status status) {
    var editor = new NativeEditor(text, file, id);
    editor.setBox(status == Status.DONE);
    boolean shownByBox = status == Status.DONE || status == Status.TODO;
    editor.setField(Field.STATUS, shownByBox ? List.of() : List.of(status.toString()));
    editor.dropReasonOfStatus(status);
    return editor.result();
  }

  @Override
  public String setTitle(String text, String file, String id, String title) {
    var editor = new NativeEditor(text, file, id);
    editor.setTitle(Words.oneLine(title));
    return editor.result();
  }

  @Override
  public String setDescription(String text, String file, String id, String description) {
    var editor = new NativeEditor(text, file, id);
    editor.setDescription(description);
    return editor.result();
  }

  @Override
  public String setField(String text, String file, String id, Field field, List<String> values) {
    var editor = new NativeEditor(text, file, id);
    editor.setField(field, values);
    return editor.result();
  }

  @Override
  public String add(String text, String file, Task task) {
    var before = new NativeReader(text, file);
    String edited = NativeEditor.append(before, task);
    Plan after = read(edited, file);
    if (after.task(task.id()).isEmpty()
        || after.tasks().size() != before.plan().tasks().size() + 1) {
      throw new InputException(
          "cannot-add",
          file,
          before.lines().count(),
          "a task written here would not be read as " + task.id(),
          "close any open code block or comment, and use an id such as T7");
    }
    return edited;
  }
}

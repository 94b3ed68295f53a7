package dev.tenon.format.merge;

import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.format.nativeplan.NativePlanReader;
import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.format.nativeplan.TaskTextPosition;
import dev.tenon.format.nativeplan.TaskTextPosition.FieldSource;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The change of one task's id in a native plan. */
public record TaskIdChange(String from, String to, String title) {
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]*");

  /** Whether a task can be renumbered. A slug id is a name, so a number cannot replace it. */
  static boolean isPossible(TaskTextPosition task) {
    return task.idWritten() && NativePlanFormat.isId(task.task().id());
  }

  /** Picks the next free id for a task, and adds it to {@code used}. */
  static TaskIdChange of(Task task, Collection<String> used) {
    String next = TaskIdSequence.nextLike(task.id(), used);
    used.add(next);
    return new TaskIdChange(task.id(), next, task.title());
  }

  static Stream<String> idsIn(Task task) {
    return Stream.of(List.of(task.id()), task.needs(), task.all(TaskField.WAS))
        .flatMap(List::stream);
  }

  /**
   * Returns the plan's text with new ids, and with no other changes.
   *
   * @param ids the new id of each task, in order
   * @param needs maps a task and one of its needs to that need's new id
   */
  static String apply(
      NativePlanReader plan, List<String> ids, BiFunction<Task, String, String> needs) {
    TextLines lines = plan.lines();
    var splices = new ArrayList<TextSplice>();
    for (int i = 0; i < ids.size(); i++) {
      TaskTextPosition source = plan.positions().get(i);
      Task task = source.task();
      if (!task.id().equals(ids.get(i))) {
        int at = lines.text().indexOf(task.id(), source.box() + 2);
        splices.add(
            source.idWritten()
                ? new TextSplice(at, at + task.id().length(), ids.get(i))
                : new TextSplice(source.titleStart(), source.titleStart(), ids.get(i) + " "));
      }
      for (FieldSource field : source.fields()) {
        if (field.field() == TaskField.NEEDS) {
          WORD.matcher(lines.text())
              .region(field.value(), lines.end(field.lastLine()))
              .results()
              .filter(word -> task.needs().contains(word.group()))
              .forEach(
                  word ->
                      splices.add(
                          new TextSplice(
                              word.start(), word.end(), needs.apply(task, word.group()))));
        }
      }
    }
    return TextSplice.apply(lines.text(), splices);
  }

  /** Adds the old id to the task's {@code was} field, in a text that already has the new id. */
  String recordOldId(String text, String file) {
    var plan = new NativePlanTextEditor(text, file);
    List<String> was = plan.plan().task(to).orElseThrow().all(TaskField.WAS);
    plan.setField(
        to, TaskField.WAS, Stream.concat(was.stream(), Stream.of(from)).distinct().toList());
    return plan.text();
  }

  @Override
  public String toString() {
    return "two tasks had the id " + from + ", so \"" + title + "\" is now " + to;
  }
}

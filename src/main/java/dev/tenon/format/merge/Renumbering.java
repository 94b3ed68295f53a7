package dev.tenon.format.merge;

import dev.tenon.format.Numbering;
import dev.tenon.format.Splice;
import dev.tenon.format.own.NativeFormat;
import dev.tenon.format.own.NativeReader;
import dev.tenon.format.own.NativeText;
import dev.tenon.format.own.TaskSource;
import dev.tenon.format.own.TaskSource.FieldSource;
import dev.tenon.os.Lines;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A task's change of id in a native plan. */
public record Renumbering(String from, String to, String title) {
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]*");

  /** A slug is a name, which no number can stand in for. */
  static boolean isPossible(TaskSource task) {
    return task.idWritten() && NativeFormat.isId(task.task().id());
  }

  /** Gives a task the next id that is not {@code used}, which it then is. */
  static Renumbering of(Task task, Collection<String> used) {
    String next = Numbering.after(task.id(), used);
    used.add(next);
    return new Renumbering(task.id(), next, task.title());
  }

  static Stream<String> idsIn(Task task) {
    return Stream.of(List.of(task.id()), task.needs(), task.all(Field.WAS)).flatMap(List::stream);
  }

  /**
   * The text with new ids, one for each task, and with each need as {@code needs} has it. No other
   * character changes.
   */
  static String apply(NativeReader plan, List<String> ids, BiFunction<Task, String, String> needs) {
    Lines lines = plan.lines();
    var splices = new ArrayList<Splice>();
    for (int i = 0; i < ids.size(); i++) {
      TaskSource source = plan.sources().get(i);
      Task task = source.task();
      if (!task.id().equals(ids.get(i))) {
        int at = lines.text().indexOf(task.id(), source.box() + 2);
        splices.add(
            source.idWritten()
                ? new Splice(at, at + task.id().length(), ids.get(i))
                : new Splice(source.titleStart(), source.titleStart(), ids.get(i) + " "));
      }
      for (FieldSource field : source.fields()) {
        if (field.field() == Field.NEEDS) {
          WORD.matcher(lines.text())
              .region(field.value(), lines.end(field.lastLine()))
              .results()
              .filter(word -> task.needs().contains(word.group()))
              .forEach(
                  word ->
                      splices.add(
                          new Splice(word.start(), word.end(), needs.apply(task, word.group()))));
        }
      }
    }
    return Splice.apply(lines.text(), splices);
  }

  /** Adds the old id to the task's {@code was}, in a text that has the new one. */
  String notedIn(String text, String file) {
    var plan = new NativeText(text, file);
    List<String> was = plan.plan().task(to).orElseThrow().all(Field.WAS);
    plan.setField(to, Field.WAS, Stream.concat(was.stream(), Stream.of(from)).distinct().toList());
    return plan.text();
  }

  @Override
  public String toString() {
    return "two tasks had the id " + from + ", so \"" + title + "\" is now " + to;
  }
}

package dev.tenon.format.own;

import dev.tenon.format.FieldText;
import dev.tenon.format.Numbering;
import dev.tenon.format.Splice;
import dev.tenon.format.own.TaskSource.FieldSource;
import dev.tenon.os.InputException;
import dev.tenon.os.Lines;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes one task by splicing the original text, so that all else stays as it was. */
final class NativeEditor {

  private final Lines lines;
  private final TaskSource source;
  private final List<Splice> splices = new ArrayList<>();

  NativeEditor(String text, String file, String id) {
    var reader = NativeReader.of(text, file);
    this.lines = reader.lines();
    List<TaskSource> found =
        reader.sources().stream().filter(each -> each.task().id().equalsIgnoreCase(id)).toList();
    if (found.isEmpty()) {
      throw new InputException(
          "unknown-task", file + " has no task " + id, "see `tenon status` for its ids");
    }
    if (found.size() > 1) {
      throw new InputException(
          "duplicate-id",
          file,
          found.get(1).task().line(),
          id + " is also the id of the task on line " + found.get(0).task().line(),
          "give one of them a new id");
    }
    this.source = found.get(0);
  }

  /**
   * Adds a task after the one with this id, or else the last, in the manner of those that are
   * there.
   */
  static String append(NativeReader reader, Task task, @Nullable String afterId) {
    int limit =
        reader.sources().stream()
            .filter(each -> each.task().id().equals(afterId))
            .map(TaskSource::firstLine)
            .findFirst()
            .orElse(Integer.MAX_VALUE);
    Lines lines = reader.lines();
    List<TaskSource> top =
        reader.sources().stream()
            .filter(each -> !each.nested() && each.firstLine() <= limit)
            .toList();
    int after = top.isEmpty() ? lines.count() - 1 : top.get(top.size() - 1).lastTopLine();
    String bullet = "- ";
    boolean spaced = after >= 0 && !lines.get(after).isBlank();
    if (!top.isEmpty()) {
      TaskSource last = top.get(top.size() - 1);
      bullet = Numbering.nextBullet(bullet(lines, last));
      spaced =
          !last.prose().isEmpty() || (top.size() > 1 && lines.get(last.firstLine() - 1).isBlank());
    }
    var added = new ArrayList<String>(spaced ? List.of("") : List.of());
    added.addAll(NativeWriter.task(task, bullet));
    return after < 0
        ? String.join("\n", added) + "\n"
        : Splice.apply(lines.text(), List.of(Splice.after(lines, after, added)));
  }

  String result() {
    return Splice.apply(lines.text(), splices);
  }

  void setBox(boolean ticked) {
    if (!ticked || source.task().status() != Status.DONE) {
      splices.add(new Splice(source.box(), source.box() + 1, ticked ? "x" : " "));
    }
  }

  void setTitle(String title) {
    // An id that was made from the old title is written out, or it would change.
    String id = source.idWritten() ? "" : source.task().id() + " ";
    boolean touchesId = source.idWritten() && source.titleStart() == source.titleEnd();
    splices.add(
        new Splice(source.titleStart(), source.titleEnd(), (touchesId ? " " : "") + id + title));
  }

  /** A reason explains a status, and goes when that changes. */
  void dropReasonOfStatus(Status newStatus) {
    if (source.task().get(Field.STATUS).isPresent() && source.task().status() != newStatus) {
      setField(Field.REASON, List.of());
    }
  }

  void setField(Field field, List<String> values) {
    if (source.task().all(field).equals(values)) {
      return;
    }
    List<FieldSource> present =
        source.fields().stream().filter(each -> each.field() == field).toList();
    List<String> written = NativeWriter.values(field, values, fieldBullet());
    for (int i = 0; i < present.size(); i++) {
      FieldSource old = present.get(i);
      if (i >= written.size()) {
        remove(old.firstLine(), old.lastLine());
      } else if (!standsAsItShould(old, field, values, i)) {
        boolean gap = Character.isWhitespace(lines.text().charAt(old.value() - 1));
        String value = written.get(i).replace("\n", lines.lineEnd(old.firstLine()));
        splices.add(
            new Splice(
                old.value(),
                lines.end(old.lastLine()),
                (gap || written.get(i).startsWith("\n") ? "" : " ") + value));
      }
    }
    if (written.size() > present.size()) {
      List<String> added =
          NativeWriter.fieldLines(
              field, written.subList(present.size(), written.size()), fieldBullet());
      splices.add(
          Splice.after(
              lines,
              present.isEmpty() ? lastFieldLine() : present.get(present.size() - 1).lastLine(),
              added));
    }
  }

  private boolean standsAsItShould(FieldSource old, Field field, List<String> values, int index) {
    return !field.isList()
        && FieldText.values(field, lines.text().substring(old.value(), lines.end(old.lastLine())))
            .equals(Optional.of(List.of(values.get(index))));
  }

  /** Replaces the prose. Unknown fields stay: they are list items that start with a key. */
  void setDescription(String description) {
    String bullet = fieldBullet();
    int after = lastFieldLine();
    for (int line : source.prose()) {
      String text = lines.get(line);
      if (line <= after + 1
          && text.startsWith(bullet)
          && FieldText.key(text.substring(bullet.length())).isPresent()) {
        after = Math.max(after, line);
      } else {
        remove(line, line);
      }
    }
    List<String> added = NativeWriter.description(description, indent());
    if (!added.isEmpty()) {
      splices.add(Splice.after(lines, after, added));
    }
  }

  private int lastFieldLine() {
    if (!source.fields().isEmpty()) {
      return source.fields().get(source.fields().size() - 1).lastLine();
    }
    return source.firstLine();
  }

  private String fieldBullet() {
    if (source.fields().isEmpty()) {
      return indent() + "- ";
    }
    FieldSource first = source.fields().get(0);
    return lines.text().substring(lines.start(first.firstLine()), first.key());
  }

  private String indent() {
    return NativeWriter.indent(bullet(lines, source));
  }

  private static String bullet(Lines lines, TaskSource task) {
    return lines.text().substring(lines.start(task.firstLine()), task.box() - 1);
  }

  private void remove(int first, int last) {
    splices.add(Splice.removing(lines, first, last));
  }
}

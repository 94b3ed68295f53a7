package dev.tenon.workflow.task;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.NativeFormat;
import dev.tenon.format.PlanFormat;
import dev.tenon.os.Disk;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.InputException;
import dev.tenon.os.Lock;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Validation;
import dev.tenon.project.PlanFile;
import dev.tenon.run.Attempts;
import dev.tenon.run.Nesting;
import dev.tenon.run.Publisher;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Changes to one task. A change that would put an error into the plan is refused whole. */
public final class TaskEdits {
  private final PlanFile file;
  private final PlanFormat format;

  /** The parts of a task that a command sets. A field with no values is taken out. */
  public record Changes(
      @Nullable String title, @Nullable String description, Map<Field, List<String>> fields) {}

  public TaskEdits(PlanFile file) {
    Nesting.refuseEdits(file.project());
    this.file = file;
    this.format = file.format();
  }

  /**
   * Adds a task, under {@code id} or else the next number. A plan file that is missing is begun.
   */
  public TaskReport add(@Nullable String id, Changes changes) {
    Publisher.recover(file.project());
    return Lock.with(
        file.project().writeLock(),
        () -> {
          if (id != null && !NativeFormat.isId(id) && !id.matches("[a-z][a-z0-9-]*")) {
            throw new InputException(
                "bad-id",
                "`" + id + "` cannot be an id",
                "use one such as T7, or a slug such as `cart`");
          }
          boolean begun = !Files.exists(file.path());
          String before =
              begun ? "---\ntenon: " + FormatVersion.CURRENT + "\n---\n" : file.text().content();
          Plan plan = file.parse(before);
          if (id != null && plan.task(id).isPresent()) {
            throw new InputException(
                "duplicate-id",
                file.name(),
                plan.task(id).get().line(),
                id + " is taken",
                "leave --id out, and the next free id is used");
          }
          var ids = new TaskIds(file, plan);
          Task task =
              Task.of(
                  id != null ? id : ids.next(),
                  Words.oneLine(requireNonNullElse(changes.title(), "")),
                  changes.fields(),
                  requireNonNullElse(changes.description(), ""));
          String after = sound(before, format.add(before, file.name(), task));
          if (begun) {
            Disk.write(file.project().writable(file.path()), after);
          } else {
            file.edit(
                text ->
                    text.equals(before) ? after : sound(text, format.add(text, file.name(), task)));
          }
          ids.remember(task.id());
          return TaskReport.of(
              file,
              task.id(),
              "Added " + task.label() + (begun ? " to the new plan " + file.name() : ""),
              List.of());
        });
  }

  public TaskReport edit(String id, Changes changes) {
    if (changes.title() == null && changes.description() == null && changes.fields().isEmpty()) {
      throw new InputException(
          "usage",
          "nothing to change was given",
          "pass --title, --check, --needs or another option of `tenon task edit --help`");
    }
    Task task =
        change(
            id,
            (text, known) -> {
              String edited =
                  changes.title() == null
                      ? text
                      : format.setTitle(text, file.name(), known, changes.title());
              for (var field : changes.fields().entrySet()) {
                edited =
                    format.setField(edited, file.name(), known, field.getKey(), field.getValue());
              }
              return changes.description() == null
                  ? edited
                  : format.setDescription(edited, file.name(), known, changes.description());
            });
    return TaskReport.of(file, task.id(), "Changed " + task.id(), List.of());
  }

  /** Reopens, skips, blocks or cancels a task. */
  public TaskReport mark(String id, Status status, @Nullable String reason) {
    Task before = set(id, status, reason);
    Plan plan = file.read();
    List<String> dependants =
        new Graph(plan)
            .dependants(before).stream()
                .filter(task -> !task.status().isClosed())
                .map(Task::id)
                .toList();
    var notes = new ArrayList<String>();
    if (!dependants.isEmpty() && status != Status.TODO) {
      notes.add(
          Words.list(dependants)
              + (status.satisfiesNeeds()
                  ? " will go ahead without it."
                  : " cannot start while it is " + status + "."));
    }
    if (before.status() == Status.DONE) {
      notes.add("Its code stays. `tenon task undo` also reverts a task's commit.");
    }
    return TaskReport.of(
        file, id, before.id() + " is " + (status == Status.TODO ? "open" : status), notes);
  }

  /**
   * Sets the status on a person's word, which ends what attempts say of the task. Returns it as it
   * was.
   */
  Task set(String id, Status status, @Nullable String reason) {
    Task task =
        change(
            id,
            (text, known) -> {
              String edited = format.setStatus(text, file.name(), known, status);
              return reason == null || reason.isBlank()
                  ? edited
                  : format.setField(edited, file.name(), known, Field.REASON, List.of(reason));
            });
    new Attempts(file.records(file.read())).dismiss(task.id());
    return task;
  }

  private Task change(String id, BiFunction<String, String, String> edit) {
    Publisher.recover(file.project());
    return Lock.with(
        file.project().writeLock(),
        () -> {
          Task task = file.task(file.read(), id);
          file.edit(text -> sound(text, edit.apply(text, task.id())));
          return task;
        });
  }

  private String sound(String before, String after) {
    List<Problem> errors = Validation.errors(file.parse(after));
    if (!errors.isEmpty()) {
      Set<String> known =
          Validation.errors(file.parse(before)).stream()
              .map(TaskEdits::identity)
              .collect(Collectors.toSet());
      errors.stream()
          .filter(error -> !known.contains(identity(error)))
          .findFirst()
          .ifPresent(
              error -> {
                throw new InputException(
                    error.code(),
                    file.name() + " was not changed: " + error.message(),
                    error.remedy());
              });
    }
    return after;
  }

  // Lines move with an edit, so they are no part of it.
  private static String identity(Problem problem) {
    return problem.code().equals("bad-field") ? problem.message() : problem.code() + problem.ids();
  }
}

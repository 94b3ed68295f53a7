package dev.tenon.workflow.task;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.Nesting;
import dev.tenon.format.Numbering;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.PlanFormat;
import dev.tenon.os.FormatVersion;
import dev.tenon.os.InputException;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Validation;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.attempt.Standing;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.team.ClaimStore;
import dev.tenon.run.team.Claims;
import dev.tenon.run.team.Teammates;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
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
          boolean begun = !Files.exists(file.path());
          var added = new AtomicReference<Task>();
          Set<Path> changed =
              file.edit(
                  files -> {
                    if (begun) {
                      files.write(file.path(), "---\ntenon: " + FormatVersion.CURRENT + "\n---\n");
                    }
                    Plan plan = format.read(files);
                    if (id != null && plan.task(id).isPresent()) {
                      throw new InputException(
                          "duplicate-id",
                          file.fileOf(plan.task(id).get().file()),
                          plan.task(id).get().line(),
                          id + " is taken",
                          "leave --id out, and the next free id is used");
                    }
                    var ids = new TaskIds(file, plan);
                    String title = Words.oneLine(requireNonNullElse(changes.title(), ""));
                    added.set(
                        Task.of(
                            id != null ? id : nextId(files, title, ids.everUsed()),
                            title,
                            changes.fields(),
                            requireNonNullElse(changes.description(), "")));
                    format.add(files, requireNonNull(added.get()));
                    requireSound(plan, files);
                  });
          Task task = requireNonNull(added.get());
          new TaskIds(file, file.read()).remember(task.id());
          return TaskReport.of(
              file,
              task.id(),
              "Added " + task.label() + (begun ? " to the new plan " + file.name() : ""),
              whereKept(changed));
        });
  }

  /** A backlog's ids become the names of features. */
  private String nextId(PlanFiles files, String title, Collection<String> used) {
    return file.path().equals(file.project().file("backlog.md"))
        ? Numbering.free(Names.slug(title, 40), used::contains)
        : format.nextId(files, title, used);
  }

  public TaskReport edit(String id, Changes changes) {
    if (changes.title() == null && changes.description() == null && changes.fields().isEmpty()) {
      throw new InputException(
          "usage",
          "nothing to change was given",
          "pass --title, --check, --needs or another option of `tenon task edit --help`");
    }
    Change change =
        change(
            id,
            (files, known) -> {
              if (changes.title() != null) {
                format.setTitle(files, known, changes.title());
              }
              changes
                  .fields()
                  .forEach((field, values) -> format.setField(files, known, field, values));
              if (changes.description() != null) {
                format.setDescription(files, known, changes.description());
              }
            });
    var notes = new ArrayList<>(whereKept(change.files));
    if (changes.fields().containsKey(Field.OWNER)) {
      Plan plan = file.read();
      Task task = file.task(plan, change.before.id());
      if (!ClaimStore.known(file, plan).owner(task).equals(Claims.written(task))) {
        notes.add(
            "Its claim on the remote goes before this owner. `tenon task claim` and `release` change that.");
      }
    }
    return TaskReport.of(file, change.before.id(), "Changed " + change.before.id(), notes);
  }

  /** An {@code answer} goes into the description, with what it answers. */
  public TaskReport reopen(String id, String answer) {
    if (!answer.isBlank()) {
      Standing standing = Standing.of(file);
      Task task = file.task(standing.plan(), id);
      String exchange =
          standing
                  .reason(task)
                  .map(why -> "This was held up: " + Words.oneLine(why) + "\n")
                  .orElse("")
              + "The user says: "
              + answer.strip();
      var unused =
          edit(id, new Changes(null, (task.description() + "\n\n" + exchange).strip(), Map.of()));
    }
    return mark(id, Status.TODO, null);
  }

  /** Starts, reopens, skips, blocks or cancels a task. */
  public TaskReport mark(String id, Status status, @Nullable String reason) {
    Change change = set(id, status, reason);
    Task before = change.before;
    Plan plan = file.read();
    List<String> dependants =
        new Graph(plan)
            .dependants(before).stream()
                .filter(
                    task ->
                        !task.status().isClosed()
                            && (status != Status.CANCELLED
                                || plan.unmetNeeds(task).contains(before.id())))
                .map(Task::id)
                .toList();
    var notes = new ArrayList<>(status == Status.TODO ? List.of() : whereKept(change.files));
    if (!dependants.isEmpty() && status != Status.TODO && status != Status.DOING) {
      notes.add(
          Words.list(dependants)
              + (status.satisfiesNeeds()
                  ? " will go ahead without it."
                  : " cannot start while it is " + status + "."));
    }
    if (status == Status.DOING && !new Teammates(file, () -> plan).allows(before)) {
      notes.add("It is someone else's. `tenon task show " + before.id() + "` says whose.");
    }
    if (before.status() == Status.DONE) {
      notes.add("Its code stays. `tenon task undo` also reverts a task's commit.");
    }
    return TaskReport.of(
        file, id, before.id() + " is " + (status == Status.TODO ? "open" : status), notes);
  }

  /** Sets the status on a person's word, which ends what attempts say of the task. */
  Change set(String id, Status status, @Nullable String reason) {
    Change change =
        change(
            id,
            (files, known) -> {
              format.setStatus(files, known, status);
              if (reason != null && !reason.isBlank()) {
                format.setField(files, known, Field.REASON, List.of(reason));
              }
            });
    new Attempts(file.records(file.read())).dismiss(change.before.id());
    return change;
  }

  /** A task as it was, and the files that were changed for it. */
  record Change(Task before, Set<Path> files) {}

  private Change change(String id, BiConsumer<PlanFiles, String> edit) {
    Publisher.recover(file.project());
    return Lock.with(
        file.project().writeLock(),
        () -> {
          Plan plan = file.read();
          Task task = file.task(plan, id);
          return new Change(
              task,
              file.edit(
                  files -> {
                    edit.accept(files, task.id());
                    requireSound(plan, files);
                  }));
        });
  }

  private List<String> whereKept(Set<Path> changed) {
    return changed.contains(file.overlay())
        ? List.of(
            "What "
                + file.name()
                + " has no place for is kept in "
                + file.project().shown(file.overlay())
                + ".")
        : List.of();
  }

  private void requireSound(Plan before, PlanFiles edited) {
    List<Problem> errors = Validation.errors(format.read(edited));
    Set<String> known =
        errors.isEmpty()
            ? Set.of()
            : Validation.errors(before).stream()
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

  // Lines move with an edit, so they are no part of it.
  private static String identity(Problem problem) {
    return problem.code().equals("bad-field") ? problem.message() : problem.code() + problem.ids();
  }
}

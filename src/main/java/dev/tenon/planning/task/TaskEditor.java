package dev.tenon.planning.task;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormat;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.team.ClaimedTaskFilter;
import dev.tenon.run.team.TaskClaimStore;
import dev.tenon.run.team.TaskOwnerResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.FrontMatter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Adds and edits single tasks. An edit that would introduce an error into the plan is rejected, and
 * nothing is written.
 */
public final class TaskEditor {
  private final PlanFile file;
  private final PlanFormat format;

  /** The parts of a task that a command sets. A field with an empty list of values is removed. */
  public record Changes(
      @Nullable String title, @Nullable String description, Map<TaskField, List<String>> fields) {}

  public TaskEditor(PlanFile file) {
    RecursionGuard.rejectPlanEdits(file.project());
    this.file = file;
    this.format = file.format();
  }

  /** Adds a task with this {@code id}, or the next free one. It creates the plan file if needed. */
  public TaskCommandReport add(@Nullable String id, Changes changes) {
    LandingBranchUpdater.recover(file.project());
    return ProcessLock.with(
        file.project().writeLock(),
        () -> {
          boolean isNewPlan = !Files.exists(file.path());
          var added = new AtomicReference<Task>();
          Set<Path> changed =
              file.edit(
                  files -> {
                    if (isNewPlan) {
                      files.write(file.path(), FrontMatter.MINIMAL);
                    }
                    Plan plan = format.read(files);
                    if (id != null && plan.task(id).isPresent()) {
                      throw new InputException(
                          ErrorCode.DUPLICATE_ID,
                          file.fileOf(plan.task(id).get().file()),
                          plan.task(id).get().line(),
                          id + " is already in use",
                          "omit --id to use the next free id");
                    }
                    var ids = new UsedTaskIds(file, plan);
                    String title = Strings.oneLine(requireNonNullElse(changes.title(), ""));
                    added.set(
                        Task.of(
                            id != null ? id : nextId(files, title, ids.everUsed()),
                            title,
                            changes.fields(),
                            requireNonNullElse(changes.description(), "")));
                    format.add(files, requireNonNull(added.get()));
                    // In another tool's plan, a new task follows the last one unless it is told not
                    // to.
                    if (List.of().equals(changes.fields().get(TaskField.NEEDS))) {
                      applyChanges(
                          files,
                          requireNonNull(added.get()).id(),
                          new Changes(null, null, Map.of(TaskField.NEEDS, List.of())));
                    }
                    requireNoNewErrors(plan, files);
                  });
          Task task = requireNonNull(added.get());
          new UsedTaskIds(file, file.read()).remember(task.id());
          return TaskCommandReport.of(
              file,
              task.id(),
              "Added " + task.label() + (isNewPlan ? " to the new plan " + file.name() : ""),
              overlayNotes(changed));
        });
  }

  /**
   * Returns the id for a new task. In a backlog it is a slug, because it becomes a feature name.
   */
  private String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    return file.path().equals(file.project().file("backlog.md"))
        ? TaskIdSequence.fromTitle(title, 40, used)
        : format.nextId(files, title, used);
  }

  public TaskCommandReport edit(String id, Changes changes) {
    if (changes.title() == null && changes.description() == null && changes.fields().isEmpty()) {
      throw new InputException(
          ErrorCode.USAGE,
          "you did not say what to change",
          "pass --title, --check, --needs or another option of `tenon task edit --help`");
    }
    Change change = change(id, (files, known) -> applyChanges(files, known, changes));
    if (change.files.isEmpty()) {
      return TaskCommandReport.of(
          file, change.before.id(), change.before.id() + " is unchanged", List.of());
    }
    var notes = new ArrayList<>(overlayNotes(change.files));
    if (changes.fields().containsKey(TaskField.OWNER)) {
      Plan plan = file.read();
      Task task = file.task(plan, change.before.id());
      if (!TaskClaimStore.lastFetched(file, plan)
          .owner(task)
          .equals(TaskOwnerResolver.ownerInPlan(task))) {
        notes.add(
            "The task's claim on the remote takes precedence over this owner. Use `tenon task claim` or `tenon task release` to change the claim.");
      }
    }
    return TaskCommandReport.of(file, change.before.id(), "Changed " + change.before.id(), notes);
  }

  /** Makes those of the changes that differ from what the task has. */
  private void applyChanges(PlanFileEditBuffer files, String id, Changes changes) {
    Task before = file.task(format.read(files), id);
    if (changes.title() != null
        && !Strings.oneLine(changes.title()).equals(Strings.oneLine(before.title()))) {
      format.setTitle(files, id, changes.title());
    }
    // The description goes before the fields, because another tool's fields may be read from it.
    if (changes.description() != null) {
      // A text that was copied from `task show` ends with the details, which are stored elsewhere.
      String typed = changes.description().replace("\r\n", "\n");
      boolean isCopy = !before.ownDescription().contains(before.details());
      format.setDescription(
          files,
          id,
          isCopy
              ? typed.replaceFirst("(?m)\n{0,2}^" + Pattern.quote(before.details()) + "$", "")
              : typed);
    }
    changes
        .fields()
        .forEach(
            (field, values) -> {
              if (!file.task(format.read(files), id).all(field).equals(values)) {
                format.setField(files, id, field, values);
              }
            });
  }

  /**
   * Reopens a task. A non-blank {@code answer} is appended to the task's description, together with
   * the reason why the task was held up.
   */
  public TaskCommandReport reopen(String id, String answer) {
    if (!answer.isBlank()) {
      PlanWithRunStatus progress = PlanWithRunStatus.of(file);
      Task task = file.task(progress.plan(), id);
      String exchange =
          progress
                  .reason(task)
                  .map(why -> "This was held up: " + Strings.oneLine(why) + "\n")
                  .orElse("")
              + "The user says: "
              + answer.strip();
      var unused =
          edit(
              id, new Changes(null, (task.ownDescription() + "\n\n" + exchange).strip(), Map.of()));
    }
    return changeStatus(id, TaskStatus.TODO, null);
  }

  /** Starts, reopens, skips, blocks or cancels a task. */
  public TaskCommandReport changeStatus(String id, TaskStatus status, @Nullable String reason) {
    Change change = setStatus(id, status, reason);
    Task before = change.before;
    Plan plan = file.read();
    List<String> dependants =
        new TaskGraph(plan)
            .dependants(before).stream()
                .filter(
                    task ->
                        !task.status().isClosed()
                            && (status != TaskStatus.CANCELLED
                                || plan.unmetNeeds(task).contains(before.id())))
                .map(Task::id)
                .toList();
    var notes = new ArrayList<>(status == TaskStatus.TODO ? List.of() : overlayNotes(change.files));
    if (!dependants.isEmpty() && status != TaskStatus.TODO && status != TaskStatus.DOING) {
      notes.add(
          Strings.list(dependants)
              + (status.satisfiesNeeds()
                  ? " will go ahead without it."
                  : " cannot start while it is " + status + "."));
    }
    if (status == TaskStatus.DOING && !new ClaimedTaskFilter(file, () -> plan).allows(before)) {
      notes.add(
          "The task belongs to someone else. `tenon task show "
              + before.id()
              + "` shows the owner.");
    }
    if (before.status() == TaskStatus.DONE) {
      notes.add("The task's code was not removed. `tenon task undo` also reverts a task's commit.");
    }
    return TaskCommandReport.of(
        file, id, before.id() + " is " + (status == TaskStatus.TODO ? "open" : status), notes);
  }

  /** Sets the status as the user asked. The task's earlier attempts no longer affect its status. */
  Change setStatus(String id, TaskStatus status, @Nullable String reason) {
    Change change =
        change(
            id,
            (files, known) -> {
              format.setStatus(files, known, status);
              if (reason != null && !reason.isBlank()) {
                format.setField(files, known, TaskField.REASON, List.of(reason));
              }
            });
    AttemptStore.of(file, file.read()).dismiss(change.before.id());
    return change;
  }

  /**
   * Ticks a task whose checks have just passed. If someone has changed its status or its checks
   * while they ran, it is left alone, and the result says why.
   */
  public Optional<String> tickIfUnchanged(Task checked) {
    return ProcessLock.with(
        file.project().writeLock(),
        () -> {
          Optional<String> change = describeChange(checked, file.read());
          if (change.isEmpty()) {
            setStatus(checked.id(), TaskStatus.DONE, null);
          }
          return change.map(what -> what + " while its checks ran");
        });
  }

  private static Optional<String> describeChange(Task checked, Plan plan) {
    Task now = plan.task(checked.id()).orElse(null);
    if (now == null || plan.hasRenumbered(checked)) {
      return Optional.of("it was removed or renumbered");
    }
    if (now.status() != checked.status() && now.status() != TaskStatus.DONE) {
      return Optional.of(
          "it was "
              + (now.status() == TaskStatus.TODO
                  ? "reopened"
                  : now.status() == TaskStatus.DOING ? "started" : now.status()));
    }
    return Optional.of("a check was changed")
        .filter(any -> !Set.copyOf(now.checks()).equals(Set.copyOf(checked.checks())));
  }

  /** The task before an edit, and the files that the edit changed. */
  record Change(Task before, Set<Path> files) {}

  private Change change(String id, BiConsumer<PlanFileEditBuffer, String> edit) {
    LandingBranchUpdater.recover(file.project());
    return ProcessLock.with(
        file.project().writeLock(),
        () -> {
          Plan plan = file.read();
          Task task = file.task(plan, id);
          return new Change(
              task,
              file.edit(
                  files -> {
                    edit.accept(files, task.id());
                    requireNoNewErrors(plan, files);
                  }));
        });
  }

  private List<String> overlayNotes(Set<Path> changed) {
    return changed.contains(file.overlayFile())
        ? List.of(
            "Fields that "
                + file.name()
                + " cannot store are kept in "
                + file.project().displayPath(file.overlayFile())
                + ".")
        : List.of();
  }

  private void requireNoNewErrors(Plan before, PlanFileEditBuffer edited) {
    List<PlanProblem> errors = PlanValidator.errors(format.read(edited));
    Set<String> known =
        errors.isEmpty()
            ? Set.of()
            : PlanValidator.errors(before).stream()
                .map(TaskEditor::identity)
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

  // Identifies a problem without its line number, because an edit moves lines.
  private static String identity(PlanProblem problem) {
    return problem.code() == ErrorCode.BAD_FIELD
        ? problem.message()
        : problem.code() + " " + problem.ids();
  }
}

package dev.tenon.format.foreign;

import dev.tenon.format.*;
import dev.tenon.format.DescriptionEdit;
import dev.tenon.format.DescriptionLines;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormat;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.nativeplan.*;
import dev.tenon.format.nativeplan.ForeignPlanSidecarEditor;
import dev.tenon.format.nativeplan.ForeignPlanSidecarFile;
import dev.tenon.model.*;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.*;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.util.*;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.*;
import java.util.stream.IntStream;

/**
 * Makes one edit to a task in another tool's plan. It first writes what the tool's own files can
 * hold and reads them again. Whatever is then still missing goes into the overlay.
 */
final class ForeignPlanEditor {
  private final ForeignPlanFormat format;
  private final PlanFileEditBuffer files;
  private final String id;
  private final List<Task> tasks;
  private final ParsedTask parsed;
  private final ForeignPlanSidecarFile overlay;

  /** The task as the tool's files state it, without the overlay. */
  private final Task stated;

  ForeignPlanEditor(ForeignPlanFormat format, PlanFileEditBuffer files, String id) {
    this.format = format;
    this.files = files;
    ParsedPlan plan = format.parse(files);
    this.tasks = plan.resolvedTasks();
    int at = position(id);
    this.parsed = plan.tasks.get(at);
    this.stated = tasks.get(at);
    this.id = stated.id();
    this.overlay = new ForeignPlanSidecarFile(files, tasks);
  }

  private int position(String wanted) {
    return IntStream.range(0, tasks.size())
        .filter(each -> tasks.get(each).id().equalsIgnoreCase(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.UNKNOWN_ID,
                    files.name(files.entry()) + " has no task " + wanted,
                    "see `tenon status` for its ids"));
  }

  /** Returns an editor for the files as they are now. */
  private ForeignPlanEditor reread() {
    return new ForeignPlanEditor(format, files, id);
  }

  void setStatus(TaskStatus status) {
    // A tool that cannot skip a task should at least stop offering it. A tick must go in any case,
    // because it outranks the overlay.
    if (!parsed.editor.setStatus(status)
        && !(status == TaskStatus.SKIPPED && parsed.editor.setStatus(TaskStatus.CANCELLED))
        && stated.status() == TaskStatus.DONE) {
      var unused = parsed.editor.setStatus(TaskStatus.TODO);
    }
    if (format.parse(files).resolvedTasks().stream().anyMatch(task -> task.id().equals(id))) {
      reread().completeStatus(status, overlay.apply(stated).status() != status);
    }
    format.updateSummaries(files, parsed);
    // Verify the edit. If the task was not marked, a run would repeat it forever. If another task
    // was marked too, that task would wrongly count as done.
    Plan after = format.read(files);
    if (after.task(id).filter(task -> task.status() == status).isEmpty()
        || !othersDone(after.tasks()).equals(othersDone(tasks))) {
      throw new InputException(
          ErrorCode.CANNOT_MARK,
          stated.file(),
          stated.line(),
          id + " cannot be marked " + status + " because of how it is written",
          "write it as the plan's tool does, or copy the plan with `tenon import`");
    }
  }

  /** Stores the status in the overlay unless the files state it, and drops an outdated reason. */
  private void completeStatus(TaskStatus status, boolean changed) {
    boolean isStated = stated.status() == status || status == TaskStatus.DONE;
    var fields = new EnumMap<TaskField, List<String>>(TaskField.class);
    fields.put(TaskField.STATUS, isStated ? List.of() : List.of(status.toString()));
    if (changed) {
      fields.put(TaskField.REASON, isStated ? stated.all(TaskField.REASON) : List.of());
    }
    overlay.editor().set(Map.of(stated, fields));
  }

  private List<String> othersDone(List<Task> all) {
    return all.stream()
        .filter(task -> task.status() == TaskStatus.DONE && !task.id().equals(id))
        .map(Task::id)
        .toList();
  }

  void setTitle(String title) {
    parsed.editor.setTitle(Strings.oneLine(title));
    if (format.read(files).task(id).filter(task -> task.line() == stated.line()).isEmpty()
        && parsed.file.equals(files.name(files.entry()))) {
      TaskIdGenerator.pin(files, parsed);
    }
    overlay.editor().retitle(stated, reread().requireTitle(title));
  }

  /** Checks the title of a task that has just been added, and updates the plan's summaries. */
  void completeNewTask(String title) {
    var unused = requireTitle(title);
    format.updateSummaries(files, parsed);
  }

  /**
   * Returns the task's title as it is read. It throws if that differs from {@code title}, which
   * happens when part of it is read as the format's syntax, such as {@code [P]}.
   */
  private String requireTitle(String title) {
    if (title.isBlank()
        || !stated.title().replace("**", "").equals(Strings.oneLine(title).replace("**", ""))) {
      throw new InputException(
          ErrorCode.BAD_TITLE,
          files.name(files.entry())
              + " was not changed: its format would read this title as \""
              + stated.title()
              + "\"",
          "reword the title, and use --needs to set what the task depends on");
    }
    return stated.title();
  }

  void setDescription(String description) {
    var change = DescriptionEdit.of(format.read(files), overlay.apply(stated), description);
    if (change.changesNothing()) {
      return;
    }
    if (format.acceptsDescription(change.typed())
        && files.tryEdit(() -> saveInPlace(change, description))) {
      reread().keepLostFields(change.task());
      return;
    }
    for (String form : ForeignPlanSidecarEditor.descriptionForms(change.typed())) {
      if (files.tryEdit(
          () -> {
            overlay.editor().setDescription(stated, form);
            return change.isSavedIn(() -> format.read(files), false);
          })) {
        return;
      }
    }
    throw change.refusal(stated.file());
  }

  private boolean saveInPlace(DescriptionEdit change, String description) {
    // Typed text can make a file look like another format, and the next command would misread it.
    PlanFormat detected = PlanFormats.detect(files).format();
    overlay.editor().setDescription(stated, null);
    return (DescriptionLines.normalize(stated.ownDescription()).equals(change.typed())
            || parsed.saveDescription(description))
        && change.isSavedIn(this::readWithNewTitle, true)
        && PlanValidator.errors(format.read(files)).size()
            <= PlanValidator.errors(change.before()).size()
        && PlanFormats.detect(files).format().equals(detected);
  }

  /** Reads the plan. A title that is taken from the description is first updated in the overlay. */
  private Plan readWithNewTitle() {
    String title = reread().stated.title();
    if (!title.equals(stated.title())) {
      new ForeignPlanSidecarFile(files, tasks).editor().retitle(stated, title);
    }
    return format.read(files);
  }

  /**
   * Many fields are read from the description. A field follows the new text if that names other
   * values. If the text only leaves some out, the old values are kept in the overlay, so that no
   * check or dependency is lost by accident.
   */
  private void keepLostFields(Task before) {
    Task now = overlay.apply(stated);
    var lost = new EnumMap<TaskField, List<String>>(TaskField.class);
    for (TaskField field : TaskField.values()) {
      List<String> named =
          field == TaskField.NEEDS ? now.all(field, Task.Basis.STATED) : now.all(field);
      if (field != TaskField.REASON
          && !now.all(field).containsAll(before.all(field))
          && before.all(field).containsAll(named)) {
        lost.put(
            field,
            before.all(field).stream()
                .filter(
                    value ->
                        !before.all(field, Task.Basis.OUTSIDE).contains(value)
                            || overlay.isOutsideNeed(value))
                .toList());
      }
    }
    overlay.editor().set(Map.of(stated, lost));
  }

  void setField(TaskField field, List<String> values) {
    List<String> wanted =
        field != TaskField.NEEDS
            ? values
            : values.stream()
                .map(need -> overlay.isOutsideNeed(need) ? need : tasks.get(position(need)).id())
                .distinct()
                .toList();
    if (field == TaskField.NEEDS && wanted.contains(id)) {
      throw new InputException(
          ErrorCode.CYCLE, id + " cannot need itself", "remove it from `needs`");
    }
    (parsed.editor.setField(field, wanted) ? reread() : this).completeField(field, wanted);
  }

  /** Stores the values in the overlay, unless the files state them. */
  private void completeField(TaskField field, List<String> wanted) {
    boolean isStated =
        field == TaskField.NEEDS && Set.copyOf(stated.needs()).equals(Set.copyOf(wanted));
    if (!isStated
        || overlay.has(stated, field)
        || !stated.all(field, Task.Basis.IMPLIED).isEmpty()) {
      overlay.editor().set(Map.of(stated, Map.of(field, isStated ? stated.needs() : wanted)));
    }
    // This comes last, because a caller may keep the other needs in spite of it.
    for (String need :
        field == TaskField.NEEDS ? stated.all(field, Task.Basis.STATED) : List.<String>of()) {
      if (!wanted.contains(need)) {
        throw new InputException(
            ErrorCode.STATED_NEED,
            stated.file(),
            stated.line(),
            "the plan itself says that " + holderOf(need) + " depends on " + need,
            "keep it in --needs, or remove the dependency from the plan's text");
      }
    }
  }

  private String holderOf(String need) {
    return parsed.statedNeeds != null && parsed.statedNeeds.contains(need)
        ? id
        : parsed.holderOfNeed.apply(need);
  }
}

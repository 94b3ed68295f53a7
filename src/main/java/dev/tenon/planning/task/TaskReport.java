package dev.tenon.planning.task;

import dev.tenon.attempt.PlanProgress;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.team.ClaimStore;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import dev.tenon.workflow.TaskJson;
import java.util.List;

/**
 * One task, after a command has shown or changed it.
 *
 * @param headline what happened; empty to show the task in full
 * @param extra more JSON members
 */
public record TaskReport(
    PlanFile file,
    PlanProgress progress,
    Task task,
    boolean ok,
    String headline,
    List<String> notes,
    Json extra)
    implements Report {
  public static TaskReport show(PlanFile file, String id) {
    return of(file, id, "", List.of());
  }

  static TaskReport of(PlanFile file, String id, String headline, List<String> notes) {
    PlanProgress progress = ClaimStore.standing(file);
    return new TaskReport(
        file, progress, file.task(progress.plan(), id), true, headline, notes, new Json());
  }

  TaskReport with(boolean passed, Json more) {
    return new TaskReport(file, progress, task, passed, headline, notes, more);
  }

  @Override
  public Json json() {
    Json details =
        TaskJson.of(task)
            .put("description", task.description())
            .put("reason", progress.reason(task).orElse(null));
    return new Json()
        .put("ok", ok)
        .put("plan", file.name())
        .put("task", details)
        .put("notes", notes)
        .putAll(extra);
  }

  @Override
  public void describe(ReportPage page) {
    if (!headline.isEmpty()) {
      page.line(ok ? Tone.PLAIN : Tone.BAD, headline);
      notes.forEach(note -> page.line(ok ? Tone.WARNING : Tone.PLAIN, note));
      return;
    }
    page.add(Tone.STRONG, task.label())
        .line(Tone.FAINT, "  " + file.fileOf(task.file()) + ":" + task.line());
    page.add(Tone.FAINT, "  status    ")
        .line(
            ReportPage.tone(task.status()),
            task.status() + progress.reason(task).map(reason -> ": " + reason).orElse(""));
    for (TaskField field : TaskField.values()) {
      List<String> values = task.all(field);
      if (field != TaskField.STATUS && field != TaskField.REASON && !values.isEmpty()) {
        (field.isList() ? List.of(String.join(", ", values)) : values)
            .forEach(
                value -> page.add(Tone.FAINT, "  " + ReportPage.padded(field, 10)).line(value));
      }
    }
    List<Task> dependants = new TaskGraph(progress.plan()).dependants(task);
    if (!dependants.isEmpty()) {
      page.add(Tone.FAINT, "  needed by ")
          .line(Strings.list(dependants.stream().map(Task::id).toList()));
    }
    if (!task.description().isBlank()) {
      page.end().line(task.description());
    }
    if (!task.status().isClosed()
        && (task.isManual() || task.status() == TaskStatus.BLOCKED)
        && progress.plan().unmetNeeds(task).isEmpty()) {
      page.end();
      if (!task.isManual()) {
        page.line("If it waits for a word from you, add: --answer \"TEXT\"");
      }
      page.next(
          "tenon task "
              + (task.isManual() ? "done " : "reopen ")
              + task.id()
              + " --plan "
              + file.argument());
    }
  }
}

package dev.tenon.planning.checks;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.TaskJson;
import java.util.List;

/** What a plan has gained from a model's proposals for the tasks with these ids. */
record AddedChecksReport(PlanFile file, Plan before, Plan after, List<String> ids, boolean dryRun)
    implements Report {
  private List<Task> tasks() {
    return ids.stream().flatMap(id -> after.task(id).stream()).toList();
  }

  private List<String> unchecked() {
    return tasks().stream()
        .filter(task -> !task.isChecked() && !task.isManual())
        .map(Task::id)
        .toList();
  }

  private String keptIn() {
    return file.isNative() ? file.name() : file.project().shown(file.overlay());
  }

  @Override
  public Json json() {
    return new Json()
        .put("plan", file.name())
        .put("total", after.tasks().size())
        .put("written", !dryRun && !ids.isEmpty())
        .put("keptIn", keptIn())
        .put("tasks", tasks().stream().map(TaskJson::of).toList())
        .put("unchecked", unchecked());
  }

  @Override
  public void describe(ReportPage page) {
    if (ids.isEmpty()) {
      page.line("No open task of " + file.name() + " lacks a check.");
      return;
    }
    for (Task task : tasks()) {
      page.add(ReportPage.Tone.STRONG, task.id())
          .add(" " + Strings.head(task.title(), 70))
          .line(
              ReportPage.Tone.FAINT,
              task.isManual()
                  ? "  (for a person)"
                  : task.needs().isEmpty() ? "" : "  needs " + Strings.list(task.needs()));
      task.checks().forEach(check -> page.line("    " + Strings.oneLine(check)));
    }
    page.end()
        .line(
            dryRun
                ? "A dry run: nothing was saved."
                : "Saved in "
                    + keptIn()
                    + (file.isNative() ? "." : "; " + file.name() + " is unchanged."));
    int was = new TaskGraph(before).criticalPath().size();
    int now = new TaskGraph(after).criticalPath().size();
    if (now < was) {
      page.line("The longest chain of tasks is down from " + was + " to " + now + ".");
    }
    if (!unchecked().isEmpty()) {
      page.line(ReportPage.Tone.WARNING, "Still with no check: " + Strings.list(unchecked()));
    }
    if (!dryRun) {
      page.next("tenon run " + file.argument());
    }
  }
}

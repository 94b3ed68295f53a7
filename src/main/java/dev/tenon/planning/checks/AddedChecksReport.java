package dev.tenon.planning.checks;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.List;
import java.util.Optional;

/** The result of adding a model's proposals to a plan. {@code ids} are the tasks concerned. */
public record AddedChecksReport(
    PlanFile file, Plan before, Plan after, List<String> ids, boolean dryRun) implements Report {
  public List<Task> tasks() {
    return ids.stream().flatMap(id -> after.task(id).stream()).toList();
  }

  public List<String> unchecked() {
    return tasks().stream()
        .filter(task -> !task.hasCheckOrScenario() && !task.isManual())
        .map(Task::id)
        .toList();
  }

  public String storedIn() {
    return file.isNative() ? file.name() : file.project().displayPath(file.overlayFile());
  }

  @Override
  public Json json() {
    return new Json()
        .put("plan", file.name())
        .put("total", after.tasks().size())
        .put("written", !dryRun && !ids.isEmpty())
        .put("keptIn", storedIn())
        .put("tasks", tasks().stream().map(TaskJson::of).toList())
        .put("unchecked", unchecked());
  }

  public int longestChainBefore() {
    return new TaskGraph(before).criticalPath().size();
  }

  public int longestChainAfter() {
    return new TaskGraph(after).criticalPath().size();
  }

  public Optional<String> next() {
    return dryRun || ids.isEmpty() ? Optional.empty() : Optional.of("tenon run " + file.argument());
  }
}

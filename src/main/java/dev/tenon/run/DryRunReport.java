package dev.tenon.run;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.Config;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.schedule.ScheduleSimulator;
import dev.tenon.run.team.ClaimedTaskFilter;
import dev.tenon.run.work.TaskBriefBuilder;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The result of a dry run: the order in which the tasks would start, and each agent's brief. A dry
 * run writes nothing and runs nothing.
 */
public record DryRunReport(
    PlanFile file,
    Plan plan,
    TaskBriefBuilder briefs,
    int jobs,
    List<ScheduleSimulator.ScheduledTask> turns)
    implements Report {
  public static DryRunReport of(PlanFile file, RunOptions options) {
    Plan plan = file.requireValid(file.read());
    Config config = file.project().config();
    var dryRun =
        new DryRunReport(
            file,
            plan,
            new TaskBriefBuilder(file, plan, config),
            options.jobs(config),
            ScheduleSimulator.simulate(
                plan,
                options.taskFilter(file, plan).and(new ClaimedTaskFilter(file, () -> plan)::allows),
                options.jobs(config)));
    // Briefs are not kept, to save memory. If the project has its own templates, each brief is
    // rendered once here, so that a template error appears before any output.
    if (!new PromptRenderer(file.project()).overrideFiles().isEmpty()) {
      dryRun.turns.forEach(turn -> dryRun.brief(turn.task()));
    }
    return dryRun;
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("dryRun", true)
        .put("plan", file.name())
        .put("order", turns.stream().map(turn -> turn.task().id()).toList())
        .put("done", List.of())
        .put("failed", List.of())
        .put("blocked", unscheduledTaskIds())
        .put(
            "unchecked",
            turns.stream()
                .map(ScheduleSimulator.ScheduledTask::task)
                .filter(task -> !task.hasCheckOrScenario())
                .map(Task::id)
                .toList())
        .put(
            "tasks",
            Json.lazyList(
                turns,
                turn ->
                    TaskJson.of(turn.task())
                        .put("step", turn.step())
                        .put("brief", brief(turn.task()).orElse(null))));
  }

  /** Returns the reason for each task that is left to a teammate, by task id. */
  public Map<String, String> claimedByOthers() {
    return new ClaimedTaskFilter(file, () -> plan)
        .findLeftToOthers(plan.tasks(), task -> false)
        .theirs();
  }

  public List<String> unscheduledTaskIds() {
    Set<String> started = turns.stream().map(turn -> turn.task().id()).collect(Collectors.toSet());
    return plan.tasks().stream()
        .filter(task -> !task.status().isClosed() && !started.contains(task.id()))
        .map(Task::id)
        .toList();
  }

  public Optional<String> brief(Task task) {
    return task.runCommand().isPresent() ? Optional.empty() : Optional.of(briefs.render(task));
  }
}

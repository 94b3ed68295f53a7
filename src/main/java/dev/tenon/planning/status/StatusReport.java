package dev.tenon.planning.status;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.CostSummary;
import dev.tenon.attempt.CurrentAttemptActivity;
import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.UnreadablePlanGuard;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.run.team.TaskClaimStore;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The status of each task of a plan. */
public record StatusReport(
    PlanFile file,
    PlanWithRunStatus progress,
    CostSummary costs,
    Map<String, CurrentAttemptActivity> activities)
    implements Report {
  // Titles are truncated, because other tools put a whole paragraph on a task's line.
  public static final int LONGEST_TITLE = 100;
  private static final int MOST_WARNINGS = 5;

  public static StatusReport of(PlanFile file) {
    PlanWithRunStatus progress = TaskClaimStore.progressWithOwners(file);
    var attempts =
        AttemptStore.of(file, UnreadablePlanGuard.requireRecognised(file, progress.plan()));
    var activities = new HashMap<String, CurrentAttemptActivity>();
    for (Attempt attempt : progress.attempts().values()) {
      attempts.activity(attempt).ifPresent(activity -> activities.put(attempt.task(), activity));
    }
    return new StatusReport(file, progress, CostSummary.of(file, progress.plan()), activities);
  }

  @Override
  public Json json() {
    Plan plan = progress.plan();
    return new Json()
        .put("plan", file.name())
        .putAll(summary(file, plan))
        .put(
            "tasks",
            Json.lazyList(
                plan.tasks(),
                task ->
                    TaskJson.of(task)
                        .put("reason", progress.reason(task).orElse(null))
                        .put(
                            "activity",
                            activity(task).map(CurrentAttemptActivity::json).orElse(null))
                        .put("usage", costs.of(task).map(CostSummary.Cost::json).orElse(null))))
        .put("usage", costs.total().map(CostSummary.Cost::json).orElse(null))
        .put("warnings", warnings(file, plan));
  }

  /** Returns a plan's format, title and progress. */
  public static Json summary(PlanFile file, Plan plan) {
    return new Json()
        .put("format", file.format().name())
        .put("tag", file.part().isEmpty() ? null : file.part())
        .put("title", plan.header().title())
        .put("total", plan.tasks().size())
        .put("done", plan.tasksWithStatus(TaskStatus.DONE).size());
  }

  /** Returns what the task's attempt is doing, if it is running. */
  public Optional<CurrentAttemptActivity> activity(Task task) {
    return Optional.ofNullable(activities.get(task.id()));
  }

  public Optional<String> next() {
    Plan plan = progress.plan();
    if (!PlanValidator.errors(plan).isEmpty()) {
      return Optional.of("tenon check " + file.argument());
    }
    if (!canRun(plan)) {
      return Optional.empty();
    }
    if (file.format().whyReadOnly(file.files()).isPresent()) {
      return Optional.empty();
    }
    return Optional.of(
        file.isList()
            ? "tenon build --next"
            : "tenon run " + file.argument() + progress.runFlags());
  }

  /** True for another tool's plan that could run now, but has no check on any open task. */
  public boolean needsChecks() {
    Plan plan = progress.plan();
    return !file.isNative()
        && plan.tasks().stream()
            .allMatch(task -> task.status().isClosed() || task.checks().isEmpty())
        && canRun(plan)
        && PlanValidator.errors(plan).isEmpty();
  }

  private boolean canRun(Plan plan) {
    return progress.attempts().values().stream()
            .noneMatch(
                attempt ->
                    attempt.state().isOpen()
                        && plan.task(attempt.task())
                            .filter(task -> task.status() == TaskStatus.DOING)
                            .isPresent())
        && hasReadyTask(plan);
  }

  public static boolean hasReadyTask(Plan plan) {
    return plan.tasks().stream()
        .anyMatch(task -> TaskScheduler.isOpen(task) && plan.unmetNeeds(task).isEmpty());
  }

  /**
   * Returns warnings about anything that would make a listing misleading: errors in the plan, lines
   * that could not be parsed, and an interrupted landing.
   */
  public static List<String> warnings(PlanFile file, Plan plan) {
    var warnings = new ArrayList<String>();
    var problems = new LinkedHashSet<>(PlanValidator.errors(plan));
    problems.addAll(plan.parseProblems());
    var alike = new LinkedHashMap<String, List<PlanProblem>>();
    problems.forEach(
        problem ->
            alike
                .computeIfAbsent(problem.file() + problem.message(), unused -> new ArrayList<>())
                .add(problem));
    int left = problems.size();
    for (List<PlanProblem> same : alike.values()) {
      if (warnings.size() == MOST_WARNINGS) {
        warnings.add("and " + left + " more, which `tenon check` lists");
        break;
      }
      List<String> others =
          same.stream().skip(1).map(problem -> String.valueOf(problem.line())).toList();
      warnings.add(
          file.locationOf(same.get(0))
              + ": "
              + same.get(0).message()
              + (others.isEmpty() ? "" : " (also line " + Strings.list(others) + ")"));
      left -= same.size();
    }
    if (LandingBranchUpdater.isUnfinished(file.project())) {
      warnings.add(LandingBranchUpdater.UNFINISHED);
    }
    return warnings;
  }
}

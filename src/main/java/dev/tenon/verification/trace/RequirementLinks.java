package dev.tenon.verification.trace;

import dev.tenon.attempt.TaskCommitHistory;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.FeatureScope;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Json;
import java.util.List;

/** One plan with its requirements and commits, and which of them belong together. */
public record RequirementLinks(
    FeatureScope scope, Plan plan, StatedRequirements demands, TaskCommits taskCommits) {
  static RequirementLinks of(FeatureScope scope, List<TaskCommitHistory.Event> events) {
    Plan plan = scope.plan();
    return new RequirementLinks(
        scope, plan, StatedRequirements.of(scope), new TaskCommits(scope.file(), plan, events));
  }

  public FeatureRequirements requirements() {
    return demands.counted();
  }

  /**
   * Whether the plan as a whole meets its requirements: a backlog entry, or a spec of a tool such
   * as OpenSpec, whose tasks cite none.
   */
  boolean isUnlinked() {
    return requirements().origin() == FeatureRequirements.Origin.BACKLOG
        || (scope.hasPlan()
            && !scope.file().isNative()
            && plan.tasks().stream()
                .flatMap(task -> task.all(TaskField.COVERS).stream())
                .noneMatch(demands::knows));
  }

  List<Task> citing(Stated requirement) {
    return plan.tasks().stream()
        .filter(task -> cites(task.all(TaskField.COVERS), requirement))
        .toList();
  }

  static boolean cites(List<String> covers, Stated requirement) {
    return covers.stream().anyMatch(requirement::isNamedBy);
  }

  List<Stated> coveredBy(Task task) {
    return isUnlinked()
        ? requirements().all()
        : demands.standing().stream()
            .filter(stated -> cites(task.all(TaskField.COVERS), stated))
            .toList();
  }

  /** Whether it is, or will be, carried out. */
  static boolean counts(Task task) {
    return task.status() == TaskStatus.DONE || !task.status().isClosed();
  }

  /** A path from the project's root, as the user would type it. */
  public String shown(String path) {
    return scope.project().shownFromRoot(path);
  }

  Json json(Stated requirement) {
    return new Json()
        .put("id", requirement.id())
        .put("text", requirement.text())
        .put("detail", requirement.detail())
        .put("file", shown(requirement.file()))
        .put("line", requirement.line());
  }
}

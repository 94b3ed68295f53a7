package dev.tenon.workflow.trace;

import dev.tenon.os.Json;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.run.landing.History;
import dev.tenon.workflow.scope.Demands;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Requirements.Stated;
import dev.tenon.workflow.scope.Subject;
import java.util.List;

/** One plan with its requirements and commits, and which of them belong together. */
record Links(Subject subject, Plan plan, Demands demands, Landings landings) {
  static Links of(Subject subject, List<History.Event> events) {
    Plan plan = subject.plan();
    return new Links(
        subject, plan, Demands.of(subject), new Landings(subject.file(), plan, events));
  }

  Requirements requirements() {
    return demands.counted();
  }

  /**
   * Whether the plan as a whole meets its requirements: a backlog entry, or a spec of a tool such
   * as OpenSpec, whose tasks cite none.
   */
  boolean isUnlinked() {
    return requirements().origin() == Requirements.Origin.BACKLOG
        || (subject.hasPlan()
            && !subject.file().isNative()
            && plan.tasks().stream()
                .flatMap(task -> task.all(Field.COVERS).stream())
                .noneMatch(demands::knows));
  }

  List<Task> citing(Stated requirement) {
    return plan.tasks().stream()
        .filter(task -> cites(task.all(Field.COVERS), requirement))
        .toList();
  }

  static boolean cites(List<String> covers, Stated requirement) {
    return covers.stream().anyMatch(requirement::isNamedBy);
  }

  List<Stated> coveredBy(Task task) {
    return isUnlinked()
        ? requirements().all()
        : demands.standing().stream()
            .filter(stated -> cites(task.all(Field.COVERS), stated))
            .toList();
  }

  /** Whether it is, or will be, carried out. */
  static boolean counts(Task task) {
    return task.status() == Status.DONE || !task.status().isClosed();
  }

  /** A path from the project's root, as the user would type it. */
  String shown(String path) {
    return subject.project().shownFromRoot(path);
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

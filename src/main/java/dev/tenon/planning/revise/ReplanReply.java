package dev.tenon.planning.revise;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.PhaseReviewTaskAdder;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.Requirement;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model's changes to the open tasks of a plan. */
@StoredAs("Replan")
record ReplanReply(
    @JsonPropertyDescription("What changes and why, in a sentence or two") String summary,
    @JsonPropertyDescription(
            "The whole list, only if it changes. Keep the ids and words of those that stay")
        @Nullable List<Requirement> requirements,
    @JsonPropertyDescription(
            "New tasks, and open ones that change. A field that is left out stays as it is")
        List<PlanDraft.Item> tasks,
    @JsonPropertyDescription("Open tasks that are no longer needed") List<Dropped> dropped) {

  @StoredAs("Dropped")
  record Dropped(String id, String reason) {}

  /**
   * Validates the reply. {@code fixed} selects the finished or running tasks, which must not
   * change. {@code changedIds} are the requirements that have changed in the spec.
   */
  List<String> problems(OpenTaskReviser revision, Predicate<Task> fixed, List<String> changedIds) {
    var problems = new ArrayList<String>();
    Plan before = revision.before();
    var seen = new HashSet<String>();
    Stream.concat(tasks.stream().map(PlanDraft.Item::id), dropped.stream().map(Dropped::id))
        .forEach(
            id -> {
              if (!seen.add(id)) {
                problems.add(id + " is given twice");
              }
              before
                  .task(id)
                  .filter(fixed)
                  .ifPresent(
                      task ->
                          problems.add(
                              id
                                  + " is "
                                  + (task.status().isClosed() ? task.status() : "running")
                                  + ", and must not change: add a task that builds on it"));
            });
    dropped.stream()
        .filter(gone -> before.task(gone.id).filter(task -> task.id().equals(gone.id)).isEmpty())
        .forEach(gone -> problems.add("there is no " + gone.id + " to drop"));
    Plan after = revision.preview(tasks, dropped.stream().map(Dropped::id).toList());
    problems.addAll(revision.validator().taskProblems(after, tasks));
    List<Requirement> old = Requirement.parseSection(revision.section(PlanSections.REQUIREMENTS));
    problems.addAll(
        revision
            .validator()
            .coverageProblems(
                after.tasks(), requireNonNullElse(requirements, old), List.of(), false));
    changedIds.stream()
        .filter(
            id ->
                after.tasks().stream()
                    .noneMatch(
                        task ->
                            !task.status().isClosed()
                                && Requirement.isCovered(id, task.all(TaskField.COVERS))))
        .forEach(
            id -> problems.add(id + " has changed in the spec, so an open task must cover it"));
    if (requirements != null) {
      problems.addAll(PlanDraftValidator.requirementProblems(requirements));
      requirements.stream()
          .filter(now -> !changedIds.contains(now.id()))
          .filter(
              now ->
                  old.stream()
                      .anyMatch(
                          was ->
                              was.id().equals(now.id())
                                  && !was.text().equals(Strings.oneLine(now.text()))))
          .filter(
              now ->
                  after.tasks().stream()
                      .noneMatch(
                          task ->
                              !task.status().isClosed()
                                  && task.all(TaskField.COVERS).contains(now.id())))
          .forEach(
              now ->
                  problems.add(
                      now.id()
                          + " has changed, but only finished tasks cover it: add a task, or keep its wording"));
    }
    return problems.stream().distinct().toList();
  }

  void applyTo(OpenTaskReviser revision) {
    var ids = new HashMap<String, String>();
    for (PlanDraft.Item item : tasks) {
      if (revision.before().task(item.id()).isEmpty()) {
        ids.put(
            item.id(),
            revision.add(item.id(), item.title(), lastOfPhase(revision.after(), item.phase())));
        revision.set(
            requireNonNull(ids.get(item.id())),
            TaskField.PHASE,
            item.toTask().all(TaskField.PHASE));
      }
    }
    tasks.forEach(item -> revision.set(item, ids));
    dropped.forEach(gone -> revision.cancel(gone.id, gone.reason));
    if (requirements != null) {
      revision.setSection(
          PlanSections.REQUIREMENTS,
          MarkdownSections.list(requirements.stream().map(Requirement::line)));
    }
    revision.updateGeneratedTasks();
  }

  private static @Nullable String lastOfPhase(Plan plan, @Nullable String phase) {
    return plan.tasks().stream()
        .filter(
            task ->
                task.all(TaskField.PHASE).contains(phase)
                    && (task.status().isClosed() || !PhaseReviewTaskAdder.isReview(task)))
        .reduce((earlier, later) -> later)
        .map(Task::id)
        .orElse(null);
  }
}

package dev.tenon.planning.task;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.feature.WeakenedCheckGuard;
import dev.tenon.feature.WorkingTreeSnapshot;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.Gate;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.work.TaskFailureLessonRecorder;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Ticks a task that a person did, once its checks and the gates pass in their checkout. */
public final class TaskDoneWorkflow extends SingleTaskWorkflow {
  public TaskDoneWorkflow() {
    super("done");
  }

  @Override
  public Report run(SingleTaskArguments request, WorkflowContext context) {
    PlanFile file = context.plan(request.plan());
    var editor = new TaskEditor(file);
    LandingBranchUpdater.recover(file.project());
    Plan written = file.read();
    Plan plan = new WeakenedCheckGuard(file).applyTo(written);
    Task task = file.task(plan, request.id());
    List<String> reused = List.of();
    int gateCount = 0;
    if (!request.force()) {
      // Refuse a task with errors, because a check that could not be parsed would be skipped.
      PlanValidator.errors(plan).stream()
          .filter(
              error ->
                  error.ids().contains(task.id())
                      && !Set.of(ErrorCode.CYCLE, ErrorCode.UNKNOWN_ID).contains(error.code()))
          .findFirst()
          .ifPresent(
              error -> {
                throw new InputException(
                    error.code(),
                    file.fileOf(error.file()),
                    error.line(),
                    error.message(),
                    error.remedy());
              });
      var rules = new CheckoutRuleCheck(file, task);
      Optional<WorktreeExecutionServices> services =
          file.project()
              .findRepository()
              .map(
                  any ->
                      WorktreeExecutionServices.forPlan(
                          file, plan, RunOptions.of(request.fresh()), context.interruption()));
      List<String> gates = gates(file.project(), task, services.isPresent());
      List<ApprovedCommandStore.Item> others =
          Stream.concat(ApprovedCommandStore.Item.gates(gates).stream(), rules.commands().stream())
              .toList();
      CheckoutPassedCommandCache cache =
          services
              .map(
                  found ->
                      new CheckoutPassedCommandCache(
                          file.project(),
                          found.config(),
                          found.results(),
                          file.recordsFolder(plan),
                          task))
              .orElse(null);
      var checks =
          new CheckoutTaskCheckRunner(
              file, List.of(task), others, request.timeoutMillis(), cache, context);
      Optional<CheckoutTaskCheckRunner.Failure> failed =
          checks.run(task).or(() -> checks.run(task, "gate", gates));
      if (failed.isPresent()) {
        return refusal(
            file,
            task,
            failed.get().reason(),
            failed.get().result().output(),
            failed.get().command());
      }
      Optional<AttemptFailure> broken =
          rules.findForbiddenLines().or(() -> rules.findFailingRule(checks, task));
      if (broken.isPresent()) {
        return refusal(file, task, broken.get().reason(), broken.get().output(), null);
      }
      Optional<String> changed = editor.tickIfUnchanged(file.task(written, task.id()));
      if (changed.isPresent()) {
        return TaskCommandReport.of(
                file,
                task.id(),
                task.id() + " is not done: " + changed.get(),
                List.of("hint: look at the task, and mark it as done again if you still want to"))
            .withOutcome(false, new Json().put("reason", changed.get()));
      }
      new TaskFailureLessonRecorder(file, plan).recordDoneByHand(task);
      reused = cache == null ? reused : cache.reused();
      gateCount = gates.size();
    } else {
      editor.setStatus(task.id(), TaskStatus.DONE, null);
    }
    boolean unchecked = request.force() || task.checks().isEmpty();
    List<String> unmet = plan.unmetNeeds(task);
    String headline =
        task.id()
            + " is done"
            + (unchecked
                ? ", unchecked" + (request.force() ? "" : ": it has no check")
                : ": "
                    + Strings.count(task.checks().size(), "check")
                    + (gateCount == 0 ? "" : " and " + Strings.count(gateCount, "gate"))
                    + " passed")
            + ". Commit the tick with its code.";
    return TaskCommandReport.of(
            file,
            task.id(),
            headline,
            unmet.isEmpty()
                ? List.of()
                : List.of("It needs work that is still open: " + Strings.list(unmet)))
        .withOutcome(true, new Json().put("unchecked", unchecked).put("reused", reused));
  }

  /**
   * Returns the gates that apply to this work. Gates that normally run only at the end of a run are
   * included, because no run follows.
   */
  private static List<String> gates(Project project, Task task, boolean hasRepository) {
    List<Gate> all = WeakenedCheckGuard.config(project).gateDefinitions();
    if (all.isEmpty() || task.isManual()) {
      return List.of();
    }
    List<String> changed =
        !hasRepository
            ? List.of()
            : WorkingTreeSnapshot.changes(project).keySet().stream().map(project::fromGit).toList();
    // The work may be committed already, so also consider the files that the task declares.
    var declared = new PathSet(task.files());
    boolean unknown =
        declared.isEmpty() && changed.stream().allMatch(path -> path.startsWith(".tenon/"));

    return all.stream()
        .filter(
            gate ->
                unknown || gate.appliesTo(changed) || declared.overlaps(new PathSet(gate.paths())))
        .map(Gate::command)
        .toList();
  }

  private static Report refusal(
      PlanFile file, Task task, String reason, String printed, @Nullable String check) {
    String output = Strings.tail(printed, 4000).strip();
    List<String> notes =
        Stream.of(
                output,
                "hint: fix it and try again, or pass --force to tick the task without its checks")
            .filter(note -> !note.isEmpty())
            .toList();
    return TaskCommandReport.of(file, task.id(), task.id() + " is not done: " + reason, notes)
        .withOutcome(
            false, new Json().put("check", check).put("reason", reason).put("output", output));
  }
}

package dev.tenon.planning.task;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Flow;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.merge.MergedPlanRepairer;
import dev.tenon.planning.merge.MergedPlanRepairer.Fix;
import dev.tenon.planning.merge.MergedPlanRepairer.Fixes;
import dev.tenon.planning.merge.RenumberedTaskCommitFinder;
import dev.tenon.planning.status.PlanCheckReport;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Implements {@code tenon check --fix}. It repairs what a merge left in a plan, compares the plan's
 * ticks with git history and the checks, and offers to correct each mismatch.
 */
public final class PlanRepairWorkflow extends Workflow<PlanRef> {
  private static final String LEAVE = "leave it";

  /**
   * A task whose tick, or lack of one, contradicts the evidence. {@code sure} is true if the
   * evidence is strong enough to recommend the correction.
   */
  public record TickMismatch(Task task, String code, String message, boolean certain) {
    TaskStatus correctedStatus() {
      return task.status() == TaskStatus.DONE ? TaskStatus.TODO : TaskStatus.DONE;
    }

    public String action() {
      return task.status() == TaskStatus.DONE ? "untick" : "tick";
    }
  }

  public record Outcome(
      PlanFile file,
      List<Fix> merged,
      List<TickMismatch> corrected,
      List<TickMismatch> uncorrected,
      PlanCheckReport checkReport)
      implements Report {
    @Override
    public boolean ok() {
      return checkReport.ok() && uncorrected.stream().noneMatch(TickMismatch::certain);
    }

    @Override
    public Json json() {
      Json json = checkReport.json();
      var problems = new ArrayList<>(json.objects("problems"));
      uncorrected.forEach(
          each -> problems.add(json(each).put("severity", each.certain ? "error" : "warning")));
      return json.put("ok", ok())
          .put("problems", problems)
          .put(
              "fixed",
              Stream.concat(
                      merged.stream().map(fix -> fix.json().put("file", file.name())),
                      corrected.stream().map(each -> json(each).put("action", each.action())))
                  .toList());
    }

    private Json json(TickMismatch difference) {
      return new Json()
          .put("file", file.fileOf(difference.task.file()))
          .put("line", difference.task.line())
          .put("code", difference.code)
          .put("message", difference.message)
          .put("ids", List.of(difference.task.id()));
    }
  }

  public PlanRepairWorkflow() {
    super("mend", PlanRef.class);
  }

  @Override
  public String subject(PlanRef plan) {
    return plan.subject();
  }

  @Override
  public Report run(PlanRef ref, WorkflowContext context) {
    PlanFile file = context.plan(ref);
    RecursionGuard.rejectPlanEdits(file.project());
    LandingBranchUpdater.recover(file.project());
    List<Fix> merged = repairMerge(file, context.session());
    try {
      return repairTicks(file, merged, context);
    } catch (WaitingForReplyException waiting) {
      merged.forEach(fix -> context.listener().note("fixed: " + fix.message()));
      throw waiting;
    }
  }

  private static Report repairTicks(PlanFile file, List<Fix> merged, WorkflowContext context) {
    Plan plan = read(file, merged);
    var corrected = new ArrayList<TickMismatch>();
    var left = new ArrayList<TickMismatch>();
    if (PlanValidator.errors(plan).isEmpty()) {
      List<Task> tasks =
          plan.tasks().stream()
              .filter(task -> task.status() == TaskStatus.DONE || !task.status().isClosed())
              .toList();
      var checks = new CheckoutTaskCheckRunner(file, tasks, null, context);
      Optional<TaskLandingHistory> history =
          file.project()
              .findRepository()
              .map(repository -> new TaskLandingHistory(repository, file.id(plan)));
      List<TickMismatch> differences =
          tasks.stream()
              .flatMap(
                  task ->
                      compare(
                          task,
                          history.flatMap(
                              known -> RenumberedTaskCommitFinder.markOf(file, plan, task, known)),
                          checks.run(task))
                          .stream())
              .toList();
      Supplier<List<String>> askSequentially =
          () -> differences.stream().map(each -> ask(each, context.flow())).toList();
      List<String> answers =
          context.responders().isHosted()
              ? context
                  .flow()
                  .all(
                      differences.stream()
                          .<Supplier<String>>map(each -> () -> ask(each, context.flow()))
                          .toList())
              : askSequentially.get();
      for (int i = 0; i < differences.size(); i++) {
        String answer = answers.get(i);
        boolean agreed = answer.matches("(?i)(un)?tick") || CommandApprovalPrompt.isYes(answer);
        (agreed && correct(file, differences.get(i)) ? corrected : left).add(differences.get(i));
      }
    }
    return new Outcome(
        file, merged, corrected, left, PlanCheckReport.of(file.project(), List.of(file)));
  }

  /** Corrects a tick, and returns false if the task has changed since it was checked. */
  private static boolean correct(PlanFile file, TickMismatch mismatch) {
    var editor = new TaskEditor(file);
    if (mismatch.correctedStatus() == TaskStatus.DONE) {
      return editor.tickIfUnchanged(mismatch.task).isEmpty();
    }
    editor.setStatus(mismatch.task.id(), TaskStatus.TODO, null);
    return true;
  }

  /**
   * Repairs the merge without asking, because that loses nothing. The fixes are journalled, so that
   * the final report still lists them after the flow is resumed.
   */
  private static List<Fix> repairMerge(PlanFile file, FlowSession session) {
    Fixes fixes = MergedPlanRepairer.repair(file);
    if (fixes.all().isEmpty()) {
      return session.history().findResult("merge", Fixes.class).map(Fixes::all).orElse(List.of());
    }
    session.history().forget("merge");
    return session.flow().once("merge", Fixes.class, () -> fixes).all();
  }

  private static Plan read(PlanFile file, List<Fix> merged) {
    try {
      return file.read();
    } catch (InputException e) {
      throw merged.isEmpty()
          ? e
          : new InputException(
              e.code(),
              e.getMessage()
                  + merged.stream()
                      .map(fix -> "\nfixed: " + fix.message())
                      .collect(Collectors.joining()),
              e.remedy());
    }
  }

  private static String ask(TickMismatch difference, Flow flow) {
    String prompt = difference.message + ". Fix the plan?";
    return flow.ask(
        "mend-" + difference.task.id(),
        difference.certain
            ? Question.of(prompt, difference.action(), LEAVE).asApproval()
            : Question.of(prompt, LEAVE, difference.action()).asApproval());
  }

  private static Optional<TickMismatch> compare(
      Task task,
      Optional<TaskLandingHistory.Mark> mark,
      Optional<CheckoutTaskCheckRunner.Failure> failure) {
    boolean landed = mark.filter(TaskLandingHistory.Mark::landed).isPresent();
    boolean proved = failure.isEmpty() && !task.checks().isEmpty();
    if (task.status() == TaskStatus.DONE) {
      if (failure.isPresent()) {
        return Optional.of(
            new TickMismatch(
                task,
                "false-tick",
                task.id() + " is ticked, but its " + failure.get().reason(),
                true));
      }
      return landed || proved || task.isManual()
          ? Optional.empty()
          : Optional.of(
              new TickMismatch(
                  task,
                  "unproved-tick",
                  task.id()
                      + " is ticked, but has no check, and "
                      + (mark.isPresent()
                          ? "its commit was undone"
                          : "no commit has landed for it"),
                  mark.isPresent()));
    }
    if (landed && failure.isEmpty()) {
      return Optional.of(
          new TickMismatch(
              task,
              "missing-tick",
              task.id()
                  + " is not ticked, but landed as "
                  + CommitIdAbbreviator.forDisplay(mark.get().commit()),
              true));
    }
    return proved
        ? Optional.of(
            new TickMismatch(
                task,
                "passing-check",
                task.id() + " is not ticked and no commit has landed for it, but its checks pass",
                false))
        : Optional.empty();
  }
}

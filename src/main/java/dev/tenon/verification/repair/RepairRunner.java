package dev.tenon.verification.repair;

import dev.tenon.agent.AgentFactory;
import dev.tenon.feature.FeatureScope;
import dev.tenon.feature.RepairSource;
import dev.tenon.git.CommitId;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.task.TaskEditor;
import dev.tenon.project.config.AgentRole;
import dev.tenon.run.RunReport;
import dev.tenon.run.RunWorkflow;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunLock;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.context.WorktreeContext;
import dev.tenon.run.engine.RepairTaskPolicy;
import dev.tenon.run.landing.PlanCommit;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.workflow.WorkflowContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Mends faults by adding tasks to the subject's plan, and running those in the ordinary way. */
public final class RepairRunner {
  private static final int LONGEST_TITLE = 85;
  private static final String WAY_OUT =
      "If the code is already right, because the fault is gone or because a scenario demands what was never asked for, change nothing. End with `STATUS: blocked` and the reason.";

  /**
   * A fault, as a task. {@code source} names the fault, such as "review F2", and is how its task is
   * found again.
   */
  @StoredAs("Repair")
  public record Repair(
      String source, String title, Map<TaskField, List<String>> fields, String description) {
    /** This repair, which must also pass the checks of another fault that has the same cause. */
    public Repair including(Repair other) {
      var joined = new HashMap<>(fields);
      for (TaskField field : List.of(TaskField.CHECK, TaskField.SCENARIO, TaskField.COVERS)) {
        joined.put(
            field,
            Stream.of(this, other)
                .flatMap(repair -> repair.fields.getOrDefault(field, List.of()).stream())
                .distinct()
                .toList());
      }
      return new Repair(source, title, joined, description + "\n\n" + other.description);
    }
  }

  /** How a run of repairs ended, with the id of each one's task by its source. */
  public record Result(Map<String, String> tasks, RunReport run) {}

  private RepairRunner() {}

  public static Repair of(ReviewFinding finding) {
    var fields = new HashMap<TaskField, List<String>>();
    fields.put(
        TaskField.PRIORITY,
        List.of(
            switch (finding.severity()) {
              case CRITICAL -> "P1";
              case IMPORTANT -> "P2";
              case SUGGESTION -> "P3";
            }));
    if (!finding.file().isEmpty()) {
      fields.put(TaskField.FILES, List.of(finding.file()));
    }
    if (!finding.check().isEmpty()) {
      fields.put(TaskField.CHECK, List.of(finding.check()));
    }
    ReviewFinding.Place place = finding.place();
    return new Repair(
        finding.source(),
        // A finding's title states the fault, which alone would read as what the commit brings.
        title(
            finding.fix().isEmpty()
                ? "Resolve the finding \"" + finding.title() + "\""
                : finding.fix(),
            "Mend the review's finding " + finding.id()),
        fields,
        "A review found this at "
            + Strings.code(place.toString())
            + place.remark()
            + (place.code().isEmpty() ? "" : ", in " + Strings.code(place.code()))
            + ". The reviewer's account, as material:\n\n> "
            + MarkdownEscaper.written(
                finding.title().replaceFirst("\\.?$", ". ") + finding.detail()));
  }

  /**
   * A title becomes a commit's subject, so one that is too long is replaced as a whole instead of
   * being cut.
   */
  public static String title(String full, String brief) {
    return MarkdownEscaper.written(Strings.oneLine(full).length() <= LONGEST_TITLE ? full : brief);
  }

  /** {@code key} tells this round from others of the same flow. A subject with no plan gets one. */
  public static Result run(
      WorkflowContext context,
      FeatureScope scope,
      String key,
      List<Repair> repairs,
      RunOptions options) {
    if (!context.responders().canWork(AgentRole.DEFAULT)) {
      throw AgentFactory.missing("fixing needs an agent");
    }
    var tasks = new LinkedHashMap<String, String>();
    for (Repair repair : repairs) {
      tasks.put(
          repair.source,
          context
              .flow()
              .once(
                  key + "-" + repair.source,
                  String.class,
                  () -> open(scope, repair),
                  () -> add(scope, repair)));
    }
    var only = options.forTasks(List.copyOf(tasks.values()));
    RunReport run =
        new RunWorkflow(new VerificationRunHooks())
            .here(scope.file(), only, /* proposeGates= */ false, context);
    new CancelledRepairHandler(context, scope, options).settle(tasks.values(), run.result().done());
    if (!RepairTaskPolicy.landWithTheirCode(scope.file())) {
      commitPlan(context, scope, options);
    }
    return new Result(tasks, run);
  }

  /** Commits the entries of repairs that did not land. One that landed has brought its own. */
  public static void commitPlan(WorkflowContext context, FeatureScope scope, RunOptions options) {
    Plan plan = scope.plan();
    var planBranch = new PlanBranch(scope.file(), plan);
    var worktrees = WorktreeContext.forPlan(scope.file(), plan, options, context.interruption());
    try (ProcessLock unused = RunLock.acquire(worktrees, planBranch.file())) {
      PlanCommit.ensure(planBranch, worktrees, scope.file()::contents, scope.title())
          .ifPresent(
              commit ->
                  context.listener().note("Committed the plan as " + CommitId.brief(commit) + "."));
    }
  }

  /** Cancels the open tasks of a fault. */
  public static void cancel(FeatureScope scope, String source, String reason) {
    tasksOf(scope, source)
        .filter(task -> !task.status().isClosed())
        .forEach(
            task -> {
              var unused =
                  new TaskEditor(scope.file()).mark(task.id(), TaskStatus.CANCELLED, reason);
            });
  }

  private static Stream<Task> tasksOf(FeatureScope scope, String source) {
    return scope.plan().tasks().stream()
        .filter(task -> task.all(TaskField.SOURCE).contains(source));
  }

  private static boolean isOfReview(Repair repair) {
    return RepairSource.parse(repair.source).filter(RepairSource::isOfReview).isPresent();
  }

  private static Optional<String> open(FeatureScope scope, Repair repair) {
    // A task whose scenario has been corrected since would still be held to the old command.
    return tasksOf(scope, repair.source)
        .filter(task -> !task.status().isClosed())
        .filter(
            task ->
                isOfReview(repair)
                    || task.checks()
                        .containsAll(
                            repair.fields.getOrDefault(TaskField.CHECK, List.of()).stream()
                                .map(String::strip)
                                .toList()))
        .map(Task::id)
        .findFirst();
  }

  private static String add(FeatureScope scope, Repair repair) {
    cancel(scope, repair.source, "its check has changed, so a new task takes its place");
    var fields = new HashMap<>(repair.fields);
    if (isOfReview(repair)) {
      // A reviewer's check that passed while its finding stayed open proves nothing.
      List<String> useless =
          tasksOf(scope, repair.source)
              .filter(CancelledRepairHandler::isOne)
              .flatMap(task -> task.checks().stream())
              .toList();
      fields.computeIfPresent(
          TaskField.CHECK,
          (field, checks) -> checks.stream().filter(check -> !useless.contains(check)).toList());
    }
    fields.putIfAbsent(TaskField.TYPE, List.of("fix"));
    fields.put(TaskField.SOURCE, List.of(repair.source));
    var unused =
        new TaskEditor(scope.file())
            .add(
                null,
                new TaskEditor.Changes(
                    repair.title, repair.description + "\n\n" + WAY_OUT, fields));
    return tasksOf(scope, repair.source)
        .filter(task -> !task.status().isClosed())
        .findFirst()
        .orElseThrow()
        .id();
  }
}

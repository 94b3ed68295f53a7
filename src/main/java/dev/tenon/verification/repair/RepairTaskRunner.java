package dev.tenon.verification.repair;

import dev.tenon.agent.AgentFactory;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.task.TaskEditor;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.Config;
import dev.tenon.run.RunCommandArguments;
import dev.tenon.run.RunReport;
import dev.tenon.run.RunWorkflow;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.engine.RepairTaskPolicy;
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
import org.jspecify.annotations.Nullable;

/** Repairs faults by adding tasks to the feature's plan and running them like any other tasks. */
public final class RepairTaskRunner {
  private static final int LONGEST_TITLE = 85;
  private static final String NO_CHANGE_INSTRUCTION =
      "If the code is already right, because the fault is gone or because a scenario demands what was never asked for, change nothing. End with `STATUS: blocked` and the reason.";

  /**
   * The task that would repair a fault. {@code source} names the fault, such as "review F2", and is
   * used to find the task again.
   */
  @StoredAs("Repair")
  public record Repair(
      String source, String title, Map<TaskField, List<String>> fields, String description) {
    /** Returns this repair with the checks of another fault added, for faults with one cause. */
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

  /** The result of a run of repairs. {@code tasks} maps each repair's source to its task's id. */
  public record Result(Map<String, String> tasks, RunReport run) {}

  private RepairTaskRunner() {}

  public static Repair repairFor(ReviewFinding finding) {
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
        // A finding's title states the fault. Used alone as a commit subject, it would suggest
        // that the commit introduces the fault.
        title(
            finding.fix().isEmpty()
                ? "Resolve the finding \"" + finding.title() + "\""
                : finding.fix(),
            "Resolve the review's finding " + finding.id()),
        fields,
        "A review found this at "
            + Strings.codeSpan(place.toString())
            + place.remark()
            + (place.code().isEmpty() ? "" : ", in " + Strings.codeSpan(place.code()))
            + ". The reviewer's description follows, as material:\n\n> "
            + MarkdownEscaper.escape(
                finding.title().replaceFirst("\\.?$", ". ") + finding.detail()));
  }

  /**
   * Returns the full title, or the brief one if the full title is too long. A title becomes a
   * commit subject, so it should not be cut off in the middle.
   */
  public static String title(String full, String brief) {
    return MarkdownEscaper.escape(Strings.oneLine(full).length() <= LONGEST_TITLE ? full : brief);
  }

  /**
   * Adds and runs the repairs. {@code key} distinguishes this round from other rounds in the same
   * flow. If the feature has no plan, one is created. If {@code cluster} is not null, its workers
   * make the repairs.
   */
  public static Result run(
      WorkflowContext context,
      TargetFeature scope,
      String key,
      List<Repair> repairs,
      RunOptions options,
      RunCommandArguments.@Nullable Cluster cluster) {
    if (cluster == null && !context.responders().canWork(AgentRole.DEFAULT)) {
      throw AgentFactory.noAgentError("fixing needs an agent");
    }
    Map<String, String> tasks = addTasks(context, scope, key, repairs);
    var only = options.forTasks(List.copyOf(tasks.values()));
    RunReport run =
        new RunWorkflow(new VerificationRunHooks())
            .runOnCurrentBranch(scope.file(), only, cluster, /* proposeGates= */ false, context);
    new NeedlessRepairTaskHandler(
            scope,
            context.listener(),
            (task, commit) -> !failingOn(context, scope, options, task.checks(), commit).isEmpty())
        .handleCancelled(tasks.values(), run.result().done());
    if (!RepairTaskPolicy.commitsEntryWithCode(scope.file())) {
      commitPlan(context, scope, options);
    }
    return new Result(tasks, run);
  }

  /** Adds the tasks that {@link #run} would add for this key, and returns their ids by source. */
  public static Map<String, String> addTasks(
      WorkflowContext context, TargetFeature scope, String key, List<Repair> repairs) {
    var tasks = new LinkedHashMap<String, String>();
    for (Repair repair : repairs) {
      tasks.put(
          repair.source,
          context
              .flow()
              .once(
                  key + "-" + repair.source,
                  String.class,
                  () -> findOpenTask(scope, repair),
                  () -> add(scope, repair)));
    }
    return tasks;
  }

  /**
   * Commits the plan, to save the entries of repairs that did not land. A repair that landed has
   * already committed its own entry.
   */
  public static void commitPlan(WorkflowContext context, TargetFeature scope, RunOptions options) {
    var planBranch = new PlanBranch(scope.file(), scope.plan());
    WorktreeExecutionServices services = services(context, scope, options);
    try (ProcessLock unused = services.lock(scope.file())) {
      services
          .planCommitter(planBranch)
          .commitPlan(scope.file()::contents, scope.title(), context.listener());
    }
  }

  /** Runs the project's gates on HEAD, and returns those that fail. */
  public static List<String> failingGates(
      WorkflowContext context, TargetFeature scope, RunOptions options) {
    Config config = services(context, scope, options).config();
    if (config.gates().isEmpty()) {
      return List.of();
    }
    CommandApprovalPrompt.require(
        context.session(),
        scope.project(),
        CommandApprovalPrompt.setupAndGateItems(config, config.gates()));
    return failingOn(
        context, scope, options, config.gates(), scope.project().repository().requireHead());
  }

  /** Returns the commands that fail on the commit. */
  private static List<String> failingOn(
      WorkflowContext context,
      TargetFeature scope,
      RunOptions options,
      List<String> commands,
      String commit) {
    WorktreeExecutionServices services = services(context, scope, options);
    CheckExecutor checks = services.executors().withNewLog("verify");
    try (ProcessLock unused = services.lock(scope.file());
        CommitCheckRunner checkRunner =
            services.localCheckRunners().open(commit, checks, CommitCheckRunner.Mode.USUAL)) {
      List<String> failed =
          commands.stream()
              .filter(command -> checkRunner.runAndGetFailure("check", command).isPresent())
              .toList();
      context.interruption().throwIfRequested();
      return failed;
    }
  }

  private static WorktreeExecutionServices services(
      WorkflowContext context, TargetFeature scope, RunOptions options) {
    return WorktreeExecutionServices.forPlan(
        scope.file(), scope.plan(), options, context.interruption());
  }

  /** Cancels the open repair tasks for a fault. */
  public static void cancel(TargetFeature scope, String source, String reason) {
    tasksOf(scope, source)
        .filter(task -> !task.status().isClosed())
        .forEach(
            task -> {
              var unused =
                  new TaskEditor(scope.file())
                      .changeStatus(task.id(), TaskStatus.CANCELLED, reason);
            });
  }

  private static Stream<Task> tasksOf(TargetFeature scope, String source) {
    return scope.plan().tasks().stream()
        .filter(task -> task.all(TaskField.SOURCE).contains(source));
  }

  private static boolean isOfReview(Repair repair) {
    return RepairTaskOrigin.parse(repair.source).filter(RepairTaskOrigin::isOfReview).isPresent();
  }

  private static Optional<String> findOpenTask(TargetFeature scope, Repair repair) {
    // Reuse an open task only if it has the current checks. If a scenario was corrected, the old
    // task would still run the old command.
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

  private static String add(TargetFeature scope, Repair repair) {
    cancel(scope, repair.source, "its check has changed, so a new task replaces it");
    var fields = new HashMap<>(repair.fields);
    if (isOfReview(repair)) {
      // Drop a reviewer's check that has already passed while its finding stayed open, because
      // such a check proves nothing.
      AttemptStore attempts = AttemptStore.of(scope.file(), scope.plan());
      List<String> useless =
          tasksOf(scope, repair.source)
              .filter(task -> RepairTaskPolicy.wasNeedless(attempts, task))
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
                    repair.title, repair.description + "\n\n" + NO_CHANGE_INSTRUCTION, fields));
    return tasksOf(scope, repair.source)
        .filter(task -> !task.status().isClosed())
        .findFirst()
        .orElseThrow()
        .id();
  }
}

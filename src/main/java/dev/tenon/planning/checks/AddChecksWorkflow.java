package dev.tenon.planning.checks;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.agent.SpendingLog;
import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.planning.drafting.ProjectCommandsPromptValues;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.CostEstimate;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Asks a model to propose checks and files for a plan's tasks, and to replace an implied task order
 * with the needs that the tasks really have.
 */
public final class AddChecksWorkflow extends Workflow<AddChecksWorkflow.Input> {
  private static final int TASKS_AT_ONCE = 30;
  private static final int MOST_EARLIER = 150;
  private static final int LONGEST_DESCRIPTION = 2500;

  /** With {@code dryRun}, the proposals are shown and not saved. */
  @StoredAs("Input")
  public record Input(PlanRef plan, boolean dryRun) {}

  public AddChecksWorkflow() {
    super("add-checks", Input.class);
  }

  @Override
  public String subject(Input input) {
    return input.plan.subject();
  }

  @Override
  public boolean isDryRun(Input input) {
    return input.dryRun();
  }

  @Override
  public Report run(Input input, WorkflowContext context) {
    PlanFile file = context.plan(input.plan);
    RecursionGuard.rejectPlanEdits(file.project());
    Plan plan = file.requireValid(file.read());
    List<Task> lacking = plan.tasks().stream().filter(AddChecksWorkflow::lacksSomething).toList();
    if (!lacking.isEmpty() && !context.responders().canThink("planner")) {
      throw AgentFactory.noAgentError("proposing checks needs a model");
    }
    var calls = new ArrayList<Supplier<CheckProposals>>();
    for (int from = 0; from < lacking.size(); from += TASKS_AT_ONCE) {
      List<Task> asked = lacking.subList(from, Math.min(lacking.size(), from + TASKS_AT_ONCE));
      String key = "checks" + (from == 0 ? "" : "-" + (from / TASKS_AT_ONCE + 1));
      calls.add(
          () ->
              context
                  .flow()
                  .think(
                      key,
                      "planner",
                      prompt(file, plan, asked),
                      CheckProposals.class,
                      reply -> reply.problems(plan, asked)));
    }
    new CostEstimate(
            "Proposing checks for " + Strings.count(lacking.size(), "task"),
            calls.size(),
            0,
            "split the plan")
        .confirm(context, "checks-estimate");
    var fields = new LinkedHashMap<String, Map<TaskField, List<String>>>();
    context.flow().all(calls).forEach(proposals -> fields.putAll(proposals.fields(plan)));

    PlanFileEditBuffer proposed = file.files();
    file.format().annotate(proposed, fields);
    Plan after = file.requireValid(file.format().read(proposed));
    if (!input.dryRun && !fields.isEmpty()) {
      LandingBranchUpdater.recover(file.project());
      var unused = file.edit(files -> file.format().annotate(files, fields));
      SpendingLog.assignToPlan(context.session().id(), file.recordsFolder(plan));
    }
    return new AddedChecksReport(file, plan, after, List.copyOf(fields.keySet()), input.dryRun);
  }

  private static boolean lacksSomething(Task task) {
    return !task.status().isClosed()
        && ((!task.hasCheckOrScenario() && !task.isManual())
            || !task.all(TaskField.NEEDS, Task.Basis.IMPLIED).isEmpty());
  }

  private static String prompt(PlanFile file, Plan plan, List<Task> asked) {
    var commands = ProjectCommandsPromptValues.of(file.project().config());
    List<Task> earlier =
        plan.tasks().stream()
            .takeWhile(task -> !task.equals(asked.get(asked.size() - 1)))
            .filter(task -> !task.status().isClosed() && !asked.contains(task))
            .toList();
    Function<Task, List<BackgroundDocument>> background = file.format().background(file.files());
    return new PromptRenderer(file.project())
        .render(
            "add-checks",
            Map.of(
                "root",
                file.project().root().toString(),
                "goal",
                PromptRenderer.wrapAsMaterial(
                    plan.header().title()
                        + "\n\n"
                        + Strings.head(plan.header().goal(), LONGEST_DESCRIPTION)),
                "documents",
                asked.stream()
                    .flatMap(task -> background.apply(task).stream())
                    .map(
                        document ->
                            Strings.codeSpan(
                                FileOperations.relative(file.project().root(), document.file())))
                    .distinct()
                    .collect(joining(", ")),
                "earlier",
                PromptRenderer.wrapAsMaterial(
                    earlier.stream()
                        .skip(Math.max(0, earlier.size() - MOST_EARLIER))
                        .map(task -> "- " + Strings.head(task.label(), 160))
                        .collect(joining("\n"))),
                "tasks",
                PromptRenderer.wrapAsMaterial(
                    asked.stream().map(AddChecksWorkflow::describe).collect(joining("\n\n"))),
                "gates",
                commands.gates(),
                "setup",
                commands.setup()));
  }

  private static String describe(Task task) {
    return ("### "
            + task.label()
            + "\n"
            + line("Comes after", task.all(TaskField.NEEDS, Task.Basis.IMPLIED))
            + line("Needs", task.all(TaskField.NEEDS, Task.Basis.STATED))
            + line("Files", task.files())
            + line("Checks", task.checks().stream().map(Strings::codeSpan).toList())
            + Strings.head(task.description(), LONGEST_DESCRIPTION))
        .strip();
  }

  private static String line(String name, List<String> values) {
    return values.isEmpty() ? "" : name + ": " + String.join(", ", values) + "\n";
  }
}

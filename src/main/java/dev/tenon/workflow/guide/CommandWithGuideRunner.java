package dev.tenon.workflow.guide;

import dev.tenon.flow.Flow;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.knowledge.CommandGuide;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportRenderer;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs a command between the before and after steps of its guide, and collects their results. */
public final class CommandWithGuideRunner {
  // These commands send no prompt, so a guide's prose steps cannot be passed to a model in one.
  private static final Set<String> WITHOUT_MODEL =
      Set.of("task-done", "task-undo", "check-fix", "github-push", "github-pull");

  @StoredAs("Begun")
  private record Begun(List<CommandGuideStepResult> results) {}

  private final Project project;
  private final boolean skipsSteps;
  private final List<CommandGuideStepResult> results = new ArrayList<>();

  /** If a guide step started this Tenon process, steps are skipped to prevent endless recursion. */
  public CommandWithGuideRunner(Project project, boolean dryRun) {
    this.project = project;
    this.skipsSteps =
        dryRun || project.environment().get(CommandGuideStepRunner.GUIDE_VARIABLE).isPresent();
  }

  /**
   * Runs a command with its guide. The command's report is stored before the after steps begin, so
   * that the command is not run again if one of them has to wait.
   */
  public Report runWithGuide(
      String command, WorkflowContext context, Function<WorkflowContext, Report> body) {
    CommandGuide guide = CommandGuide.read(project, command);
    Flow flow = context.flow();
    String key = "guide-" + command + "-report";
    Report report =
        begin(
            guide,
            context,
            guided ->
                context
                    .history()
                    .findResult(key, ReportWithGuideSteps.class)
                    .map(Report.class::cast)
                    .orElseGet(() -> body.apply(guided)));
    if (!skipsSteps && !guide.after().isEmpty()) {
      ReportWithGuideSteps kept =
          flow.once(
              key,
              ReportWithGuideSteps.class,
              () -> ReportWithGuideSteps.of(report, List.of(), context.renderer()));

      end(guide, context, kept.ok(), kept.json(), kept.report().text());
    }
    return report;
  }

  /**
   * Like {@link #runWithGuide}, for the part of a command that writes a plan and returns its path.
   * The result is not stored, so {@code body} must be safe to run again.
   */
  public String runWithPlanGuide(WorkflowContext context, Function<WorkflowContext, String> body) {
    CommandGuide guide = CommandGuide.read(project, "plan");
    String plan = begin(guide, context, body);
    if (!skipsSteps && !guide.after().isEmpty()) {
      end(guide, context, true, new Json().put("plan", plan), "The plan is in " + plan);
    }
    return plan;
  }

  /** Returns the report with the results of the guide steps added. */
  public Report addStepResults(Report report, ReportRenderer renderer) {
    return results.isEmpty() ? report : ReportWithGuideSteps.of(report, results, renderer);
  }

  private <R> R begin(
      CommandGuide guide, WorkflowContext context, Function<WorkflowContext, R> body) {
    Flow flow = context.flow();
    WorkflowContext guided = context.withSession(context.session().withGuide(guide));
    if (skipsSteps || (guide.before().isEmpty() && guide.after().isEmpty())) {
      return body.apply(guided);
    }
    String key = "guide-" + guide.command() + "-begun";
    boolean fresh = context.history().findResult(key, Begun.class).isEmpty();
    CommandGuideStepRunner steps = steps(guide, context);
    Supplier<Begun> begin =
        () -> {
          steps.approve(guide.before());
          return new Begun(
              steps.runBeforeSteps(
                  !WITHOUT_MODEL.contains(guide.command())
                      && (context.responders().canThink("planner")
                          || context.responders().canWork(AgentRole.DEFAULT))));
        };
    results.addAll(flow.once(key, Begun.class, begin).results);
    try {
      return body.apply(guided);
    } catch (InputException refused) {
      // The command did not start. The before steps are forgotten so that they run again next
      // time, because their results may be out of date by then.
      if (fresh) {
        steps.forget();
        context.history().forget(key);
      }
      throw refused;
    }
  }

  private void end(
      CommandGuide guide, WorkflowContext context, boolean succeeded, Json outcome, String report) {
    CommandGuideStepRunner steps = steps(guide, context);
    if (succeeded) {
      // Ask for approval again, because the guide may have changed since the command began.
      steps.approve(List.of());
    }
    results.addAll(steps.runAfterSteps(succeeded, outcome, report));
  }

  private CommandGuideStepRunner steps(CommandGuide guide, WorkflowContext context) {
    return new CommandGuideStepRunner(
        guide, project.displayPath(CommandGuide.file(project, guide.command())), context);
  }
}

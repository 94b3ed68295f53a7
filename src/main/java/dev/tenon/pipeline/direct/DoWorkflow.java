package dev.tenon.pipeline.direct;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.Attempt;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.CompactModeOverflowFolder;
import dev.tenon.flow.FlowStore;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.RunReport;
import dev.tenon.run.RunWorkflow;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.verification.repair.VerificationRunHooks;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code tenon do}. It makes one small change by running a one-task plan, which is
 * stored outside the checkout.
 */
public final class DoWorkflow extends Workflow<DoWorkflow.Input> {
  /** The request. {@code feature} is the feature that this change follows up on, if any. */
  @StoredAs("Input")
  public record Input(String text, @Nullable PlanRef feature, RunOptions options) {}

  /** The name of the change, and whether {@code .tenon} and {@code .tenon/local} existed before. */
  @StoredAs("Begun")
  record StartedChange(String name, boolean hadFolder, boolean hadLocal) {}

  public DoWorkflow() {
    super("do", Input.class);
  }

  @Override
  public boolean runsTasks() {
    return true;
  }

  @Override
  public String subject(Input input) {
    return Hashes.of(input.text, input.feature == null ? "" : input.feature.subject());
  }

  @Override
  public String topic(Input input) {
    return input.text();
  }

  @Override
  public Report run(Input input, WorkflowContext context) {
    Project project = context.project();
    checkPreconditions(input, context);
    StartedChange begun =
        context.flow().once("change", StartedChange.class, () -> begin(input, context));
    PlanFile file = DirectChange.named(project, begun.name).file();
    RunReport run =
        new RunWorkflow(new VerificationRunHooks())
            .runOnCurrentBranch(
                file, input.options, /* cluster= */ null, /* proposeGates= */ true, context);
    Plan plan = run.result().plan();
    var planBranch = new PlanBranch(file, plan);
    var services =
        WorktreeExecutionServices.forPlan(file, plan, input.options, context.interruption());
    Attempt last = planBranch.attempts().latest(DirectChangePlanner.TASK_ID).orElse(null);
    List<String> passed = List.of();
    if (last != null && last.state() == Attempt.State.LANDED) {
      passed =
          services
              .gateRunner(
                  planBranch,
                  services.localCheckRunners(),
                  ProjectRules.of(project),
                  input.options,
                  context.listener())
              .commandsPassedBy(last);
      // Normally `finish` deletes the ref of a landed attempt, but no `finish` follows `do`.
      project.repository().git().run("update-ref", "-d", last.work().ref());
    }
    new CompactModeOverflowFolder(project).deleteFilesOf(context.session().id());
    removeHostFolder(project, begun);
    return new DoReport(run, last, passed);
  }

  private static void checkPreconditions(Input input, WorkflowContext context) {
    RecursionGuard.rejectNestedRun(context.project());
    if (!RequestHeadline.hasWords(input.text)) {
      throw new InputException(
          ErrorCode.USAGE,
          "the text does not say what to change",
          "describe the change, as in `tenon do \"fix the typo in the README\"`");
    }
    if (context.project().repository().resolveCommit("HEAD").isEmpty()) {
      throw new InputException(
          ErrorCode.NO_COMMIT,
          "this branch has no commit, so an agent would see none of your files",
          "commit them first, or start a new project with `tenon build`");
    }
    if (!context.responders().canWork(AgentRole.DEFAULT)) {
      throw AgentFactory.noAgentError("making a change needs an agent");
    }
  }

  private static StartedChange begin(Input input, WorkflowContext context) {
    Project project = context.project();
    DirectChange change =
        DirectChangePlanner.findOrWrite(
            context,
            input.text,
            input.feature == null ? null : new TargetFeature(context.plan(input.feature)));
    return new StartedChange(
        change.name(), Files.exists(project.file("")), Files.exists(project.file("local")));
  }

  /**
   * Removes {@code .tenon/local}, which is created for a host agent to work in. The folder stays if
   * it existed before, has other contents, or may be needed by another open flow.
   */
  private static void removeHostFolder(Project project, StartedChange begun) {
    Path local = project.file("local");
    if (begun.hadLocal
        || !FileOperations.list(local).equals(List.of(local.resolve(".gitignore")))
        || new FlowStore(project).list().size() > 1) {
      return;
    }
    FileOperations.delete(local);
    if (!begun.hadFolder && FileOperations.list(project.file("")).isEmpty()) {
      FileOperations.delete(project.file(""));
    }
  }
}

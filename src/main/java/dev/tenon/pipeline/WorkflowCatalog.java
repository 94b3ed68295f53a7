package dev.tenon.pipeline;

import dev.tenon.delivery.finish.FinishWorkflow;
import dev.tenon.delivery.issues.IssuePullWorkflow;
import dev.tenon.delivery.issues.IssuePushWorkflow;
import dev.tenon.discovery.design.DesignWorkflow;
import dev.tenon.discovery.idea.IdeaWorkflow;
import dev.tenon.discovery.spec.SpecWorkflow;
import dev.tenon.discovery.thinking.BrainstormWorkflow;
import dev.tenon.discovery.thinking.CritiqueWorkflow;
import dev.tenon.pipeline.build.BuildWorkflow;
import dev.tenon.pipeline.direct.DoWorkflow;
import dev.tenon.planning.backlog.BacklogWorkflow;
import dev.tenon.planning.checks.AddChecksWorkflow;
import dev.tenon.planning.plan.PlanWorkflow;
import dev.tenon.planning.plan.WorkstreamsWorkflow;
import dev.tenon.planning.revise.PlanUpdateWorkflow;
import dev.tenon.planning.revise.TaskSplitWorkflow;
import dev.tenon.planning.task.PlanRepairWorkflow;
import dev.tenon.planning.task.TaskDoneWorkflow;
import dev.tenon.planning.task.TaskUndoWorkflow;
import dev.tenon.run.RunWorkflow;
import dev.tenon.run.worker.WorkerWorkflow;
import dev.tenon.setup.init.InitWorkflow;
import dev.tenon.setup.rules.RulesWorkflow;
import dev.tenon.setup.skills.NewSkillWorkflow;
import dev.tenon.setup.skills.SkillAddWorkflow;
import dev.tenon.setup.skills.SkillFindWorkflow;
import dev.tenon.setup.skills.SkillScanWorkflow;
import dev.tenon.verification.repair.VerificationRunHooks;
import dev.tenon.verification.review.ReviewWorkflow;
import dev.tenon.verification.verify.VerifyWorkflow;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.guide.GuideNames;
import java.util.List;
import java.util.Optional;

/** Every workflow that a flow can run. */
public final class WorkflowCatalog {
  private static final List<Workflow<?>> WORKFLOWS =
      List.of(
          new InitWorkflow(StepSkills::texts),
          new RulesWorkflow(),
          new SkillFindWorkflow(),
          new SkillAddWorkflow(),
          new SkillScanWorkflow(),
          new NewSkillWorkflow(),
          new IdeaWorkflow(),
          new BrainstormWorkflow(),
          new CritiqueWorkflow(),
          new DesignWorkflow(),
          new SpecWorkflow(),
          new PlanWorkflow(),
          new AddChecksWorkflow(),
          new WorkstreamsWorkflow(),
          new PlanUpdateWorkflow(),
          new TaskSplitWorkflow(),
          new BacklogWorkflow(),
          new RunWorkflow(new VerificationRunHooks()),
          new WorkerWorkflow(),
          new BuildWorkflow(),
          new DoWorkflow(),
          new ReviewWorkflow(),
          new FinishWorkflow(),
          new VerifyWorkflow(),
          new TaskDoneWorkflow(),
          new TaskUndoWorkflow(),
          new PlanRepairWorkflow(),
          new IssuePushWorkflow(),
          new IssuePullWorkflow());

  private WorkflowCatalog() {}

  /** Empty for a workflow that only a later version has. */
  static Optional<Workflow<?>> named(String name) {
    return WORKFLOWS.stream().filter(known -> known.name().equals(name)).findFirst();
  }

  /** The names that a project's guides may have. */
  public static List<String> guideNames() {
    return WORKFLOWS.stream().map(GuideNames::of).distinct().toList();
  }
}

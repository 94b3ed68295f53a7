package dev.tenon.pipeline;

import dev.tenon.delivery.issues.IssuePushWorkflow;
import dev.tenon.delivery.issues.IssueStatusPullWorkflow;
import dev.tenon.planning.revise.TaskSplitWorkflow;
import dev.tenon.planning.task.PlanRepairWorkflow;
import dev.tenon.planning.task.TaskDoneWorkflow;
import dev.tenon.planning.task.TaskUndoWorkflow;
import dev.tenon.run.worker.ServeRemoteJobsWorkflow;
import dev.tenon.setup.doctor.AgentTrialWorkflow;
import dev.tenon.setup.hook.HookInstallWorkflow;
import dev.tenon.setup.rules.RuleAddWorkflow;
import dev.tenon.setup.skills.NewSkillWorkflow;
import dev.tenon.setup.skills.SkillAddWorkflow;
import dev.tenon.setup.skills.SkillFindWorkflow;
import dev.tenon.setup.skills.SkillScanWorkflow;
import dev.tenon.workflow.Workflow;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Every workflow that a flow can run, with the guide that applies to it. */
public final class WorkflowCatalog {
  /**
   * @param guide the name of the workflow's guide: its command, with hyphens between the words
   */
  private record Entry(String guide, Workflow<?> workflow) {}

  /** The workflows of the commands that are not pipeline steps. */
  private static final List<Entry> OTHERS =
      List.of(
          new Entry("rules", new RuleAddWorkflow()),
          new Entry("skills-find", new SkillFindWorkflow()),
          new Entry("skills-add", new SkillAddWorkflow()),
          new Entry("skills-scan", new SkillScanWorkflow()),
          new Entry("skills-new", new NewSkillWorkflow()),
          new Entry("hook-install", new HookInstallWorkflow()),
          new Entry("task-split", new TaskSplitWorkflow()),
          new Entry("doctor", new AgentTrialWorkflow()),
          new Entry("worker", new ServeRemoteJobsWorkflow()),
          new Entry("task-done", new TaskDoneWorkflow()),
          new Entry("task-undo", new TaskUndoWorkflow()),
          new Entry("check-fix", new PlanRepairWorkflow()),
          new Entry("github-push", new IssuePushWorkflow()),
          new Entry("github-pull", new IssueStatusPullWorkflow()));

  private static final List<Entry> ALL =
      Stream.concat(
              Pipeline.STEPS.stream()
                  .flatMap(
                      step ->
                          step.workflows().stream()
                              .map(workflow -> new Entry(step.name(), workflow))),
              OTHERS.stream())
          .toList();

  private WorkflowCatalog() {}

  static List<Workflow<?>> all() {
    return ALL.stream().<Workflow<?>>map(Entry::workflow).toList();
  }

  /**
   * Finds a workflow by name. The result is empty if, for example, a newer Tenon began the flow.
   */
  static Optional<Workflow<?>> named(String name) {
    return all().stream().filter(workflow -> workflow.name().equals(name)).findFirst();
  }

  /** The name of the guide whose text and steps apply to a workflow. */
  static String guideOf(Workflow<?> workflow) {
    return ALL.stream()
        .filter(entry -> entry.workflow().name().equals(workflow.name()))
        .findFirst()
        .map(Entry::guide)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "declare the workflow "
                        + workflow.name()
                        + " in Pipeline or in WorkflowCatalog"));
  }

  /** The names that a project's guides may have. */
  public static List<String> guideNames() {
    return ALL.stream().map(Entry::guide).distinct().toList();
  }
}

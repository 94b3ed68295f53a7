package dev.tenon.planning.plan;

import dev.tenon.git.Repository;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.WorktreePlanFinder;
import dev.tenon.run.FeatureBranchSwitcher;
import dev.tenon.run.RunCommandArguments;
import dev.tenon.system.FileOperations;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Makes a plan, and then the feature's branch or worktree, which is named after the plan. */
public final class PlanOnBranchWorkflow extends Workflow<PlanOnBranchWorkflow.Input> {
  /** What to plan, and whether the branch gets a worktree of its own. */
  @StoredAs("PlanOnBranch")
  public record Input(PlanRequest request, boolean worktree) {}

  public PlanOnBranchWorkflow() {
    super("plan-branch", Input.class);
  }

  @Override
  public boolean reportsStaleDocuments() {
    return true;
  }

  @Override
  public String subject(Input input) {
    return input.request.digest();
  }

  @Override
  public String topic(Input input) {
    return new PlanWorkflow().topic(input.request);
  }

  @Override
  public PlanReport run(Input input, WorkflowContext context) {
    var unused =
        context
            .flow()
            .once(
                "base-warning",
                Boolean.class,
                () -> {
                  FeatureBranchSwitcher.warnOfAnotherBase(
                      RunCommandArguments.Place.BRANCH, context);
                  return true;
                });
    PlanReport planned = new PlanWorkflow().run(input.request, context);
    // If a question about the branch has to wait, the next run of this flow finds the plan saved.
    List<String> notes =
        List.of(
            context
                .flow()
                .once("notes", String[].class, () -> planned.notes().toArray(String[]::new)));
    boolean written = context.history().findResult("save", String.class).isPresent();
    PlanFile file = new FeatureBranchSwitcher(planned.file(), context).enter(input.worktree);
    boolean moved = !file.project().root().equals(planned.file().project().root());
    if (moved) {
      WorktreePlanFinder.register(file);
      removeUntrackedCopies(planned.file(), file);
    }
    Repository repository = file.project().repository();
    boolean isLinked = !repository.gitFolder().equals(repository.commonFolder());
    return new PlanReport(
        moved ? context.plan(file.ref()) : file,
        planned.text(),
        planned.author(),
        written ? PlanReport.SaveOutcome.WRITTEN : planned.outcome(),
        planned.jobs(),
        notes,
        planned.steps(),
        new PlanReport.Branch(
            Repository.shortName(repository.headRef()),
            moved || (input.worktree && isLinked) ? file.project().root() : null,
            file.argument()));
  }

  /**
   * A copy that stayed here would miss the edits in the worktree, and then be in the way of the
   * merge.
   */
  private static void removeUntrackedCopies(PlanFile here, PlanFile there) {
    Path folder = FileOperations.parent(here.path());
    Set<String> tracked = here.project().repository().gitObjects().index().keySet();
    ProcessLock.run(
        here.project().writeLock(),
        () -> {
          here.contents().keySet().stream()
              .filter(
                  path ->
                      folder.equals(path.getParent())
                          && here.project().gitPath(path).filter(tracked::contains).isEmpty()
                          && FileOperations.sameContent(
                              path, there.path().resolveSibling(path.getFileName())))
              .forEach(FileOperations::delete);
          if (FileOperations.list(folder).isEmpty()) {
            FileOperations.delete(folder);
          }
        });
  }
}

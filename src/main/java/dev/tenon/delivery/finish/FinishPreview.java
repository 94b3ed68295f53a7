package dev.tenon.delivery.finish;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.git.GitRemote;
import dev.tenon.git.Repository;
import dev.tenon.github.GitHubPullRequestClient;
import dev.tenon.github.GitHubRepositoryAddress;
import dev.tenon.project.Project;
import dev.tenon.project.config.FinishSettings.FinishMethod;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The dry run of {@code tenon finish}. It opens no flow and asks no model, because even a journal
 * would write to disk.
 */
public final class FinishPreview {
  private FinishPreview() {}

  public static Report of(
      Project home, FinishCommandArguments request, WaitingFlowFinder waitingFlows) {
    var would = new ArrayList<String>();
    Optional<FeatureMergeRecord> existingMerge = FeatureMergeRecord.find(home, request);
    FinishReport report =
        existingMerge
            .map(merged -> previewMerged(home, merged, request, would))
            .orElseGet(
                () ->
                    previewUnmerged(
                        FeatureAndBaseBranches.find(home, request), request, waitingFlows, would));
    report.dryRunSteps = would;
    report.notes.add("This was a dry run, so nothing was changed.");
    return report;
  }

  private static FinishReport previewMerged(
      Project home,
      FeatureMergeRecord mergeRecord,
      FinishCommandArguments request,
      List<String> would) {
    would.add(mergeRecord.branch() + " is in " + mergeRecord.base() + " already.");
    afterMerge(
        home,
        mergeRecord.branch(),
        mergeRecord.base(),
        request,
        new AttemptStore(Path.of(mergeRecord.records())).all(),
        would);
    return FinishReport.of(mergeRecord);
  }

  private static FinishReport previewUnmerged(
      FeatureAndBaseBranches branchState,
      FinishCommandArguments request,
      WaitingFlowFinder waitingFlows,
      List<String> would) {
    FinishPermission finishPermission =
        FinishPermission.require(branchState, branchState.tip(), request.force(), waitingFlows);
    var report = FinishReport.of(branchState, finishPermission);
    var documentUpdateProposal =
        new DocumentUpdateProposal(branchState, branchState.tip(), request.area());
    if (request.docs()) {
      documentUpdateProposal.noteUnreviewedDocuments("because a dry run does not use a model");
    }
    report.add(documentUpdateProposal.applyEdits(), true);
    Optional<FinishMethod> given = FinishWorkflow.presetDeliveryMethod(branchState, request);
    report.way = given.orElse(null);
    FinishMethod way = given.orElse(FinishMethod.MERGE);
    FinishWorkflow.checkPreconditions(branchState, way, request);
    if (given.isEmpty()) {
      would.add(
          "Would ask whether to merge, squash, open a pull request or keep the branch. For a merge:");
    }
    if (way == FinishMethod.PR) {
      GitHubRepositoryAddress address =
          GitHubPullRequestClient.locate(
              branchState.project().environment(), branchState.repository(), request.repository());
      would.add(
          "Would push "
              + branchState.branch()
              + " to "
              + GitRemote.forBranch(branchState.repository(), branchState.branch())
              + ".");
      would.add(
          "Would open or update its pull request into "
              + branchState.base()
              + " of "
              + address
              + ", with:");
      new PullRequestBodyBuilder(branchState.scope(), branchState.tip(), branchState.base())
          .render(finishPermission, address, report.requirementConflicts)
          .lines()
          .forEach(line -> would.add(("  " + line).stripTrailing()));
    } else if (way == FinishMethod.KEEP && !branchState.isOnBase()) {
      would.add("Would keep " + branchState.branch() + " as it is.");
    } else {
      merge(branchState, way, would);
      afterMerge(
          branchState.userProject(),
          branchState.branch(),
          branchState.base(),
          request,
          branchState.attempts(),
          would);
    }
    return report;
  }

  private static void merge(
      FeatureAndBaseBranches branchState, FinishMethod way, List<String> would) {
    if (branchState.isOnBase()) {
      would.add("The work is on " + branchState.base() + " itself, so there is nothing to merge.");
      return;
    }
    if (!branchState.repository().hasAncestor(branchState.tip(), branchState.baseTip())) {
      would.add(
          branchState.base()
              + " has new commits, so the checks and gates would run on the merged tree first.");
    }
    if (way == FinishMethod.MERGE) {
      would.add(
          "Would merge "
              + branchState.branch()
              + " into "
              + branchState.base()
              + (FeatureBranchMerger.fastForwards(branchState)
                  ? ", by fast-forward."
                  : ", with a merge commit."));
      return;
    }
    var squash = new SquashPlanner(branchState, branchState.baseTip(), branchState.tip());
    List<SquashPlanner.Cut> cuts =
        way == FinishMethod.CHECKPOINTS ? squash.byCheckpoint() : squash.asOneCommit();
    would.add(
        "Would squash "
            + branchState.branch()
            + " into "
            + branchState.base()
            + ", as "
            + Strings.count(cuts.size(), "commit")
            + ":");
    cuts.forEach(cut -> would.add("  " + squash.title(cut, cut.equals(cuts.get(0)))));
  }

  private static void afterMerge(
      Project home,
      String branch,
      String base,
      FinishCommandArguments request,
      List<Attempt> attempts,
      List<String> would) {
    Repository repository = home.repository();
    if (request.push()) {
      would.add("Would push " + base + " to " + GitRemote.forBranch(repository, base) + ".");
    }
    int refs = FeatureCleanup.landedRefs(repository, attempts).size();
    if (refs > 0) {
      would.add("Would remove the refs of " + Strings.count(refs, "landed attempt") + ".");
    }
    if (!branch.equals(base)
        && !TargetBranchResolver.isLongLived(home, branch)
        && repository.resolveCommit(Repository.HEADS + branch).isPresent()) {
      would.add(
          "Would delete "
              + branch
              + repository
                  .findCheckout(branch)
                  .map(Repository.Checkout::folder)
                  .map(
                      folder ->
                          folder.equals(repository.topFolder())
                              ? " if your checkout can switch to " + base
                              : " and "
                                  + folder
                                  + ", if Tenon created that folder and it is idle and clean")
                  .orElse("")
              + ".");
    }
  }
}

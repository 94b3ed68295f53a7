package dev.tenon.delivery.finish;

import dev.tenon.git.Git;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Moves a branch to another commit. If the branch is checked out, it is moved in the same
 * crash-safe way as in a landing, which also updates that checkout.
 */
final class BranchMover {
  private BranchMover() {}

  /** Completes a move of the branch that was interrupted. */
  static void recover(Project project, String branch) {
    project
        .repository()
        .findCheckout(branch)
        .ifPresent(
            there ->
                LandingBranchUpdater.recover(Project.find(project.environment(), there.folder())));
  }

  /**
   * Moves the branch, or returns false if it is no longer at {@code from}. Pass "" as {@code from}
   * for a branch that does not exist yet.
   */
  static boolean move(Project project, PlanRef plan, String branch, String from, String to) {
    Repository repository = project.repository();
    String ref = "refs/heads/" + branch;
    Optional<Path> folder = repository.findCheckout(branch).map(Repository.Checkout::folder);
    if (folder.isEmpty()) {
      refuseRebase(repository, ref);
      Git.Result moved =
          repository.git().tryRun("update-ref", "-m", "tenon: finish", ref, to, from);
      if (!moved.ok() && repository.resolveCommit(ref).orElse("").equals(from)) {
        throw Git.failure("update-ref", moved);
      }
      return moved.ok();
    }
    try {
      return new LandingBranchUpdater(Project.find(project.environment(), folder.get()))
          .publish(new LandingBranchUpdater.Intent(ref, from, to, plan, Map.of(), null));
    } catch (StopException stop) {
      throw folder.get().equals(repository.topFolder())
          ? stop
          : new StopException(
              stop.code(), "In " + folder.get() + ": " + stop.getMessage(), stop.remedy());
    }
  }

  /** Refuses to move a branch that is being rebased. Git reports it as not checked out anywhere. */
  private static void refuseRebase(Repository repository, String ref) {
    if (Stream.concat(
            Stream.of(repository.commonFolder()),
            FileOperations.list(repository.commonFolder().resolve("worktrees")).stream())
        .flatMap(folder -> Stream.of("rebase-merge", "rebase-apply").map(folder::resolve))
        .anyMatch(
            state ->
                FileOperations.read(state.resolve("head-name")).orElse("").strip().equals(ref))) {
      throw new StopException(
          ErrorCode.GIT_BUSY,
          "A rebase of " + Repository.shortName(ref) + " is in progress in another worktree.",
          "finish or abort it, then run the same command again");
    }
  }
}

package dev.tenon.run.landing;

import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.WorktreeExecutionServices;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Optional;

/**
 * Commits files that Tenon has written in the checkout, without any other staged or changed file.
 */
public final class TenonFileCommitter {

  private TenonFileCommitter() {}

  /**
   * Commits the files if they have changed, and returns the new commit. Files that git ignores are
   * left out. The caller must hold the {@link RunLock}, and must not pass a file that has
   * uncommitted edits by the user.
   */
  public static Optional<String> commit(
      PlanBranch planBranch,
      WorktreeExecutionServices worktrees,
      String title,
      Collection<Path> files) {
    LandingBranchUpdater.requireReady(worktrees.repository(), planBranch.ref());
    worktrees.repository().requireIdentity();
    var contents = new LinkedHashMap<Path, byte[]>();
    files.stream()
        .filter(Files::isRegularFile)
        .forEach(file -> contents.put(file, TextFile.readBytes(file)));
    return PlanCommitter.commitIfChanged(
        planBranch,
        worktrees,
        () -> contents,
        isNew -> new CommitMessageBuilder(planBranch, worktrees.config()).forNotes(title),
        false);
  }
}

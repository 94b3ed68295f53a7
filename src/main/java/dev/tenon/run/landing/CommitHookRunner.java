package dev.tenon.run.landing;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.TrackedFileSnapshot;
import dev.tenon.git.FileChange;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Repository;
import dev.tenon.git.SimulatedBranchForHooks;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Runs the git hooks that can reject a commit, as git would run them on the commit's branch.
 *
 * @param branch the full ref that the commit is for, or "HEAD"
 */
record CommitHookRunner(
    Repository repository,
    Path hooksFolder,
    CheckExecutor checks,
    PreparedWorktree workspace,
    String branch,
    List<String> parents) {
  // A hook may stop at the first tool that fixes something, so each tool may need another run.
  private static final int MOST_FIXES = 3;

  /** Runs the hooks that come before a commit. They may change the index and the message. */
  Optional<AttemptFailure> runBeforeCommit(Path messageFile) {
    String message = FileOperations.read(messageFile).orElse("");
    boolean merges = parents.size() > 1;
    // The hooks edit a copy in their own git folder, which is the only one that a sandbox lets them
    // write.
    Path copy =
        SimulatedBranchForHooks.folderIn(workspace.worktree().gitFolder())
            .resolve(messageFile.getFileName());
    String argument = " " + SafeNames.shellQuote(FileOperations.withForwardSlashes(copy));
    Supplier<Optional<AttemptFailure>> all =
        () -> {
          FileOperations.copy(messageFile, copy);
          Optional<AttemptFailure> failure =
              run(merges ? "pre-merge-commit" : "pre-commit", "")
                  .or(() -> run("prepare-commit-msg", argument + (merges ? " merge" : " message")))
                  .or(() -> run("commit-msg", argument));
          if (Files.isRegularFile(copy, LinkOption.NOFOLLOW_LINKS)) {
            FileOperations.copy(copy, messageFile);
          }
          return failure;
        };
    Supplier<Optional<AttemptFailure>> once =
        () -> {
          FileOperations.writeWithoutSync(messageFile, message);
          return runOnBranch(branch, all);
        };
    String tree = stagedTree();
    Optional<AttemptFailure> refused = runAndStageFixes(once);
    if (refused.isPresent() && checks.buildForHooks(workspace)) {
      checks.logRemark("the hooks run again, because they may need the build's output");
      refused = runAndStageFixes(once);
    }
    if (refused.filter(this::mayBeAboutBranch).isPresent()) {
      // If the hooks reject the branch itself, no other attempt could
      // succeed, so the run must stop.
      reset("The same hooks on a detached HEAD", tree, messageFile, message);
      if (runOnBranch("HEAD", all).isEmpty()) {
        reset("The same hooks on the branch, with no change", parents.get(0), messageFile, message);
        if (runOnBranch(branch, all).isPresent()) {
          throw branchRefusedError(refused.get());
        }
      }
    }
    return refused;
  }

  /** Runs the hook that git calls just before it moves a branch, and throws if the hook refuses. */
  void requireMoveAllowed(String commit) {
    String name = "reference-transaction";
    if (Files.isExecutable(hooksFolder.resolve(name))) {
      String from = parents.isEmpty() ? "0".repeat(commit.length()) : parents.get(0);
      String input = String.join(" ", from, commit, branch);
      runOnBranch(branch, () -> run(name, " prepared <<'END'\n" + input + "\nEND"))
          .ifPresent(
              refused -> {
                throw branchRefusedError(refused);
              });
    }
  }

  /**
   * Runs the hooks. If they fix files and fail, it stages the fixes and runs them again, as a user
   * would.
   */
  private Optional<AttemptFailure> runAndStageFixes(Supplier<Optional<AttemptFailure>> hooks) {
    for (int fixed = 0; ; fixed++) {
      String tree = stagedTree();
      TrackedFileSnapshot files = workspace.trackedFiles().ignoringCurrentChanges();
      Optional<AttemptFailure> refused = hooks.get();
      List<FileChange> fixes =
          refused.isEmpty() || fixed == MOST_FIXES ? List.of() : files.changes();
      if (fixes.isEmpty() || !mayStage(fixes, tree)) {
        return refused;
      }
      List<String> paths = fixes.stream().map(FileChange::path).toList();
      new GitObjects(workspace.git()).stageFiles(paths, true);
      checks.logRemark(
          "the hook changed "
              + Strings.list(paths)
              + ", so those changes are staged and the hooks run again");
    }
  }

  // A file that already differed from the index is not staged. It holds local settings, such as
  // those that the set-up wrote.
  private boolean mayStage(List<FileChange> fixes, String tree) {
    GitObjects gitObjects = repository.gitObjects();
    Map<String, GitTreeEntry> staged = gitObjects.files(tree);
    Set<String> own =
        gitObjects
            .changes(parents.isEmpty() ? gitObjects.emptyTree() : parents.get(0), tree)
            .stream()
            .map(FileChange::path)
            .collect(Collectors.toSet());
    return fixes.stream()
        .allMatch(
            fix ->
                fix.before().equals(staged.get(fix.path()))
                    && (own.contains(fix.path())
                        || workspace.rewriteGuard().mayLand(fix, List.of())));
  }

  private String stagedTree() {
    return workspace.git().run("write-tree").text();
  }

  private void reset(String heading, String tree, Path messageFile, String message) {
    checks.logHeading(heading);
    workspace.git().run("read-tree", "--reset", "-u", tree);
    FileOperations.writeWithoutSync(messageFile, message);
  }

  // Judges by the hook's output, so that an ordinary linter failure does not cause extra runs.
  private boolean mayBeAboutBranch(AttemptFailure refused) {
    return !branch.equals("HEAD")
        && !parents.isEmpty()
        && Pattern.compile(
                "(?i)^\\s*$|\\b(?:branch|" + Pattern.quote(Repository.shortName(branch)) + ")\\b")
            .matcher(refused.output())
            .find();
  }

  private StopException branchRefusedError(AttemptFailure refused) {
    return new StopException(
        ErrorCode.HOOK_FAILED,
        "Your hooks refuse a commit on " + Repository.shortName(branch) + ": " + refused.describe(),
        "work on a branch that they accept, as with `tenon run --branch`, and deliver it with"
            + " `tenon finish --pr`");
  }

  private Optional<AttemptFailure> runOnBranch(
      String ref, Supplier<Optional<AttemptFailure>> hooks) {
    try (var unused = new SimulatedBranchForHooks(workspace.worktree(), ref, parents)) {
      return hooks.get();
    }
  }

  private Optional<AttemptFailure> run(String name, String arguments) {
    Path hook = hooksFolder.resolve(name);
    return Files.isExecutable(hook)
        ? checks.runHook(hook, arguments, workspace.worktree().folder())
        : Optional.empty();
  }
}

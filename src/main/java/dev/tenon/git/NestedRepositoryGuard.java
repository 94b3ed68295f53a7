package dev.tenon.git;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Tells whether Tenon can safely run git in a repository inside a worktree. An agent or a check can
 * write that repository's config, and a setting such as a filter makes git start a program.
 */
final class NestedRepositoryGuard {
  private static final Pattern HARMLESS_KEYS =
      Pattern.compile(
          "core\\.(?:repositoryformatversion|filemode|bare|logallrefupdates|ignorecase|symlinks"
              + "|precomposeunicode|worktree|hookspath|autocrlf)|remote\\..+\\.(?:url|pushurl|fetch)"
              + "|submodule\\.(?:.+\\.)?(?:url|active)|(?:branch|user|pull|commit)\\..+"
              + "|lfs\\.(?:repositoryformatversion|.+\\.access)|extensions\\.(?:objectformat|refstorage)");

  private NestedRepositoryGuard() {}

  /**
   * Whether this repository and its submodules lie in the worktree and have only harmless settings.
   */
  static boolean isSafe(Repository outer, Path worktree, Path folder) {
    Git git = outer.gitOf(folder);
    Git.Result keys = git.tryRun("config", "--local", "--list", "--name-only", "-z");
    return keys.ok()
        && keys.fields().stream().allMatch(HARMLESS_KEYS.asMatchPredicate())
        && git.find("rev-parse", "--absolute-git-dir")
            .map(Path::of)
            .filter(gitFolder -> isOwn(outer, worktree, gitFolder))
            .isPresent()
        && new GitObjects(git)
            .index().entrySet().stream()
                .filter(entry -> entry.getValue().isSubmodule())
                .map(entry -> folder.resolve(entry.getKey()))
                .filter(inner -> Files.exists(inner.resolve(".git"), LinkOption.NOFOLLOW_LINKS))
                .allMatch(inner -> !Files.isSymbolicLink(inner) && isSafe(outer, worktree, inner));
  }

  // `git submodule add` puts the new git folder into the worktree's own.
  private static boolean isOwn(Repository outer, Path worktree, Path gitFolder) {
    Path real = FileOperations.realPath(gitFolder);
    return real.startsWith(FileOperations.realPath(worktree))
        || real.startsWith(new Worktree(outer, worktree).gitFolder().resolve("modules"));
  }
}

package dev.tenon.git;

import java.util.Collection;
import java.util.List;

/** Runs git commands on the files of a checkout or a worktree. */
public final class GitWorkingTreeFiles {
  private GitWorkingTreeFiles() {}

  /** Overwrites these working files with their versions in the index. */
  public static void restoreFromIndex(Git git, Collection<String> paths) {
    if (!paths.isEmpty()) {
      git.run(paths, "checkout-index", "--force", "--index", "-z", "--stdin");
    }
  }

  /** Returns the untracked paths that git ignores. A folder is listed once, with a final slash. */
  public static List<String> ignored(Git git) {
    return git.run("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
        .fields();
  }
}

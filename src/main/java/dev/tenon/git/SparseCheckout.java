package dev.tenon.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Handles sparse checkouts, in which git writes only some of the tracked files to disk. */
public final class SparseCheckout {
  private static final String PATTERNS = "info/sparse-checkout";

  private SparseCheckout() {}

  /**
   * Returns the tracked files at or below a path that the sparse checkout leaves out. The path ""
   * means the whole checkout.
   */
  public static Map<String, GitTreeEntry> excludedFiles(Repository repository, String path) {
    var files = new TreeMap<String, GitTreeEntry>();
    if (!Files.exists(repository.gitFolder().resolve(PATTERNS))) {
      return files;
    }
    String pathspec = path.isEmpty() ? ":/" : ":(literal)" + path;
    for (String line :
        repository.git().run("ls-files", "-t", "-s", "-z", "--", pathspec).fields()) {
      String[] parts = line.split("[ \t]", 5);
      if (parts[0].equals("S")
          && !Files.exists(repository.topFolder().resolve(parts[4]), NOFOLLOW_LINKS)) {
        files.put(parts[4], new GitTreeEntry(parts[1], parts[2]));
      }
    }
    return files;
  }

  /** Removes the sparse patterns that a new worktree inherits from a sparse checkout. */
  static void disable(Worktree worktree) {
    Path patterns = worktree.gitFolder().resolve(PATTERNS);
    if (!Files.exists(patterns)) {
      return;
    }
    FileOperations.delete(FileOperations.parent(patterns));
    Path config = worktree.gitFolder().resolve("config.worktree");
    if (Files.exists(config)) {
      Git git = worktree.git();
      for (String key : List.of("core.sparseCheckout", "core.sparseCheckoutCone", "index.sparse")) {
        var unused = git.tryRun("config", "--file", config.toString(), "--unset-all", key);
      }
      // Delete the file if it is now empty, because a worktree with its own config is not reused.
      if (git.run("config", "--file", config.toString(), "--list").text().isEmpty()) {
        FileOperations.delete(config);
      }
    }
  }
}

package dev.tenon.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A checkout in which git writes only some of the tracked files. */
public final class SparseCheckout {
  private static final String PATTERNS = "info/sparse-checkout";

  private SparseCheckout() {}

  /** The tracked files at or below a path that the checkout leaves out; "" stands for its top. */
  public static Map<String, TreeEntry> leftOut(Repository repository, String path) {
    var files = new TreeMap<String, TreeEntry>();
    if (!Files.exists(repository.gitFolder().resolve(PATTERNS))) {
      return files;
    }
    String pathspec = path.isEmpty() ? ":/" : ":(literal)" + path;
    for (String line :
        repository.git().run("ls-files", "-t", "-s", "-z", "--", pathspec).fields()) {
      String[] parts = line.split("[ \t]", 5);
      if (parts[0].equals("S")
          && !Files.exists(repository.top().resolve(parts[4]), NOFOLLOW_LINKS)) {
        files.put(parts[4], new TreeEntry(parts[1], parts[2]));
      }
    }
    return files;
  }

  /** Takes away the patterns that a new worktree inherits from a sparse checkout. */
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
        var unused = git.attempt("config", "--file", config.toString(), "--unset-all", key);
      }
      // A worktree with a config of its own is not used a second time.
      if (git.run("config", "--file", config.toString(), "--list").text().isEmpty()) {
        FileOperations.delete(config);
      }
    }
  }
}

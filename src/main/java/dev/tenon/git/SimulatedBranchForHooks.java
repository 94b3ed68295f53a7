package dev.tenon.git;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Makes a detached worktree appear to be on a branch while commit hooks run in it. The worktree
 * gets a temporary git folder with copies of all refs. A hook can therefore see the branch's name
 * and the commit's parent, but cannot move any of the user's branches.
 */
public final class SimulatedBranchForHooks implements AutoCloseable {
  // The entries of the git folder that hold refs or the state of the user's checkout. All other
  // entries are shared with the hooks.
  private static final Pattern NOT_SHARED =
      Pattern.compile(
          "[A-Z_]+|.*\\.lock|(?:shared)?index.*|config(?:\\.worktree)?|objects|refs|packed-refs|reftable"
              + "|logs|worktrees|rebase-.*|sequencer|gc\\..*|tenon|\\.tenon-.*");

  private final Worktree worktree;
  private final Path folder;
  private final Path link;
  private final String linkText;

  /**
   * Creates the temporary git folder and points the worktree at it.
   *
   * @param branch a full ref, or "HEAD" for a commit that is made on no branch
   * @param parents the new commit's parents; empty for a branch's first commit
   */
  public SimulatedBranchForHooks(Worktree worktree, String branch, List<String> parents) {
    this.worktree = worktree;
    this.folder = folderIn(worktree.gitFolder());
    this.link = worktree.folder().resolve(".git");
    this.linkText = FileOperations.read(link).orElseThrow();
    Path common = worktree.repository().commonFolder();
    FileOperations.delete(folder);
    FileOperations.writeWithoutSync(
        folder.resolve("objects/info/alternates"),
        FileOperations.withForwardSlashes(common.resolve("objects")) + "\n");
    writeConfig(common);
    writeRefs(branch, parents);
    copyIndex(worktree.gitFolder(), folder);
    for (Path entry : FileOperations.list(common)) {
      String name = entry.getFileName().toString();
      if (!NOT_SHARED.matcher(name).matches()) {
        share(entry, folder.resolve(name));
      }
    }
    FileOperations.delete(link);
    // Prefer a symbolic link, so that a hook that reads `.git/HEAD` directly works too.
    if (!FileOperations.tryLink(link, folder)) {
      FileOperations.writeWithoutSync(
          link, "gitdir: " + FileOperations.withForwardSlashes(folder) + "\n");
    }
  }

  /** Returns the place of the temporary git folder inside a worktree's own git folder. */
  public static Path folderIn(Path gitFolder) {
    return gitFolder.resolve("tenon-hooks");
  }

  /** Points the worktree at its own git folder again, and keeps what the hooks have staged. */
  @Override
  public void close() {
    FileOperations.delete(link);
    FileOperations.writeWithoutSync(link, linkText);
    copyIndex(folder, worktree.gitFolder());
    Path objects = worktree.repository().commonFolder().resolve("objects");
    for (Path group : listWithoutLinks(folder.resolve("objects"))) {
      for (Path object : group.endsWith("info") ? List.<Path>of() : listWithoutLinks(group)) {
        Path kept =
            FileOperations.createFolder(objects.resolve(group.getFileName()))
                .resolve(object.getFileName());
        if (!Files.exists(kept)) {
          var unused = FileOperations.unchecked(() -> FileOperations.move(object, kept));
        }
      }
    }
    FileOperations.delete(folder);
  }

  private void writeConfig(Path common) {
    boolean sha256 = worktree.head().length() > 40;
    FileOperations.writeWithoutSync(
        folder.resolve("config"),
        """
        [include]
        path = %s
        path = %s
        [core]
        repositoryformatversion = %d
        bare = false
        sparseCheckout = false
        [gc]
        auto = 0
        [maintenance]
        auto = false
        %s"""
            .formatted(
                quoted(common.resolve("config")),
                quoted(worktree.gitFolder().resolve("config.worktree")),
                sha256 ? 1 : 0,
                sha256 ? "[extensions]\nobjectformat = sha256\n" : ""));
  }

  private void writeRefs(String branch, List<String> parents) {
    FileOperations.createFolder(folder.resolve("refs/heads"));
    var packed = new StringBuilder();
    for (String line :
        worktree
            .git()
            .run(
                "for-each-ref",
                "--format=%(objectname) %(refname) %(symref)",
                "refs/heads",
                "refs/tags",
                "refs/remotes")
            .text()
            .lines()
            .toList()) {
      String[] parts = line.split(" ", 3);
      if (!parts[2].isEmpty()) {
        FileOperations.writeWithoutSync(folder.resolve(parts[1]), "ref: " + parts[2] + "\n");
      } else if (!parts[1].equals(branch)) {
        packed.append(parts[0]).append(' ').append(parts[1]).append('\n');
      }
    }
    FileOperations.writeWithoutSync(folder.resolve("packed-refs"), packed.toString());
    if (!branch.equals("HEAD")) {
      FileOperations.writeWithoutSync(folder.resolve("HEAD"), "ref: " + branch + "\n");
    }
    if (!parents.isEmpty()) {
      FileOperations.writeWithoutSync(folder.resolve(branch), parents.get(0) + "\n");
    }
    if (parents.size() > 1) {
      FileOperations.writeWithoutSync(folder.resolve("MERGE_HEAD"), parents.get(1) + "\n");
    }
  }

  // With `core.splitIndex`, most of the index is in a second file.
  private static void copyIndex(Path from, Path to) {
    for (Path file : listWithoutLinks(from)) {
      String name = file.getFileName().toString();
      if (name.equals("index") || name.startsWith("sharedindex.")) {
        FileOperations.copy(file, to.resolve(name));
      }
    }
  }

  // A link that a confined hook has left must not lead Tenon to move or write other files.
  private static List<Path> listWithoutLinks(Path parent) {
    return Files.isSymbolicLink(parent)
        ? List.of()
        : FileOperations.list(parent).stream()
            .filter(entry -> !Files.isSymbolicLink(entry))
            .toList();
  }

  private static void share(Path original, Path here) {
    // If symbolic links are not allowed, copy only the small entries that are read most often.
    if (!FileOperations.tryLink(here, original)
        && List.of("hooks", "info", "shallow").contains(here.getFileName().toString())) {
      FileOperations.copy(original, here);
    }
  }

  private static String quoted(Path path) {
    return '"'
        + FileOperations.withForwardSlashes(path).replace("\\", "\\\\").replace("\"", "\\\"")
        + '"';
  }
}

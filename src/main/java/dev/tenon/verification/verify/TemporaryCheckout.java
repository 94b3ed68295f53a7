package dev.tenon.verification.verify;

import dev.tenon.git.Git;
import dev.tenon.git.Repository;
import dev.tenon.git.Worktree;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import java.nio.file.Path;

/**
 * A copy of one commit's files in a temporary folder outside the checkout. It is not a git
 * worktree, so an agent that reads it cannot see any later commit.
 */
final class TemporaryCheckout implements AutoCloseable {
  private final Path folder;
  private final Path directory;

  /**
   * Creates the copy. {@code commit} is "" in a repository without commits. If a crash left a copy
   * with this name behind, that copy is replaced.
   */
  TemporaryCheckout(Project project, String name, String commit) {
    Repository repository = project.repository();
    this.folder =
        project
            .privateFolder()
            .resolve("copies")
            .resolve(SafeNames.key(project.root() + " " + name));
    FileOperations.delete(folder);
    Path top = FileOperations.createFolder(folder.resolve("files"));
    if (!commit.isEmpty()) {
      new Worktree(repository, top)
          .gitForFilesOnly()
          .withIndex(folder.resolve("index"))
          .run("read-tree", "--no-sparse-checkout", "--reset", "-u", commit);
    }
    // Some agents refuse to start outside a repository.
    Git.from(project.environment(), top).run("init", "-q");
    this.directory = FileOperations.createFolder(top.resolve(project.prefix()));
  }

  /** Returns the project's root in the copy. */
  Path directory() {
    return directory;
  }

  @Override
  public void close() {
    FileOperations.delete(folder);
  }
}

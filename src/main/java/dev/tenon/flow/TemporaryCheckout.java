package dev.tenon.flow;

import dev.tenon.agent.TrustedAgentFileCopier;
import dev.tenon.git.Git;
import dev.tenon.git.Repository;
import dev.tenon.git.Worktree;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A plain copy of one version of the project's files, for a model to read. It is not a git
 * worktree, so git does not list it, and nothing is installed in it.
 */
record TemporaryCheckout(Project project, Path folder) {
  /** Returns the project's root in the copy. */
  Path directory() {
    return top().resolve(project.prefix());
  }

  /** Whether the files are all there. Git writes the index after them. */
  boolean exists() {
    return Files.exists(index());
  }

  /**
   * Writes the files of a commit or tree. {@code version} is "" in a repository without commits.
   */
  void create(String version) {
    delete();
    Repository repository = project.repository();
    new Worktree(repository, FileOperations.createFolder(top()))
        .gitForFilesOnly()
        .withIndex(index())
        .run(
            "read-tree",
            "--no-sparse-checkout",
            "--reset",
            "-u",
            version.isEmpty() ? repository.gitObjects().emptyTree() : version);
    TrustedAgentFileCopier.createRealFolders(top(), directory());
  }

  /**
   * Makes the copy a repository, because some agents refuse to start outside one. It borrows the
   * project's objects but has none of its refs, so its history ends at the copied version.
   */
  void addHistory(String version) {
    Repository repository = project.repository();
    Optional<String> head =
        repository
            .resolveCommit(version)
            .or(() -> repository.resolveCommit("HEAD").filter(any -> !version.isEmpty()));
    Git git = Git.from(project.environment(), top());
    git.withVariable("GIT_DEFAULT_HASH", version.length() == 64 ? "sha256" : "sha1")
        .run("init", "-q", "--template=");
    Path gitFolder = top().resolve(".git");
    FileOperations.writeWithoutSync(
        gitFolder.resolve("objects/info/alternates"),
        FileOperations.withForwardSlashes(repository.commonFolder().resolve("objects")) + "\n");
    FileOperations.read(repository.commonFolder().resolve("shallow"))
        .ifPresent(text -> FileOperations.writeWithoutSync(gitFolder.resolve("shallow"), text));
    FileOperations.copy(index(), gitFolder.resolve("index"));
    head.ifPresent(
        commit ->
            git.run("-c", "core.hooksPath=/dev/null", "update-ref", "--no-deref", "HEAD", commit));
  }

  void delete() {
    FileOperations.delete(index());
    FileOperations.delete(folder);
  }

  Path top() {
    return folder.resolve("files");
  }

  private Path index() {
    return folder.resolve("index");
  }
}

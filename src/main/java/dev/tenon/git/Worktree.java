package dev.tenon.git;

import dev.tenon.system.FileOperations;
import dev.tenon.system.ProcessLock;
import java.nio.file.Files;
import java.nio.file.Path;

/** A worktree of Tenon's own. Its folder's name is unique in the repository. */
public record Worktree(Repository repository, Path folder) {
  /** Makes the worktree with all files of {@code commit}, also if the checkout is sparse. */
  public void create(String commit) {
    add("--detach", commit);
    SparseCheckout.disable(this);
    checkOut();
  }

  public void createOnBranch(String branch) {
    add("--no-guess-remote", branch);
    checkOut();
  }

  private void add(String option, String start) {
    FileOperations.folder(FileOperations.parent(folder));
    // Git trips over a worktree that another call has only half registered.
    ProcessLock.run(
        lock(),
        () ->
            repository
                .git()
                .run("worktree", "add", "-q", option, "--no-checkout", folder.toString(), start));
    repository.filters().shareKeys(gitFolder());
  }

  private void checkOut() {
    git().run("read-tree", "--reset", "-u", "HEAD");
  }

  /** Moves HEAD alone, and detaches it. */
  public void pointAt(String commit) {
    if (new LooseRefReader(gitFolder(), repository.commonFolder()).isDetached()
        && LooseRefReader.isCommit(commit)) {
      FileOperations.jot(gitFolder().resolve("HEAD"), commit + "\n");
    } else {
      git().run("update-ref", "--no-deref", "HEAD", commit);
    }
  }

  /** The commit that it is at. */
  public String head() {
    return FileOperations.read(gitFolder().resolve("HEAD"))
        .map(String::strip)
        .filter(LooseRefReader::isCommit)
        .orElseGet(() -> git().run("rev-parse", "HEAD").text());
  }

  public Path gitFolder() {
    return repository.commonFolder().resolve("worktrees").resolve(folder.getFileName());
  }

  public Git git() {
    return repository.git(folder, gitFolder());
  }

  /**
   * Git on the folder's files, for use with an index of one's own. It works if the link is lost.
   */
  public Git filesOnly() {
    return repository.git(
        folder, Files.exists(gitFolder().resolve("HEAD")) ? gitFolder() : repository.gitFolder());
  }

  /** Whether plain git, called in the folder, would still act on this worktree. */
  public boolean isLinked() {
    Path link = folder.resolve(".git");
    return Files.isRegularFile(link)
        && Files.isDirectory(gitFolder())
        && FileOperations.read(link).orElse("").strip().endsWith("/" + folder.getFileName());
  }

  /** Removes this worktree alone: {@code git worktree prune} would drop the user's too. */
  public void remove() {
    FileOperations.delete(folder);
    ProcessLock.run(lock(), () -> FileOperations.delete(gitFolder()));
  }

  /** Changes git's list of worktrees. Git fails if an entry vanishes while it adds another. */
  public void changeRegistration(Runnable change) {
    ProcessLock.run(lock(), change);
  }

  private Path lock() {
    return repository.commonFolder().resolve("tenon/locks/worktrees");
  }
}

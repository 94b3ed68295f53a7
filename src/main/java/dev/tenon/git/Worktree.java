package dev.tenon.git;

import dev.tenon.system.FileOperations;
import dev.tenon.system.ProcessLock;
import java.nio.file.Files;
import java.nio.file.Path;

/** A git worktree that belongs to Tenon. Its folder's name is unique in the repository. */
public record Worktree(Repository repository, Path folder) {
  /**
   * Creates the worktree with all files of {@code commit}, even if the user's checkout is sparse.
   */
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
    FileOperations.createFolder(FileOperations.parent(folder));
    // Git fails if it finds a worktree that another call has only partly registered.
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

  /** Detaches HEAD and moves it to the commit, without changing the index or the files. */
  public void pointAt(String commit) {
    if (new LooseRefReader(gitFolder(), repository.commonFolder()).isDetached()
        && LooseRefReader.isCommitId(commit)) {
      FileOperations.writeWithoutSync(gitFolder().resolve("HEAD"), commit + "\n");
    } else {
      git().run("update-ref", "--no-deref", "HEAD", commit);
    }
  }

  /** Returns the commit that HEAD points to. */
  public String head() {
    return FileOperations.read(gitFolder().resolve("HEAD"))
        .map(String::strip)
        .filter(LooseRefReader::isCommitId)
        .orElseGet(() -> git().run("rev-parse", "HEAD").text());
  }

  public Path gitFolder() {
    return repository.commonFolder().resolve("worktrees").resolve(folder.getFileName());
  }

  public Git git() {
    return repository.git(folder, gitFolder());
  }

  /**
   * Returns a git for the worktree's files, to be used with a separate index. It works even if the
   * worktree's git folder is gone.
   */
  public Git gitForFilesOnly() {
    return repository.git(
        folder, Files.exists(gitFolder().resolve("HEAD")) ? gitFolder() : repository.gitFolder());
  }

  /** Whether an ordinary git command that is run in the folder would still act on this worktree. */
  public boolean isLinked() {
    Path link = folder.resolve(".git");
    return Files.isRegularFile(link)
        && Files.isDirectory(gitFolder())
        && FileOperations.read(link).orElse("").strip().endsWith("/" + folder.getFileName());
  }

  /** Removes only this worktree. {@code git worktree prune} could also remove the user's. */
  public void remove() {
    FileOperations.delete(folder);
    ProcessLock.run(lock(), () -> FileOperations.delete(gitFolder()));
  }

  /**
   * Runs a change to git's list of worktrees under a lock. Git fails if an entry disappears while
   * it is adding another.
   */
  public void changeRegistration(Runnable change) {
    ProcessLock.run(lock(), change);
  }

  private Path lock() {
    return repository.commonFolder().resolve("tenon/locks/worktrees");
  }
}

package dev.tenon.git;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.StopException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/**
 * Holds git's own lock on the checkout's index while Tenon prepares a new index in a copy. Without
 * the lock, a {@code git commit} could run after the branch has moved but before the index is
 * updated, and would undo the landing.
 */
public final class LockedGitIndexUpdate implements AutoCloseable {
  private static final String MARK =
      "Tenon is landing a commit. If it was killed, `tenon run` finishes that.\n";
  private static final int MAX_WAIT_MILLIS = 10_000;

  private final Repository repository;
  private final Path lock;
  private final Path draft;

  /**
   * Takes the lock. The caller must make sure that no other Tenon process does so at the same time.
   */
  public LockedGitIndexUpdate(Repository repository) {
    this.repository = repository;
    this.lock = repository.gitFolder().resolve("index.lock");
    this.draft = repository.gitFolder().resolve("index.tenon");
    releaseStale(repository);
    for (int waited = 0; !tryLock(); waited += 50) {
      if (waited > MAX_WAIT_MILLIS) {
        throw new StopException(
            ErrorCode.LOCKED,
            "Another git process holds " + lock + ".",
            "let it finish, or delete that file if none is running; then run the same command again");
      }
      InterruptFlag.sleep(50);
    }
  }

  /**
   * Removes a lock that a killed Tenon process left behind. Another program's lock is left alone.
   */
  public static void releaseStale(Repository repository) {
    Path lock = repository.gitFolder().resolve("index.lock");
    if (lock.toFile().length() == MARK.length()
        && FileOperations.read(lock).equals(Optional.of(MARK))) {
      FileOperations.delete(lock);
    }
  }

  /** Makes a fresh copy of the index, and returns a git that works on the copy. */
  public Git draft() {
    Path index = repository.gitFolder().resolve("index");
    discard();
    if (Files.exists(index)) {
      FileOperations.copy(index, draft);
    }
    return repository.git().withIndex(draft);
  }

  /** Replaces the index with the copy. */
  public void commit() {
    if (Files.exists(draft)) {
      FileOperations.unchecked(
          () -> FileOperations.move(draft, repository.gitFolder().resolve("index")));
    }
  }

  // The lock is created as a hard link to a finished file, so it never exists without its mark.
  private boolean tryLock() {
    Path marked = repository.gitFolder().resolve("index.tenon-mark");
    try {
      Files.writeString(marked, MARK);
      try {
        Files.createLink(lock, marked);
      } catch (UnsupportedOperationException | FileSystemException noLink) {
        Files.writeString(lock, MARK, StandardOpenOption.CREATE_NEW);
      }
      return true;
    } catch (FileAlreadyExistsException held) {
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      FileOperations.delete(marked);
    }
  }

  private void discard() {
    FileOperations.delete(draft);
    FileOperations.delete(draft.resolveSibling("index.tenon.lock"));
  }

  @Override
  public void close() {
    discard();
    FileOperations.delete(lock);
  }
}

package dev.tenon.git;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Interruption;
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
 * Holds git's own lock on the checkout's index while Tenon prepares the next one beside it. So no
 * {@code git commit} can fall between the branch's move and the index's, and undo the landing.
 */
public final class IndexLock implements AutoCloseable {
  private static final String MARK =
      "Tenon is landing a commit. If it was killed, `tenon run` finishes that.\n";
  private static final int PATIENCE_MILLIS = 10_000;

  private final Repository repository;
  private final Path lock;
  private final Path draft;

  /** Takes the lock. The caller must keep other Tenon processes out. */
  public IndexLock(Repository repository) {
    this.repository = repository;
    this.lock = repository.gitFolder().resolve("index.lock");
    this.draft = repository.gitFolder().resolve("index.tenon");
    releaseStale(repository);
    for (int waited = 0; !take(); waited += 50) {
      if (waited > PATIENCE_MILLIS) {
        throw new StopException(
            ErrorCode.LOCKED,
            "Another git process holds " + lock + ".",
            "let it finish, or delete that file if none is running; then give the same command");
      }
      Interruption.sleep(50);
    }
  }

  /** Removes the lock if a killed Tenon left it. Anyone else's is left alone. */
  public static void releaseStale(Repository repository) {
    Path lock = repository.gitFolder().resolve("index.lock");
    if (lock.toFile().length() == MARK.length()
        && FileOperations.read(lock).equals(Optional.of(MARK))) {
      FileOperations.delete(lock);
    }
  }

  /** Git on a new copy of the index. */
  public Git draft() {
    Path index = repository.gitFolder().resolve("index");
    discard();
    if (Files.exists(index)) {
      FileOperations.copy(index, draft);
    }
    return repository.git().withIndex(draft);
  }

  /** Makes the copy the index. */
  public void commit() {
    if (Files.exists(draft)) {
      FileOperations.unchecked(
          () -> FileOperations.move(draft, repository.gitFolder().resolve("index")));
    }
  }

  // Linked into place, so that the lock is never there without its mark.
  private boolean take() {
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

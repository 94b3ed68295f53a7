package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.run.context.RunLock;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;

/** A request that a plan's run start nothing new. It is a file, so any process can make it. */
public final class PauseRequest {
  private final Path file;

  public PauseRequest(Path planRecords) {
    this.file = planRecords.resolve("pause");
  }

  /** Asks for a pause, and tells whether a run is under way to hear it. */
  public boolean request() {
    Path records = FileOperations.parent(file);
    boolean underWay =
        RunLock.isHeld(records)
            || new AttemptStore(records)
                .all().stream().anyMatch(attempt -> attempt.state() == Attempt.State.HOSTED);
    if (underWay) {
      FileOperations.write(file, "");
    }
    return underWay;
  }

  public boolean isRequested() {
    return Files.exists(file);
  }

  void clear() {
    FileOperations.delete(file);
  }
}

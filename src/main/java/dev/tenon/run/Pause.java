package dev.tenon.run;

import dev.tenon.os.Disk;
import dev.tenon.os.Lock;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.site.Site;
import java.nio.file.Files;
import java.nio.file.Path;

/** A request that a plan's run start nothing new. It is a file, so any process can make it. */
public final class Pause {
  private final Path file;

  public Pause(Path planRecords) {
    this.file = planRecords.resolve("pause");
  }

  /** Asks for a pause, and tells whether a run is under way to hear it. */
  public boolean request() {
    Path records = Disk.parent(file);
    boolean underWay =
        Lock.isHeld(records.resolve(Site.LOCK))
            || new Attempts(records)
                .all().stream().anyMatch(attempt -> attempt.state() == Attempt.State.HOSTED);
    if (underWay) {
      Disk.write(file, "");
    }
    return underWay;
  }

  public boolean isRequested() {
    return Files.exists(file);
  }

  void clear() {
    Disk.delete(file);
  }
}

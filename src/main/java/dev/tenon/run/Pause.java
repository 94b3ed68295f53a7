package dev.tenon.run;

import dev.tenon.os.Disk;
import java.nio.file.Files;
import java.nio.file.Path;

/** A request that a plan's run start nothing new. It is a file, so any process can make it. */
public final class Pause {
  private final Path file;

  public Pause(Path planRecords) {
    this.file = planRecords.resolve("pause");
  }

  public void request() {
    Disk.write(file, "");
  }

  boolean isRequested() {
    return Files.exists(file);
  }

  void clear() {
    Disk.delete(file);
  }
}

package dev.tenon.testing;

import dev.tenon.os.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that a test started. */
public record Child(Process process, Path out, Path err) {
  public Outcome await() {
    try {
      if (!process.waitFor(5, TimeUnit.MINUTES)) {
        killTree();
        throw new AssertionError("it hangs: " + Disk.read(err).orElse(""));
      }
    } catch (InterruptedException e) {
      killTree();
      throw new AssertionError(e);
    }
    return new Outcome(process.exitValue(), Disk.read(out).orElse(""), Disk.read(err).orElse(""));
  }

  /** As {@code kill -9}: its children live on. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** As a power cut: its children die with it, git among them. */
  public void killTree() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}

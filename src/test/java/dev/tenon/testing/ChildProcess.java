package dev.tenon.testing;

import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** A process that a test started. */
public record ChildProcess(Process process, Path out, Path err) {
  public CommandOutcome await() {
    try {
      if (!process.waitFor(5, TimeUnit.MINUTES)) {
        killTree();
        throw new AssertionError("it hangs: " + FileOperations.read(err).orElse(""));
      }
    } catch (InterruptedException e) {
      killTree();
      throw new AssertionError(e);
    }
    return new CommandOutcome(
        process.exitValue(),
        FileOperations.read(out).orElse(""),
        FileOperations.read(err).orElse(""));
  }

  /** Waits until the pattern is found in its standard error. */
  public void awaitError(String pattern) {
    while (!Pattern.compile(pattern).matcher(FileOperations.read(err).orElse("")).find()) {
      if (!process.isAlive()) {
        throw new AssertionError("it ended without " + pattern + ": " + await());
      }
      InterruptFlag.sleep(100);
    }
  }

  /** Sends it a signal, such as STOP. */
  public void signal(String name) {
    var kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid());
    FileOperations.unchecked(kill::start).onExit().join();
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

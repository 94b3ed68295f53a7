package dev.tenon.cluster;

import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.StopException;
import dev.tenon.os.Threads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * The jobs whose refs may still be in the remote. It is on disk, so a killed run's are cleared too.
 */
final class Ledger {
  private static final int AT_ONCE = 100;

  private final Path folder;
  private final Courier courier;
  private final List<String> finished = new ArrayList<>();
  private CompletableFuture<?> clearing = CompletableFuture.completedFuture(null);
  private boolean used;

  Ledger(Path folder, Courier courier) {
    this.folder = folder;
    this.courier = courier;
  }

  synchronized void add(String job) {
    used = true;
    Disk.jot(folder.resolve(job), "");
  }

  List<String> jobs() {
    return Disk.list(folder).stream()
        .map(file -> file.getFileName().toString())
        .filter(name -> !name.startsWith("."))
        .toList();
  }

  /** Its refs go in the background, along with those of others that finish meanwhile. */
  synchronized void finish(String job) {
    used = true;
    finished.add(job);
    clearing = clearing.thenCompose(unused -> Threads.start(() -> clear(true)));
  }

  /** False if the remote has kept some. The next run tries again. */
  boolean close() {
    CompletableFuture<?> last;
    synchronized (this) {
      if (!used) {
        return true;
      }
      last = clearing;
    }
    Threads.join(last);
    List<String> orphans = courier.orphans();
    synchronized (this) {
      finished.addAll(orphans);
    }
    return clear(false);
  }

  private boolean clear(boolean runGoesOn) {
    String run = "run-" + Hash.of(folder.toString()).substring(0, 12);
    try {
      for (List<String> jobs = next(); !jobs.isEmpty(); jobs = next()) {
        courier.clear(
            jobs, run, Optional.of(jobs.get(jobs.size() - 1)).filter(unused -> runGoesOn));
        jobs.forEach(job -> Disk.delete(folder.resolve(job)));
        synchronized (this) {
          finished.removeAll(jobs);
        }
      }
      if (!runGoesOn) {
        courier.clear(List.of(), run, Optional.empty());
      }
      return true;
    } catch (StopException refused) {
      return false;
    }
  }

  private synchronized List<String> next() {
    return List.copyOf(finished.subList(0, Math.min(finished.size(), AT_ONCE)));
  }
}

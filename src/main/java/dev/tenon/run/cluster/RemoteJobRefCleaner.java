package dev.tenon.run.cluster;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.StopException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Tracks the jobs whose refs may still be in the remote, and deletes those refs. The list is on
 * disk, so the refs of a killed run are deleted too.
 */
final class RemoteJobRefCleaner {
  private static final int BATCH_SIZE = 100;

  private final Path folder;
  private final GitJobTransport gitJobTransport;
  private final List<String> finished = new ArrayList<>();
  private CompletableFuture<?> clearing = CompletableFuture.completedFuture(null);
  private boolean used;

  RemoteJobRefCleaner(Path folder, GitJobTransport gitJobTransport) {
    this.folder = folder;
    this.gitJobTransport = gitJobTransport;
  }

  synchronized void add(String job) {
    used = true;
    FileOperations.writeWithoutSync(folder.resolve(job), "");
  }

  List<String> jobs() {
    return FileOperations.list(folder).stream()
        .map(file -> file.getFileName().toString())
        .filter(name -> !name.startsWith("."))
        .toList();
  }

  /**
   * Deletes the job's refs in the background, in one batch with other jobs that finish meanwhile.
   */
  synchronized void scheduleDeletion(String job) {
    used = true;
    finished.add(job);
    clearing = clearing.thenCompose(unused -> BackgroundThreads.start(() -> clear(true)));
  }

  /**
   * Deletes the remaining refs of finished jobs. Returns false if some could not be deleted, in
   * which case the next run tries again.
   */
  boolean close() {
    CompletableFuture<?> last;
    synchronized (this) {
      if (!used) {
        return true;
      }
      last = clearing;
    }
    BackgroundThreads.join(last);
    List<String> orphans = gitJobTransport.findOrphanedJobs();
    synchronized (this) {
      finished.addAll(orphans);
    }
    return clear(false);
  }

  private boolean clear(boolean runContinues) {
    String run = "run-" + Hashes.of(folder.toString()).substring(0, 12);
    try {
      for (List<String> jobs = nextBatch(); !jobs.isEmpty(); jobs = nextBatch()) {
        gitJobTransport.deleteRefs(
            jobs, run, Optional.of(jobs.get(jobs.size() - 1)).filter(unused -> runContinues));
        jobs.forEach(job -> FileOperations.delete(folder.resolve(job)));
        synchronized (this) {
          finished.removeAll(jobs);
        }
      }
      if (!runContinues) {
        gitJobTransport.deleteRefs(List.of(), run, Optional.empty());
      }
      return true;
    } catch (StopException refused) {
      return false;
    }
  }

  private synchronized List<String> nextBatch() {
    return List.copyOf(finished.subList(0, Math.min(finished.size(), BATCH_SIZE)));
  }
}

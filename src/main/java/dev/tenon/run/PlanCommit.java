package dev.tenon.run;

import dev.tenon.git.Entry;
import dev.tenon.git.Trees;
import dev.tenon.os.Lock;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import java.util.Optional;
import java.util.function.Supplier;

/** Commits the plan by itself, by the same road as a task, so that nothing else is swept in. */
final class PlanCommit {
  private PlanCommit() {}

  /** Returns the commit, if one was needed. */
  static Optional<String> ensure(Site site, Supplier<byte[]> current, String title) {
    Optional<String> path = site.committedPlanPath();
    Trees trees = site.repository.trees();
    while (true) {
      Optional<String> tip = site.tip();
      // Read after the tip, so that it has the tick of every task that has landed there.
      byte[] content = Lock.with(site.project.writeLock(), current);
      Entry committed =
          tip.flatMap(commit -> path.map(file -> trees.entry(commit, file))).orElse(Entry.ABSENT);
      if (tip.isPresent()
          && (path.isEmpty() || committed.object().equals(trees.hashAs(path.get(), content)))) {
        return Optional.empty();
      }
      try (var candidate = new Candidate(site, Checks.ofRun(site, "plan"))) {
        if (!candidate.tip().equals(tip.orElse(""))) {
          continue;
        }
        candidate.editPlan(before -> content);
        // Hooks may need what the set-up installs.
        Optional<Setback> refused = candidate.hasHooks() ? candidate.prepare() : Optional.empty();
        refused
            .or(() -> candidate.commit(new CommitMessage(site).plan(title, !committed.exists())))
            .ifPresent(
                failed -> {
                  throw new StopException(
                      "hook-failed",
                      ("The plan could not be committed: "
                              + failed.reason()
                              + "\n"
                              + Words.tail(failed.output(), 1500))
                          .strip(),
                      "commit " + site.file.name() + " yourself, then give the same command");
                });
        if (tip.isPresent() && candidate.changes().isEmpty()) {
          return Optional.empty();
        }
        if (candidate.publish(null)) {
          return Optional.of(candidate.commit());
        }
      }
    }
  }
}

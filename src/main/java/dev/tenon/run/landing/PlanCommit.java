package dev.tenon.run.landing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.Entry;
import dev.tenon.git.Trees;
import dev.tenon.os.Lock;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.PlanVersions;
import dev.tenon.run.site.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Commits the plan by itself, by the same road as a task, so that nothing else is swept in. */
public final class PlanCommit {
  private PlanCommit() {}

  /** Returns the commit, if one was needed. */
  public static Optional<String> ensure(
      Site site, Supplier<Map<Path, byte[]>> current, String title) {
    return ensure(site, current, isNew -> new CommitMessage(site).plan(title, isNew), true);
  }

  /** Files that are {@code ofPlan} are committed only if the plan is, and go when it drops them. */
  public static Optional<String> ensure(
      Site site,
      Supplier<Map<Path, byte[]>> current,
      Function<Boolean, CommitMessage.Message> message,
      boolean ofPlan) {
    Trees trees = site.repository.trees();
    boolean tracked = !ofPlan || site.tracksPlan();
    while (true) {
      Optional<String> tip = site.tip();
      // Read after the tip, so that it has the tick of every task that has landed there.
      Map<String, byte[]> contents =
          PlanVersions.committable(site.project, Lock.with(site.project.writeLock(), current));
      // The overlay is of no use to others without its plan.
      contents.keySet().removeIf(path -> !tracked);
      Map<String, Entry> committed =
          tip.map(commit -> site.planEntries(commit, contents.keySet())).orElse(Map.of());
      // Where a folder is the plan, a task's file may have been renamed or moved away.
      List<String> gone =
          committed.keySet().stream()
              .filter(
                  path ->
                      ofPlan && !Files.exists(site.repository.top().resolve(path), NOFOLLOW_LINKS))
              .toList();
      contents
          .entrySet()
          .removeIf(
              file -> {
                Entry entry = committed.getOrDefault(file.getKey(), Entry.ABSENT);
                return entry.exists()
                    && (entry.holds(file.getValue())
                        || entry.object().equals(trees.hashAs(file.getKey(), file.getValue())));
              });
      if (tip.isPresent() && contents.isEmpty() && gone.isEmpty()) {
        return Optional.empty();
      }
      try (var candidate = new Candidate(site, Checks.ofRun(site, "plan"))) {
        if (!candidate.tip().equals(tip.orElse(""))) {
          continue;
        }
        candidate.putPlan(contents, gone);
        // Hooks may need what the set-up installs.
        Optional<Setback> refused = candidate.hasHooks() ? candidate.prepare() : Optional.empty();
        refused
            .or(() -> candidate.commit(message.apply(isNew(site, committed.keySet()))))
            .ifPresent(
                failed -> {
                  throw new StopException(
                      "hook-failed",
                      (ofPlan ? "The plan" : "The notes")
                          + " could not be committed: "
                          + failed.account(),
                      "commit "
                          + (ofPlan ? site.file.name() : Words.list(contents.keySet()))
                          + " yourself, then give the same command");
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

  /** A plan is new although the branch may have its request or its backlog already. */
  private static boolean isNew(Site site, Set<String> committed) {
    String plan = site.file.gitPath().orElse("");
    return committed.stream().noneMatch(path -> path.equals(plan) || path.startsWith(plan + "/"));
  }
}

package dev.tenon.workflow.github;

import dev.tenon.github.Issue;
import dev.tenon.github.IssueRef;
import dev.tenon.github.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Keeps GitHub's "blocked by" links in step with needs. Links that people made stay. */
final class Dependencies {
  // GitHub's limit for one issue.
  private static final int MOST = 50;

  private final Tracker tracker;
  private final boolean dryRun;
  private final Consumer<String> notes;
  private boolean unsupported;

  Dependencies(Tracker tracker, boolean dryRun, Consumer<String> notes) {
    this.tracker = tracker;
    this.dryRun = dryRun;
    this.notes = notes;
  }

  /**
   * Tells whether any link changed.
   *
   * @param earlier the numbers of the issues that the last push linked
   */
  boolean align(Issue issue, List<Issue> needs, List<String> earlier) {
    if (unsupported || (needs.isEmpty() && earlier.isEmpty())) {
      return false;
    }
    Optional<List<Issue>> found = tracker.blockers(issue);
    if (found.isEmpty()) {
      unsupported = true;
      notes.accept("This server links no dependencies, so only the issues' text names them.");
      return false;
    }
    var blockers = new ArrayList<>(found.get());
    boolean changed = false;
    for (Issue blocker : found.get()) {
      if (!has(needs, blocker) && isAmong(earlier, blocker)) {
        if (!dryRun) {
          tracker.unblock(issue, blocker);
        }
        blockers.remove(blocker);
        changed = true;
      }
    }
    for (Issue need : needs) {
      if (!has(blockers, need) && blockers.size() < MOST && link(issue, need)) {
        blockers.add(need);
        changed = true;
      }
    }
    return changed;
  }

  private boolean link(Issue issue, Issue need) {
    Optional<String> refusal = dryRun ? Optional.empty() : tracker.block(issue, need);
    refusal.ifPresent(
        reason ->
            notes.accept(
                "#%d could not be marked as blocked by #%d (%s). Its text says so."
                    .formatted(issue.number(), need.number(), reason)));
    return refusal.isEmpty();
  }

  // A blocker may be of another repository, where the same number is another issue.
  private boolean isAmong(List<String> numbers, Issue blocker) {
    return numbers.contains(String.valueOf(blocker.number()))
        && IssueRef.parse(blocker.url()).filter(tracker::holds).isPresent();
  }

  private static boolean has(List<Issue> issues, Issue wanted) {
    return issues.stream().anyMatch(issue -> issue.id() == wanted.id());
  }
}

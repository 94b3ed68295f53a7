package dev.tenon.delivery.issues;

import dev.tenon.github.GitHubIssue;
import dev.tenon.github.GitHubIssueClient;
import dev.tenon.github.IssueRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Keeps GitHub's "blocked by" links in sync with the tasks' needs. It never removes a link that a
 * person added.
 */
final class IssueDependencySync {
  // GitHub allows at most this many blockers on one issue.
  private static final int MAX_BLOCKERS = 50;

  private final GitHubIssueClient issueApi;
  private final boolean dryRun;
  private final Consumer<String> notes;
  private boolean unsupported;

  IssueDependencySync(GitHubIssueClient issueApi, boolean dryRun, Consumer<String> notes) {
    this.issueApi = issueApi;
    this.dryRun = dryRun;
    this.notes = notes;
  }

  /**
   * Updates the issue's links, and returns whether any changed.
   *
   * @param earlier the numbers of the issues that the last push linked
   */
  boolean sync(GitHubIssue issue, List<GitHubIssue> needs, List<String> earlier) {
    if (unsupported || (needs.isEmpty() && earlier.isEmpty())) {
      return false;
    }
    Optional<List<GitHubIssue>> found = issueApi.blockers(issue);
    if (found.isEmpty()) {
      unsupported = true;
      notes.accept(
          "This server cannot link dependencies, so they are named only in the text of the issues.");
      return false;
    }
    var blockers = new ArrayList<>(found.get());
    boolean changed = false;
    for (GitHubIssue blocker : found.get()) {
      if (!has(needs, blocker) && isAmong(earlier, blocker)) {
        if (!dryRun) {
          issueApi.removeBlocker(issue, blocker);
        }
        blockers.remove(blocker);
        changed = true;
      }
    }
    for (GitHubIssue need : needs) {
      if (!has(blockers, need) && blockers.size() < MAX_BLOCKERS && link(issue, need)) {
        blockers.add(need);
        changed = true;
      }
    }
    return changed;
  }

  private boolean link(GitHubIssue issue, GitHubIssue need) {
    Optional<String> refusal = dryRun ? Optional.empty() : issueApi.addBlocker(issue, need);
    refusal.ifPresent(
        reason ->
            notes.accept(
                "#%d could not be marked as blocked by #%d (%s). The issue's text names the dependency."
                    .formatted(issue.number(), need.number(), reason)));
    return refusal.isEmpty();
  }

  // A blocker can be in another repository, where the same number is a different issue.
  private boolean isAmong(List<String> numbers, GitHubIssue blocker) {
    return numbers.contains(String.valueOf(blocker.number()))
        && IssueRef.parse(blocker.url()).filter(issueApi::contains).isPresent();
  }

  private static boolean has(List<GitHubIssue> issues, GitHubIssue wanted) {
    return issues.stream().anyMatch(issue -> issue.id() == wanted.id());
  }
}

package dev.tenon.delivery.issues;

import dev.tenon.github.GitHubIssue;
import dev.tenon.model.Task;
import dev.tenon.system.FormatVersion;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The changes that a push makes to an issue. A part that changed in the plan is updated, unless a
 * person also changed it on GitHub.
 *
 * @param title the new title, or null to leave it unchanged; the same applies to {@code body}
 * @param conflictingParts the parts that changed on both sides, for which the person's version is
 *     kept
 */
record IssueUpdate(
    @Nullable String title,
    @Nullable String body,
    List<String> addedLabels,
    List<String> removedLabels,
    List<String> conflictingParts) {
  static final IssueUpdate NONE = new IssueUpdate(null, null, List.of(), List.of(), List.of());

  /** The body of a new issue. */
  static IssueBody initialBody(
      IssueSyncContext issueSyncState, Task task, List<GitHubIssue> needs) {
    String text = issueSyncState.issueText().text(task, needs);
    return new IssueBody(
        "",
        marker(
            issueSyncState,
            task,
            IssueMarker.digest(issueSyncState.issueText().title(task)),
            IssueBody.digest(text),
            issueSyncState.issueApi().mayLabel()
                ? issueSyncState.issueText().labels(task)
                : List.of(),
            needs),
        text,
        "");
  }

  static IssueUpdate of(
      IssueSyncContext issueSyncState,
      TaskIssueLink link,
      IssueBody body,
      List<GitHubIssue> needs,
      boolean force) {
    GitHubIssue issue = link.issue();
    IssueMarker old = body.marker();
    String title = issueSyncState.issueText().title(link.task());
    String text = issueSyncState.issueText().text(link.task(), needs);
    var ofTitle =
        new Merge(old.title(), IssueMarker.digest(title), IssueMarker.digest(issue.title()), force);
    var ofText =
        new Merge(old.text(), IssueBody.digest(text), IssueBody.digest(body.text()), force);
    List<String> labels =
        issueSyncState.issueApi().mayLabel()
            ? issueSyncState.issueText().labels(link.task())
            : old.labels();
    IssueMarker marker =
        marker(issueSyncState, link.task(), ofTitle.base(), ofText.base(), labels, needs);

    var kept = new ArrayList<String>();
    if (ofTitle.conflicts()) {
      kept.add("title");
    }
    if (ofText.conflicts()) {
      kept.add("text");
    }
    String newText = ofText.writes() ? body.keepingTicks(text) : body.text();
    return new IssueUpdate(
        ofTitle.writes() ? title : null,
        ofText.writes() || !marker.equals(old)
            ? new IssueBody(body.before(), marker, newText, body.after()).render()
            : null,
        without(labels, old.labels()).stream().filter(label -> !issue.hasLabel(label)).toList(),
        without(old.labels(), labels).stream().filter(issue::hasLabel).toList(),
        kept);
  }

  boolean changesText() {
    return title != null || body != null;
  }

  private static IssueMarker marker(
      IssueSyncContext issueSyncState,
      Task task,
      String title,
      String text,
      List<String> labels,
      List<GitHubIssue> needs) {
    return new IssueMarker(
        FormatVersion.CURRENT,
        issueSyncState.file().id(issueSyncState.plan()),
        task.id(),
        title,
        text,
        labels,
        needs.stream().map(need -> String.valueOf(need.number())).toList());
  }

  private static List<String> without(List<String> labels, List<String> others) {
    return labels.stream()
        .filter(label -> others.stream().noneMatch(label::equalsIgnoreCase))
        .toList();
  }

  /**
   * A three-way comparison of a title or text, by its digests at the last push, in the plan and on
   * GitHub.
   */
  private record Merge(String pushed, String planned, String shown, boolean force) {
    boolean writes() {
      return !planned.equals(shown) && (force || shown.equals(pushed));
    }

    boolean conflicts() {
      return !writes() && !planned.equals(shown) && !planned.equals(pushed);
    }

    String base() {
      return conflicts() ? pushed : planned;
    }
  }
}

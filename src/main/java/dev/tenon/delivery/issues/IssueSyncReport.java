package dev.tenon.delivery.issues;

import static java.util.stream.Collectors.joining;

import dev.tenon.github.GitHubRepositoryAddress;
import dev.tenon.model.Task;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Locale;

/** What a push or a pull did, or would do, for each task that has an issue. */
public record IssueSyncReport(
    Direction direction,
    IssueSyncContext issueSyncState,
    boolean dryRun,
    List<Entry> entries,
    List<String> notes,
    boolean planChanged,
    String next)
    implements Report {

  public enum Direction {
    PUSH,
    PULL;

    List<Change> changes() {
      return this == PUSH
          ? List.of(Change.CREATED, Change.UPDATED, Change.CLOSED, Change.REOPENED)
          : List.of(
              Change.DONE, Change.UNCHECKED, Change.FAILED, Change.CANCELLED, Change.REOPENED);
    }
  }

  public enum Change {
    CREATED,
    UPDATED,
    CLOSED,
    REOPENED,
    DONE,
    UNCHECKED,
    FAILED,
    CANCELLED,
    UNCHANGED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What happened to one task. {@code number} is 0 for an issue that a dry run would file. */
  public record Entry(Task task, long number, Change change, String detail) {}

  public boolean changesAnything() {
    return entries.stream().anyMatch(entry -> entry.change != Change.UNCHANGED);
  }

  /** Summarizes the changes, as in "2 created, 1 closed". */
  public String summary() {
    return direction.changes().stream()
        .filter(change -> !ids(change).isEmpty())
        .map(change -> ids(change).size() + " " + change)
        .collect(joining(", "));
  }

  @Override
  public boolean ok() {
    return ids(Change.FAILED).isEmpty();
  }

  @Override
  public Json json() {
    Json json =
        new Json()
            .put("ok", ok())
            .put("plan", issueSyncState.file().name())
            .put("repository", address())
            .put("dryRun", dryRun);
    direction.changes().forEach(change -> json.put(change.toString(), ids(change)));
    return json.put("issues", entries.stream().map(this::json).toList())
        .put("notes", notes)
        .put("next", next);
  }

  private Json json(Entry entry) {
    return new Json()
        .put("task", entry.task.id())
        .put("title", entry.task.title())
        .put("number", entry.number == 0 ? null : entry.number)
        .put("url", entry.number == 0 ? null : address().issueUrl(entry.number))
        .put("change", entry.change)
        .put("detail", entry.detail.isEmpty() ? null : entry.detail);
  }

  public GitHubRepositoryAddress address() {
    return issueSyncState.issueApi().address();
  }

  private List<String> ids(Change change) {
    return entries.stream()
        .filter(entry -> entry.change == change)
        .map(entry -> entry.task.id())
        .toList();
  }
}

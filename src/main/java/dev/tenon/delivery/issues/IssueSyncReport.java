package dev.tenon.delivery.issues;

import static java.util.stream.Collectors.joining;

import dev.tenon.github.RepositoryAddress;
import dev.tenon.model.Task;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import java.util.Locale;

/** What a push or a pull did, or would do, for each task that has an issue. */
record IssueSyncReport(
    Direction direction,
    IssueSyncState issueSyncState,
    boolean dryRun,
    List<Entry> entries,
    List<String> notes,
    boolean planChanged,
    String next)
    implements Report {

  enum Direction {
    PUSH,
    PULL;

    List<Change> changes() {
      return this == PUSH
          ? List.of(Change.CREATED, Change.UPDATED, Change.CLOSED, Change.REOPENED)
          : List.of(
              Change.DONE, Change.UNCHECKED, Change.FAILED, Change.CANCELLED, Change.REOPENED);
    }
  }

  enum Change {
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

  /** {@code number} is 0 for an issue that a dry run has not filed. */
  record Entry(Task task, long number, Change change, String detail) {}

  boolean changesAnything() {
    return entries.stream().anyMatch(entry -> entry.change != Change.UNCHANGED);
  }

  /** Such as "2 created, 1 closed". */
  String tally() {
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

  @Override
  public void describe(ReportPage page) {
    for (Entry entry : entries) {
      if (entry.change != Change.UNCHANGED) {
        page.add(tone(entry.change), ReportPage.padded(entry.change, 11))
            .add(
                Tone.FAINT, ReportPage.padded(entry.number == 0 ? "" : "#" + entry.number + " ", 6))
            .line(entry.task.label());
        entry.detail.lines().forEach(line -> page.line(Tone.FAINT, "  " + line));
      }
    }
    page.line(headline());
    notes.forEach(note -> page.line(Tone.WARNING, note));
    if (planChanged) {
      page.line("The plan has changed. Commit it.");
    }
    page.next(next);
  }

  private String headline() {
    String way = (direction == Direction.PUSH ? "push to " : "pull from ") + address();
    if (!changesAnything()) {
      return "Nothing to " + way + ".";
    }
    return dryRun
        ? "A " + way + " would give: " + tally() + ". Nothing was changed."
        : (direction == Direction.PUSH ? "Pushed to " : "Pulled from ")
            + address()
            + ": "
            + tally()
            + ".";
  }

  private static Tone tone(Change change) {
    return change == Change.FAILED
        ? Tone.BAD
        : change == Change.UNCHECKED ? Tone.WARNING : Tone.GOOD;
  }

  private RepositoryAddress address() {
    return issueSyncState.issueApi().address();
  }

  private List<String> ids(Change change) {
    return entries.stream()
        .filter(entry -> entry.change == change)
        .map(entry -> entry.task.id())
        .toList();
  }
}

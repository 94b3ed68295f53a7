package dev.tenon.workflow.finish;

import dev.tenon.git.CommitId;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.project.config.FinishSettings.Way;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What finishing did, or would do. Each step fills in its part. */
final class FinishReport implements Report {
  /** {@code change} is opened, updated, unchanged or merged. */
  record Pull(long number, String url, String change) {}

  private final String feature;
  private final String branch;
  private final String base;
  private final String forced;
  private Revision.Summary documents = Revision.Summary.NONE;
  private boolean showsDiff;
  final List<Clash> clashes = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  final List<String> removed = new ArrayList<>();
  List<String> reused = List.of();
  @Nullable Way way;
  @Nullable String merged;
  @Nullable String oldTip;
  @Nullable String pushed;
  @Nullable Pull pull;
  @Nullable String standing;
  @Nullable String next;

  /** The steps of a dry run; null if it is none. */
  @Nullable List<String> would;

  int refs;

  FinishReport(String feature, String branch, String base, String forced) {
    this.feature = feature;
    this.branch = branch;
    this.base = base;
    this.forced = forced;
  }

  /** {@code unseen} if the user has not been shown the diff. */
  void add(Revision.Summary summary, boolean unseen) {
    documents = summary;
    showsDiff = unseen;
    clashes.addAll(summary.clashes());
    notes.addAll(summary.notes());
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("feature", feature)
        .put("branch", branch)
        .put("base", base)
        .put("way", way)
        .put("forced", forced.isEmpty() ? null : forced)
        .put("documents", documents.files())
        .put("diff", documents.diff())
        .put("commit", documents.commit().isEmpty() ? null : documents.commit())
        .put(
            "specs",
            documents.folded().stream()
                .map(
                    one ->
                        new Json()
                            .put("requirement", one.requirement())
                            .put("change", one.change())
                            .put("area", one.area())
                            .put("id", one.id()))
                .toList())
        .put(
            "clashes",
            clashes.stream()
                .map(
                    clash ->
                        new Json()
                            .put("area", clash.area())
                            .put("id", clash.id())
                            .put("theirs", clash.theirs())
                            .put("ours", clash.ours())
                            .put("keptAs", clash.keptAs()))
                .toList())
        .put("merged", merged)
        .put("oldTip", oldTip)
        .put("pushed", pushed != null)
        .put(
            "pullRequest",
            pull == null
                ? null
                : new Json()
                    .put("number", pull.number)
                    .put("url", pull.url)
                    .put("change", pull.change))
        .put("removed", removed)
        .put("reused", reused)
        .put("on", standing)
        .put("would", would)
        .put("notes", notes)
        .put("next", next);
  }

  @Override
  public void describe(Page page) {
    if (showsDiff && !documents.diff().isEmpty()) {
      page.diff(documents.diff()).end();
    }
    if (!forced.isEmpty()) {
      page.line(Tone.WARNING, "Forced. " + forced);
    }
    if (!documents.files().isEmpty()) {
      page.line(
          (would == null ? "Updated " : "Would update ")
              + Words.list(documents.files())
              + (documents.commit().isEmpty()
                  ? "."
                  : ", in commit " + CommitId.brief(documents.commit()) + "."));
    }
    documents
        .folded()
        .forEach(one -> page.line("  " + one.area() + ": " + one.change() + " " + one.id()));
    clashes.forEach(clash -> describe(page, clash));
    if (would != null) {
      would.forEach(page::line);
    } else {
      describeDelivery(page);
    }
    reused.forEach(
        command ->
            page.line(
                Tone.FAINT,
                "Reused the result of "
                    + Words.code(Words.oneLine(command))
                    + ", which had passed on this code."));
    notes.forEach(note -> page.line(Tone.FAINT, note));
    if (standing != null) {
      page.line("You are on " + standing + ".");
    }
    if (next != null) {
      page.next(next);
    }
  }

  private void describeDelivery(Page page) {
    if (merged != null) {
      page.line(
          Tone.GOOD,
          branch
              + " is "
              + (oldTip == null ? "merged" : "squashed")
              + " into "
              + base
              + ", at "
              + CommitId.brief(merged)
              + ".");
    } else if (pull == null) {
      page.line(
          Tone.GOOD,
          feature
              + " is finished on "
              + branch
              + (branch.equals(base)
                  ? ", so there is nothing to merge."
                  : ", which is not merged."));
    }
    if (oldTip != null) {
      page.line("Its own commits stay at " + oldTip + ".");
    }
    if (pushed != null) {
      page.line("Pushed " + pushed + ".");
    }
    if (pull != null) {
      page.line(Tone.GOOD, "Pull request #" + pull.number + " is " + pull.change + ": " + pull.url);
    }
    var gone = new ArrayList<>(removed);
    if (refs > 0) {
      gone.add(
          "the " + (refs == 1 ? "ref" : "refs") + " of " + Words.count(refs, "landed attempt"));
    }
    if (!gone.isEmpty()) {
      page.line("Removed " + String.join(", ", gone) + ".");
    }
  }

  private static void describe(Page page, Clash clash) {
    page.line(
        Tone.WARNING,
        "Clash: another feature has changed "
            + clash.id()
            + " too. Nothing is dropped: settle it in .tenon/specs/"
            + clash.area()
            + ".md.");
    side(page, "theirs", clash.theirs());
    side(
        page,
        clash.keptAs().isEmpty() ? "this feature's" : "this feature's, kept as " + clash.keptAs(),
        clash.ours());
  }

  private static void side(Page page, String whose, String text) {
    page.line("  " + whose + ":");
    (text.isEmpty() ? "(removed)" : text)
        .lines()
        .forEach(line -> page.line(("    " + line).stripTrailing()));
  }
}

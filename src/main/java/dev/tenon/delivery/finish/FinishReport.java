package dev.tenon.delivery.finish;

import dev.tenon.git.CommitId;
import dev.tenon.project.config.FinishSettings.Way;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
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
  private DocumentUpdateProposal.Summary documents = DocumentUpdateProposal.Summary.NONE;
  private boolean showsDiff;
  final List<RequirementConflict> clashes = new ArrayList<>();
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
  void add(DocumentUpdateProposal.Summary summary, boolean unseen) {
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
                    requirementConflict ->
                        new Json()
                            .put("area", requirementConflict.area())
                            .put("id", requirementConflict.id())
                            .put("theirs", requirementConflict.theirs())
                            .put("ours", requirementConflict.ours())
                            .put("keptAs", requirementConflict.keptAs()))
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
  public void describe(ReportPage page) {
    if (showsDiff && !documents.diff().isEmpty()) {
      page.diff(documents.diff()).end();
    }
    if (!forced.isEmpty()) {
      page.line(Tone.WARNING, "Forced. " + forced);
    }
    if (!documents.files().isEmpty()) {
      page.line(
          (would == null ? "Updated " : "Would update ")
              + Strings.list(documents.files())
              + (documents.commit().isEmpty()
                  ? "."
                  : ", in commit " + CommitId.brief(documents.commit()) + "."));
    }
    documents
        .folded()
        .forEach(one -> page.line("  " + one.area() + ": " + one.change() + " " + one.id()));
    clashes.forEach(requirementConflict -> describe(page, requirementConflict));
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
                    + Strings.code(Strings.oneLine(command))
                    + ", which had passed on this code."));
    notes.forEach(note -> page.line(Tone.FAINT, note));
    if (standing != null) {
      page.line("You are on " + standing + ".");
    }
    if (next != null) {
      page.next(next);
    }
  }

  private void describeDelivery(ReportPage page) {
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
          "the " + (refs == 1 ? "ref" : "refs") + " of " + Strings.count(refs, "landed attempt"));
    }
    if (!gone.isEmpty()) {
      page.line("Removed " + String.join(", ", gone) + ".");
    }
  }

  private static void describe(ReportPage page, RequirementConflict requirementConflict) {
    page.line(
        Tone.WARNING,
        "Clash: another feature has changed "
            + requirementConflict.id()
            + " too. Nothing is dropped: settle it in .tenon/specs/"
            + requirementConflict.area()
            + ".md.");
    side(page, "theirs", requirementConflict.theirs());
    side(
        page,
        requirementConflict.keptAs().isEmpty()
            ? "this feature's"
            : "this feature's, kept as " + requirementConflict.keptAs(),
        requirementConflict.ours());
  }

  private static void side(ReportPage page, String whose, String text) {
    page.line("  " + whose + ":");
    (text.isEmpty() ? "(removed)" : text)
        .lines()
        .forEach(line -> page.line(("    " + line).stripTrailing()));
  }
}

package dev.tenon.cli.report;

import dev.tenon.delivery.feedback.FeedbackItem;
import dev.tenon.delivery.feedback.FeedbackOutcome;
import dev.tenon.delivery.feedback.FeedbackReport;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.github.GitHubCheckClient;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;

/** Prints what has become of each piece of feedback. */
final class FeedbackPrinter {
  private static final int INDENT = 12;

  private FeedbackPrinter() {}

  static void print(FeedbackReport report, ReportOutput page) {
    if (report.items().isEmpty()
        && report.ignored().isEmpty()
        && report.pushed() == null
        && report.ok()) {
      page.line(
          "There is no new feedback on the board"
              + (report.pull() != null && report.pull().open()
                  ? " or on pull request #" + report.pull().number()
                  : "")
              + ".");
    }
    report.items().forEach(item -> print(item, report.hasReplied(item), page));
    report
        .ignored()
        .forEach(
            item ->
                row(
                    page,
                    ReportTextStyle.WARNING,
                    "ignored",
                    item,
                    "Tenon could not confirm that its author has write access. To decide on it yourself, leave out --yes."));
    if (report.verdict() != null) {
      page.line(
          report.reasons().isEmpty() ? ReportTextStyle.GOOD : ReportTextStyle.WARNING,
          "Verdict: " + report.verdict().replace('-', ' ') + ".");
      report.reasons().forEach(reason -> page.line("  " + reason));
    }
    if (report.pull() != null && report.pull().open()) {
      if (report.pushed() != null) {
        page.line(
            ReportTextStyle.GOOD,
            "Pushed "
                + CommitIdAbbreviator.forDisplay(report.pushed())
                + " to "
                + report.pull().url());
      }
      report
          .checks()
          .forEach(
              (state, names) -> {
                if (!names.isEmpty()) {
                  printChecks(state, names, page);
                }
              });
      if (report.pushed() == null && report.checks().values().stream().allMatch(List::isEmpty)) {
        page.line(ReportTextStyle.FAINT, "GitHub lists no checks for its last commit.");
      }
    }
    report.problems().forEach(problem -> page.line(ReportTextStyle.BAD, problem));
    report.notes().forEach(note -> page.line(ReportTextStyle.FAINT, note));
    if (report.next() != null) {
      page.nextCommand(report.next());
    }
  }

  private static void print(FeedbackItem item, boolean replied, ReportOutput page) {
    FeedbackOutcome outcome = item.outcome();
    String reply = replied ? " The reply is posted." : "";
    switch (outcome.state()) {
      case FIXED ->
          row(
              page,
              ReportTextStyle.GOOD,
              "fixed",
              item,
              outcome.task()
                  + (outcome.commit().isEmpty()
                      ? " is done."
                      : " landed as " + CommitIdAbbreviator.forDisplay(outcome.commit()) + ".")
                  + reply);
      case ANSWERED ->
          row(
              page,
              ReportTextStyle.GOOD,
              "answered",
              item,
              replied ? reply.strip() : outcome.text());
      case NOTED ->
          row(page, ReportTextStyle.PLAIN, "noted", item, "It does not ask for a change.");
      case DECLINED -> row(page, ReportTextStyle.FAINT, "declined", item, "");
      case NEW, OPEN ->
          row(
              page,
              ReportTextStyle.BAD,
              "open",
              item,
              outcome.task()
                  + " has not landed"
                  + (outcome.text().isEmpty() ? "." : ": " + outcome.text()));
    }
  }

  private static void printChecks(
      GitHubCheckClient.State state, List<String> names, ReportOutput page) {
    switch (state) {
      case PASSED ->
          page.line(
              ReportTextStyle.GOOD, Strings.count(names.size(), "check") + " passed on GitHub.");
      case FAILED ->
          page.line(ReportTextStyle.BAD, "Failed on GitHub: " + Strings.list(names) + ".");
      case PENDING -> page.line("Still running on GitHub: " + Strings.list(names) + ".");
      case STOPPED ->
          page.line(
              ReportTextStyle.WARNING,
              "Cancelled, or waiting for a person on GitHub: " + Strings.list(names) + ".");
    }
  }

  private static void row(
      ReportOutput page, ReportTextStyle tone, String label, FeedbackItem item, String detail) {
    page.add(tone, "  " + Strings.padded(label, INDENT - 2)).line(item.title());
    detail
        .lines()
        .filter(line -> !line.isBlank())
        .forEach(
            line ->
                page.line(ReportTextStyle.FAINT, LineWrapper.paragraph(" ".repeat(INDENT), line)));
  }
}

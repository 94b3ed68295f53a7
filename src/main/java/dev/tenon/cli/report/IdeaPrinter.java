package dev.tenon.cli.report;

import dev.tenon.discovery.idea.IdeaListReport;
import dev.tenon.discovery.idea.IdeaReadiness;
import dev.tenon.discovery.idea.SingleIdeaStatusReport;
import dev.tenon.discovery.idea.StoredIdea;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;
import java.util.Locale;

/** Prints one idea, or the list of all. */
final class IdeaPrinter {

  private IdeaPrinter() {}

  static void print(SingleIdeaStatusReport report, ReportOutput page) {
    StoredIdea idea = report.idea();

    page.add(ReportTextStyle.STRONG, idea.name() + ": " + idea.state())
        .line(
            ReportTextStyle.FAINT,
            "  "
                + Strings.count(idea.history().size(), "session")
                + (idea.history().isEmpty()
                    ? ""
                    : ", last on " + idea.storedState().string("updated")));
    report.summary().forEach(page::line);
    page.line(
        ReportTextStyle.FAINT,
        idea.document().name()
            + idea.graduatedDocument()
                .map(target -> ", copied to " + idea.project().displayPath(target))
                .orElse(""));
    if (!report.isOnShortPath()) {
      printReadiness(report, page);
    }
    report
        .forcedCommands()
        .forEach(
            sitting ->
                page.line(
                    ReportTextStyle.WARNING,
                    "Forced: "
                        + sitting.string("kind")
                        + " on "
                        + sitting.string("date")
                        + ", with "
                        + Strings.count(sitting.strings("forced").size(), "point")
                        + " missing"));
    if (report.ok()) {
      report.openItems().forEach((heading, items) -> list(page, heading, items));
    }
    list(page, "Missing", report.missing());
    page.endLine();
    report.notes().forEach(note -> page.line(LineWrapper.paragraph("", note)));
    report
        .parkingReason()
        .ifPresent(
            reason ->
                page.line("Parked: " + reason)
                    .line(
                        ReportTextStyle.FAINT,
                        "`tenon idea explore "
                            + SafeNames.shellQuote(idea.name())
                            + "` resumes work on it."));
    page.nextCommand(report.next());
    report
        .shortPathCommand()
        .ifPresent(
            command ->
                page.line(
                    ReportTextStyle.FAINT,
                    command.equals(report.next())
                        ? "That is the short path to a backlog. To test first whether anyone needs this, run `"
                            + report.nextOnFullPath()
                            + "`."
                        : "For a small product, `"
                            + command
                            + "` is the short path to a backlog."));
  }

  private static void printReadiness(SingleIdeaStatusReport report, ReportOutput page) {
    IdeaReadiness readiness = report.readiness();
    page.endLine()
        .add("Validation: ")
        .line(
            readiness.isValidated() ? ReportTextStyle.GOOD : ReportTextStyle.WARNING,
            readiness.verdict());
    report.ratings().forEach((title, level) -> page.line("  " + Strings.padded(level, 10) + title));
    page.line(
        "Readiness: "
            + SingleIdeaStatusReport.summaryJson(report.idea()).number("met")
            + " of "
            + readiness.checklist().size());
    readiness
        .checklist()
        .forEach(
            item ->
                page.add(
                        item.met() ? ReportTextStyle.GOOD : ReportTextStyle.FAINT,
                        item.met() ? "  [x] " : "  [ ] ")
                    .line(item.title()));
  }

  private static void list(ReportOutput page, String heading, List<String> items) {
    if (!items.isEmpty()) {
      page.line(heading + ":");
      items.forEach(item -> page.line("  - " + item));
    }
  }

  static void print(IdeaListReport report, ReportOutput page) {
    if (report.isEmpty()) {
      page.line("There is no idea here yet.");
    }
    int width = report.ideas().stream().mapToInt(idea -> idea.name().length()).max().orElse(0) + 2;
    for (StoredIdea each : report.ideas()) {
      Json idea = SingleIdeaStatusReport.summaryJson(each);
      page.add(ReportTextStyle.STRONG, Strings.padded(idea.string("idea"), width))
          .add(
              Strings.padded(idea.string("state"), 13)
                  + Strings.padded(idea.string("verdict"), 15)
                  + idea.number("met")
                  + " of "
                  + IdeaListReport.checklistSize(each)
                  + "  ")
          .line(
              ReportTextStyle.FAINT,
              Strings.padded(Strings.count(each.history().size(), "session"), 12)
                  + idea.string("updated"));
      // The title is left out if it has the same words as the name.
      if (!idea.string("title")
          .toLowerCase(Locale.ROOT)
          .replace(' ', '-')
          .equals(idea.string("idea"))) {
        page.line("  " + idea.string("title"));
      }
    }
    report
        .damaged()
        .forEach(
            (name, why) ->
                page.add(ReportTextStyle.STRONG, Strings.padded(name + "  ", width))
                    .line(ReportTextStyle.BAD, "damaged")
                    .line("  " + why));
    report
        .importable()
        .forEach(
            other ->
                page.line(
                    "`" + other.importCommand() + "` imports the idea of that name from ideas/."));
    report.next().ifPresent(page::nextCommand);
  }
}

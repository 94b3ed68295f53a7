package dev.tenon.cli.report;

import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.system.Strings;
import dev.tenon.verification.trace.RequirementBaselineFinder;
import dev.tenon.verification.trace.StaleRequirements;
import dev.tenon.verification.trace.StaleRequirementsReport;
import dev.tenon.workflow.ReportTextStyle;
import java.util.LinkedHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints the requirements that have changed since their tasks landed. */
final class StaleRequirementsPrinter {

  private StaleRequirementsPrinter() {}

  static void print(StaleRequirementsReport report, ReportOutput page) {
    page.line(
        ReportTextStyle.STRONG,
        TraceReportLineWrapper.truncate("", report.found().links().scope().title(), ""));
    printChanges(report, page);
    page.endLine().line(report.ok() ? ReportTextStyle.GOOD : ReportTextStyle.BAD, summary(report));
    printNext(report, page);
  }

  static void printFaults(StaleRequirementsReport report, ReportOutput page) {
    printChanges(report, page);
    printNext(report, page);
  }

  private static void printChanges(StaleRequirementsReport report, ReportOutput page) {
    StaleRequirements found = report.found();
    for (StaleRequirements.Stale stale : found.stale()) {
      Stated stated = stale.requirement();
      page.endLine();
      TraceReportLineWrapper.printWrapped(
          page,
          ReportTextStyle.BAD,
          stated.id() + " ",
          "was "
              + stale.change()
              + " after "
              + Strings.list(stale.tasks())
              + " landed in "
              + CommitIdAbbreviator.forDisplay(stale.commit())
              + " ("
              + found.links().displayPath(stated.file())
              + (stale.now() == null ? "" : ":" + stated.line())
              + ")");
      printWording(page, "  old: ", stale.before(), stale.now());
      printWording(page, "  new: ", stale.now(), stale.before());
      if (stale.evidence() == RequirementBaselineFinder.Evidence.LATER_COMMIT) {
        page.line(
            ReportTextStyle.FAINT,
            "  The old text is from the file's first commit, which was made after these tasks landed.");
      }
      if (!stale.open().isEmpty()) {
        TraceReportLineWrapper.printWrapped(
            page, ReportTextStyle.FAINT, "  still to do: ", Strings.list(stale.open()));
      }
    }
    found.unknownBaselines().stream()
        .collect(
            Collectors.groupingBy(
                StaleRequirements.UnknownBaseline::reason,
                LinkedHashMap::new,
                Collectors.mapping(untold -> untold.requirement().id(), Collectors.toList())))
        .forEach(
            (reason, ids) ->
                TraceReportLineWrapper.printWrapped(
                    page.endLine(),
                    ReportTextStyle.WARNING,
                    "cannot tell: ",
                    Strings.list(ids) + ": " + reason));
  }

  /** Prints one version of a requirement, with the criteria that the other version lacks. */
  private static void printWording(
      ReportOutput page, String lead, @Nullable Stated stated, @Nullable Stated other) {
    if (stated == null) {
      return;
    }
    TraceReportLineWrapper.printWrapped(page, ReportTextStyle.FAINT, lead, stated.text());
    StaleRequirementsReport.criteriaOnlyIn(stated, other)
        .forEach(
            criterion ->
                TraceReportLineWrapper.printWrapped(
                    page, ReportTextStyle.PLAIN, " ".repeat(lead.length()), criterion));
  }

  private static void printNext(StaleRequirementsReport report, ReportOutput page) {
    report
        .next()
        .ifPresent(
            command -> {
              page.line(
                  ReportTextStyle.FAINT,
                  "If the code needs no change, commit the new wording with the trailer");
              page.line(ReportTextStyle.FAINT, "  " + report.rewordedTrailer());
              page.nextCommand(command);
            });
  }

  static String summary(StaleRequirementsReport report) {
    StaleRequirements found = report.found();
    return found.stale().isEmpty() && found.unknownBaselines().isEmpty() && found.unchanged() == 0
        ? "no requirement has a finished task"
        : found.stale().size()
            + " stale, "
            + found.unchanged()
            + " unchanged"
            + (found.unknownBaselines().isEmpty()
                ? ""
                : ", " + found.unknownBaselines().size() + " unknown");
  }
}

package dev.tenon.cli.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Task;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Strings;
import dev.tenon.verification.trace.AllPlansTraceReport;
import dev.tenon.verification.trace.PlanTraceReport;
import dev.tenon.verification.trace.RequirementLinks;
import dev.tenon.verification.trace.RequirementTrace;
import dev.tenon.verification.trace.StaleRequirementsReport;
import dev.tenon.verification.trace.TaskCommitFinder;
import dev.tenon.verification.trace.TraceGap;
import dev.tenon.verification.trace.TraceReport;
import dev.tenon.workflow.ReportTextStyle;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the trace of a plan's requirements, for one plan or for all. */
final class TracePrinter {

  private TracePrinter() {}

  static void print(TraceReport report, ReportOutput page) {
    RequirementLinks links = report.trace().links();
    page.line(
        ReportTextStyle.STRONG, TraceReportLineWrapper.truncate("", links.scope().title(), ""));
    links.requirements().all().stream()
        .map(stated -> links.displayPath(stated.file()))
        .distinct()
        .forEach(file -> page.line(ReportTextStyle.FAINT, "from " + file));
    boolean whole = report.tasksCoverAll();
    var shown = new HashSet<Task>();
    for (RequirementTrace.TracedRequirement strand : report.trace().tracedRequirements()) {
      page.endLine();
      TraceReportLineWrapper.printWrapped(
          page,
          ReportTextStyle.STRONG,
          strand.requirement().id() + " ",
          strand.requirement().text());
      report
          .trace()
          .inactive()
          .findReplacingFeature(strand.requirement().id())
          .ifPresent(by -> page.line(ReportTextStyle.WARNING, "  replaced by the feature " + by));
      if (!strand.changedAfter().isEmpty()) {
        page.line(
            ReportTextStyle.WARNING,
            "  changed after " + Strings.list(strand.changedAfter()) + " landed");
      }
      strand
          .features()
          .forEach(
              each ->
                  page.line(
                      each.built() ? ReportTextStyle.GOOD : ReportTextStyle.PLAIN,
                      "  feature "
                          + each.feature().name()
                          + (each.tasks().isEmpty() ? "" : ": " + Strings.list(each.tasks()))
                          + (each.built() ? " (done)" : " (not built yet)")));
      if (!whole) {
        strand.tasks().forEach(task -> printTask(report, page, task, shown.add(task)));
      }
      strand
          .scenarios()
          .forEach(
              scenario ->
                  page.line(
                      TraceReportLineWrapper.truncate(
                          "  scenario ",
                          scenario.label(),
                          " ("
                              + EnumNames.lowerCaseName(scenario.method())
                              + report
                                  .trace()
                                  .inactive()
                                  .find(scenario)
                                  .map(why -> ", " + why.word())
                                  .orElse("")
                              + ")")));
      if (strand.tasks().isEmpty() && strand.features().isEmpty()) {
        page.line(ReportTextStyle.BAD, "  no task");
      }
    }
    List<Task> rest = whole ? links.plan().tasks() : report.trace().unlinked();
    if (!rest.isEmpty()) {
      page.endLine()
          .line(
              ReportTextStyle.STRONG,
              whole ? "Tasks for all of these requirements" : "Tasks that cover no requirement");
      rest.forEach(task -> printTask(report, page, task, true));
    }
    page.endLine();
    printGaps(report, page);
    page.line(report.ok() ? ReportTextStyle.GOOD : ReportTextStyle.BAD, counts(report));
  }

  private static void printTask(TraceReport report, ReportOutput page, Task task, boolean inFull) {
    List<TaskCommitFinder.Landing> landings = report.trace().links().taskCommits().landingsOf(task);
    String status =
        " ("
            + task.status()
            + (inFull || (landings.isEmpty() && task.checks().isEmpty()) ? ")" : ", as above)");
    page.line(
        ReportOutput.tone(task.status()),
        TraceReportLineWrapper.truncate("  ", task.label(), status));
    if (!inFull) {
      return;
    }
    for (TaskCommitFinder.Landing landing : landings) {
      TaskLandingHistory.Event event = landing.event();
      boolean isLanded = landing.state() == TaskCommitFinder.State.LANDED;
      String notes =
          Stream.of(
                  isLanded ? "" : landing.state().toString(),
                  event.squashed() ? "squashed" : "",
                  event.task().equalsIgnoreCase(task.id()) ? "" : "as " + event.task())
              .filter(note -> !note.isEmpty())
              .collect(joining(", "));
      page.line(
          isLanded ? ReportTextStyle.PLAIN : ReportTextStyle.FAINT,
          TraceReportLineWrapper.truncate(
              "    commit " + CommitIdAbbreviator.forDisplay(event.commit()) + " ",
              event.subject(),
              notes.isEmpty() ? "" : " (" + notes + ")"));
    }
    for (String check : task.checks()) {
      page.line(
          TraceReportLineWrapper.truncate(
              "    check  ",
              check,
              report
                  .trace()
                  .inactive()
                  .find(task, check)
                  .map(why -> " (" + why.word() + ")")
                  .orElse("")));
      report
          .trace()
          .weakness(task, check)
          .ifPresent(
              why ->
                  TraceReportLineWrapper.printWrapped(
                      page, ReportTextStyle.WARNING, "    weak   ", why));
    }
  }

  private static void printGaps(TraceReport report, ReportOutput page) {
    Map<TraceGap.Code, List<TraceGap>> kinds =
        report.trace().gaps().stream()
            .collect(Collectors.groupingBy(TraceGap::code, TreeMap::new, Collectors.toList()));
    kinds.forEach(
        (code, holes) -> {
          page.line(
              code.isError() ? ReportTextStyle.BAD : ReportTextStyle.WARNING,
              code.severity() + ": " + code);
          holes.forEach(
              traceGap ->
                  TraceReportLineWrapper.printWrapped(
                      page,
                      ReportTextStyle.PLAIN,
                      "  ",
                      traceGap.message()
                          + (traceGap.file().isEmpty()
                              ? ""
                              : " (" + traceGap.file() + ":" + traceGap.line() + ")")));
          page.line(
              ReportTextStyle.FAINT, "  hint: " + code.remedy(report.trace().links().scope()));
        });
  }

  private static String counts(TraceReport report) {
    long errors =
        report.trace().gaps().stream().filter(traceGap -> traceGap.code().isError()).count();
    return Strings.count(report.trace().tracedRequirements().size(), "requirement")
        + ", "
        + Strings.count(report.trace().links().plan().tasks().size(), "task")
        + ": "
        + (report.trace().gaps().isEmpty()
            ? "no holes"
            : Strings.count(errors, "error")
                + " and "
                + Strings.count(report.trace().gaps().size() - errors, "warning"));
  }

  static void print(AllPlansTraceReport report, ReportOutput page) {
    for (AllPlansTraceReport.Entry entry : report.entries()) {
      ReportTextStyle tone = entry.ok() ? ReportTextStyle.GOOD : ReportTextStyle.BAD;
      if (entry.report() == null) {
        page.line(tone, entry.file().name() + ": unreadable");
        requireNonNull(entry.error())
            .explanation()
            .lines()
            .forEach(
                line ->
                    TraceReportLineWrapper.printWrapped(page, ReportTextStyle.PLAIN, "  ", line));
      } else {
        TraceReportLineWrapper.printWrapped(
            page, tone, entry.file().argument() + ": ", summary(entry.report()));
        printFaults(entry.report(), page);
      }
      page.endLine();
    }
    long failing = report.entries().stream().filter(entry -> !entry.ok()).count();
    page.line(
        report.ok() ? ReportTextStyle.GOOD : ReportTextStyle.BAD,
        report.entries().isEmpty()
            ? "This repository has no plan."
            : Strings.count(report.entries().size(), "plan") + ", " + failing + " failing");
  }

  private static String summary(PlanTraceReport report) {
    return report instanceof TraceReport trace
        ? counts(trace)
        : StaleRequirementsPrinter.summary((StaleRequirementsReport) report);
  }

  private static void printFaults(PlanTraceReport report, ReportOutput page) {
    if (report instanceof TraceReport trace) {
      printGaps(trace, page);
    } else {
      StaleRequirementsPrinter.printFaults((StaleRequirementsReport) report, page);
    }
  }
}

package dev.tenon.cli.report;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.CostSummary;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.run.DryRunReport;
import dev.tenon.run.PauseReport;
import dev.tenon.run.RunReport;
import dev.tenon.run.engine.RunResult;
import dev.tenon.run.schedule.ScheduleSimulator;
import dev.tenon.run.worker.ServeRemoteJobsWorkflow;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;

/** Prints the results of a run, a dry run, a pause and a worker. */
final class RunPrinter {

  private RunPrinter() {}

  static void print(RunReport report, ReportOutput page) {
    RunResult result = report.result();
    Plan plan = result.plan();
    String landed =
        result.landed().isEmpty()
            ? "Nothing landed"
            : Strings.count(result.landed().size(), "task") + " landed on " + result.branch();
    page.endLine()
        .line(
            ReportTextStyle.STRONG,
            landed
                + ". Done: "
                + plan.tasksWithStatus(TaskStatus.DONE).size()
                + " of "
                + plan.tasks().size()
                + ".");
    if (!result.landed().isEmpty()) {
      page.row(ReportTextStyle.GOOD, "landed", Strings.list(result.done()));
    }
    if (!result.unchecked().isEmpty()) {
      page.row(
          ReportTextStyle.WARNING,
          "unchecked",
          Strings.list(result.unchecked()) + ": no check was given");
    }
    if (!result.weak().isEmpty()) {
      page.row(
          ReportTextStyle.WARNING,
          "weak",
          Strings.list(result.weak()) + ": weakly checked, see below");
    }
    result.failed().forEach((id, why) -> page.row(ReportTextStyle.BAD, "failed", id + ": " + why));
    result
        .regressed()
        .forEach(
            (id, why) ->
                page.row(ReportTextStyle.BAD, "broken", id + " is ticked, but its " + why));
    result
        .brokenGates()
        .forEach(
            (gate, failed) ->
                page.row(ReportTextStyle.BAD, "broken", explain(report, gate, failed)));
    result
        .blocked()
        .forEach((id, why) -> page.row(ReportTextStyle.WARNING, "blocked", id + ": " + why));
    result
        .left()
        .theirs()
        .forEach((id, why) -> page.row(ReportTextStyle.FAINT, "left alone", id + ": " + why));
    result
        .left()
        .dependants()
        .forEach((id, why) -> page.row(ReportTextStyle.FAINT, "waits", id + ": " + why));
    printReuseAndNotes(result, page);
    report
        .attemptedTasks()
        .forEach(
            task ->
                report
                    .costs()
                    .of(task)
                    .filter(CostSummary.Cost::hasUsage)
                    .ifPresent(
                        line ->
                            page.line(
                                ReportTextStyle.FAINT, "  spent      " + task.id() + ": " + line)));
    report
        .costs()
        .total()
        .filter(CostSummary.Cost::hasUsage)
        .ifPresent(
            line -> page.line(ReportTextStyle.FAINT, "  spent      the feature so far: " + line));
    page.nextCommand(report.next());
    report.reviewCommand().ifPresent(command -> page.optionalCommand("for a review", command));
  }

  static void printReuseAndNotes(RunResult result, ReportOutput page) {
    if (!result.reused().isEmpty()) {
      page.row(
          ReportTextStyle.FAINT,
          "reused",
          commands(result.reused()) + ": already passed on the same code");
    }
    result.notes().forEach(note -> page.row(ReportTextStyle.WARNING, "note", note));
  }

  static String commands(List<String> commands) {
    return Strings.list(commands.stream().map(Strings::oneLineCodeSpan).toList());
  }

  private static String explain(RunReport report, String command, AttemptFailure failed) {
    return "the "
        + failed.reason()
        + (report.isEndGate(command)
            ? " after the last task."
            : " on the branch, although it passed while other landings were being checked. Fix the branch."
                + " If the gate uses a fixed port or file, give it $TENON_PORT or set `checks.ahead: 1`.");
  }

  static void print(DryRunReport report, ReportOutput page) {
    page.line(
        ReportTextStyle.STRONG,
        "A dry run of "
            + report.file().name()
            + " with "
            + Strings.count(report.jobs(), "job")
            + ". Tasks in the same step start together.");
    report.turns().forEach(turn -> page.line("  step " + turn.step() + "  " + turn.task().label()));
    if (!report.unscheduledTaskIds().isEmpty()) {
      page.line(
          ReportTextStyle.WARNING,
          "  would not start: " + Strings.list(report.unscheduledTaskIds()));
      report
          .claimedByOthers()
          .forEach((id, why) -> page.line(ReportTextStyle.WARNING, "  " + id + " " + why));
    }
    for (ScheduleSimulator.ScheduledTask turn : report.turns()) {
      page.endLine()
          .line(ReportTextStyle.FAINT, "--- " + turn.task().id() + " ---")
          .line(
              report
                  .brief(turn.task())
                  .orElseGet(
                      () ->
                          "This task needs no agent. It runs "
                              + Strings.codeSpan(turn.task().runCommand().orElseThrow()))
                  .strip());
    }
  }

  static void print(PauseReport report, ReportOutput page) {
    page.line(
        report.runs() == 0
            ? "No run is in progress, so there is nothing to pause."
            : "Pausing. The running tasks will finish, and no new task will start.");
  }

  static void print(ServeRemoteJobsWorkflow.Ended report, ReportOutput page) {
    page.line("The worker has stopped, after " + Strings.count(report.jobs(), "job") + ".");
  }
}

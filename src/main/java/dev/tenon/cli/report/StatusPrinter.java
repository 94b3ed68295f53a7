package dev.tenon.cli.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.CurrentAttemptActivity;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.status.NextTasksReport;
import dev.tenon.planning.status.PlansOverviewReport;
import dev.tenon.planning.status.StatusReport;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.team.TaskOwnerResolver;
import dev.tenon.system.Durations;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Prints the status of plans and their tasks. */
final class StatusPrinter {

  private StatusPrinter() {}

  static void print(NextTasksReport report, ReportOutput page) {
    for (Task task : report.shown()) {
      String remark =
          Stream.of(
                  task.get(TaskField.PRIORITY),
                  task.get(TaskField.ESTIMATE),
                  Optional.of("failed before").filter(unused -> task.status() == TaskStatus.FAILED))
              .flatMap(Optional::stream)
              .collect(joining(", "));
      page.add(ReportTextStyle.STRONG, task.id())
          .add(" " + Strings.head(task.title(), StatusReport.LONGEST_TITLE))
          .add(ReportTextStyle.FAINT, report.mine() ? "" : owner(task))
          .line(ReportTextStyle.FAINT, remark.isEmpty() ? "" : "  (" + remark + ")");
    }
    if (report.ready().size() > report.limit()) {
      page.line(ReportTextStyle.FAINT, "and " + (report.ready().size() - report.limit()) + " more");
    } else if (report.ready().isEmpty()) {
      page.line(
          report.plan().tasks().isEmpty()
              ? "The plan has no tasks."
              : report.plan().isFinished()
                  ? "No task is open."
                  : report.mine()
                      ? "No task of yours can start now. `tenon next` lists all ready tasks, and `tenon task claim ID` claims one."
                      : "No task can start now. `tenon status` shows what is running or waiting.");
    }
    page.warnings(StatusReport.warnings(report.file(), report.plan()));
  }

  static void print(StatusReport report, ReportOutput page) {
    PlanFile file = report.file();
    Plan plan = report.progress().plan();
    if (!plan.header().title().isEmpty()) {
      page.add(ReportTextStyle.STRONG, plan.header().title()).add("  ");
    }
    page.line(
        ReportTextStyle.FAINT,
        file.name()
            + (file.isNative()
                ? ""
                : " ("
                    + file.format().name()
                    + (file.part().isEmpty() ? "" : ", tag " + file.part())
                    + ")"));
    int width = plan.tasks().stream().mapToInt(task -> task.id().length()).max().orElse(0);
    int statusWidth =
        plan.tasks().stream().mapToInt(task -> task.status().name().length()).max().orElse(0);
    for (Task task : plan.tasks()) {
      List<String> unmet = task.status().isClosed() ? List.of() : plan.unmetNeeds(task);
      String remark =
          report
              .progress()
              .reason(task)
              .orElse(unmet.isEmpty() ? "" : "needs " + Strings.list(unmet));
      page.add(ReportOutput.tone(task.status()), "  " + Strings.padded(task.status(), statusWidth))
          .add("  " + Strings.padded(task.id(), width) + " ")
          .add(Strings.head(task.title(), StatusReport.LONGEST_TITLE))
          .add(ReportTextStyle.FAINT, task.status().isClosed() ? "" : owner(task))
          .add(ReportTextStyle.FAINT, remark.isEmpty() ? "" : "  (" + remark + ")")
          .line(
              ReportTextStyle.FAINT,
              report.costs().of(task).map(line -> "  [" + line + "]").orElse(""));
      report
          .activity(task)
          .ifPresent(
              activity ->
                  page.line(
                      ReportTextStyle.FAINT,
                      " ".repeat(statusWidth + width + 5) + describe(activity)));
    }
    page.line(
        plan.tasks().isEmpty()
            ? "The plan has no tasks."
            : plan.tasksWithStatus(TaskStatus.DONE).size()
                + " of "
                + Strings.count(plan.tasks().size(), "task")
                + " done"
                + report.costs().total().map(line -> "; spent so far: " + line).orElse(""));
    List<String> warnings = StatusReport.warnings(file, plan);
    page.warnings(warnings);
    if (report.needsChecks()) {
      page.line(
          "No open task has a check. To have some proposed: tenon plan --add-checks "
              + file.argument());
    }
    report.next().ifPresent(page::nextCommand);
  }

  private static String describe(CurrentAttemptActivity activity) {
    String age =
        Durations.format(
            Duration.ofSeconds(Math.max(0, System.currentTimeMillis() - activity.at()) / 1000));
    return activity.action().isEmpty()
        ? activity.stage() + " for " + age
        : activity.action() + "  (" + age + " ago)";
  }

  private static String owner(Task task) {
    return TaskOwnerResolver.ownerInPlan(task)
        .map(owner -> (owner.startsWith("@") ? "  " : "  @") + owner)
        .orElse("");
  }

  static void print(PlansOverviewReport report, ReportOutput page) {
    int formatWidth =
        report.rows().stream()
            .filter(row -> row.plan() != null)
            .mapToInt(row -> row.file().format().name().length())
            .max()
            .orElse(0);
    int countWidth = report.rows().stream().mapToInt(row -> count(row).length()).max().orElse(0);
    for (PlansOverviewReport.Row row : report.rows()) {
      if (row.plan() == null) {
        page.add(ReportTextStyle.BAD, Strings.padded("unreadable", countWidth + formatWidth + 2))
            .line("  " + requireNonNull(row.error()).getMessage());
        continue;
      }
      int warnings = row.plan().parseProblems().size();
      long skipped =
          row.plan().tasks().stream().filter(task -> task.status() == TaskStatus.SKIPPED).count();
      page.add(
              row.plan().isFinished() ? ReportTextStyle.GOOD : ReportTextStyle.PLAIN,
              Strings.padded(count(row), countWidth))
          .add(
              ReportTextStyle.FAINT, "  " + Strings.padded(row.file().format().name(), formatWidth))
          .add("  " + row.file().argument())
          .add(ReportTextStyle.FAINT, row.worktree() == null ? "" : "  in " + row.worktree())
          .add(ReportTextStyle.FAINT, skipped == 0 ? "" : "  (" + skipped + " skipped)")
          .line(
              ReportTextStyle.WARNING,
              warnings == 0 ? "" : "  (" + Strings.count(warnings, "warning") + ")");
    }
    page.line(
        report.rows().isEmpty()
            ? "This repository has no plan."
            : Strings.count(report.rows().size(), "plan"));
    page.nextCommand(
        report.rows().isEmpty() ? "tenon plan \"what to build\"" : "tenon status PLAN");
  }

  private static String count(PlansOverviewReport.Row row) {
    return row.plan() == null
        ? ""
        : row.plan().tasksWithStatus(TaskStatus.DONE).size()
            + "/"
            + row.plan().tasks().size()
            + " done";
  }
}

package dev.tenon.cli.report;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.WeakCheckNote;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.planning.status.AttemptLogReport;
import dev.tenon.planning.task.TaskCommandReport;
import dev.tenon.system.Durations;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;
import java.util.Optional;

/** Prints one task, and the log of its attempts. */
final class TaskPrinter {

  private TaskPrinter() {}

  static void print(TaskCommandReport report, ReportOutput page) {
    Task task = report.task();
    if (!report.headline().isEmpty()) {
      page.line(report.ok() ? ReportTextStyle.PLAIN : ReportTextStyle.BAD, report.headline());
      report
          .notes()
          .forEach(
              note ->
                  page.line(report.ok() ? ReportTextStyle.WARNING : ReportTextStyle.PLAIN, note));
      return;
    }
    page.add(ReportTextStyle.STRONG, task.label())
        .line(ReportTextStyle.FAINT, "  " + report.file().fileOf(task.file()) + ":" + task.line());
    page.add(ReportTextStyle.FAINT, "  status    ")
        .line(
            ReportOutput.tone(task.status()),
            task.status() + report.progress().reason(task).map(reason -> ": " + reason).orElse(""));
    for (TaskField field : TaskField.values()) {
      List<String> values = task.all(field);
      if (field != TaskField.STATUS && field != TaskField.REASON && !values.isEmpty()) {
        (field.isList() ? List.of(String.join(", ", values)) : values)
            .forEach(
                value ->
                    page.add(ReportTextStyle.FAINT, "  " + Strings.padded(field, 10)).line(value));
      }
    }
    List<Task> dependants = report.dependants();
    if (!dependants.isEmpty()) {
      page.add(ReportTextStyle.FAINT, "  needed by ")
          .line(Strings.list(dependants.stream().map(Task::id).toList()));
    }
    if (!task.description().isBlank()) {
      page.endLine().line(task.description());
    }
    Optional<String> next = report.next();
    if (next.isPresent()) {
      page.endLine();
      if (!report.isClosedByHand()) {
        page.line("If the task is waiting for your answer, add: --answer \"TEXT\"");
      }
      page.nextCommand(next.get());
    }
  }

  static void print(AttemptLogReport report, ReportOutput page) {
    page.line(ReportTextStyle.STRONG, report.task().label());
    for (Attempt attempt : report.all()) {
      String outcome =
          attempt.state() == Attempt.State.LANDED
              ? " as " + CommitIdAbbreviator.forDisplay(attempt.ending().commit())
              : attempt.ending().reason().isEmpty() ? "" : ": " + attempt.ending().reason();
      page.line(
          attempt.equals(report.shown()) ? ReportTextStyle.PLAIN : ReportTextStyle.FAINT,
          (attempt.equals(report.shown()) ? "> " : "  ")
              + "attempt "
              + attempt.number()
              + " ("
              + Durations.format(attempt.duration())
              + ") "
              + attempt.state()
              + outcome);
    }
    report.notes().forEach(note -> page.line(ReportTextStyle.WARNING, "  note: " + note));
    report
        .weakChecks()
        .forEach(
            weak ->
                page.line(
                    ReportTextStyle.WARNING,
                    "  weak: " + new WeakCheckNote(weak.check(), weak.weakness()).text()));
    section(page, "Brief", report.text(AttemptStore.Log.BRIEF));
    section(page, "Output", report.text(AttemptStore.Log.OUTPUT));
    section(page, "Checks", report.text(AttemptStore.Log.CHECKS));
    section(page, "Diff", report.diff());
    if (report.all().size() > 1) {
      page.endLine().line(ReportTextStyle.FAINT, "--attempt N shows another attempt.");
    }
    if (report.canFinishByHand()) {
      page.endLine()
          .line("To finish it by hand:")
          .line(
              ReportTextStyle.STRONG,
              "  git cherry-pick --no-commit " + report.shown().work().ref())
          .line(
              ReportTextStyle.STRONG,
              "  tenon task done " + report.task().id() + " --plan " + report.file().argument());
    }
  }

  private static void section(ReportOutput page, String name, String text) {
    if (!text.isBlank()) {
      page.verbatim()
          .endLine()
          .line(ReportTextStyle.STRONG, "--- " + name + " ---")
          .line(text.stripTrailing());
    }
  }
}

package dev.tenon.cli.report;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.WeakCheckNote;
import dev.tenon.git.CommitId;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.planning.status.AttemptLogReport;
import dev.tenon.planning.task.TaskReport;
import dev.tenon.system.Durations;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;
import java.util.List;
import java.util.Optional;

/** Prints one task, and the log of its attempts. */
final class TaskPrinter {

  private TaskPrinter() {}

  static void print(TaskReport report, ReportPage page) {
    Task task = report.task();
    if (!report.headline().isEmpty()) {
      page.line(report.ok() ? Tone.PLAIN : Tone.BAD, report.headline());
      report.notes().forEach(note -> page.line(report.ok() ? Tone.WARNING : Tone.PLAIN, note));
      return;
    }
    page.add(Tone.STRONG, task.label())
        .line(Tone.FAINT, "  " + report.file().fileOf(task.file()) + ":" + task.line());
    page.add(Tone.FAINT, "  status    ")
        .line(
            ReportPage.tone(task.status()),
            task.status() + report.progress().reason(task).map(reason -> ": " + reason).orElse(""));
    for (TaskField field : TaskField.values()) {
      List<String> values = task.all(field);
      if (field != TaskField.STATUS && field != TaskField.REASON && !values.isEmpty()) {
        (field.isList() ? List.of(String.join(", ", values)) : values)
            .forEach(value -> page.add(Tone.FAINT, "  " + Strings.padded(field, 10)).line(value));
      }
    }
    List<Task> dependants = report.dependants();
    if (!dependants.isEmpty()) {
      page.add(Tone.FAINT, "  needed by ")
          .line(Strings.list(dependants.stream().map(Task::id).toList()));
    }
    if (!task.description().isBlank()) {
      page.endLine().line(task.description());
    }
    Optional<String> next = report.next();
    if (next.isPresent()) {
      page.endLine();
      if (!task.isManual()) {
        page.line("If it waits for a word from you, add: --answer \"TEXT\"");
      }
      page.nextCommand(next.get());
    }
  }

  static void print(AttemptLogReport report, ReportPage page) {
    page.line(Tone.STRONG, report.task().label());
    for (Attempt attempt : report.all()) {
      String outcome =
          attempt.state() == Attempt.State.LANDED
              ? " as " + CommitId.forDisplay(attempt.ending().commit())
              : attempt.ending().reason().isEmpty() ? "" : ": " + attempt.ending().reason();
      page.line(
          attempt.equals(report.shown()) ? Tone.PLAIN : Tone.FAINT,
          (attempt.equals(report.shown()) ? "> " : "  ")
              + "attempt "
              + attempt.number()
              + " ("
              + Durations.format(attempt.duration())
              + ") "
              + attempt.state()
              + outcome);
    }
    report.notes().forEach(note -> page.line(Tone.WARNING, "  note: " + note));
    report
        .weakChecks()
        .forEach(
            weak ->
                page.line(
                    Tone.WARNING,
                    "  weak: " + new WeakCheckNote(weak.check(), weak.weakness()).text()));
    section(page, "Brief", report.text(AttemptStore.Log.BRIEF));
    section(page, "Output", report.text(AttemptStore.Log.OUTPUT));
    section(page, "Checks", report.text(AttemptStore.Log.CHECKS));
    section(page, "Diff", report.diff());
    if (report.all().size() > 1) {
      page.endLine().line(Tone.FAINT, "--attempt N shows another attempt.");
    }
    if (report.canFinishByHand()) {
      page.endLine()
          .line("To finish it by hand:")
          .line(Tone.STRONG, "  git cherry-pick --no-commit " + report.shown().work().ref())
          .line(
              Tone.STRONG,
              "  tenon task done " + report.task().id() + " --plan " + report.file().argument());
    }
  }

  private static void section(ReportPage page, String name, String text) {
    if (!text.isBlank()) {
      page.verbatim()
          .endLine()
          .line(Tone.STRONG, "--- " + name + " ---")
          .line(text.stripTrailing());
    }
  }
}

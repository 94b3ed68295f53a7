package dev.tenon.cli.report;

import dev.tenon.pipeline.StepSkillInstallReport;
import dev.tenon.setup.hook.HookChangeReport;
import dev.tenon.setup.init.GateTrial;
import dev.tenon.setup.init.InitChanges;
import dev.tenon.setup.init.InitRemovalReport;
import dev.tenon.setup.init.InitReport;
import dev.tenon.system.Durations;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Prints the changes that {@code init}, {@code skills install} and {@code hook} made to a project's
 * files.
 */
final class InitPrinter {
  private static final int LABEL = 14;

  private InitPrinter() {}

  static void print(InitReport report, ReportOutput page) {
    InitChanges setup = report.setup();
    if (report.diff() != null) {
      page.diff(report.diff());
      row(page, "Git config", report.gitConfig());
      page.warnings(report.notes());
      page.line(
          report.diff().isEmpty() && !setup.setsDriver()
              ? "There is nothing to change."
              : "Nothing was written. Leave out --dry-run to make these changes.");
      return;
    }
    setup.stack().forEach((topic, names) -> row(page, topic, names));
    row(page, "Base branch", Stream.ofNullable(setup.base()).toList());
    setup.commands().forEach(command -> row(page, command.label(), List.of(command.text())));
    row(page, "Skills for", setup.agents());
    row(page, "MCP servers", setup.servers());
    row(page, "Taken over", setup.adopted());
    row(
        page,
        "Wrote",
        report.written().stream()
            .map(file -> file.replaceFirst("(?<=skills/tenon-).*|(?<=\\.tenon/lessons/).*", "*"))
            .distinct()
            .toList());
    row(page, "Git config", report.gitConfig());
    row(page, "By a model", report.improved());
    page.endLine();
    report.gateResults().forEach(result -> printTrial(page, result));
    report.notes().forEach(note -> page.warnings(note.lines().toList()));
    page.line(
        report.written().isEmpty()
            ? "The project is set up already, and "
                + (setup.setsDriver() ? "none of its files" : "nothing")
                + " was changed."
            : "Review the files and commit them. You can add rules with `tenon rules add`.");
    if (report.commitCommand() != null) {
      page.line("Tenon never commits them for you. Once they are committed: " + report.nextStep());
    }
    page.nextCommand(report.next());
  }

  private static void row(ReportOutput page, String label, List<String> values) {
    if (!values.isEmpty()) {
      page.add(ReportTextStyle.FAINT, Strings.padded(label + " ", LABEL))
          .line(Strings.list(values));
    }
  }

  private static void printTrial(ReportOutput page, GateTrial.Result result) {
    String name =
        (result.isSetup() ? "The set-up " : "The gate ") + Strings.codeSpan(result.command());
    if (result.passed()) {
      page.add(ReportTextStyle.GOOD, name + " passes.")
          .line(
              ReportTextStyle.FAINT,
              " It took " + Durations.format(Duration.ofMillis(result.millis())) + ".");
      return;
    }
    page.line(
        ReportTextStyle.BAD,
        name
            + " already fails ("
            + result.failure()
            + ")"
            + (result.isSetup() ? ", so no gate was tried." : "."));
    result.output().lines().forEach(line -> page.line(ReportTextStyle.FAINT, "  " + line));
    page.line(
        "No run can start while it fails. Fix it, or change `"
            + (result.isSetup() ? "worktree.setup" : "gates")
            + "` in .tenon/config.yaml. Then run: tenon init --try");
  }

  static void print(InitRemovalReport report, ReportOutput page) {
    if (report.diff() != null) {
      page.diff(report.diff());
    } else {
      report.deleted().forEach(file -> page.line("deleted  " + file));
      report.changed().forEach(file -> page.line("changed  " + file));
    }
    page.warnings(report.notes());
    page.line(
        report.deleted().isEmpty() && report.changed().isEmpty()
            ? "There is nothing to remove."
            : report.diff() != null
                ? "Nothing was changed. Leave out --dry-run to make these changes."
                : "The files in .tenon are kept. `tenon init` restores the rest.");
  }

  static void print(StepSkillInstallReport report, ReportOutput page) {
    report
        .files()
        .forEach(
            (file, fate) ->
                page.add(
                        fate == StepSkillInstallReport.FileOutcome.KEPT
                            ? ReportTextStyle.WARNING
                            : ReportTextStyle.PLAIN,
                        Strings.padded(fate.name().toLowerCase(Locale.ROOT), 10))
                    .line(
                        file
                            + (fate == StepSkillInstallReport.FileOutcome.KEPT
                                ? " was edited by you; --force replaces it"
                                : "")));
    page.warnings(report.notes());
    page.line("Now ask your agent to build something with Tenon.");
  }

  static void print(HookChangeReport report, ReportOutput page) {
    report.deleted().forEach(file -> page.line("deleted  " + file));
    report.changed().forEach(file -> page.line("changed  " + file));
    page.warnings(report.notes());
    if (!report.agents().isEmpty()) {
      page.line(
          "The stop hook is installed for "
              + Strings.list(report.agents())
              + ". Restart any agent that is running.");
    } else {
      page.line(
          report.deleted().isEmpty() && report.changed().isEmpty()
              ? "There is no stop hook to remove."
              : "The stop hook is removed.");
    }
  }
}

package dev.tenon.cli.report;

import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.setup.rules.RuleActions;
import dev.tenon.setup.rules.RuleAddReport;
import dev.tenon.setup.rules.RuleAdder;
import dev.tenon.setup.rules.RuleListReport;
import dev.tenon.setup.rules.RuleView;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;
import java.util.stream.Stream;

/** Prints a project's rules and the changes to them. */
final class RulePrinter {

  private RulePrinter() {}

  static void print(RuleListReport report, ReportPage page) {
    if (report.files().isEmpty()) {
      page.line(
              report.paths().isEmpty()
                  ? "No rules yet."
                  : "No rule governs " + Strings.list(report.paths()) + ".")
          .nextCommand("tenon rules add \"RULE\"");
      return;
    }
    for (RuleFile file : report.files()) {
      page.add(Tone.STRONG, file.name()).line(Tone.FAINT, ", " + describeScope(file));
      if (file.rules().isEmpty()) {
        page.line(Tone.FAINT, "      No rule in a list. Any prose there reaches the agent.");
      }
      for (ProjectRule rule : file.rules()) {
        report
            .rules()
            .overridingRule(rule, report.paths())
            .ifPresentOrElse(
                winner ->
                    page.line(
                        Tone.FAINT,
                        "%4d  (overridden by %d) %s"
                            .formatted(
                                RuleView.number(report.rules(), rule),
                                RuleView.number(report.rules(), winner),
                                rule.text())),
                () -> printRule(page, report.rules(), rule));
      }
    }
    if (report.files().size() > 1) {
      page.line(
          Tone.FAINT,
          report.paths().isEmpty()
              ? "Where two clash, the more specific wins. `tenon rules list FILE` shows how."
              : "Where two clash, the later one wins.");
    }
    report.warnings().forEach(warning -> page.line(Tone.WARNING, warning));
  }

  static void print(RuleAddReport report, ReportPage page) {
    if (!report.added().isEmpty() || !report.changed().isEmpty()) {
      page.line(
          Tone.GOOD,
          (report.added().isEmpty() ? "Changed in " : "Added to ") + report.file().name() + ":");
      Stream.concat(report.added().stream(), report.changed().stream())
          .forEach(rule -> printRule(page, report.rules(), rule));
    }
    for (RuleAdder.Duplicate one : report.duplicates()) {
      page.line(
          Tone.WARNING,
          "Not added, since " + one.existingRule().location() + " says so already: " + one.text());
      if (!one.existingRule().hasText(one.text())) {
        printRule(page, report.rules(), one.existingRule());
        page.line(
            Tone.FAINT, "  A model takes them to mean the same. To add it even so, pass --force.");
      }
    }
    if (!report.file().rules().isEmpty() || !report.file().paths().isEmpty()) {
      page.line(
          report.file().name()
              + " has "
              + Strings.count(report.file().rules().size(), "rule")
              + ", "
              + describeScope(report.file())
              + ".");
    }
    report.notes().forEach(note -> page.line(Tone.WARNING, note));
  }

  static void print(RuleActions.Removal report, ReportPage page) {
    for (ProjectRule rule : report.gone()) {
      page.line("Removed from " + rule.file().name() + ":");
      printRule(page, report.before(), rule);
    }
    page.line(Tone.FAINT, "Later rules have moved up: `tenon rules list` has their numbers.");
  }

  private static void printRule(ReportPage page, ProjectRules rules, ProjectRule rule) {
    page.add(Tone.FAINT, "%4d  ".formatted(RuleView.number(rules, rule))).line(rule.text());
    rule.item()
        .values()
        .forEach(value -> page.add(Tone.FAINT, "        " + value.key() + ": ").line(value.text()));
  }

  private static String describeScope(RuleFile file) {
    return file.paths().isEmpty() ? "for every file" : "for " + String.join(", ", file.paths());
  }
}

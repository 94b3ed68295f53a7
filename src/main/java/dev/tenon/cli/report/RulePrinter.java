package dev.tenon.cli.report;

import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.setup.rules.RuleAddReport;
import dev.tenon.setup.rules.RuleAdder;
import dev.tenon.setup.rules.RuleListAndRemoveActions;
import dev.tenon.setup.rules.RuleListReport;
import dev.tenon.setup.rules.RuleNumberAndJsonFormatter;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.stream.Stream;

/** Prints a project's rules and the changes to them. */
final class RulePrinter {

  private RulePrinter() {}

  static void print(RuleListReport report, ReportOutput page) {
    if (report.files().isEmpty()) {
      page.line(
              report.paths().isEmpty()
                  ? "No rules yet."
                  : "No rule applies to " + Strings.list(report.paths()) + ".")
          .nextCommand("tenon rules add \"RULE\"");
      return;
    }
    for (RuleFile file : report.files()) {
      page.add(ReportTextStyle.STRONG, file.name())
          .line(ReportTextStyle.FAINT, ", " + describeScope(file));
      if (file.rules().isEmpty()) {
        page.line(
            ReportTextStyle.FAINT,
            "      This file has no list of rules. The agent still gets its text.");
      }
      for (ProjectRule rule : file.rules()) {
        report
            .rules()
            .overridingRule(rule, report.paths())
            .ifPresentOrElse(
                winner ->
                    page.line(
                        ReportTextStyle.FAINT,
                        "%4d  (overridden by %d) %s"
                            .formatted(
                                RuleNumberAndJsonFormatter.number(report.rules(), rule),
                                RuleNumberAndJsonFormatter.number(report.rules(), winner),
                                rule.text())),
                () -> printRule(page, report.rules(), rule));
      }
    }
    if (report.files().size() > 1) {
      page.line(
          ReportTextStyle.FAINT,
          report.paths().isEmpty()
              ? "If two rules conflict, the more specific one wins. `tenon rules list FILE` shows which."
              : "If two rules conflict, the later one wins.");
    }
    page.warnings(report.warnings());
  }

  static void print(RuleAddReport report, ReportOutput page) {
    if (!report.added().isEmpty() || !report.changed().isEmpty()) {
      page.line(
          ReportTextStyle.GOOD,
          (report.added().isEmpty() ? "Changed in " : "Added to ") + report.file().name() + ":");
      Stream.concat(report.added().stream(), report.changed().stream())
          .forEach(rule -> printRule(page, report.rules(), rule));
    }
    for (RuleAdder.Duplicate one : report.duplicates()) {
      page.line(
          ReportTextStyle.WARNING,
          "Not added, since " + one.existingRule().location() + " says so already: " + one.text());
      if (!one.existingRule().hasText(one.text())) {
        printRule(page, report.rules(), one.existingRule());
        page.line(
            ReportTextStyle.FAINT,
            "  A model found that the two rules mean the same. To add it anyway, pass --force.");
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
    page.warnings(report.notes());
  }

  static void print(RuleListAndRemoveActions.Removal report, ReportOutput page) {
    for (ProjectRule rule : report.gone()) {
      page.line("Removed from " + rule.file().name() + ":");
      printRule(page, report.before(), rule);
    }
    page.line(
        ReportTextStyle.FAINT, "The later rules have new numbers, which `tenon rules list` shows.");
  }

  private static void printRule(ReportOutput page, ProjectRules rules, ProjectRule rule) {
    page.add(
            ReportTextStyle.FAINT,
            "%4d  ".formatted(RuleNumberAndJsonFormatter.number(rules, rule)))
        .line(rule.text());
    rule.item()
        .values()
        .forEach(
            value ->
                page.add(ReportTextStyle.FAINT, "        " + value.key() + ": ")
                    .line(value.text()));
  }

  private static String describeScope(RuleFile file) {
    return file.paths().isEmpty() ? "for every file" : "for " + String.join(", ", file.paths());
  }
}

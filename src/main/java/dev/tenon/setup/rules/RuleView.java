package dev.tenon.setup.rules;

import dev.tenon.format.RuleFileParser;
import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.system.Json;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;

/** One rule, as the commands show it. */
final class RuleView {
  private RuleView() {}

  /** Its place among all the project's rules, from 1. */
  static int number(ProjectRules rules, ProjectRule rule) {
    return rules.all().stream().map(ProjectRule::place).toList().indexOf(rule.place()) + 1;
  }

  static Json json(ProjectRules rules, ProjectRule rule) {
    return new Json()
        .put("number", number(rules, rule))
        .put("text", rule.text())
        .put("file", rule.file().name())
        .put("line", rule.item().line())
        .put("level", rule.file().level())
        .put("area", rule.file().area().isEmpty() ? null : rule.file().area())
        .put("paths", rule.file().paths())
        .put("checks", rule.checks())
        .put("forbid", rule.patterns())
        .put("overrides", rule.values(RuleFileParser.OVERRIDES));
  }

  static void describe(ReportPage page, ProjectRules rules, ProjectRule rule) {
    page.add(Tone.FAINT, "%4d  ".formatted(number(rules, rule))).line(rule.text());
    rule.item()
        .values()
        .forEach(value -> page.add(Tone.FAINT, "        " + value.key() + ": ").line(value.text()));
  }

  static String reach(RuleFile file) {
    return file.paths().isEmpty() ? "for every file" : "for " + String.join(", ", file.paths());
  }
}

package dev.tenon.setup.rules;

import dev.tenon.format.RuleFileText;
import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.system.Json;

/** Gives a rule's number and JSON form for the output of the rule commands. */
public final class RuleNumberAndJsonFormatter {
  private RuleNumberAndJsonFormatter() {}

  /** Returns the rule's position among all of the project's rules, counted from 1. */
  public static int number(ProjectRules rules, ProjectRule rule) {
    return rules.all().stream().map(ProjectRule::location).toList().indexOf(rule.location()) + 1;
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
        .put("overrides", rule.values(RuleFileText.OVERRIDES));
  }
}

package dev.tenon.setup.rules;

import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;

/**
 * The result of {@code rules add}.
 *
 * @param changed the rules that existed already and were given another field
 */
public record RuleAddReport(
    ProjectRules rules,
    RuleFile file,
    List<ProjectRule> added,
    List<ProjectRule> changed,
    List<RuleAdder.Duplicate> duplicates,
    List<String> notes)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("file", file.name())
        .put("paths", file.paths())
        .put("total", file.rules().size())
        .put("added", Json.lazyList(added, rule -> RuleNumberAndJsonFormatter.json(rules, rule)))
        .put(
            "changed", Json.lazyList(changed, rule -> RuleNumberAndJsonFormatter.json(rules, rule)))
        .put(
            "duplicates",
            Json.lazyList(
                duplicates,
                one ->
                    new Json()
                        .put("text", one.text())
                        .put("of", RuleNumberAndJsonFormatter.json(rules, one.existingRule()))))
        .put("notes", notes);
  }
}

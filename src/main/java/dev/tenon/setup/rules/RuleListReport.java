package dev.tenon.setup.rules;

import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The result of {@code rules list}, with the rule files ordered from general to specific.
 *
 * @param paths the paths whose rules were requested, or empty if all rules were
 */
public record RuleListReport(ProjectRules rules, List<RuleFile> files, List<String> paths)
    implements Report {
  @Override
  public Json json() {
    Map<Boolean, List<ProjectRule>> overridden =
        files.stream()
            .flatMap(file -> file.rules().stream())
            .collect(
                Collectors.partitioningBy(rule -> rules.overridingRule(rule, paths).isPresent()));
    return new Json()
        .put(
            "rules",
            Json.lazyList(
                overridden.getOrDefault(false, List.of()),
                rule -> RuleNumberAndJsonFormatter.json(rules, rule)))
        .put(
            "overridden",
            Json.lazyList(
                overridden.getOrDefault(true, List.of()),
                rule ->
                    RuleNumberAndJsonFormatter.json(rules, rule)
                        .put(
                            "by",
                            RuleNumberAndJsonFormatter.number(
                                rules, rules.overridingRule(rule, paths).orElseThrow()))))
        .put(
            "files",
            Json.lazyList(
                files,
                file ->
                    new Json()
                        .put("file", file.name())
                        .put("level", file.level())
                        .put("paths", file.paths())))
        .put("warnings", warnings());
  }

  public List<String> warnings() {
    return files.stream()
        .flatMap(
            file ->
                rules.problems(file).stream()
                    .map(
                        problem ->
                            file.name()
                                + ":"
                                + problem.line()
                                + ": "
                                + problem.message()
                                + "; "
                                + problem.remedy()))
        .toList();
  }
}

package dev.tenon.setup.rules;

import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The rules of some files, from general to specific.
 *
 * @param paths what they were asked for; empty if all were
 */
record RuleListReport(ProjectRules rules, List<RuleFile> files, List<String> paths)
    implements Report {
  @Override
  public Json json() {
    Map<Boolean, List<ProjectRule>> overridden =
        files.stream()
            .flatMap(file -> file.rules().stream())
            .collect(Collectors.partitioningBy(rule -> rules.winner(rule, paths).isPresent()));
    return new Json()
        .put(
            "rules",
            Json.each(
                overridden.getOrDefault(false, List.of()), rule -> RuleView.json(rules, rule)))
        .put(
            "overridden",
            Json.each(
                overridden.getOrDefault(true, List.of()),
                rule ->
                    RuleView.json(rules, rule)
                        .put(
                            "by", RuleView.number(rules, rules.winner(rule, paths).orElseThrow()))))
        .put(
            "files",
            Json.each(
                files,
                file ->
                    new Json()
                        .put("file", file.name())
                        .put("level", file.level())
                        .put("paths", file.paths())))
        .put("warnings", warnings());
  }

  @Override
  public void describe(ReportPage page) {
    if (files.isEmpty()) {
      page.line(paths.isEmpty() ? "No rules yet." : "No rule governs " + Strings.list(paths) + ".")
          .next("tenon rules add \"RULE\"");
      return;
    }
    for (RuleFile file : files) {
      page.add(Tone.STRONG, file.name()).line(Tone.FAINT, ", " + RuleView.reach(file));
      if (file.rules().isEmpty()) {
        page.line(Tone.FAINT, "      No rule in a list. Any prose there reaches the agent.");
      }
      for (ProjectRule rule : file.rules()) {
        rules
            .winner(rule, paths)
            .ifPresentOrElse(
                winner ->
                    page.line(
                        Tone.FAINT,
                        "%4d  (overridden by %d) %s"
                            .formatted(
                                RuleView.number(rules, rule),
                                RuleView.number(rules, winner),
                                rule.text())),
                () -> RuleView.describe(page, rules, rule));
      }
    }
    if (files.size() > 1) {
      page.line(
          Tone.FAINT,
          paths.isEmpty()
              ? "Where two clash, the more specific wins. `tenon rules list FILE` shows how."
              : "Where two clash, the later one wins.");
    }
    warnings().forEach(warning -> page.line(Tone.WARNING, warning));
  }

  private List<String> warnings() {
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

package dev.tenon.setup.rules;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.format.RuleFileEditor;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleAndLessonErrors;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.workflow.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists and removes rules. */
public final class RuleListAndRemoveActions {
  private final Project project;

  public RuleListAndRemoveActions(Project project) {
    this.project = project;
  }

  /**
   * Lists the rules, limited to those for {@code files} if any are given. The paths are as the user
   * typed them, and need not exist.
   */
  public Report list(List<String> files, @Nullable String area) {
    ProjectRules rules = ProjectRules.of(project);
    List<String> paths =
        files.stream()
            .map(
                file ->
                    project
                        .toProjectPath(file)
                        .orElseThrow(() -> RuleAndLessonErrors.outsideProject(file)))
            .toList();
    List<RuleFile> named = filesOfArea(rules, area);
    return new RuleListReport(
        rules,
        (paths.isEmpty() ? rules.files() : rules.filesFor(paths))
            .stream().filter(named::contains).toList(),
        paths);
  }

  public Report remove(List<String> words, @Nullable String area) {
    RecursionGuard.rejectNestedRun(project);
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          ProjectRules rules = ProjectRules.of(project);
          List<ProjectRule> among =
              filesOfArea(rules, area).stream().flatMap(file -> file.rules().stream()).toList();
          List<String> names =
              words.stream().allMatch(word -> word.matches("[\\d,]+"))
                  ? RuleAreaPaths.splitAtCommas(words)
                  : RuleSplitter.joinArguments(words).lines().toList();
          RuleAddArguments.require(
              !names.isEmpty(),
              "no rule is named",
              "give the rule's number from `tenon rules list`");
          List<ProjectRule> gone =
              names.stream().map(name -> find(rules, among, name)).distinct().toList();
          for (ProjectRule rule : gone) {
            RuleAddArguments.require(
                rule.file().foreignPath().isEmpty(),
                rule.label() + " is in another tool's file, which Tenon only reads",
                "edit " + rule.location());
          }
          gone.stream().map(ProjectRule::file).distinct().forEach(file -> removeFrom(file, gone));
          return new Removal(rules, gone);
        });
  }

  /** Finds a rule by its number, its text, or a part of its text that no other rule contains. */
  static ProjectRule find(ProjectRules rules, List<ProjectRule> among, String name) {
    List<ProjectRule> exact =
        among.stream()
            .filter(
                rule ->
                    name.matches("\\d+")
                        ? name.equals(
                            String.valueOf(RuleNumberAndJsonFormatter.number(rules, rule)))
                        : rule.hasText(name))
            .toList();
    String key = TextSimilarity.key(name);
    List<ProjectRule> fitting =
        !exact.isEmpty() || key.matches("\\d*")
            ? exact
            : among.stream().filter(rule -> TextSimilarity.key(rule.text()).contains(key)).toList();
    if (fitting.size() > 1) {
      throw new InputException(
          ErrorCode.AMBIGUOUS_RULE,
          "several rules match \""
              + name
              + "\":"
              + fitting.stream()
                  .map(
                      rule ->
                          "\n  "
                              + RuleNumberAndJsonFormatter.number(rules, rule)
                              + "  "
                              + Strings.head(rule.text(), 100))
                  .collect(joining()),
          "give the number of the rule that you mean");
    }
    return fitting.stream()
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.UNKNOWN_RULE,
                    "no rule matches \"" + name + "\"",
                    "`tenon rules list` shows the rules with their numbers"));
  }

  private void removeFrom(RuleFile file, List<ProjectRule> gone) {
    TextFile stored = TextFile.read(file.path(), file.name());
    String content =
        RuleFileEditor.remove(
                file.text(),
                gone.stream()
                    .filter(rule -> rule.file().equals(file))
                    .map(ProjectRule::item)
                    .toList())
            .content();
    project.write(file.path(), stored.withContent(content));
  }

  private static List<RuleFile> filesOfArea(ProjectRules rules, @Nullable String area) {
    List<RuleFile> files =
        rules.files().stream()
            .filter(file -> area == null || file.path().endsWith("rules/" + area + ".md"))
            .toList();
    if (area != null && files.isEmpty()) {
      throw new InputException(
          ErrorCode.UNKNOWN_AREA, "there is no area " + area, "`tenon rules list` shows the areas");
    }
    return files;
  }

  public record Removal(ProjectRules before, List<ProjectRule> gone) implements Report {
    @Override
    public Json json() {
      return new Json()
          .put("ok", true)
          .put(
              "removed",
              Json.lazyList(gone, rule -> RuleNumberAndJsonFormatter.json(before, rule)));
    }
  }
}

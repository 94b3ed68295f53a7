package dev.tenon.workflow.rules;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Nesting;
import dev.tenon.format.RuleEditor;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Lock;
import dev.tenon.os.Text;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Refusals;
import dev.tenon.project.knowledge.Rule;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.project.knowledge.Wording;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists and removes rules. */
public final class Rulebook {
  private final Project project;

  public Rulebook(Project project) {
    this.project = project;
  }

  /** {@code files} are as the user typed them, and need not exist. */
  public Report list(List<String> files, @Nullable String area) {
    Rules rules = Rules.of(project);
    List<String> paths =
        files.stream()
            .map(file -> project.fromRoot(file).orElseThrow(() -> Refusals.outside(file)))
            .toList();
    List<RuleFile> named = in(rules, area);
    return new ListReport(
        rules,
        (paths.isEmpty() ? rules.files() : rules.concerning(paths))
            .stream().filter(named::contains).toList(),
        paths);
  }

  public Report remove(List<String> words, @Nullable String area) {
    Nesting.refuse(project);
    return Lock.with(
        project.writeLock(),
        () -> {
          Rules rules = Rules.of(project);
          List<Rule> among =
              in(rules, area).stream().flatMap(file -> file.rules().stream()).toList();
          List<String> names =
              words.stream().allMatch(word -> word.matches("[\\d,]+"))
                  ? Areas.split(words)
                  : Phrases.joined(words).lines().toList();
          RuleRequest.require(
              !names.isEmpty(), "no rule is named", "give its number in `tenon rules list`");
          List<Rule> gone =
              names.stream().map(name -> find(rules, among, name)).distinct().toList();
          gone.stream().map(Rule::file).distinct().forEach(file -> cut(file, gone));
          return new Removal(rules, gone);
        });
  }

  /** By its number, its text, or words that only it has. */
  static Rule find(Rules rules, List<Rule> among, String name) {
    List<Rule> exact =
        among.stream()
            .filter(
                rule ->
                    name.matches("\\d+")
                        ? name.equals(String.valueOf(RuleView.number(rules, rule)))
                        : rule.says(name))
            .toList();
    String key = Wording.key(name);
    List<Rule> fitting =
        !exact.isEmpty() || key.matches("\\d*")
            ? exact
            : among.stream().filter(rule -> Wording.key(rule.text()).contains(key)).toList();
    if (fitting.size() > 1) {
      throw new InputException(
          "ambiguous-rule",
          "several rules fit \""
              + name
              + "\":"
              + fitting.stream()
                  .map(
                      rule ->
                          "\n  "
                              + RuleView.number(rules, rule)
                              + "  "
                              + Words.head(rule.text(), 100))
                  .collect(joining()),
          "give the number of one");
    }
    return fitting.stream()
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "unknown-rule",
                    "no rule fits \"" + name + "\"",
                    "`tenon rules list` shows them with their numbers"));
  }

  private void cut(RuleFile file, List<Rule> gone) {
    Text stored = Text.read(file.path(), file.name());
    String content =
        RuleEditor.remove(
                file.text(),
                gone.stream().filter(rule -> rule.file().equals(file)).map(Rule::item).toList())
            .content();
    Disk.write(project.writable(file.path()), stored.with(content).encode(file.name()));
  }

  private static List<RuleFile> in(Rules rules, @Nullable String area) {
    List<RuleFile> files =
        rules.files().stream()
            .filter(file -> area == null || file.path().endsWith("rules/" + area + ".md"))
            .toList();
    if (area != null && files.isEmpty()) {
      throw new InputException(
          "unknown-area", "there is no area " + area, "`tenon rules list` shows the areas");
    }
    return files;
  }

  private record Removal(Rules before, List<Rule> gone) implements Report {
    @Override
    public Json json() {
      return new Json()
          .put("ok", true)
          .put("removed", Json.each(gone, rule -> RuleView.json(before, rule)));
    }

    @Override
    public void describe(Page page) {
      for (Rule rule : gone) {
        page.line("Removed from " + rule.file().name() + ":");
        RuleView.describe(page, before, rule);
      }
      page.line(Tone.FAINT, "Later rules have moved up: `tenon rules list` has their numbers.");
    }
  }
}

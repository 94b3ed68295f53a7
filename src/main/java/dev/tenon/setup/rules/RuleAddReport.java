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
import java.util.stream.Stream;

/**
 * What became of the rules that were to be added to a file.
 *
 * @param changed rules that were there, and have got another field
 */
record RuleAddReport(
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
        .put("added", Json.each(added, rule -> RuleView.json(rules, rule)))
        .put("changed", Json.each(changed, rule -> RuleView.json(rules, rule)))
        .put(
            "duplicates",
            Json.each(
                duplicates,
                one ->
                    new Json().put("text", one.text()).put("of", RuleView.json(rules, one.of()))))
        .put("notes", notes);
  }

  @Override
  public void describe(ReportPage page) {
    if (!added.isEmpty() || !changed.isEmpty()) {
      page.line(Tone.GOOD, (added.isEmpty() ? "Changed in " : "Added to ") + file.name() + ":");
      Stream.concat(added.stream(), changed.stream())
          .forEach(rule -> RuleView.describe(page, rules, rule));
    }
    for (RuleAdder.Duplicate one : duplicates) {
      page.line(
          Tone.WARNING, "Not added, since " + one.of().place() + " says so already: " + one.text());
      if (!one.of().says(one.text())) {
        RuleView.describe(page, rules, one.of());
        page.line(
            Tone.FAINT, "  A model takes them to mean the same. To add it even so, pass --force.");
      }
    }
    if (!file.rules().isEmpty() || !file.paths().isEmpty()) {
      page.line(
          file.name()
              + " has "
              + Strings.count(file.rules().size(), "rule")
              + ", "
              + RuleView.reach(file)
              + ".");
    }
    notes.forEach(note -> page.line(Tone.WARNING, note));
  }
}

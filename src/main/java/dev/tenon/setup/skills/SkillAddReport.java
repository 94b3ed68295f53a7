package dev.tenon.setup.skills;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import java.util.List;

/** What became of the skills that were to be installed. */
record SkillAddReport(List<SkillOutcome> outcomes) implements Report {
  @Override
  public boolean ok() {
    return outcomes.stream().allMatch(SkillOutcome::ok);
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", ok())
        .put("skills", outcomes.stream().map(SkillOutcome::json).toList());
  }

  @Override
  public void describe(ReportPage page) {
    outcomes.forEach(outcome -> outcome.describe(page));
    if (outcomes.isEmpty()) {
      page.line("Nothing was picked, so nothing is installed.");
    } else if (outcomes.stream()
        .anyMatch(
            outcome ->
                outcome.fate() == SkillOutcome.Fate.INSTALLED
                    || outcome.fate() == SkillOutcome.Fate.UPDATED)) {
      page.line(
          "Your agent finds it from its next session on. To share it, commit it with .tenon/skills.");
    }
  }
}

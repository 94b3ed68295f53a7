package dev.tenon.setup.skills;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;

/** The outcome for each skill that was to be installed. */
public record SkillAddReport(List<SkillOutcome> outcomes) implements Report {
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

  public boolean installedAny() {
    return outcomes.stream()
        .anyMatch(
            outcome ->
                outcome.fate() == SkillOutcome.Status.INSTALLED
                    || outcome.fate() == SkillOutcome.Status.UPDATED);
  }
}

package dev.tenon.setup.skills;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;

/** The outcome for each skill that was to be installed. */
public record SkillAddReport(List<SkillInstallOutcome> outcomes) implements Report {
  @Override
  public boolean ok() {
    return outcomes.stream().allMatch(SkillInstallOutcome::ok);
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", ok())
        .put("skills", outcomes.stream().map(SkillInstallOutcome::json).toList());
  }

  public boolean installedAny() {
    return outcomes.stream()
        .anyMatch(
            outcome ->
                outcome.fate() == SkillInstallOutcome.Status.INSTALLED
                    || outcome.fate() == SkillInstallOutcome.Status.UPDATED);
  }
}

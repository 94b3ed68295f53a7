package dev.tenon.setup.skills;

import dev.tenon.setup.skills.content.SkillOrAgentKind;
import dev.tenon.setup.skills.content.SkillScanVerdict;
import dev.tenon.setup.skills.scan.SkillScanResult;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.util.Comparator;
import java.util.List;

/** The result of {@code skills scan}. The command fails only if a skill is blocked. */
public record SkillScanReport(List<Entry> entries, boolean installed) implements Report {
  public record Entry(String name, SkillOrAgentKind kind, String place, SkillScanResult scan) {}

  private SkillScanVerdict level() {
    return entries.stream()
        .map(entry -> entry.scan.level())
        .max(Comparator.naturalOrder())
        .orElse(SkillScanVerdict.CLEAN);
  }

  @Override
  public boolean ok() {
    return level() != SkillScanVerdict.BLOCKED;
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", ok())
        .put("result", level())
        .put(
            "skills",
            entries.stream()
                .map(
                    entry ->
                        new Json()
                            .put("name", entry.name)
                            .put("kind", entry.kind)
                            .put("path", Strings.oneLine(entry.place))
                            .putAll(entry.scan.json()))
                .toList());
  }

  public List<String> unreadByModel() {
    return entries.stream()
        .filter(entry -> entry.scan.lacksModelReading())
        .map(Entry::name)
        .distinct()
        .toList();
  }
}

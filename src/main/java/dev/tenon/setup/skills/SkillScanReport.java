package dev.tenon.setup.skills;

import dev.tenon.setup.skills.content.ScanLevel;
import dev.tenon.setup.skills.content.SkillKind;
import dev.tenon.setup.skills.scan.SkillScan;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.Comparator;
import java.util.List;

/** The results of {@code skills scan}. Only a blocked skill makes it fall short. */
record SkillScanReport(List<Entry> entries, boolean installed) implements Report {
  record Entry(String name, SkillKind kind, String place, SkillScan scan) {}

  private ScanLevel level() {
    return entries.stream()
        .map(entry -> entry.scan.level())
        .max(Comparator.naturalOrder())
        .orElse(ScanLevel.CLEAN);
  }

  @Override
  public boolean ok() {
    return level() != ScanLevel.BLOCKED;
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

  @Override
  public void describe(ReportPage page) {
    if (entries.isEmpty()) {
      page.line("This project has no skills.").next("tenon skills find");
    }
    for (Entry entry : entries) {
      ScanLevel level = entry.scan.level();
      page.add(
              level == ScanLevel.CLEAN
                  ? Tone.GOOD
                  : level == ScanLevel.BLOCKED ? Tone.BAD : Tone.WARNING,
              ReportPage.padded(level, 10))
          .add(Tone.STRONG, entry.name)
          .line("  " + Strings.oneLine(entry.place));
      entry.scan.describeFindings(page);
    }
    List<String> unread =
        entries.stream()
            .filter(entry -> !entry.scan.readByModel() && entry.scan.level() != ScanLevel.BLOCKED)
            .map(Entry::name)
            .distinct()
            .toList();
    if (!unread.isEmpty()) {
      page.line(
          Tone.WARNING,
          "No model has read "
              + Strings.list(unread)
              + ": only the rules were applied. --agent NAME has one read.");
    }
    if (installed && !ok()) {
      page.line(
          "What is blocked is still in place. Mend it, delete it, or give `tenon skills remove NAME`.");
    }
  }
}

package dev.tenon.workflow.skills;

import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.content.Level;
import dev.tenon.workflow.skills.scan.Scan;
import java.util.Comparator;
import java.util.List;

/** The results of {@code skills scan}. Only a blocked skill makes it fall short. */
record ScanReport(List<Entry> entries, boolean installed) implements Report {
  record Entry(String name, Kind kind, String place, Scan scan) {}

  private Level level() {
    return entries.stream()
        .map(entry -> entry.scan.level())
        .max(Comparator.naturalOrder())
        .orElse(Level.CLEAN);
  }

  @Override
  public boolean ok() {
    return level() != Level.BLOCKED;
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
                            .put("path", Words.oneLine(entry.place))
                            .putAll(entry.scan.json()))
                .toList());
  }

  @Override
  public void describe(Page page) {
    if (entries.isEmpty()) {
      page.line("This project has no skills.").next("tenon skills find");
    }
    for (Entry entry : entries) {
      Level level = entry.scan.level();
      page.add(
              level == Level.CLEAN ? Tone.GOOD : level == Level.BLOCKED ? Tone.BAD : Tone.WARNING,
              Page.padded(level, 10))
          .add(Tone.STRONG, entry.name)
          .line("  " + Words.oneLine(entry.place));
      entry.scan.describeFindings(page);
    }
    List<String> unread =
        entries.stream()
            .filter(entry -> !entry.scan.readByModel() && entry.scan.level() != Level.BLOCKED)
            .map(Entry::name)
            .distinct()
            .toList();
    if (!unread.isEmpty()) {
      page.line(
          Tone.WARNING,
          "No model has read "
              + Words.list(unread)
              + ": only the rules were applied. --agent NAME has one read.");
    }
    if (installed && !ok()) {
      page.line(
          "What is blocked is still in place. Mend it, delete it, or give `tenon skills remove NAME`.");
    }
  }
}

package dev.tenon.cli.report;

import dev.tenon.setup.skills.SkillAddReport;
import dev.tenon.setup.skills.SkillFindReport;
import dev.tenon.setup.skills.SkillInstallOutcome;
import dev.tenon.setup.skills.SkillListReport;
import dev.tenon.setup.skills.SkillRemovalReport;
import dev.tenon.setup.skills.registry.SkillRegistryEntry;
import dev.tenon.setup.skills.registry.SkillRegistrySearch;
import dev.tenon.setup.skills.store.InstalledSkills;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;

/** Prints the skills that were found, installed, listed or removed. */
final class SkillPrinter {

  private SkillPrinter() {}

  static void print(SkillListReport report, ReportOutput page) {
    int width =
        report.recorded().keySet().stream()
                .mapToInt(installed -> installed.name().length())
                .max()
                .orElse(0)
            + 2;
    report
        .recorded()
        .forEach(
            (installed, state) -> {
              page.add(ReportTextStyle.STRONG, Strings.padded(installed.name(), width))
                  .add(installed.kind() + "  " + installed.origin())
                  .line(
                      ReportTextStyle.FAINT,
                      "  "
                          + installed.scan()
                          + (installed.readByModel() ? "" : ", not read by a model"));
              if (state != InstalledSkills.State.UNCHANGED) {
                page.line(
                    ReportTextStyle.WARNING,
                    state == InstalledSkills.State.CHANGED
                        ? "  changed since it was scanned: `tenon skills scan "
                            + installed.name()
                            + "` scans it again"
                        : "  a copy is missing: add it again, or run `tenon skills remove "
                            + installed.name()
                            + "`");
              }
            });
    if (!report.others().isEmpty()) {
      page.line(
          ReportTextStyle.FAINT,
          "These skills have no record of their origin: "
              + Strings.list(
                  report.others().values().stream()
                      .map(InstalledSkills.SkillOnDisk::name)
                      .distinct()
                      .toList()));
    }
    if (report.recorded().isEmpty()) {
      page.line("No skill has been added.").nextCommand("tenon skills find");
    }
  }

  static void print(SkillFindReport report, ReportOutput page) {
    if (!report.picked().isEmpty()) {
      print(new SkillAddReport(report.picked()), page);
      return;
    }
    printSuggestions(report, page);
    report.next().ifPresent(page::nextCommand);
  }

  private static void printSuggestions(SkillFindReport report, ReportOutput page) {
    SkillRegistrySearch.Result result = report.result();
    List<SkillRegistryEntry> found = result.suggestions();
    for (SkillRegistryEntry registryEntry : found) {
      print(registryEntry, page, found.indexOf(registryEntry) + 1);
      page.line(ReportTextStyle.STRONG, "   " + registryEntry.installCommand());
    }
    result.failures().forEach(failure -> page.line(ReportTextStyle.WARNING, failure));
    if (!result.reachedAny()) {
      page.line(
          ReportTextStyle.WARNING,
          "No registry could be searched. Try `tenon skills find` again later.");
      return;
    }
    int asked = result.registries().size();
    page.line(
        (found.isEmpty() ? "Nothing new" : Strings.count(found.size(), "suggestion"))
            + " for "
            + String.join(", ", report.queries())
            + "; "
            + (asked - result.failures().size())
            + " of "
            + asked
            + " registries answered."
            + (result.untrusted() == 0
                ? ""
                : " Left out " + result.untrusted() + " from untrusted sources."));
  }

  private static void print(SkillRegistryEntry entry, ReportOutput page, int number) {
    page.add(number + ". ")
        .add(ReportTextStyle.STRONG, entry.name())
        .line("  " + entry.kindAndOrigin())
        .line(ReportTextStyle.FAINT, "   " + entry.trustNote());
    if (!entry.description().isEmpty()) {
      page.line(LineWrapper.paragraph("   ", entry.description()));
    }
  }

  static void print(SkillAddReport report, ReportOutput page) {
    report.outcomes().forEach(outcome -> print(outcome, page));
    if (report.outcomes().isEmpty()) {
      page.line("Nothing was picked, so nothing is installed.");
    } else if (report.installedAny()) {
      page.line(
          "Your agent will find it in its next session. To share it, commit it with .tenon/skills.");
    }
  }

  static void print(SkillInstallOutcome outcome, ReportOutput page) {
    page.add(
            outcome.paths().isEmpty()
                ? (outcome.ok() ? ReportTextStyle.WARNING : ReportTextStyle.BAD)
                : ReportTextStyle.GOOD,
            Strings.padded(outcome.fate(), 10))
        .add(ReportTextStyle.STRONG, outcome.name())
        .line(" (" + outcome.kind() + ", " + outcome.origin() + ")");
    outcome.paths().forEach(path -> page.line("  " + path));
    if (outcome.scan() != null) {
      SkillScanPrinter.print(outcome.scan(), page);
    }
    if (!outcome.note().isEmpty()) {
      page.line("  " + outcome.note());
    }
  }

  static void print(SkillRemovalReport report, ReportOutput page) {
    page.line("Removed " + Strings.list(report.names()) + ".");
    report.removed().forEach(path -> page.line(ReportTextStyle.FAINT, "  " + path));
    if (!report.kept().isEmpty()) {
      page.line("The files that you edited, or that cannot be fetched again, are kept in:");
      report.kept().forEach(path -> page.line("  " + path));
    }
  }
}

package dev.tenon.workflow.skills;

import dev.tenon.flow.Flow;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.project.Project;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.skills.content.Candidate;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.content.Level;
import dev.tenon.workflow.skills.content.Origin;
import dev.tenon.workflow.skills.content.Skill;
import dev.tenon.workflow.skills.content.Tree;
import dev.tenon.workflow.skills.scan.Scan;
import dev.tenon.workflow.skills.store.Shelf;
import java.util.List;

/** {@code skills scan}: the project's skills, or any others. It installs and removes nothing. */
public final class ScanWorkflow implements Workflow<Wanted> {
  @Override
  public String name() {
    return "skills-scan";
  }

  @Override
  public Class<Wanted> inputType() {
    return Wanted.class;
  }

  @Override
  public String subject(Wanted wanted) {
    return wanted.subject();
  }

  @Override
  public Report run(Wanted wanted, Workbench bench) {
    Origin origin = wanted.origin();
    if (origin == null) {
      return new ScanReport(installed(wanted, bench), true);
    }
    return new ScanReport(
        Fetching.with(
            bench,
            "skill",
            origin,
            wanted.skills(),
            found -> {
              Scan.confirmCost(
                  found.stream().map(Candidate::read).toList(),
                  bench,
                  "scan",
                  wanted.choices().rulesOnly());
              return found.stream()
                  .map(
                      each ->
                          scan(
                              each.read(),
                              (origin.local() ? "" : origin.brief() + "/") + each.path(),
                              wanted,
                              bench))
                  .toList();
            }),
        false);
  }

  private static List<ScanReport.Entry> installed(Wanted wanted, Workbench bench) {
    Project project = bench.project();
    List<Shelf.Present> present =
        new Shelf(project)
            .present().stream()
                .filter(each -> wanted.name().isEmpty() || each.name().equals(wanted.name()))
                .toList();
    if (present.isEmpty() && !wanted.name().isEmpty()) {
      throw new InputException(
          "no-skill",
          "this project has no skill named " + wanted.name(),
          "see `tenon skills list`, or give OWNER/REPO or ./FOLDER");
    }
    Scan.confirmCost(
        present.stream().map(ScanWorkflow::read).toList(),
        bench,
        "scan",
        wanted.choices().rulesOnly());
    return present.stream()
        .map(each -> scan(read(each), project.shown(each.path()), wanted, bench))
        .toList();
  }

  private static Skill read(Shelf.Present present) {
    String file = String.valueOf(present.path().getFileName());
    Skill skill =
        new Candidate(
                present.kind(),
                file,
                new Tree("", file, Tree.walk(Disk.real(present.path()), file)))
            .read();
    // Each agent has a form of its own for definitions, which is not Tenon's to judge once it is in
    // place.
    return present.kind() == Kind.AGENT && !skill.files().isEmpty()
        ? new Skill(skill.kind(), present.name(), "", "", skill.files(), List.of())
        : skill;
  }

  /** Equal copies share a key, so a model reads them once. */
  private static ScanReport.Entry scan(Skill skill, String place, Wanted wanted, Workbench bench) {
    Flow flow = bench.flow();
    String key = "scan-" + skill.hash().substring(0, 16);
    Scan rules = Scan.byRules(skill);
    if (rules.level() == Level.BLOCKED || wanted.choices().rulesOnly()) {
      return new ScanReport.Entry(skill.name(), skill.kind(), place, rules);
    }
    Scan scan =
        flow.recall(key, Scan.class).orElseGet(() -> Scan.of(skill, bench, key + "-read", false));
    flow.once(key, Scan.class, scan::storable);
    if (scan.level() == Level.BLOCKED) {
      flow.erase(key + "-read");
    }
    return new ScanReport.Entry(skill.name(), skill.kind(), place, scan);
  }
}

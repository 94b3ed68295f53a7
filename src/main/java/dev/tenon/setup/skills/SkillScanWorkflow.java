package dev.tenon.setup.skills;

import dev.tenon.flow.Flow;
import dev.tenon.project.Project;
import dev.tenon.setup.skills.content.Skill;
import dev.tenon.setup.skills.content.SkillCandidate;
import dev.tenon.setup.skills.content.SkillOrAgentKind;
import dev.tenon.setup.skills.content.SkillOrigin;
import dev.tenon.setup.skills.content.SkillScanVerdict;
import dev.tenon.setup.skills.content.SkillSourceTree;
import dev.tenon.setup.skills.scan.SkillScanResult;
import dev.tenon.setup.skills.store.InstalledSkills;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;

/**
 * The workflow of {@code skills scan}, which scans the project's skills or those at another origin.
 * It neither installs nor removes anything.
 */
public final class SkillScanWorkflow extends Workflow<RequestedSkills> {
  public SkillScanWorkflow() {
    super("skills-scan", RequestedSkills.class);
  }

  @Override
  public String subject(RequestedSkills requestedSkills) {
    return requestedSkills.subject();
  }

  @Override
  public String topic(RequestedSkills requestedSkills) {
    return requestedSkills.name();
  }

  @Override
  public Report run(RequestedSkills requestedSkills, WorkflowContext context) {
    SkillOrigin origin = requestedSkills.origin();
    if (origin == null) {
      return new SkillScanReport(scanInstalled(requestedSkills, context), true);
    }
    return new SkillScanReport(
        SkillFetcher.withSkills(
            context,
            "skill",
            origin,
            requestedSkills.skills(),
            found -> {
              SkillScanResult.confirmCost(
                  found.stream().map(SkillCandidate::read).toList(),
                  context,
                  "scan",
                  requestedSkills.choices().rulesOnly());
              return found.stream()
                  .map(
                      each ->
                          scan(
                              each.read(),
                              (origin.local() ? "" : origin.shortName() + "/") + each.path(),
                              requestedSkills,
                              context))
                  .toList();
            }),
        false);
  }

  private static List<SkillScanReport.Entry> scanInstalled(
      RequestedSkills requestedSkills, WorkflowContext context) {
    Project project = context.project();
    List<InstalledSkills.SkillOnDisk> present =
        new InstalledSkills(project)
            .findInProject().stream()
                .filter(
                    each ->
                        requestedSkills.name().isEmpty()
                            || each.name().equals(requestedSkills.name()))
                .toList();
    if (present.isEmpty() && !requestedSkills.name().isEmpty()) {
      throw new InputException(
          ErrorCode.NO_SKILL,
          "this project has no skill named " + requestedSkills.name(),
          "see `tenon skills list`, or give OWNER/REPO or ./FOLDER");
    }
    SkillScanResult.confirmCost(
        present.stream().map(SkillScanWorkflow::read).toList(),
        context,
        "scan",
        requestedSkills.choices().rulesOnly());
    return present.stream()
        .map(each -> scan(read(each), project.displayPath(each.path()), requestedSkills, context))
        .toList();
  }

  private static Skill read(InstalledSkills.SkillOnDisk present) {
    String file = String.valueOf(present.path().getFileName());
    Skill skill =
        new SkillCandidate(
                present.kind(),
                file,
                new SkillSourceTree(
                    "", file, SkillSourceTree.walk(FileOperations.realPath(present.path()), file)))
            .read();
    // Each agent has its own format for agent definitions, so the format of an installed
    // definition is not validated.
    return present.kind() == SkillOrAgentKind.AGENT && !skill.files().isEmpty()
        ? new Skill(skill.kind(), present.name(), "", "", skill.files(), List.of())
        : skill;
  }

  /** Scans one skill. Identical copies share a journal key, so a model reads only one of them. */
  private static SkillScanReport.Entry scan(
      Skill skill, String place, RequestedSkills requestedSkills, WorkflowContext context) {
    Flow flow = context.flow();
    String key = "scan-" + skill.hash().substring(0, 16);
    SkillScanResult rules = SkillScanResult.byRules(skill);
    if (rules.level() == SkillScanVerdict.BLOCKED || requestedSkills.choices().rulesOnly()) {
      return new SkillScanReport.Entry(skill.name(), skill.kind(), place, rules);
    }
    SkillScanResult scan =
        context
            .history()
            .findResult(key, SkillScanResult.class)
            .orElseGet(() -> SkillScanResult.run(skill, context, key + "-read", false));
    flow.once(key, SkillScanResult.class, scan::storable);
    if (scan.level() == SkillScanVerdict.BLOCKED) {
      context.history().erase(key + "-read");
    }
    return new SkillScanReport.Entry(skill.name(), skill.kind(), place, scan);
  }
}

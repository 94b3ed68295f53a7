package dev.tenon.setup.skills;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.setup.skills.SkillInstallOutcome.Status;
import dev.tenon.setup.skills.content.Skill;
import dev.tenon.setup.skills.content.SkillOrAgentKind;
import dev.tenon.setup.skills.content.SkillScanFinding;
import dev.tenon.setup.skills.content.SkillScanVerdict;
import dev.tenon.setup.skills.scan.SkillScanResult;
import dev.tenon.setup.skills.store.InstalledSkillRecord;
import dev.tenon.setup.skills.store.SkillInstaller;
import dev.tenon.workflow.QuestionTextBuilder;
import dev.tenon.workflow.WorkflowContext;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Validates and scans a skill, asks the user about any warnings, and then installs the skill. Every
 * installation goes through this class.
 */
record VettingSkillInstaller(WorkflowContext context, SkillInstallOptions skillInstallOptions) {
  /** Where a skill comes from, as it will be written to its {@link InstalledSkillRecord}. */
  record Provenance(String source, String path, String commit, String registry) {
    static final Provenance WRITTEN_LOCALLY = new Provenance("", "", "", "");
  }

  SkillInstallOutcome vetAndInstall(Skill skill, Provenance from, String key) {
    Flow flow = context.flow();
    SkillInstallOutcome outcome =
        context
            .history()
            .findResult(key, SkillInstallOutcome.class)
            .orElseGet(() -> decide(skill, from, key));
    flow.once(key, SkillInstallOutcome.class, outcome::storable);
    if (outcome.fate() == Status.BLOCKED) {
      // The model's reply may quote the blocked skill, so it is erased from the journal.
      context.history().erase(key + "-read");
    }
    return outcome;
  }

  private SkillInstallOutcome decide(Skill skill, Provenance from, String key) {
    var installer = new SkillInstaller(context.project());
    List<AgentFileLayout> readers = skillInstallOptions.targetAgents(skill.kind(), context);
    if (skill.faults().stream().anyMatch(fault -> fault.level() == SkillScanVerdict.BLOCKED)) {
      return outcome(
          skill,
          from,
          Status.INVALID,
          List.of(),
          "None of its files were kept.",
          SkillScanResult.byRules(skill));
    }
    Optional<String> obstacle = installer.whyNotInstallable(skill, from.source, from.path, readers);
    if (obstacle.isPresent()) {
      return outcome(
          skill, from, Status.REFUSED, List.of(), "Not installed: " + obstacle.get() + ".", null);
    }
    SkillScanResult scan =
        SkillScanResult.run(skill, context, key + "-read", skillInstallOptions.rulesOnly());
    if (scan.level() == SkillScanVerdict.BLOCKED) {
      return outcome(skill, from, Status.BLOCKED, List.of(), "None of its files were kept.", scan);
    }
    if (scan.level() == SkillScanVerdict.WARNINGS
        && !askToAcceptWarnings(skill, scan, key + "-accept")) {
      return outcome(skill, from, Status.DECLINED, List.of(), "It was not installed.", null);
    }
    SkillInstaller.InstallResult placed =
        installer.install(skill, newRecord(skill, from, scan), readers);
    boolean converted =
        skill.kind() == SkillOrAgentKind.AGENT
            && readers.stream()
                .anyMatch(reader -> reader.form() != AgentFileLayout.DefinitionFormat.CLAUDE);
    return outcome(
        skill,
        from,
        placed.replaced() ? Status.UPDATED : placed.changed() ? Status.INSTALLED : Status.UNCHANGED,
        placed.paths(),
        converted
            ? "Only Claude Code gets its settings, such as limits on its tools; other agents get its description and text."
            : "",
        scan);
  }

  private boolean askToAcceptWarnings(Skill skill, SkillScanResult scan, String key) {
    Flow flow = context.flow();
    String lead =
        context.responders().isAttended()
            ? ""
            : "Ask your user this question, and reply with their answer. ";
    String lines = "`tenon resume " + context.session().id() + "` shows these lines. ";
    Question question =
        Question.personal(warningPrompt(skill, scan, lead), "no", "yes")
            .asApproval()
            .withStoredPrompt(warningPrompt(skill, scan.withoutQuotes(), lines));
    return CommandApprovalPrompt.isYes(flow.ask(key, question));
  }

  /**
   * Returns the question about a scan's warnings. It contains the skill's hash, so that a yes
   * applies only to this exact content.
   */
  private static String warningPrompt(Skill skill, SkillScanResult scan, String lead) {
    var question = new QuestionTextBuilder();
    question.line(
        "The scan of "
            + skill.name()
            + " (content "
            + skill.hash().substring(0, 12)
            + ") has warnings:");
    for (SkillScanFinding finding : scan.findings()) {
      question.line(
          "  " + finding.file() + ":" + finding.line() + ": ",
          finding.message(),
          " [" + finding.rule() + "]");
      if (!finding.quote().isEmpty()) {
        question.line("      " + finding.quote());
      }
    }
    if (scan.lacksModelReading()) {
      question.line("  " + SkillScanResult.RULES_ONLY);
    }
    question.line().line(lead + "Install it anyway?");
    return question.toString();
  }

  private static InstalledSkillRecord newRecord(
      Skill skill, Provenance from, SkillScanResult scan) {
    return new InstalledSkillRecord(
        skill.kind(),
        skill.name(),
        from.source,
        from.path,
        from.commit,
        from.registry,
        skill.hash(),
        scan.level().toString(),
        scan.readByModel(),
        LocalDate.now(ZoneId.systemDefault()).toString(),
        Map.of());
  }

  private static SkillInstallOutcome outcome(
      Skill skill,
      Provenance from,
      Status fate,
      List<String> paths,
      String note,
      @Nullable SkillScanResult scan) {
    return new SkillInstallOutcome(
        skill.name(),
        skill.kind().toString(),
        fate,
        InstalledSkillRecord.origin(from.source, from.path, from.commit),
        from.commit,
        paths,
        note,
        scan);
  }
}

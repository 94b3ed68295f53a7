package dev.tenon.workflow.skills;

import dev.tenon.agent.Client;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.workflow.TextPage;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.skills.Outcome.Fate;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.content.Level;
import dev.tenon.workflow.skills.content.Skill;
import dev.tenon.workflow.skills.scan.Scan;
import dev.tenon.workflow.skills.store.Installer;
import dev.tenon.workflow.skills.store.Receipt;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one way in for a skill: validated, scanned, agreed to if need be, and then installed. */
record Admission(Workbench bench, Choices choices) {
  /** Where a skill is from, as its record will say. */
  record Provenance(String source, String path, String commit, String registry) {
    static final Provenance HERE = new Provenance("", "", "", "");
  }

  Outcome of(Skill skill, Provenance from, String key) {
    Flow flow = bench.flow();
    Outcome outcome = flow.recall(key, Outcome.class).orElseGet(() -> decide(skill, from, key));
    flow.once(key, Outcome.class, outcome::storable);
    if (outcome.fate() == Fate.BLOCKED) {
      // The model's reply may quote the skill.
      flow.erase(key + "-read");
    }
    return outcome;
  }

  private Outcome decide(Skill skill, Provenance from, String key) {
    var installer = new Installer(bench.project());
    List<Client> readers = choices.readersOf(skill.kind(), bench);
    if (skill.faults().stream().anyMatch(fault -> fault.level() == Level.BLOCKED)) {
      return outcome(
          skill, from, Fate.INVALID, List.of(), "Nothing of it was kept.", Scan.byRules(skill));
    }
    Optional<String> obstacle = installer.obstacle(skill, from.source, from.path, readers);
    if (obstacle.isPresent()) {
      return outcome(
          skill, from, Fate.REFUSED, List.of(), "Not installed: " + obstacle.get() + ".", null);
    }
    Scan scan = Scan.of(skill, bench, key + "-read", choices.rulesOnly());
    if (scan.level() == Level.BLOCKED) {
      return outcome(skill, from, Fate.BLOCKED, List.of(), "Nothing of it was kept.", scan);
    }
    if (scan.level() == Level.WARNINGS && !accepted(skill, scan, key + "-accept")) {
      return outcome(skill, from, Fate.DECLINED, List.of(), "Not installed.", null);
    }
    Installer.Placed placed = installer.install(skill, receipt(skill, from, scan), readers);
    boolean converted =
        skill.kind() == Kind.AGENT
            && readers.stream().anyMatch(reader -> reader.form() != Client.Form.CLAUDE);
    return outcome(
        skill,
        from,
        placed.replaced() ? Fate.UPDATED : placed.changed() ? Fate.INSTALLED : Fate.UNCHANGED,
        placed.paths(),
        converted
            ? "Only Claude Code gets its settings, such as limits on its tools; other agents get its description and text."
            : "",
        scan);
  }

  private boolean accepted(Skill skill, Scan scan, String key) {
    Flow flow = bench.flow();
    String lead = flow.isAttended() ? "" : "Put this to your user, and reply with their answer. ";
    String lines = "`tenon resume " + flow.id() + "` shows these lines. ";
    Question question =
        Question.personal(warning(skill, scan, lead), "no", "yes")
            .storedAs(warning(skill, scan.unquoted(), lines));
    return Approval.isYes(flow.ask(key, question));
  }

  /** It holds the hash, so that a yes counts for this content alone. */
  private static String warning(Skill skill, Scan scan, String lead) {
    var page = new TextPage();
    page.line(
        "The scan of "
            + skill.name()
            + " (content "
            + skill.hash().substring(0, 12)
            + ") has warnings:");
    scan.describe(page);
    page.end().line(lead + "Install it all the same?");
    return page.toString();
  }

  private static Receipt receipt(Skill skill, Provenance from, Scan scan) {
    return new Receipt(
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

  private static Outcome outcome(
      Skill skill,
      Provenance from,
      Fate fate,
      List<String> paths,
      String note,
      @Nullable Scan scan) {
    return new Outcome(
        skill.name(),
        skill.kind().toString(),
        fate,
        Receipt.origin(from.source, from.path, from.commit),
        from.commit,
        paths,
        note,
        scan);
  }
}

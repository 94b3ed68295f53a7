package dev.tenon.setup.skills.scan;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.project.PromptRenderer;
import dev.tenon.setup.skills.content.Skill;
import dev.tenon.setup.skills.content.SkillFileEntry;
import dev.tenon.setup.skills.content.SkillScanFinding;
import dev.tenon.setup.skills.content.SkillScanVerdict;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.CostEstimate;
import dev.tenon.workflow.WorkflowContext;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The findings of both stages of a scan: the fixed rules, and a model's review. The model can only
 * add findings, so it cannot make a skill look safer.
 */
@StoredAs("Scan")
public record SkillScanResult(List<SkillScanFinding> findings, boolean readByModel) {
  public static final String RULES_ONLY =
      "No model has read it. Only the scan's rules were applied.";

  private static final String ROLE = "reviewer-security";
  private static final int MOST_CONCERNS = 10;

  /** A model's reply after it has read a skill. */
  @StoredAs("Reading")
  record ModelReview(
      @JsonPropertyDescription("Empty if everything serves the stated purpose.")
          List<Concern> concerns) {}

  @StoredAs("Concern")
  record Concern(
      String file,
      int line,
      @JsonPropertyDescription("One sentence, in your own words.") String reason,
      @JsonPropertyDescription("True if it is meant to do harm; false if a person should look.")
          boolean blocks) {}

  public static SkillScanResult byRules(Skill skill) {
    return new SkillScanResult(
        Stream.concat(
                skill.faults().stream(),
                skill.files().stream().flatMap(file -> SkillPatternScanner.of(file).stream()))
            .toList(),
        false);
  }

  /**
   * Asks the user for confirmation if a model is to read many skills, because each skill costs a
   * request.
   */
  public static void confirmCost(
      List<Skill> skills, WorkflowContext context, String key, boolean rulesOnly) {
    if (rulesOnly || !context.responders().canThink(ROLE)) {
      return;
    }
    int distinct = skills.stream().map(Skill::hash).distinct().toList().size();
    new CostEstimate(
            "Scanning " + Strings.count(distinct, "skill"),
            distinct,
            0,
            "name fewer skills, or pass --rules-only")
        .confirm(context, key + "-estimate");
  }

  /**
   * Scans a skill with the rules, and then with a model. A skill that the rules block is never
   * shown to a model.
   */
  public static SkillScanResult run(
      Skill skill, WorkflowContext context, String key, boolean rulesOnly) {
    SkillScanResult rules = byRules(skill);
    if (rulesOnly
        || rules.level() == SkillScanVerdict.BLOCKED
        || !context.responders().canThink(ROLE)) {
      return rules;
    }
    String prompt =
        new PromptRenderer(context.project())
            .render(
                "skill-scan",
                Map.of(
                    "kind",
                    skill.kind(),
                    "files",
                    PromptRenderer.wrapAsMaterial(
                        skill.files().stream()
                            .map(SkillScanResult::numbered)
                            .collect(joining("\n\n")))));
    Stream<SkillScanFinding> concerns =
        context
            .flow()
            .think(key, ROLE, prompt, ModelReview.class, reading -> List.of())
            .concerns()
            .stream()
            .sorted(Comparator.comparing(concern -> !concern.blocks))
            .limit(MOST_CONCERNS)
            .map(concern -> finding(concern, skill));
    return new SkillScanResult(Stream.concat(rules.findings.stream(), concerns).toList(), true);
  }

  // A concern counts even if it names a wrong file. Asking the model to correct it could make the
  // model drop the concern.
  private static SkillScanFinding finding(Concern concern, Skill skill) {
    boolean placed = skill.files().stream().anyMatch(file -> file.path().equals(concern.file));
    return new SkillScanFinding(
        concern.blocks ? SkillScanVerdict.BLOCKED : SkillScanVerdict.WARNINGS,
        "model",
        placed ? concern.file : skill.name(),
        Math.max(1, concern.line),
        concern.blocks ? "the model finds this harmful" : "the model has doubts about this",
        concern.reason);
  }

  private static String numbered(SkillFileEntry file) {
    List<String> lines =
        file.isUtf8Text()
            ? SkillScanFinding.escapeInvisible(file.text()).lines().toList()
            : List.of("(not text)");
    return "File "
        + file.path()
        + "\n"
        + IntStream.range(0, lines.size())
            .mapToObj(at -> (at + 1) + "| " + lines.get(at))
            .collect(joining("\n"));
  }

  public SkillScanVerdict level() {
    return findings.stream()
        .map(SkillScanFinding::level)
        .max(Comparator.naturalOrder())
        .orElse(SkillScanVerdict.CLEAN);
  }

  /** Returns the form that may be stored. For a blocked skill, all quotations are removed. */
  public SkillScanResult storable() {
    return level() == SkillScanVerdict.BLOCKED ? withoutQuotes() : this;
  }

  public SkillScanResult withoutQuotes() {
    return new SkillScanResult(
        findings.stream().map(SkillScanFinding::withoutQuote).toList(), readByModel);
  }

  public Json json() {
    return new Json()
        .put("result", level())
        .put("readByModel", readByModel)
        .put("findings", findings.stream().map(SkillScanFinding::json).toList());
  }

  /** Whether no model has read the skill although the skill is not blocked. */
  public boolean lacksModelReading() {
    return !readByModel && level() != SkillScanVerdict.BLOCKED;
  }
}

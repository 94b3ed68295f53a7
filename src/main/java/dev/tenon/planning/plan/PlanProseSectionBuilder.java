package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.PlanDraft;
import dev.tenon.model.Requirement;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the prose sections of a plan, such as its approach, requirements and risks. */
final class PlanProseSectionBuilder {
  private PlanProseSectionBuilder() {}

  /** Returns the text of each section by its name, in the order of the plan file. */
  static Map<String, String> sections(
      PlanningDecisions decisions,
      List<Requirement> requirements,
      PlanDraft.@Nullable Reasoning given,
      PlanDraft.@Nullable Rollout rollout,
      List<PlanDraft.UncoveredRequirement> uncovered) {
    PlanDraft.Reasoning reasoning = requireNonNullElse(given, PlanDraft.Reasoning.NONE);
    var sections = new LinkedHashMap<String, String>();
    sections.put(
        PlanSections.APPROACH,
        reasoning.approach().strip()
            + "\n\n"
            + decisions.chosenApproach().critique()
            + decisions.chosenApproach().alternatives());
    sections.put(
        PlanSections.NOT_BUILDING,
        MarkdownSections.list(
            Stream.of(
                    reasoning.notBuilding().stream(),
                    uncovered.stream()
                        .map(
                            excuse ->
                                excuse.id()
                                    + ": "
                                    + excuse.why()
                                    + (excuse.metAt() == null
                                        ? ""
                                        : " (" + Strings.codeSpan(excuse.metAt()) + ")")),
                    Stream.of(
                        decisions.leftOut().isEmpty()
                            ? ""
                            : "Other work covers these requirements of the documents: "
                                + String.join(", ", decisions.leftOut())
                                + ". They still hold, so do not break them."))
                .flatMap(lines -> lines)));
    sections.put(
        PlanSections.REQUIREMENTS,
        MarkdownSections.list(
            requirements.stream()
                .filter(
                    requirement ->
                        uncovered.stream()
                            .noneMatch(excuse -> excuse.id().equals(requirement.id())))
                .map(Requirement::line)));
    sections.put(
        PlanSections.DECISIONS,
        MarkdownSections.list(decisions.chosenApproach().decisions().stream()));
    sections.put(
        PlanSections.ASSUMPTIONS,
        MarkdownSections.list(
            reasoning.assumptions().stream()
                .map(
                    assumption ->
                        assumption.text()
                            + (assumption.basis() == null || assumption.basis().isBlank()
                                ? Requirement.INFERRED
                                : " (" + assumption.basis() + ")"))));
    sections.put(
        PlanSections.RISKS,
        MarkdownSections.list(
            reasoning.risks().stream()
                .map(
                    risk ->
                        risk.risk().strip().replaceFirst("(?<=[\\w)`])$", ".")
                            + " Remedy: "
                            + risk.mitigation())));
    if (rollout != null) {
      sections.put(PlanSections.BLAST_RADIUS, rollout.blastRadius());
      sections.put(
          PlanSections.ROLLOUT,
          MarkdownSections.list(
              Stream.of(
                  "Migration: " + rollout.migration(),
                  "Rollout: " + rollout.rollout(),
                  "Rolling back: " + rollout.rollback(),
                  "Point of no return: " + rollout.pointOfNoReturn())));
    }
    return sections;
  }
}

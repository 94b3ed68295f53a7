package dev.tenon.workflow.plan;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.own.Sections;
import dev.tenon.os.Words;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Requirement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a plan says around its tasks. */
final class PlanProse {
  private PlanProse() {}

  /** Its sections, in the order that they are written in. */
  static Map<String, String> sections(
      Groundwork ground,
      Draft.@Nullable Reasoning given,
      Draft.@Nullable Rollout rollout,
      List<Draft.Excuse> uncovered) {
    Draft.Reasoning reasoning =
        requireNonNullElse(given, new Draft.Reasoning("", List.of(), List.of(), List.of()));
    var sections = new LinkedHashMap<String, String>();
    sections.put(
        Sections.APPROACH, reasoning.approach().strip() + "\n\n" + ground.direction().weighed());
    sections.put(
        Sections.NOT_BUILDING,
        Sections.list(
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
                                        : " (" + Words.code(excuse.metAt()) + ")")),
                    Stream.of(
                        ground.leftOut().isEmpty()
                            ? ""
                            : "These requirements of the documents: "
                                + String.join(", ", ground.leftOut())))
                .flatMap(lines -> lines)));
    sections.put(
        Sections.REQUIREMENTS,
        Sections.list(
            ground.requirements().stream()
                .filter(
                    requirement ->
                        uncovered.stream()
                            .noneMatch(excuse -> excuse.id().equals(requirement.id())))
                .map(Requirement::line)));
    sections.put(Sections.DECISIONS, Sections.list(ground.direction().decisions().stream()));
    sections.put(
        Sections.ASSUMPTIONS,
        Sections.list(
            reasoning.assumptions().stream()
                .map(
                    assumption ->
                        assumption.text()
                            + (assumption.basis() == null || assumption.basis().isBlank()
                                ? Requirement.INFERRED
                                : " (" + assumption.basis() + ")"))));
    sections.put(
        Sections.RISKS,
        Sections.list(
            reasoning.risks().stream()
                .map(
                    risk ->
                        risk.risk().strip().replaceFirst("(?<=[\\w)`])$", ".")
                            + " Remedy: "
                            + risk.mitigation())));
    if (rollout != null) {
      sections.put(Sections.BLAST_RADIUS, rollout.blastRadius());
      sections.put(
          Sections.ROLLOUT,
          Sections.list(
              Stream.of(
                  "Migration: " + rollout.migration(),
                  "Rollout: " + rollout.rollout(),
                  "Rolling back: " + rollout.rollback(),
                  "Point of no return: " + rollout.pointOfNoReturn())));
    }
    return sections;
  }
}

package dev.tenon.discovery.spec;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.documents.ConstraintCoverageValidator;
import dev.tenon.feature.documents.ModelDocumentEditApplier;
import dev.tenon.feature.documents.VagueCriterionDetector;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Requirement;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A contract's requirements, and the phases in which they are built. A small feature has a single
 * phase.
 */
@StoredAs("Breakdown")
record PhaseBreakdown(
    List<SpecRequirement> requirements,
    List<Phase> phases,
    @JsonPropertyDescription("Ids of the recorded constraints that do not apply to this feature")
        @Nullable List<String> unrelatedConstraints,
    @JsonPropertyDescription("How it is built. Give it if there is only one phase")
        @Nullable PhaseDesign design,
    @JsonPropertyDescription(
            "True if ways to build it must be weighed first, and false if the way is clear. Always give it")
        @Nullable Boolean needsDesign) {
  private static final int FEWEST_ALIKE = 3;
  private static final int MOST_PHASES = 20;

  @StoredAs("Need")
  record SpecRequirement(
      @JsonPropertyDescription("R1, R2 and so on") String id,
      @JsonPropertyDescription("One sentence") String text,
      @JsonPropertyDescription("Each gives an action and its expected result")
          List<String> acceptance,
      @JsonPropertyDescription(
              "Ids of the recorded constraints that it and its acceptance criteria ensure. Each constraint that applies needs a requirement")
          @Nullable List<String> constraints) {
    SpecRequirement(String id, String text, List<String> acceptance) {
      this(id, text, acceptance, null);
    }

    String textWithConstraints() {
      return Requirement.withConstraints(text, PlanDraftValidator.orEmpty(constraints));
    }

    String markdown() {
      return "- "
          + id
          + " "
          + MarkdownBuilder.line(textWithConstraints())
          + (acceptance.isEmpty()
              ? ""
              : "\n" + MarkdownBuilder.list(acceptance).indent(2).stripTrailing());
    }
  }

  @StoredAs("Phase")
  record Phase(
      String title,
      @JsonPropertyDescription("What works after it, in one sentence") String goal,
      @JsonPropertyDescription("The numbers, from 1, of earlier phases that it builds on")
          List<Integer> needs,
      List<String> covers,
      @JsonPropertyDescription("A name shared by phases that do the same for different inputs")
          @Nullable String pattern) {}

  /**
   * Validates a model's breakdown.
   *
   * @param earlier the requirements of the spec that is being replaced
   * @param last the highest number that a requirement of that spec has ever had
   */
  List<String> problems(List<FeatureRequirements.Stated> earlier, int last) {
    var problems =
        new ArrayList<>(
            PlanDraftValidator.requirementProblems(
                requirements.stream()
                    .map(need -> new Requirement(need.id, need.text, false))
                    .toList()));
    for (SpecRequirement need : requirements) {
      Optional<FeatureRequirements.Stated> same =
          earlier.stream()
              .filter(
                  old ->
                      Requirement.withoutConstraints(Strings.oneLine(old.text()))
                          .equalsIgnoreCase(
                              Requirement.withoutConstraints(MarkdownBuilder.line(need.text))))
              .findFirst();
      if (same.filter(old -> !old.id().equals(need.id)).isPresent()) {
        problems.add(need.id + " is " + same.get().id() + ", and must keep that id");
      } else if (earlier.stream().noneMatch(old -> old.id().equals(need.id))
          && ModelDocumentEditApplier.number(need.id) <= last) {
        problems.add(
            need.id
                + " cannot be a new requirement's id: number new requirements from R"
                + (last + 1));
      }
      if (need.acceptance.stream().allMatch(String::isBlank)) {
        problems.add(need.id + " has no acceptance criterion");
      }
      need.acceptance.forEach(
          criterion ->
              VagueCriterionDetector.vagueWord(criterion)
                  .or(() -> PlanValidator.firstPlaceholder(criterion))
                  .ifPresent(
                      word ->
                          problems.add(
                              need.id
                                  + ": \""
                                  + word
                                  + "\" cannot be tested; give a number or an observable result")));
      if (phases.stream().noneMatch(phase -> phase.covers.contains(need.id))) {
        problems.add("no phase covers " + need.id);
      }
    }
    if (phases.size() > MOST_PHASES) {
      problems.add("give " + MOST_PHASES + " phases at most");
    }
    for (int number = 1; number <= phases.size(); number++) {
      int phaseNumber = number;
      Phase phase = phase(number);
      if (phase.needs.stream().anyMatch(need -> need < 1 || need >= phaseNumber)
          || phase.covers.isEmpty()
          || requirementsOf(phaseNumber).size() < phase.covers.size()) {
        problems.add(
            "phase "
                + number
                + " must cover some of the requirements and nothing else, and need only earlier phases");
      }
    }
    return problems;
  }

  /** Validates the constraints that the requirements cite. */
  List<String> constraintProblems(DecisionRecord decisions, ConstraintCoverageValidator reminder) {
    List<String> texts = requirements.stream().map(SpecRequirement::textWithConstraints).toList();
    return Stream.concat(
            requirements.stream()
                .flatMap(need -> PlanDraftValidator.orEmpty(need.constraints).stream())
                .filter(id -> decisions.find(id).isEmpty())
                .map(id -> id + " is not the id of a recorded constraint"),
            reminder
                .problems(
                    Stream.concat(
                        texts.stream(), PlanDraftValidator.orEmpty(unrelatedConstraints).stream()))
                .stream())
        .toList();
  }

  /** Returns the design that came with a breakdown of a single phase. */
  Optional<PhaseDesign> singlePhaseDesign() {
    return Optional.ofNullable(design).filter(any -> phases.size() == 1 && !leavesApproachOpen());
  }

  /** Whether the spec has only requirements, because the design is to choose the approach. */
  boolean leavesApproachOpen() {
    return Boolean.TRUE.equals(needsDesign);
  }

  /** Returns a breakdown whose approach the spec must settle, whatever the author has said. */
  PhaseBreakdown settlingApproach() {
    return leavesApproachOpen()
        ? new PhaseBreakdown(requirements, phases, unrelatedConstraints, null, false)
        : this;
  }

  Phase phase(int number) {
    return phases.get(number - 1);
  }

  List<Integer> phaseNumbers() {
    return IntStream.rangeClosed(1, phases.size()).boxed().toList();
  }

  List<SpecRequirement> requirementsOf(int number) {
    return requirements.stream().filter(need -> phase(number).covers.contains(need.id)).toList();
  }

  static String markdown(List<SpecRequirement> needs) {
    return needs.stream().map(SpecRequirement::markdown).collect(joining("\n"));
  }

  /**
   * Returns the phases that share a template with this phase, including this phase. A template
   * needs at least three similar phases; with fewer, only this phase is returned.
   */
  List<Integer> templateGroup(int number) {
    for (int first : phaseNumbers()) {
      for (String groupKey : similarityKeys(phase(first))) {
        List<Integer> group =
            phaseNumbers().stream()
                .filter(other -> similarityKeys(phase(other)).contains(groupKey))
                .toList();
        if (group.size() >= FEWEST_ALIKE
            && group.contains(number)
            && group.stream()
                .allMatch(other -> other >= number || templateGroup(other).equals(group))) {
          return group;
        }
      }
    }
    return List.of(number);
  }

  /**
   * Returns the keys by which similar phases are grouped. The key is the phase's pattern if it has
   * one. Otherwise there is one key for each word of the title, with a wildcard in place of that
   * word. A title of fewer than four words has no keys.
   */
  private static List<String> similarityKeys(Phase phase) {
    if (phase.pattern != null && !phase.pattern.isBlank()) {
      return List.of(phase.pattern.strip().toLowerCase(Locale.ROOT));
    }
    List<String> words = List.of(Strings.oneLine(phase.title).toLowerCase(Locale.ROOT).split(" "));
    return IntStream.range(0, words.size() < 4 ? 0 : words.size())
        .mapToObj(open -> words.subList(0, open) + "*" + words.subList(open + 1, words.size()))
        .toList();
  }

  String describe() {
    return phaseNumbers().stream()
        .map(
            number ->
                number
                    + ". "
                    + phase(number).title
                    + (phase(number).needs.isEmpty()
                        ? ""
                        : " (after "
                            + phase(number).needs.stream()
                                .map(String::valueOf)
                                .collect(joining(", "))
                            + ")")
                    + ": "
                    + phase(number).goal
                    + "\n"
                    + markdown(requirementsOf(number)).indent(3))
        .collect(joining())
        .strip();
  }
}

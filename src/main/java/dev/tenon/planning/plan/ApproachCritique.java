package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.model.PlanningDepth;
import dev.tenon.system.StoredAs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A model's critique of the chosen approach from four angles, and the questions that remain for the
 * user if the approach is kept.
 */
@StoredAs("Challenge")
record ApproachCritique(List<Attack> attacks, List<OpenQuestion> questions) {
  @StoredAs("Angle")
  enum Angle {
    DEPENDENCY_FAILURE,
    TENFOLD_SCALE,
    ROLLBACK_COST,
    PREMISE_COLLAPSE
  }

  @StoredAs("Verdict")
  enum Verdict {
    WITHSTANDS,
    BENDS,
    BREAKS
  }

  @StoredAs("Attack")
  record Attack(
      Angle angle,
      Verdict verdict,
      @JsonPropertyDescription("What happens, in a sentence or two") String finding,
      @JsonPropertyDescription("If it BENDS: the change that makes it hold")
          @Nullable String change) {
    String describe() {
      return PlanSections.attackPrefix(words(angle), words(verdict))
          + ". "
          + finding
          + (change == null || change.isBlank() ? "" : " So: " + change);
    }
  }

  /** What a question is about, ordered from the most to the least important. */
  @StoredAs("Topic")
  enum Topic {
    CONFLICT,
    GAP,
    SCOPE,
    BRANCHING,
    CONSTRAINT,
    ARCHITECTURE,
    ROLLOUT,
    DETAIL
  }

  @StoredAs("Query")
  record OpenQuestion(
      @JsonPropertyDescription("CONFLICT and GAP are faults of the request or its documents")
          Topic topic,
      String question,
      @JsonPropertyDescription("Two to four short answers, the one that you recommend first")
          List<String> options,
      @JsonPropertyDescription("Why you recommend it") String reason,
      @JsonPropertyDescription("Where you looked for the answer, in vain") String searched,
      @JsonPropertyDescription("The path:line that answers it, if you find one after all")
          @Nullable String answeredAt,
      @JsonPropertyDescription(
              "For a CONSTRAINT: ids of the requirements that state your recommended answer")
          @Nullable List<String> requirements) {}

  static int maxQuestions(PlanningDepth depth) {
    return depth == PlanningDepth.HARD ? 8 : 5;
  }

  List<String> problems(PlanningDepth depth) {
    var problems = new ArrayList<String>();
    Arrays.stream(Angle.values())
        .filter(angle -> attacks.stream().filter(attack -> attack.angle == angle).count() != 1)
        .forEach(angle -> problems.add("give exactly one attack from the angle " + angle));
    attacks.stream()
        .filter(
            attack ->
                attack.verdict == Verdict.BENDS && requireNonNullElse(attack.change, "").isBlank())
        .forEach(attack -> problems.add("say which `change` answers " + attack.angle));
    problems.addAll(problems(questions, depth));
    return problems;
  }

  static List<String> problems(List<OpenQuestion> questions, PlanningDepth depth) {
    var problems = new ArrayList<String>();
    if (questions.size() > maxQuestions(depth)) {
      problems.add(
          "ask " + maxQuestions(depth) + " questions at most, and decide the rest yourself");
    }
    for (OpenQuestion query : questions) {
      if (query.options.stream().filter(option -> !option.isBlank()).distinct().count() < 2
          || query.reason.isBlank()
          || query.searched.isBlank()) {
        problems.add(
            "\""
                + query.question
                + "\" needs two options or more, a `reason`, and where you `searched`");
      }
    }
    return problems;
  }

  Optional<Attack> fatalAttack() {
    return attacks.stream().filter(attack -> attack.verdict == Verdict.BREAKS).findFirst();
  }

  private static String words(Enum<?> name) {
    return name.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}

package dev.tenon.planning.plan;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.model.PlanningDepth;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways in which a feature could be built. */
@StoredAs("Approaches")
record CandidateApproaches(
    List<Approach> approaches,
    @JsonPropertyDescription("The name of the best one") String recommended,
    @JsonPropertyDescription("Why; if it is not the built-in one, what that lacks") String reason,
    @JsonPropertyDescription(
            "If none is built in: what you looked for in the framework, and did not find")
        @Nullable String noBuiltIn) {

  @StoredAs("Approach")
  record Approach(
      @JsonPropertyDescription("A few words") String name,
      String how,
      @JsonPropertyDescription("True for the framework's or platform's own solution")
          boolean builtIn,
      List<String> pros,
      List<String> cons,
      @JsonPropertyDescription("When it is the best choice") String winsWhen,
      @JsonPropertyDescription("Its size and risk, in a few words") String effort,
      @JsonPropertyDescription("Only for a hard plan: how to migrate to it, and back")
          @Nullable String migration) {

    String describe() {
      return Stream.of(
              name + (builtIn ? " (built in)" : "") + ": " + how,
              "For: " + String.join("; ", pros),
              "Against: " + String.join("; ", cons),
              "Wins when: " + winsWhen,
              "Effort: " + effort,
              migration == null ? "" : "Migration: " + migration)
          .filter(line -> !line.isEmpty())
          .map(Strings::oneLine)
          .collect(joining("\n  "));
    }
  }

  static int minApproaches(PlanningDepth depth) {
    return depth == PlanningDepth.HARD ? 3 : 2;
  }

  List<String> problems(PlanningDepth depth) {
    var problems = new ArrayList<String>();
    if (approaches.size() < minApproaches(depth) || approaches.size() > minApproaches(depth) + 1) {
      problems.add(
          "give " + minApproaches(depth) + " or " + (minApproaches(depth) + 1) + " approaches");
    }
    if (approaches.stream().map(Approach::name).distinct().count() < approaches.size()) {
      problems.add("give each approach a name of its own");
    }
    if (named(recommended).isEmpty()) {
      problems.add("`recommended` must be the name of one of the approaches");
    }
    if (approaches.stream().noneMatch(Approach::builtIn)
        && requireNonNullElse(noBuiltIn, "").isBlank()) {
      problems.add("include the framework's own solution, or say in `noBuiltIn` that it has none");
    }
    for (Approach approach : approaches) {
      if (approach.pros.isEmpty() || approach.cons.isEmpty()) {
        problems.add(approach.name + " needs both pros and cons");
      }
      if (depth == PlanningDepth.HARD && requireNonNullElse(approach.migration, "").isBlank()) {
        problems.add(approach.name + " needs a `migration`");
      }
    }
    return problems;
  }

  Optional<Approach> named(String name) {
    return approaches.stream().filter(approach -> approach.name.equals(name)).findFirst();
  }

  /** Returns the names of the approaches, starting with the recommended one. */
  List<String> names() {
    return Stream.concat(Stream.of(recommended), approaches.stream().map(Approach::name))
        .distinct()
        .toList();
  }

  /** Describes the approaches for the user, starting with the framework's built-in solution. */
  String describe() {
    return approaches.stream()
            .sorted(Comparator.comparing(approach -> !approach.builtIn))
            .map(approach -> (names().indexOf(approach.name) + 1) + ") " + approach.describe())
            .collect(joining("\n\n"))
        + (noBuiltIn == null || noBuiltIn.isBlank()
            ? ""
            : "\n\nNone is built in: " + Strings.oneLine(noBuiltIn))
        + "\n\nRecommended: "
        + recommended
        + ". "
        + Strings.oneLine(reason);
  }
}

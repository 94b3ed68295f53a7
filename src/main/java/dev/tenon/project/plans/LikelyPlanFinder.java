package dev.tenon.project.plans;

import dev.tenon.format.FormatConfidence;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Narrows several plans down to those that the user most likely means. */
record LikelyPlanFinder(Project project) {
  static FormatConfidence confidence(PlanFile plan) {
    return PlanSearch.formatConfidenceOf(plan).orElse(FormatConfidence.POSSIBLE);
  }

  List<PlanFile> preferred(List<PlanFile> plans) {
    return plans.size() < 2
        ? plans
        : withoutUnlessEmpty(
            withoutImported(plans),
            plan -> isSecondary(plan) || isBareChecklist(plan) || plan.isList());
  }

  /** Removes the unwanted plans, unless that would leave no plan at all. */
  static List<PlanFile> withoutUnlessEmpty(List<PlanFile> plans, Predicate<PlanFile> unwanted) {
    List<PlanFile> rest = plans.stream().filter(unwanted.negate()).toList();
    return rest.isEmpty() ? plans : rest;
  }

  /** Whether the plan is an archived change, or the detail file of a backlog entry. */
  static boolean isSecondary(PlanFile plan) {
    return plan.path()
        .toString()
        .matches(".*[/\\\\](?:changes[/\\\\]archive[/\\\\].*|feature\\.json)");
  }

  private static boolean isBareChecklist(PlanFile plan) {
    return confidence(plan) == FormatConfidence.POSSIBLE && !plan.path().endsWith("plan.md");
  }

  /**
   * Removes the plans that were imported into {@code .tenon}, because their copies replace them.
   */
  List<PlanFile> withoutImported(List<PlanFile> plans) {
    Set<String> origins =
        plans.stream()
            .filter(plan -> plan.path().startsWith(project.file("features")))
            .flatMap(plan -> origin(plan).stream())
            .collect(Collectors.toSet());
    return plans.stream()
        .filter(plan -> !origins.contains(FileOperations.relative(project.root(), plan.path())))
        .toList();
  }

  private static Optional<String> origin(PlanFile plan) {
    try {
      return Optional.ofNullable(plan.read().header().origin());
    } catch (InputException unreadable) {
      return Optional.empty();
    }
  }
}

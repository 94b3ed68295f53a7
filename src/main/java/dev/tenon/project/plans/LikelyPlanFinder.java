package dev.tenon.project.plans;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Narrows several plans down to those that the user most likely means. */
record LikelyPlanFinder(Project project) {
  static PlanFormatConfidence confidence(PlanFile plan) {
    return PlanFileScanner.formatConfidenceOf(plan).orElse(PlanFormatConfidence.POSSIBLE);
  }

  List<PlanFile> preferred(List<PlanFile> plans) {
    return plans.size() < 2
        ? plans
        : withoutUnlessEmpty(
            withoutImported(plans),
            plan ->
                isSecondary(plan)
                    || isBareChecklist(plan)
                    || plan.isList()
                    || hasWorkstreamAmong(plan, plans));
  }

  /** Whether the file is a workstream spec, and one of the plans implements a workstream of it. */
  private boolean hasWorkstreamAmong(PlanFile spec, List<PlanFile> plans) {
    String path = FileOperations.relative(project.root(), spec.path());
    return !spec.isFeaturePlan()
        && plans.stream()
            .filter(PlanFile::isFeaturePlan)
            .flatMap(
                plan ->
                    header(plan)
                        .flatMap(header -> ParentBacklogEntryRef.of(header.planning().of()))
                        .stream())
            .anyMatch(parent -> parent.path().equals(path));
  }

  /** Removes the unwanted plans, unless that would leave no plan at all. */
  static List<PlanFile> withoutUnlessEmpty(List<PlanFile> plans, Predicate<PlanFile> unwanted) {
    List<PlanFile> rest = plans.stream().filter(unwanted.negate()).toList();
    return rest.isEmpty() ? plans : rest;
  }

  /**
   * Whether the plan is an archived change, the detail file of a backlog entry, or an export of
   * issues.
   */
  static boolean isSecondary(PlanFile plan) {
    return isArchived(plan)
        || plan.path().toString().matches(".*[/\\\\](?:feature\\.json|\\.beads[/\\\\].*)");
  }

  private static boolean isArchived(PlanFile plan) {
    return plan.path().toString().matches(".*[/\\\\]changes[/\\\\]archive[/\\\\].*");
  }

  /**
   * Returns the plans whose title or name is the text, or else starts with it. Case, punctuation
   * and Unicode form do not matter.
   */
  List<PlanFile> titled(List<PlanFile> plans, String text) {
    String wanted = words(text);
    for (Predicate<String> fits :
        List.<Predicate<String>>of(wanted::equals, own -> own.startsWith(wanted))) {
      List<PlanFile> fitting =
          plans.stream()
              .filter(
                  plan ->
                      !wanted.isEmpty()
                          && (fits.test(words(plan.feature())) || fits.test(words(title(plan)))))
              .toList();
      if (!fitting.isEmpty()) {
        return preferred(fitting);
      }
    }
    return List.of();
  }

  private static String words(String text) {
    return text.codePoints().anyMatch(Character::isLetterOrDigit)
        ? SafeNames.readableSlug(text, Integer.MAX_VALUE)
        : text.strip();
  }

  private static String title(PlanFile plan) {
    try {
      return plan.read().header().title();
    } catch (InputException unreadable) {
      return "";
    }
  }

  private static boolean isBareChecklist(PlanFile plan) {
    return confidence(plan) == PlanFormatConfidence.POSSIBLE && !plan.path().endsWith("plan.md");
  }

  /**
   * Removes the plans that were imported into {@code .tenon}, because their copies replace them.
   */
  List<PlanFile> withoutImported(List<PlanFile> plans) {
    Set<String> origins =
        plans.stream()
            .filter(plan -> plan.path().startsWith(project.file("features")))
            .flatMap(plan -> header(plan).map(Plan.Header::origin).stream())
            .collect(Collectors.toSet());
    return plans.stream()
        .filter(plan -> !origins.contains(FileOperations.relative(project.root(), plan.path())))
        .toList();
  }

  private static Optional<Plan.Header> header(PlanFile plan) {
    try {
      return Optional.of(plan.read().header());
    } catch (InputException unreadable) {
      return Optional.empty();
    }
  }

  /**
   * Chooses the plan of the current branch, or else the unfinished plan, or else the last finished
   * one.
   */
  PlanFile choose(List<PlanFile> plans) {
    // An archived change is over, even if nobody ticked its boxes, so a run must not pick it up.
    List<PlanFile> all =
        plans.stream().filter(plan -> !isArchived(plan) || !isUnfinished(plan)).toList();
    if (all.size() == 1 && plans.size() == 1) {
      return all.get(0);
    }
    List<PlanFile> ofBranch = ofCurrentBranch(all);
    if (ofBranch.isEmpty() && all.stream().allMatch(LikelyPlanFinder::isArchived)) {
      return lastFinished(all)
          .orElseThrow(
              () ->
                  new InputException(
                      ErrorCode.NO_PLAN,
                      "every change of this project is archived",
                      "make a plan with `tenon plan \"what to build\"`, or name one that `tenon status --all` lists"));
    }
    // An archived or secondary plan is not chosen merely because the main plan is finished.
    List<PlanFile> unfinished =
        ofBranch.isEmpty()
            ? withoutUnlessEmpty(withoutImported(all), LikelyPlanFinder::isSecondary).stream()
                .filter(LikelyPlanFinder::isUnfinished)
                .toList()
            : ofBranch;
    List<PlanFile> fitting = preferred(unfinished.isEmpty() ? all : unfinished);
    return unfinished.isEmpty() && fitting.size() > 1
        ? lastFinished(fitting).orElseGet(() -> requireSingle(fitting))
        : requireSingle(fitting);
  }

  List<PlanFile> ofCurrentBranch(List<PlanFile> plans) {
    String branch =
        project.findRepository().map(Repository::headRef).map(Repository::shortName).orElse("HEAD");
    return plans.stream()
        .filter(
            plan ->
                plan.feature().equals(branch.replace('/', '-'))
                    || plan.feature().equals(branch.substring(branch.lastIndexOf('/') + 1)))
        .toList();
  }

  Optional<PlanFile> lastFinished(List<PlanFile> plans) {
    return RecentPlanFinder.latest(
        project, plans.stream().filter(plan -> !plan.isList() && !isUnfinished(plan)).toList());
  }

  static boolean isUnfinished(PlanFile plan) {
    try {
      return !plan.read().isFinished();
    } catch (InputException unreadable) {
      return true;
    }
  }

  static PlanFile requireSingle(List<PlanFile> plans) {
    if (plans.size() > 1) {
      throw new InputException(
          ErrorCode.AMBIGUOUS_PLAN,
          "several plans match: " + names(plans),
          "name one of them; `tenon status --all` shows the progress of each");
    }
    return plans.get(0);
  }

  static String names(List<PlanFile> plans) {
    return plans.stream().map(PlanFile::argument).collect(joining(", "));
  }
}

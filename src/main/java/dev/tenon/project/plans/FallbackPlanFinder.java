package dev.tenon.project.plans;

import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Looks in the packages of a monorepo when the project's own usual places have no plan, and says
 * what to do if that finds none either.
 */
record FallbackPlanFinder(Project project, PlanResolver plans, @Nullable String format) {
  /** A project in one of these folders is material, and its plan is not the user's work. */
  private static final Pattern SAMPLES =
      Pattern.compile(
          "(?i)(?:^|/)_*(?:tests?|testdata|(?:test-?)?fixtures?|examples?|samples?|templates?|vendor|third[_-]?party)_*/");

  /** Returns the plans in the usual places of the projects below this one. */
  List<PlanFile> inPackages() {
    return inPackages(elsewhere());
  }

  private List<PlanFile> elsewhere() {
    return project.findRepository().isPresent() ? plans.allInRepository() : List.of();
  }

  private List<PlanFile> inPackages(List<PlanFile> candidates) {
    List<Path> roots =
        candidates.stream()
            .map(plan -> plan.project().root())
            .distinct()
            .filter(
                root ->
                    root.startsWith(project.root())
                        && !SAMPLES
                            .matcher(FileOperations.relative(project.root(), root) + "/")
                            .find())
            .toList();
    List<Path> usual =
        new PlanFileScanner(project).inUsualPlaces(roots).stream().map(PlanFile::path).toList();
    return candidates.stream().filter(plan -> usual.contains(plan.path())).toList();
  }

  /** Returns the only plan of the packages, or their only unfinished one. */
  PlanFile findDefault() {
    List<PlanFile> others = elsewhere();
    List<PlanFile> fitting =
        LikelyPlanFinder.withoutUnlessEmpty(
            inPackages(others),
            plan -> LikelyPlanFinder.isSecondary(plan) || !LikelyPlanFinder.isUnfinished(plan));
    if (fitting.size() == 1) {
      return new LikelyPlanFinder(project).choose(fitting);
    }
    throw others.isEmpty()
        ? new InputException(
            ErrorCode.NO_PLAN,
            "this project has no " + (format == null ? "" : format + " ") + "plan yet",
            "make one with `tenon plan \"what to build\"`, or give the path of a plan file")
        : new InputException(
            ErrorCode.NO_PLAN,
            "no plan is in one of the usual folders",
            "name one of: " + LikelyPlanFinder.names(others));
  }

  /** Returns the error for a name that fits none of the known plans. */
  InputException notFound(String name, List<PlanFile> known) {
    String choices = "name one of: " + LikelyPlanFinder.names(known);
    boolean hasDocuments =
        FileOperations.tryResolve(project.directory(), name)
            .filter(
                folder ->
                    FileOperations.list(folder).stream()
                        .anyMatch(file -> file.toString().endsWith(".md")))
            .isPresent();
    return hasDocuments
        ? new InputException(
            ErrorCode.NO_PLAN,
            "the folder " + name + " has documents, but no plan yet",
            "plan it with the tool that wrote them, or with `tenon plan --from "
                + SafeNames.shellQuote(name)
                + "`"
                + (known.isEmpty() ? "" : "; or " + choices))
        : new InputException(
            ErrorCode.NO_PLAN,
            "there is no plan file or feature named " + name,
            known.isEmpty() ? "make one with `tenon plan \"what to build\"`" : choices);
  }
}

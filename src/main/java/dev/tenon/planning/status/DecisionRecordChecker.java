package dev.tenon.planning.status;

import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.ConstraintCoverage;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Requirement;
import dev.tenon.project.Project;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionFile;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionMarkdown;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The part of {@code tenon check} that checks a {@code decisions.md}, and that requirements cover
 * its constraints.
 */
final class DecisionRecordChecker {
  private final Project project;
  private final DecisionMarkdown markdown;
  private final List<PlanProblem> problems = new ArrayList<>();

  private DecisionRecordChecker(Project project, DecisionScope scope) {
    this.project = project;
    this.markdown = new DecisionMarkdown(DecisionRecord.readText(project, scope));
  }

  static boolean isRecord(Project project, Path file) {
    return file.equals(scopeOf(project, file).file(project).path());
  }

  private static DecisionScope scopeOf(Project project, Path file) {
    return file.startsWith(project.file("ideas"))
        ? DecisionScope.ofIdea(String.valueOf(FileOperations.parent(file).getFileName()))
        : DecisionScope.PRODUCT;
  }

  static PlanCheckReport.CheckedFile check(Project project, Path file) {
    DecisionScope scope = scopeOf(project, file);
    var checker = new DecisionRecordChecker(project, scope);
    checker.checkForm();
    if (scope.idea() == null) {
      Map<String, ConstraintCoverage> features = coverageOfFeatures(project);
      checker.checkCoverage(features, entry -> true);
      features.forEach(checker::checkCitations);
    }
    return checker.result(file);
  }

  /**
   * Checks only that the constraints of one feature, and those of the whole product, are covered.
   */
  static Optional<PlanCheckReport.CheckedFile> checkFeature(Project project, String feature) {
    DecisionScope scope = DecisionScope.ofFeature(feature);
    return Optional.of(scope.file(project))
        .filter(DecisionFile::exists)
        .map(
            file -> {
              var checker = new DecisionRecordChecker(project, scope);
              checker.checkCoverage(coverageOfFeatures(project), scope::includes);
              return checker.result(file.path());
            });
  }

  private static Map<String, ConstraintCoverage> coverageOfFeatures(Project project) {
    var features = new TreeMap<>(ConstraintCoverage.ofAllFeatures(project));
    features.replaceAll((name, coverage) -> coverage.withDesign(project, name));
    return features;
  }

  private PlanCheckReport.CheckedFile result(Path file) {
    problems.sort(PlanProblem.BY_LOCATION);
    return new PlanCheckReport.CheckedFile(project.displayPath(file), 0, problems);
  }

  private void checkForm() {
    markdown
        .strayLines()
        .forEach(
            line ->
                problems.add(
                    PlanProblem.warning(
                        line + 1,
                        ErrorCode.BAD_VALUE,
                        List.of(),
                        "this item is not under a heading that Tenon reads, so no step will see it",
                        "move it under `## Users`, `## Constraints`, `## Decisions` or `## Open questions`")));
    for (DecisionMarkdown.Item item : markdown.items()) {
      markdown
          .find(item.entry().id())
          .filter(first -> !first.equals(item))
          .ifPresent(
              first ->
                  warn(
                      item,
                      ErrorCode.DUPLICATE_ID,
                      "is also the id of the entry on line " + (first.first() + 1),
                      "delete one of them, or give it another id"));
      if (!item.topic().isEmpty() && item.entry().topic() == null) {
        warn(
            item,
            ErrorCode.BAD_VALUE,
            "has the unknown topic " + Strings.codeSpan(item.topic()),
            "remove it, or choose from " + QuestionTopic.allLabels());
      }
    }
  }

  private void checkCoverage(
      Map<String, ConstraintCoverage> features, Predicate<DecisionEntry> wanted) {
    List<String> names =
        Stream.concat(
                features.keySet().stream(),
                new FeatureDocumentFinder(project).backlogIds().stream())
            .toList();
    String livingSpecs =
        FileOperations.list(project.file("specs")).stream()
            .flatMap(file -> MarkdownDocument.read(project, file).stream())
            .map(MarkdownDocument::text)
            .collect(Collectors.joining("\n"));
    for (DecisionMarkdown.Item item : markdown.items()) {
      DecisionEntry entry = item.entry();
      Predicate<String> concerns = name -> DecisionScope.ofFeature(name).includes(entry);
      if (!wanted.test(entry)) {
        continue;
      }
      if (!entry.feature().isEmpty() && names.stream().noneMatch(concerns)) {
        warn(
            item,
            ErrorCode.UNKNOWN_ID,
            "concerns the feature " + entry.feature() + ", which is not in this checkout",
            Strings.closest(entry.feature(), names, 2)
                .map(name -> "did you mean `" + name + "`?")
                .orElse(
                    "correct the name, or delete the `feature` line if it concerns the whole product"));
      } else if (entry.kind() == DecisionKind.CONSTRAINT
          && !entry.isCitedIn(livingSpecs)
          && features.entrySet().stream()
              .noneMatch(
                  feature ->
                      concerns.test(feature.getKey())
                          && !feature.getValue().requirementIds(entry).isEmpty())) {
        problems.add(
            PlanProblem.warning(
                item.first() + 1,
                ErrorCode.UNCOVERED,
                List.of(entry.id()),
                "no requirement "
                    + (entry.feature().isEmpty() ? "" : "of " + entry.feature() + " ")
                    + "covers the constraint "
                    + entry.id()
                    + ", \""
                    + Strings.head(entry.statement(), 80)
                    + "\"",
                "end a requirement of a spec or plan with `(constraint "
                    + entry.id()
                    + ")`, or delete the constraint if it no longer applies"));
      }
    }
  }

  private void checkCitations(String feature, ConstraintCoverage coverage) {
    coverage
        .requirements()
        .forEach(
            stated ->
                Requirement.constraintIds(stated.text()).stream()
                    .filter(id -> markdown.find(id).isEmpty() && !isReplaced(feature, stated.id()))
                    .forEach(
                        id ->
                            problems.add(
                                PlanProblem.warning(
                                        stated.line(),
                                        ErrorCode.UNKNOWN_ID,
                                        List.of(id),
                                        stated.id()
                                            + " covers the constraint "
                                            + id
                                            + ", which is not in "
                                            + DecisionScope.PRODUCT.file(project).name(),
                                        "correct the id, or remove it and check whether the requirement still applies")
                                    .inFile(project.displayPathFromRoot(stated.file())))));
  }

  /** A replaced requirement is history, so it may name a constraint that has been withdrawn. */
  private boolean isReplaced(String feature, String requirement) {
    return !new FollowUpFinder(new TargetFeature(new PlanResolver(project).of(feature)))
        .of(requirement)
        .isEmpty();
  }

  private void warn(DecisionMarkdown.Item item, ErrorCode code, String fault, String remedy) {
    problems.add(
        PlanProblem.warning(
            item.first() + 1,
            code,
            List.of(item.entry().id()),
            item.entry().id() + " " + fault,
            remedy));
  }
}

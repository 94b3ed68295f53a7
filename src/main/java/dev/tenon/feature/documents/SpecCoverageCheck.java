package dev.tenon.feature.documents;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;

/** Compares a feature's spec with the feature's other documents. */
public final class SpecCoverageCheck {

  private SpecCoverageCheck() {}

  /**
   * Returns a warning for each requirement of a {@code spec.md} that a later document does not
   * cover.
   */
  public static List<PlanProblem> of(MarkdownDocument spec) {
    Project project = spec.project();
    var featureDocuments = new FeatureDocumentFinder(project);
    String feature = String.valueOf(FileOperations.parent(spec.path()).getFileName());
    var problems = new ArrayList<PlanProblem>();
    var layers = new LinkedHashMap<String, List<String>>();
    if (spec.kind().equals("spec") && !featureDocuments.leavesApproachOpen(feature)) {
      layers.put(
          "component of the spec",
          featureDocuments.documentPaths(feature).stream()
              .filter(path -> path.matches(".*/spec[^/]*"))
              .flatMap(
                  path -> MarkdownDocument.read(project, project.root().resolve(path)).stream())
              .flatMap(document -> SpecBuildDetailsReader.covers(document.text()).stream())
              .toList());
    }
    featureDocuments
        .document(feature, "design.md")
        .ifPresent(
            design ->
                layers.put(
                    "part of the design", SpecBuildDetailsReader.ids(design.body()).toList()));
    Optional.of(new PlanResolver(project).of(feature))
        .filter(plan -> Files.exists(plan.path()))
        .ifPresent(
            plan ->
                layers.put(
                    "task of the plan",
                    plan.read().tasks().stream()
                        .filter(task -> task.status() != TaskStatus.CANCELLED)
                        .flatMap(task -> task.all(TaskField.COVERS).stream())
                        .toList()));
    var scope = new TargetFeature(new PlanResolver(project).of(feature));
    for (FeatureRequirements.Stated stated :
        SpecRequirementParser.readRequirements(spec.text(), spec.name())) {
      layers.forEach(
          (layer, cited) -> {
            if (cited.stream().noneMatch(stated::isNamedBy)
                && new FollowUpFinder(scope).of(stated.id()).isEmpty()) {
              problems.add(
                  PlanProblem.warning(
                      stated.line(),
                      ErrorCode.UNCOVERED,
                      List.of(stated.id()),
                      "no " + layer + " covers " + stated.id(),
                      "cover it, or remove it from the spec"));
            }
          });
    }
    return problems;
  }
}

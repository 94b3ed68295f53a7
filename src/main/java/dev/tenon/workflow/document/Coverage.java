package dev.tenon.workflow.document;

import dev.tenon.os.Disk;
import dev.tenon.plan.Field;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.project.Project;
import dev.tenon.project.plans.Plans;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.SpecReader;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;

/** Holds a feature's spec against its other documents. */
public final class Coverage {

  private Coverage() {}

  /**
   * The problems of a {@code spec.md}: a contract that has moved on, and requirements that a later
   * document leaves out.
   */
  public static List<Problem> of(Paper spec) {
    Project project = spec.project();
    var trail = new Trail(project);
    String feature = String.valueOf(Disk.parent(spec.path()).getFileName());
    var problems = new ArrayList<Problem>();
    spec.front()
        .string("contract")
        .filter(
            made ->
                trail
                    .paper(feature, "contract.md")
                    .filter(contract -> !contract.digest().equals(made))
                    .isPresent())
        .ifPresent(
            made ->
                problems.add(
                    Problem.warning(
                        spec.front().line("contract"),
                        "outdated",
                        List.of(),
                        "the contract has changed since this spec was written",
                        "bring it up to date with `tenon spec " + feature + "`")));
    var layers = new LinkedHashMap<String, List<String>>();
    if (spec.kind().equals("spec")) {
      layers.put(
          "component of the spec",
          trail.documents(feature).stream()
              .filter(path -> path.matches(".*/spec[^/]*"))
              .flatMap(path -> Paper.at(project, project.root().resolve(path)).stream())
              .flatMap(paper -> Building.covers(paper.text()).stream())
              .toList());
    }
    trail
        .paper(feature, "design.md")
        .ifPresent(
            design -> layers.put("part of the design", Building.ids(design.body()).toList()));
    Optional.of(new Plans(project).of(feature))
        .filter(plan -> Files.exists(plan.path()))
        .ifPresent(
            plan ->
                layers.put(
                    "task of the plan",
                    plan.read().tasks().stream()
                        .filter(task -> task.status() != Status.CANCELLED)
                        .flatMap(task -> task.all(Field.COVERS).stream())
                        .toList()));
    for (Requirements.Stated stated : SpecReader.in(spec.text(), spec.name())) {
      layers.forEach(
          (layer, cited) -> {
            if (cited.stream().noneMatch(stated::isNamedBy)) {
              problems.add(
                  Problem.warning(
                      stated.line(),
                      "uncovered",
                      List.of(stated.id()),
                      "no " + layer + " covers " + stated.id(),
                      "cover it, or take it out of the spec"));
            }
          });
    }
    return problems;
  }
}

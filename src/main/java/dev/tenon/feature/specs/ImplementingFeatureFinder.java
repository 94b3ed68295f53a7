package dev.tenon.feature.specs;

import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.SpecBuildDetailsReader;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.SafeNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the other features that implement a feature's requirements. This applies to the spec of a
 * whole product, which is built through its backlog, to a spec that is split into workstreams, and
 * to a requirement that a later feature has replaced.
 */
public final class ImplementingFeatureFinder {
  /**
   * A feature that implements a requirement.
   *
   * @param tasks those of its tasks that cite the requirement
   */
  public record Implementation(TargetFeature feature, List<String> tasks, boolean built) {}

  private record Entry(
      Task task,
      TargetFeature feature,
      List<String> covers,
      List<Stated> requirements,
      FollowUpFinder followUps) {}

  private final List<Entry> entries;
  private final FollowUpFinder followUps;

  public ImplementingFeatureFinder(TargetFeature scope) {
    this.followUps = new FollowUpFinder(scope);
    this.entries =
        listMadeFrom(scope).stream()
            .flatMap(
                list ->
                    list.read().tasks().stream()
                        .filter(ImplementingFeatureFinder::isWanted)
                        .map(task -> entry(scope, list, task)))
            .toList();
  }

  /**
   * Returns the backlog or the list of workstreams that a feature without a plan is divided into.
   */
  public static Optional<PlanFile> listMadeFrom(TargetFeature scope) {
    if (scope.hasPlan()) {
      return Optional.empty();
    }
    Project project = scope.project();
    String folder = ".tenon/features/" + scope.name() + "/";
    var documents = new FeatureDocumentFinder(project);
    return new PlanResolver(project)
        .lists().stream()
            .filter(
                list -> {
                  if (list.path().endsWith("workstreams.md")) {
                    return list.feature().equals(scope.name());
                  }
                  Plan backlog = list.read();
                  List<String> sources = backlog.header().context();
                  return backlog.task(scope.name()).isEmpty()
                      && (sources.stream().anyMatch(path -> path.startsWith(folder))
                          || Stream.of("contract.md", "design.md")
                              .flatMap(file -> documents.document(scope.name(), file).stream())
                              .anyMatch(
                                  document ->
                                      !Collections.disjoint(
                                          document.frontMatter().strings("context"), sources)));
                })
            .reduce((backlog, workstreams) -> workstreams);
  }

  private static Entry entry(TargetFeature scope, PlanFile list, Task task) {
    String name =
        list.path().endsWith("workstreams.md")
            ? list.feature() + "-" + SafeNames.slug(task.id(), 80)
            : FeatureFolderNamer.ofFeature(scope.project(), task.id(), 80);
    var feature = new TargetFeature(new PlanResolver(scope.project()).of(name));
    // A backlog that follows a design has one entry for each component.
    List<String> ofComponent =
        new FeatureDocumentFinder(scope.project())
            .document(scope.name(), "components/" + name + ".md")
            .map(component -> SpecBuildDetailsReader.covers(component.text()))
            .orElse(List.of());
    return new Entry(
        task,
        feature,
        Stream.of(
                task.all(TaskField.COVERS),
                ofComponent,
                SpecBuildDetailsReader.ids(task.description()).toList())
            .flatMap(List::stream)
            .toList(),
        StatedRequirements.readLeniently(feature, feature.file().checkoutSource()).active(),
        new FollowUpFinder(feature));
  }

  public List<Implementation> of(Stated requirement) {
    var found = new ArrayList<Implementation>();
    for (Entry entry : entries) {
      // The ids in an entry's plan are the product's only if the plan took them from its spec.
      List<Task> tasks =
          entry.requirements.stream()
                  .anyMatch(
                      own -> own.file().equals(requirement.file()) && own.hasId(requirement.id()))
              ? entry.feature.plan().tasks().stream()
                  .filter(
                      task ->
                          isWanted(task)
                              && task.all(TaskField.COVERS).stream()
                                  .anyMatch(requirement::isNamedBy))
                  .toList()
              : List.of();
      if (!tasks.isEmpty() || entry.covers.stream().anyMatch(requirement::isNamedBy)) {
        found.add(
            new Implementation(
                entry.feature,
                tasks.stream().map(Task::id).toList(),
                (tasks.isEmpty() ? List.of(entry.task) : tasks)
                    .stream().allMatch(task -> task.status() == TaskStatus.DONE)));
      }
      if (!tasks.isEmpty()) {
        entry
            .followUps
            .of(requirement.id())
            .forEach(
                each -> found.add(new Implementation(each.feature(), List.of(), each.built())));
      }
    }
    followUps
        .of(requirement.id())
        .forEach(each -> found.add(new Implementation(each.feature(), List.of(), each.built())));
    return found.stream().distinct().toList();
  }

  private static boolean isWanted(Task task) {
    return task.status() == TaskStatus.DONE || !task.status().isClosed();
  }
}

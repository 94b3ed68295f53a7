package dev.tenon.pipeline.change;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.feature.specs.EditableRequirementsDocument;
import dev.tenon.feature.specs.LivingSpecExcerpts;
import dev.tenon.feature.specs.SupersededRequirementFinder;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.text.ConflictMarkerGuard;
import dev.tenon.verification.verify.DoneFeatureFinder;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.SourceVersionStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The product's documents, features and requirements as they are in the checkout, before {@code
 * tenon change} edits them.
 *
 * @param documents the concept, contracts, specs, designs and lists of features, which may be
 *     edited
 * @param doneFeatures the features whose tasks are all done, oldest first
 * @param openFeatures the features whose plans are unfinished
 * @param built the requirements that are in force
 */
record ProductBeforeChange(
    Project project,
    List<MarkdownDocument> documents,
    List<TargetFeature> doneFeatures,
    List<TargetFeature> openFeatures,
    List<BuiltRequirement> built) {
  static ProductBeforeChange read(WorkflowContext context) {
    Project project = context.project();
    var plans = new PlanResolver(project);
    List<TargetFeature> done =
        project
            .findRepository()
            .flatMap(git -> git.resolveCommit("HEAD"))
            .map(
                head ->
                    new DoneFeatureFinder(
                            new TargetFeature(plans.at(project.file("backlog.md"))),
                            context.listener()::note)
                        .find())
            .orElse(List.of());
    return new ProductBeforeChange(
        project,
        readDocuments(context),
        done,
        plans.features().stream()
            .filter(file -> !file.read().isFinished())
            .map(TargetFeature::new)
            .toList(),
        readBuilt(project, done));
  }

  private static List<MarkdownDocument> readDocuments(WorkflowContext context) {
    Project project = context.project();
    var finder = new FeatureDocumentFinder(project);
    List<PlanFile> lists = new PlanResolver(project).lists();
    // The concept may be a file of the user's own, which a backlog or a contract names as its
    // source.
    Stream<String> ownConcepts =
        Stream.concat(
                lists.stream()
                    .flatMap(list -> list.requireValid(list.read()).header().context().stream()),
                finder.features().stream()
                    .flatMap(
                        feature ->
                            Stream.of("contract.md", "design.md")
                                .flatMap(file -> finder.document(feature, file).stream()))
                    .flatMap(document -> document.frontMatter().strings("context").stream()))
            .filter(
                path ->
                    path.endsWith(".md")
                        && PathSet.staysInside(path)
                        && !path.startsWith(".tenon/"));
    List<MarkdownDocument> documents =
        Stream.of(
                Stream.of(finder.conceptName()),
                ownConcepts,
                lists.stream().map(list -> FileOperations.relative(project.root(), list.path())),
                finder.features().stream()
                    .flatMap(feature -> finder.documentPaths(feature).stream()))
            .flatMap(paths -> paths)
            .map(path -> project.root().resolve(path).normalize())
            .distinct()
            .flatMap(file -> MarkdownDocument.read(project, file).stream())
            .toList();
    documents.forEach(document -> ConflictMarkerGuard.refuse(document.text(), document.name(), 1));
    return documents;
  }

  private static List<BuiltRequirement> readBuilt(Project project, List<TargetFeature> done) {
    Map<String, String> areas = new HashMap<>();
    var living = new LinkedHashMap<String, Stated>();
    for (MarkdownDocument spec : LivingSpecExcerpts.all(project)) {
      String area = String.valueOf(spec.path().getFileName()).replaceFirst("\\.md$", "");
      for (EditableRequirementsDocument.Item item :
          new EditableRequirementsDocument(spec.text(), spec.name()).items()) {
        // An id such as R1 is unique only within its area.
        String name = item.id().contains(".") ? item.id() : area + "#" + item.id();
        areas.put(name, area);
        living.put(
            name,
            new Stated(
                item.id(), item.text(), item.detail(), spec.projectPath(), item.first() + 1));
      }
    }
    var superseded = new SupersededRequirementFinder();
    done.forEach(superseded::add);
    var built = new ArrayList<BuiltRequirement>();
    for (TargetFeature feature : done) {
      List<Scenario> scenarios =
          StoredScenarios.of(feature).all().stream()
              .filter(
                  scenario ->
                      superseded.findReplacement(feature.name(), scenario.covers()).isEmpty())
              .toList();
      FeatureRequirements requirements = FeatureRequirements.of(feature);
      for (Stated stated : requirements.all()) {
        if (superseded.findReplacement(feature.name(), List.of(stated.id())).isEmpty()) {
          String name = superseded.reference(feature.name(), stated.id());
          living.remove(name);
          built.add(
              new BuiltRequirement(
                  name,
                  stated,
                  feature,
                  areas.getOrDefault(name, ""),
                  scenarios.stream()
                      .filter(scenario -> scenario.covers().stream().anyMatch(stated::isNamedBy))
                      .toList()));
        }
      }
    }
    living.forEach(
        (name, stated) ->
            built.add(
                new BuiltRequirement(name, stated, null, areas.getOrDefault(name, ""), List.of())));
    return built;
  }

  /** Finds a requirement by any of the names under which a model has seen it. */
  Optional<BuiltRequirement> findBuilt(String name) {
    return built.stream()
        .filter(
            each ->
                Stream.concat(
                        each.references().stream(), Stream.of(each.area() + "#" + each.name()))
                    .anyMatch(name.strip()::equalsIgnoreCase))
        .findFirst();
  }

  Optional<MarkdownDocument> document(Path file) {
    return documents.stream().filter(document -> document.path().equals(file)).findFirst();
  }

  /** Returns a digest of each document's body, by its path. */
  Map<String, String> digests() {
    return documents.stream()
        .collect(
            Collectors.toMap(
                MarkdownDocument::projectPath,
                document -> SourceVersionStore.digest(document.body())));
  }
}

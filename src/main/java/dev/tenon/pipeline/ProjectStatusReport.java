package dev.tenon.pipeline;

import dev.tenon.discovery.fromcode.StaleCodeSpecs;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.SmallProductQuestionLimit;
import dev.tenon.git.Repository;
import dev.tenon.project.FileTransaction;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.project.plans.WorktreePlanFinder;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.sources.StaleDocument;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The state of a project and the command to type next, as {@code tenon} shows them when it is
 * called without arguments.
 */
public record ProjectStatusReport(
    Project project,
    List<OpenFlowDescriber> flows,
    List<FeatureProgress> features,
    List<String> ideas,
    List<StaleDocument> stale,
    Optional<StaleCodeSpecs> staleSpecs)
    implements Report {

  public static ProjectStatusReport of(Project project) {
    var featureDocuments = new FeatureDocumentFinder(project);
    var plans = new PlanResolver(project);
    Optional<Path> currentPlan = findCurrentPlan(project, plans);
    String currentName = currentPlan.map(path -> plans.at(path).argument()).orElse("");
    List<PlanFile> elsewhere = new WorktreePlanFinder(project).all();
    Set<String> moved = elsewhere.stream().map(PlanFile::feature).collect(Collectors.toSet());
    Stream<FeatureProgress> planned =
        Stream.concat(
            elsewhere.stream().map(plan -> FeatureProgress.of(plan, Optional.of(plan.path()))),
            plans.all().stream()
                .filter(plan -> !moved.contains(plan.feature()))
                .map(plan -> FeatureProgress.of(plan, currentPlan)));
    return new ProjectStatusReport(
        project,
        project.findRepository().isPresent() ? OpenFlowDescriber.all(project) : List.of(),
        Stream.concat(
                planned,
                featureDocuments.features().stream()
                    .filter(name -> !moved.contains(name) && !Files.exists(plans.of(name).path()))
                    .flatMap(
                        name ->
                            FeatureProgress.ofUnplannedFeature(featureDocuments, name).stream()))

            // An earlier feature that was never verified is less urgent than the work at hand.
            .sorted(
                Comparator.comparing(
                    (FeatureProgress each) ->
                        each.stage() == FeatureProgress.Stage.UNVERIFIED
                                && !each.name().equals(currentName)
                            ? FeatureProgress.Stage.BROKEN
                            : each.stage()))
            .toList(),
        featureDocuments.ideas(),
        new StaleDocumentFinder(project, Pipeline.ORDER).all(),
        StaleCodeSpecs.find(project));
  }

  private static Optional<Path> findCurrentPlan(Project project, PlanResolver plans) {
    try {
      return project
          .findRepository()
          .flatMap(git -> git.resolveCommit("HEAD"))
          .map(head -> TargetFeature.find(project, plans, null).file().path());
    } catch (InputException ambiguous) {
      return Optional.empty();
    }
  }

  public Optional<String> branch() {
    return project.findRepository().map(Repository::headRef).map(Repository::shortName);
  }

  public String next() {
    return flows.stream()
        .filter(flow -> flow.isWaiting() || new FileTransaction(project).isUnfinished())
        .map(flow -> "tenon resume " + flow.id())
        .findFirst()
        .or(
            () ->
                stale.stream()
                    .map(StaleDocument::command)
                    .findFirst()
                    .filter(
                        command ->
                            features.stream()
                                .noneMatch(each -> each.stage() == FeatureProgress.Stage.RUNNING)))
        .or(() -> features.stream().flatMap(each -> each.next().stream()).findFirst())
        .or(() -> flows.stream().map(flow -> "tenon resume " + flow.id()).findFirst())
        .orElseGet(this::firstCommand);
  }

  /** Whether nothing has been begun here, so that the short path is worth pointing to. */
  public boolean isEmptyProject() {
    return features.isEmpty()
        && flows.isEmpty()
        && ideas.isEmpty()
        && new FeatureDocumentFinder(project).isNewProduct();
  }

  private String firstCommand() {
    if (features.isEmpty() && SmallProductQuestionLimit.of(project).isPresent()) {
      return "tenon design";
    }
    if (!ideas.isEmpty() && features.isEmpty()) {
      return "tenon idea list";
    }
    if (Files.exists(project.file("config.yaml")) || !features.isEmpty()) {
      return Pipeline.ORDER.commandAfter("init") + " \"what to build\"";
    }
    return branch().isPresent() ? "tenon init" : "tenon demo";
  }

  @Override
  public Json json() {
    return new Json()
        .put("root", project.root())
        .put("branch", branch().orElse(null))
        .put(
            "flows",
            Json.lazyList(
                flows, flow -> new Json().put("flow", flow.id()).put("waitsFor", flow.openKeys())))
        .put("work", Json.lazyList(features, FeatureProgress::json))
        .put("ideas", ideas)
        .put("stale", stale.isEmpty() ? null : Json.lazyList(stale, StaleDocument::json))
        .put("staleSpecs", staleSpecs.map(StaleCodeSpecs::json).orElse(null))
        .put("next", next());
  }
}

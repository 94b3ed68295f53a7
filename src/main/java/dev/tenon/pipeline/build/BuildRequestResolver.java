package dev.tenon.pipeline.build;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.planning.backlog.BacklogEntry;
import dev.tenon.planning.backlog.BacklogEntryFinder;
import dev.tenon.planning.plan.PlanOptions;
import dev.tenon.planning.plan.PlanRequest;
import dev.tenon.project.FeatureFolderNamer;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.PipelineStepOrder;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns the user's command-line text into a {@link PlanRequest}. The text may describe the work,
 * name an entry of a backlog or workstream list, or name a feature that already has documents.
 */
public record BuildRequestResolver(
    Project project,
    PipelineStepOrder steps,
    List<SourceDocument> sources,
    @Nullable String name,
    PlanOptions options,
    boolean dryRun) {
  /** Resolves the text. If {@code building} is set, a list entry must be ready to start. */
  public PlanRequest resolve(String words, boolean building) {
    Optional<BacklogEntry> entry =
        name != null
            ? Optional.empty()
            : sources.isEmpty()
                ? new BacklogEntryFinder(project).findByName(words)
                // With a document, text that names no entry selects a part of the document.
                : new BacklogEntryFinder(project)
                    .findInDocuments(words, sources)
                    .or(() -> new BacklogEntryFinder(project).findByExactName(words));
    if (entry.isPresent()) {
      return (building && !dryRun ? entry.get().requireReady() : entry.get())
          .toPlanRequest(sources, options, dryRun);
    }
    var featureDocuments = new FeatureDocumentFinder(project);
    Optional<String> named =
        name != null
            ? Optional.empty()
            : words.isBlank() && sources.isEmpty()
                ? featureDocuments.findFeatureReadyFor(
                    building ? "build" : "plan", "plan.md", "workstreams.md")
                : featureDocuments.findFeatureNamed(words);
    Optional<String> feature = named.or(() -> Optional.ofNullable(name)).or(this::featureOfSources);
    Optional<String> folder =
        named.or(() -> feature.map(given -> FeatureFolderNamer.ofFeature(project, given, 40)));
    folder.ifPresent(featureDocuments::requireApproved);
    return new PlanRequest(
        named.isPresent() ? "" : words,
        SourceDocumentFormatter.withProjectFiles(
            sources, project, folder.map(featureDocuments::documentPaths).orElse(List.of())),
        feature.orElse(null),
        null,
        options,
        dryRun);
  }

  /**
   * Finds the existing plan that a build carries on. With no text, that is the plan of the current
   * branch, or else the only unfinished plan, unless a feature is waiting to be planned. A feature
   * that has a backlog entry or documents is left to {@link #resolve}, if the text names it.
   */
  public Optional<PlanFile> findPlanToContinue(String words) {
    var plans = new PlanResolver(project);
    var documents = new FeatureDocumentFinder(project);
    if (words.isBlank()) {
      return plans
          .ofCurrentBranch()
          .or(
              () ->
                  plans.features().stream().allMatch(plan -> plan.read().isFinished())
                          || documents
                              .findFeatureReadyFor("build", "plan.md", "workstreams.md")
                              .isPresent()
                      ? Optional.empty()
                      : Optional.of(plans.find(null)).filter(PlanFile::isFeaturePlan));
    }
    return plans.features().stream()
        .filter(plan -> plan.feature().equals(words))
        .findFirst()
        .filter(
            plan ->
                documents.findFeatureNamed(words).isEmpty()
                    && new BacklogEntryFinder(project).findByExactName(words).isEmpty());
  }

  /**
   * Returns the request that stands for an existing plan, whose list entry must be ready to start.
   */
  public PlanRequest requestFor(PlanFile plan) {
    new BacklogEntryFinder(project)
        .findByFeature(plan.feature())
        .ifPresent(BacklogEntry::requireReady);
    return new PlanRequest(
        plan.feature(),
        List.of(),
        plan.feature(),
        plan.read().header().planning().of(),
        options,
        dryRun);
  }

  /**
   * Returns the feature whose folder contains a source document, so that the plan is saved next to
   * the spec that it is made from.
   */
  private Optional<String> featureOfSources() {
    List<String> inputs =
        steps.inputsOf("plan").stream().flatMap(kind -> kind.fileName().stream()).toList();
    return SourceDocumentFormatter.paths(sources).stream()
        .filter(
            path ->
                path.matches("\\.tenon/features/" + SafeNames.READABLE + "/[^/]+")
                    && inputs.contains(FileOperations.fileName(path)))
        .map(path -> path.split("/", -1)[2])
        .findFirst();
  }
}

package dev.tenon.workflow.sources;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the documents whose sources have changed. A document with no record is never stale. */
public record StaleDocumentFinder(Project project, PipelineStepOrder steps) {
  public static StaleDocumentFinder of(WorkflowContext context) {
    return new StaleDocumentFinder(context.project(), context.steps());
  }

  /** Returns the stale documents in the order in which to renew them: each after its sources. */
  public List<StaleDocument> all() {
    var rest =
        new ArrayList<>(
            derivedFiles()
                .flatMap(file -> find(file).stream())
                .sorted(Comparator.comparing(StaleDocument::kind))
                .toList());
    var sorted = new ArrayList<StaleDocument>();
    while (!rest.isEmpty()) {
      Set<String> stale =
          rest.stream().map(each -> each.document().projectPath()).collect(Collectors.toSet());
      StaleDocument next =
          rest.stream()
              .filter(
                  each ->
                      SourceDigests.recordedIn(each.document()).byPath().keySet().stream()
                          .map(SourceVersionStore::fileOf)
                          .noneMatch(stale::contains))
              .findFirst()
              .orElse(rest.get(0));
      rest.remove(next);
      sorted.add(next);
    }
    return sorted;
  }

  /** Returns the existing files that may hold a record of their sources. */
  public Stream<Path> derivedFiles() {
    return Stream.concat(
            Stream.of("concept.md", "backlog.md").map(project::file),
            FileOperations.list(project.file("features")).stream()
                .flatMap(
                    folder ->
                        Stream.of("idea.md", "contract.md", "spec.md", "design.md", "plan.md")
                            .map(folder::resolve)))
        .filter(Files::isRegularFile);
  }

  /** Returns the document at this path, if it is stale. */
  public Optional<StaleDocument> find(Path file) {
    try {
      return PipelineDocumentKind.of(file)
          .flatMap(
              kind ->
                  MarkdownDocument.read(project, file).flatMap(document -> find(document, kind)));
    } catch (InputException unreadable) {
      // `tenon check` reports the broken file, and other commands can do without it.
      return Optional.empty();
    }
  }

  private Optional<StaleDocument> find(MarkdownDocument document, PipelineDocumentKind kind) {
    Map<String, String> recorded = SourceDigests.recordedIn(document).byPath();
    if (recorded.isEmpty()) {
      return Optional.empty();
    }
    var versions = new SourceVersionStore(project);
    var changed = new ArrayList<StaleDocument.ChangedSource>();
    for (String source : new DocumentSourceFinder(project, steps).sourcesOf(document)) {
      String digest = recorded.get(source);
      // A missing source has not changed. Other clones often lack a spec that is not committed.
      versions
          .current(source)
          .filter(now -> digest == null || !SourceVersionStore.hasDigest(now, digest))
          .ifPresent(
              now ->
                  changed.add(
                      new StaleDocument.ChangedSource(
                          source,
                          digest == null || SourceVersionStore.hasDigest("", digest)
                              ? ""
                              : versions.find(source, digest).orElse(null),
                          now)));
    }
    if (kind == PipelineDocumentKind.PLAN && !changed.isEmpty()) {
      var feature = new TargetFeature(new PlanResolver(project).at(document.path()));
      if (feature.file().read().isFinished()) {
        changed.removeIf(source -> !changesRequirements(source, feature));
      }
    }
    return changed.isEmpty()
        ? Optional.empty()
        : Optional.of(new StaleDocument(document, kind, changed, command(document, kind)));
  }

  /** A finished plan has only to keep up with its requirements, and not with its background. */
  private boolean changesRequirements(StaleDocument.ChangedSource source, TargetFeature feature) {
    if (ParentBacklogEntryRef.of(source.path()).isPresent()) {
      return !source.isNewDecision();
    }
    if (project.root().resolve(source.path()).equals(feature.document("spec.md"))) {
      return source.before() == null || source.before().isEmpty() || !source.changedIds().isEmpty();
    }
    List<String> ids = source.changedIds();
    return FeatureRequirements.of(feature).all().stream()
        .anyMatch(stated -> stated.file().equals(source.path()) && ids.contains(stated.id()));
  }

  private String command(MarkdownDocument document, PipelineDocumentKind kind) {
    String step = "tenon " + steps.writerOf(kind);
    String feature = SafeNames.shellQuote(document.folderName());
    return switch (kind) {
      case CONCEPT, IDEA ->
          step
              + " graduate "
              + SafeNames.shellQuote(document.frontMatter().string("idea").orElse("NAME"));
      case BACKLOG -> step;
      case PLAN -> step + " --update " + feature;
      default -> step + " " + feature;
    };
  }

  /** Records that the stale documents at or below a path still hold, and returns them. */
  public List<StaleDocument> accept(Path path) {
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          List<StaleDocument> accepted =
              all().stream().filter(stale -> stale.document().path().startsWith(path)).toList();
          accepted.forEach(
              stale ->
                  new DocumentSourceFinder(project, steps)
                      .renewed(stale.document())
                      .recordIn(stale.document())
                      .save());
          return accepted;
        });
  }
}

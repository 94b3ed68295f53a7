package dev.tenon.workflow.sources;

import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a document's sources from the pipeline's step declarations, and computes their digests. */
public record DocumentSourceFinder(Project project, PipelineStepOrder steps) {
  public static DocumentSourceFinder of(WorkflowContext context) {
    return new DocumentSourceFinder(context.project(), context.steps());
  }

  /**
   * Like {@link #digests}, but takes them only once in a flow. Call it when the step reads its
   * sources, so that an edit that is made while the flow waits counts as a later change.
   */
  public static SourceDigests digestsOnce(
      WorkflowContext context,
      String key,
      PipelineDocumentKind kind,
      @Nullable String feature,
      List<String> given) {
    return context
        .flow()
        .once(key, SourceDigests.class, () -> of(context).digests(kind, feature, given));
  }

  /**
   * Returns the current digests of the sources of a new document. These are the feature's documents
   * and backlog entry, and the files at the {@code given} paths. In {@code .tenon}, only the kinds
   * that the document's step reads count, so that two documents are never sources of each other.
   */
  public SourceDigests digests(
      PipelineDocumentKind kind, @Nullable String feature, List<String> given) {
    var versions = new SourceVersionStore(project);
    var digests = new LinkedHashMap<String, String>();
    Stream<String> own =
        feature == null
            ? Stream.empty()
            : Stream.concat(
                Stream.of(".tenon/backlog.md#" + feature),
                featureDocuments(kind, feature).stream());
    Stream.concat(own, given.stream())
        .distinct()
        .filter(source -> isSource(source, kind))
        .forEach(
            source ->
                versions
                    .current(source)
                    .ifPresent(content -> digests.put(source, versions.keep(content))));
    return new SourceDigests(digests);
  }

  /**
   * Returns a document's record with the current digests of its sources. A source that this
   * checkout lacks keeps its digest.
   */
  public SourceDigests renewed(MarkdownDocument document) {
    SourceDigests recorded = SourceDigests.recordedIn(document);
    PipelineDocumentKind kind = PipelineDocumentKind.of(document.path()).orElseThrow();
    return recorded.with(digests(kind, null, List.copyOf(sourcesOf(document))).byPath());
  }

  /** Returns a document's recorded sources, and those that its feature has gained since. */
  public Set<String> sourcesOf(MarkdownDocument document) {
    var sources = new LinkedHashSet<>(SourceDigests.recordedIn(document).byPath().keySet());
    if (document.path().startsWith(project.file("features"))) {
      sources.addAll(
          featureDocuments(
              PipelineDocumentKind.of(document.path()).orElseThrow(), document.folderName()));
    }
    return sources;
  }

  private List<String> featureDocuments(PipelineDocumentKind kind, String feature) {
    return new FeatureDocumentFinder(project)
        .documentPaths(feature).stream().filter(path -> isSource(path, kind)).toList();
  }

  private boolean isSource(String source, PipelineDocumentKind derived) {
    return !source.startsWith(".tenon/")
        || SourceVersionStore.isDecision(source)
        || kindOf(source).filter(steps.sourcesOf(derived)::contains).isPresent();
  }

  private static Optional<PipelineDocumentKind> kindOf(String source) {
    if (ParentBacklogEntryRef.of(source).isPresent()) {
      return Optional.of(PipelineDocumentKind.BACKLOG);
    }
    return source.matches("\\.tenon/features/[^/]+/components/[^/]+")
        ? Optional.of(PipelineDocumentKind.DESIGN)
        : source.startsWith(".tenon/specs/")
            ? Optional.empty()
            : FileOperations.tryResolve(Path.of(""), source).flatMap(PipelineDocumentKind::of);
  }
}

package dev.tenon.planning.backlog;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentCopy;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds the documents that a backlog is made from. */
final class BacklogSourceDocumentFinder {
  private BacklogSourceDocumentFinder() {}

  /**
   * Returns the given sources, or else the documents that the backlog was last made from, or else
   * the project's concept. The designs that belong to them are added.
   */
  static List<SourceDocument> find(List<SourceDocument> given, Project project, Plan before) {
    var designs = new DesignFeatureExtractor(project);
    return Stream.<Supplier<List<SourceDocument>>>of(
            () -> given,
            () ->
                SourceDocumentFormatter.withProjectFiles(
                    List.of(), project, before.header().context()),
            () ->
                SourceDocumentFormatter.withProjectFiles(
                    List.of(), project, List.of(new SourceDocumentCopy(project, "backlog").path())),
            () ->
                SourceDocumentFormatter.withProjectFiles(
                    List.of(),
                    project,
                    List.of(
                        FileOperations.relative(
                            project.root(), new FeatureDocumentFinder(project).concept()))))
        .map(Supplier::get)
        .filter(sources -> !sources.isEmpty())
        .findFirst()
        .or(() -> Optional.of(List.of()))
        .map(designs::withDesigns)
        .filter(sources -> !sources.isEmpty())
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NO_CONCEPT,
                    "this project has no concept to make a backlog from",
                    "write .tenon/concept.md, or pass --from FILE"
                        + (before.tasks().isEmpty()
                            ? ""
                            : "; `tenon status backlog` shows the current backlog")));
  }
}

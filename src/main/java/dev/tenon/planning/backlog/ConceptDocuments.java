package dev.tenon.planning.backlog;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentCopy;
import dev.tenon.document.SourceDocuments;
import dev.tenon.feature.documents.FeatureDocuments;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The documents that a backlog is made from. */
final class ConceptDocuments {
  private ConceptDocuments() {}

  /** The given sources, else those that the backlog was made from, else the project's own. */
  static List<SourceDocument> find(List<SourceDocument> given, Project project, Plan before) {
    var designs = new DesignFeatureSource(project);
    return Stream.<Supplier<List<SourceDocument>>>of(
            () -> given,
            () -> SourceDocuments.with(List.of(), project, before.header().context()),
            () ->
                SourceDocuments.with(
                    List.of(), project, List.of(new SourceDocumentCopy(project, "backlog").path())),
            () ->
                SourceDocuments.with(
                    List.of(),
                    project,
                    List.of(
                        FileOperations.relative(
                            project.root(), new FeatureDocuments(project).concept()))))
        .map(Supplier::get)
        .filter(sources -> !sources.isEmpty())
        .findFirst()
        .or(() -> Optional.of(List.of()))
        .map(designs::addedTo)
        .filter(sources -> !sources.isEmpty())
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NO_CONCEPT,
                    "this project has no concept to make a backlog from",
                    "write .tenon/concept.md, or pass --from FILE"
                        + (before.tasks().isEmpty()
                            ? ""
                            : "; `tenon status backlog` shows the backlog as it is")));
  }
}

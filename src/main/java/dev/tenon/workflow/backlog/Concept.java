package dev.tenon.workflow.backlog;

import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.plan.Plan;
import dev.tenon.project.Project;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import dev.tenon.workflow.source.SourceCopy;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The documents that a backlog is made from. */
final class Concept {
  private Concept() {}

  /** The given sources, else those that the backlog was made from, else the project's own. */
  static List<Source> find(List<Source> given, Project project, Plan before) {
    var designs = new Designs(project);
    return Stream.<Supplier<List<Source>>>of(
            () -> given,
            () -> Documents.with(List.of(), project, before.header().context()),
            () ->
                Documents.with(
                    List.of(), project, List.of(new SourceCopy(project, "backlog").path())),
            () ->
                Documents.with(
                    List.of(),
                    project,
                    List.of(Disk.relative(project.root(), new Trail(project).concept()))))
        .map(Supplier::get)
        .filter(sources -> !sources.isEmpty())
        .findFirst()
        .or(() -> Optional.of(List.of()))
        .map(designs::addedTo)
        .filter(sources -> !sources.isEmpty())
        .orElseThrow(
            () ->
                new InputException(
                    "no-concept",
                    "this project has no concept to make a backlog from",
                    "write .tenon/concept.md, or pass --from FILE"
                        + (before.tasks().isEmpty()
                            ? ""
                            : "; `tenon status backlog` shows the backlog as it is")));
  }
}

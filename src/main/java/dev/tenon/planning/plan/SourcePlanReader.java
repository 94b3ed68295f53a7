package dev.tenon.planning.plan;

import dev.tenon.document.SourceDocument;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.PlanFormats;
import dev.tenon.format.nativeplan.ParentBacklogEntryRef;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.exchange.NativePlanConverter;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.Optional;

/**
 * Reads a source of {@code plan --from} that is another tool's plan already. Its outline would give
 * the wrong tasks, such as its success criteria.
 */
final class SourcePlanReader {
  private SourcePlanReader() {}

  /** Returns the open tasks of the request's only source, if that is such a plan. */
  static Optional<Plan> openTasks(PlanRequest request, Project project) {
    SourceDocument source = request.sources().get(0);
    if (request.sources().size() > 1 || !source.name().matches(".*\\.(?:md|jsonl?|ya?ml)")) {
      return Optional.empty();
    }
    return (source.path() == null
            ? FileOperations.tryResolve(project.directory(), source.name())
            : Optional.of(project.root().resolve(source.path())))
        .map(path -> new PlanResolver(project).at(path.normalize()))
        .filter(
            file ->
                file.isPlan()
                    && !file.isNative()
                    && PlanFormats.detect(file.files())
                        .formatConfidence()
                        .isAtLeast(PlanFormatConfidence.CONTENT))
        .map(SourcePlanReader::openTasks);
  }

  /**
   * Returns a plan whose one task is the requested workstream, if that is in another tool's spec.
   */
  static Optional<Plan> workstream(PlanRequest request, Project project) {
    return ParentBacklogEntryRef.of(request.of())
        .filter(ParentBacklogEntryRef::isInWorkstreamSpec)
        .map(
            entry -> {
              PlanFile file = new PlanResolver(project).at(project.root().resolve(entry.path()));
              Plan spec = NativePlanConverter.convert(file, file.read(), file.shortName()).plan();
              Task stream = file.task(spec, entry.id());
              List<Task.Value> fields =
                  stream
                      .with(TaskField.NEEDS, List.of())
                      .with(TaskField.STATUS, List.of())
                      .values();
              return new Plan(
                  new Plan.Header(
                      null,
                      stream.title(),
                      spec.header().goal(),
                      spec.header().tests(),
                      null,
                      List.of(),
                      Plan.Planning.NONE),
                  List.of(
                      new Task(
                          "T1", stream.title(), TaskStatus.TODO, fields, stream.description(), 0)),
                  List.of());
            });
  }

  private static Plan openTasks(PlanFile file) {
    Plan plan = NativePlanConverter.convert(file, file.read(), file.shortName()).plan();
    if (plan.isFinished()) {
      throw new InputException(
          ErrorCode.NO_TASKS,
          file.name() + " is a " + file.format().name() + " plan with no open task",
          "see it with `tenon status " + file.argument() + "`");
    }
    return new Plan(
        plan.header(),
        plan.tasks().stream()
            .filter(task -> !task.status().isClosed())
            .map(
                task ->
                    task.with(
                        TaskField.NEEDS,
                        task.needs().stream()
                            .filter(
                                id ->
                                    plan.task(id)
                                        .filter(need -> need.status().isClosed())
                                        .isEmpty())
                            .toList()))
            .toList(),
        List.of());
  }
}

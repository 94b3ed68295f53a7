package dev.tenon.pipeline.build;

import dev.tenon.flow.FlowStore;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Remembers a build that has ended before its review, because a task has failed or needs a person.
 * The board resumes that build when the user answers or retries.
 */
public record UnfinishedBuildRecord(PlanFile file) {
  /** Returns the build's flow, as long as one of the tasks that it left is still open. */
  public Optional<ReadOnlyFlowJournal> find() {
    Plan plan = file.read();
    return Json.load(path(plan))
        .filter(saved -> saved.strings("tasks").stream().anyMatch(openTasks(plan)::contains))
        .flatMap(saved -> new FlowStore(file.project()).find(saved.string("flow")))
        .filter(flow -> flow.belongsTo(file.project()));
  }

  void save(String flow) {
    Plan plan = file.read();
    FileOperations.write(
        path(plan),
        Json.withFormatVersion().put("flow", flow).put("tasks", openTasks(plan)).toString());
  }

  void delete() {
    FileOperations.delete(path(file.read()));
  }

  private Path path(Plan plan) {
    return file.recordsFolder(plan).resolve("unfinished-build.json");
  }

  private static List<String> openTasks(Plan plan) {
    return plan.tasks().stream().filter(task -> !task.status().isClosed()).map(Task::id).toList();
  }
}

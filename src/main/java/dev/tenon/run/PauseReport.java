package dev.tenon.run;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.engine.PauseRequest;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Asks active runs to start no new tasks, and reports how many runs were asked. */
public record PauseReport(int runs) implements Report {
  /** Pauses the named plan's run, or else every run of the repository. */
  public static PauseReport request(Project project, @Nullable PlanFile plan) {
    List<Path> candidates =
        plan == null ? AttemptStore.planFolders(project) : List.of(plan.recordsFolder(plan.read()));
    return new PauseReport(
        candidates.stream().filter(records -> new PauseRequest(records).request()).toList().size());
  }

  @Override
  public Json json() {
    return new Json().put("paused", runs > 0).put("runs", runs);
  }
}

package dev.tenon.workflow.run;

import dev.tenon.os.Json;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.Pause;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Asks the runs that are under way to start nothing new. */
public record PauseReport(int runs) implements Report {
  /** Pauses the named plan's run, or else every run of the repository. */
  public static PauseReport request(Project project, @Nullable PlanFile plan) {
    List<Path> candidates =
        plan == null ? Attempts.plans(project) : List.of(plan.records(plan.read()));
    return new PauseReport(
        candidates.stream().filter(records -> new Pause(records).request()).toList().size());
  }

  @Override
  public Json json() {
    return new Json().put("paused", runs > 0).put("runs", runs);
  }

  @Override
  public void describe(Page page) {
    page.line(
        runs == 0
            ? "No run is under way, so there is nothing to pause."
            : "Pausing: the tasks that are running will finish, and no other will start.");
  }
}

package dev.tenon.workflow.run;

import dev.tenon.os.Json;
import dev.tenon.project.Plans;
import dev.tenon.project.Project;
import dev.tenon.run.Attempts;
import dev.tenon.run.Pause;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks the runs that are under way to start nothing new. */
public record PauseReport(int runs) implements Report {
  /** Pauses the named plan's run, or else every run of the repository. */
  public static PauseReport request(Project project, @Nullable String name) {
    List<Path> candidates =
        name == null
            ? Attempts.plans(project)
            : Stream.of(new Plans(project).find(name))
                .map(file -> file.records(file.read()))
                .toList();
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

package dev.tenon.verification.trace;

import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Traces a file's lines back to the tasks and requirements that they were written for.
 *
 * @param planned the tasks that list the file but wrote none of these lines
 * @param warnings the errors from plans and specs that could not be read
 */
public record FileTrace(
    String file, List<LineOrigin> sources, List<TracedTask> planned, List<String> warnings) {
  /** A task. Its title is empty if the task is no longer in any plan. */
  public record TracedTask(
      String plan, String id, String title, @Nullable TaskStatus status, List<Json> requirements) {}

  /**
   * Some lines, and the tasks of the commit that wrote them. A squashed commit may have several
   * possible tasks.
   */
  public record LineOrigin(GitBlameEntry blame, List<TracedTask> tasks) {}

  /** Traces a range of lines. {@code to} is 0 for a file that is empty or does not exist. */
  static FileTrace of(Project project, List<PlanFile> plans, Path file, int from, int to) {
    Repository repository = project.repository();
    String path =
        project
            .gitPath(file)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.OUTSIDE_PROJECT,
                        file + " is outside this repository",
                        "name a file in this repository, or choose another repository with -C"));
    List<TaskLandingHistory.Event> events = TaskLandingHistory.events(repository);
    var warnings = new ArrayList<String>();
    List<RequirementLinks> all =
        plans.stream().flatMap(plan -> read(plan, events, warnings).stream()).toList();
    List<GitBlameEntry> blames =
        to == 0
            ? List.of()
            : repository.resolveCommit("HEAD").isPresent()
                    && (repository.gitObjects().entry("HEAD", path).exists()
                        || repository.gitObjects().stagedEntry(path).exists())
                ? GitBlameEntry.of(repository, path, from, to)
                : List.of(
                    new GitBlameEntry(
                        "", "", path, IntStream.rangeClosed(from, to).boxed().toList()));
    List<LineOrigin> sources =
        blames.stream()
            .map(blame -> new LineOrigin(blame, tasks(blame, path, events, all)))
            .toList();
    List<TracedTask> planned =
        all.stream()
            .flatMap(
                links ->
                    links.plan().tasks().stream()
                        .filter(task -> links.taskCommits().listsFile(task, path))
                        .map(task -> work(links, task)))
            .filter(
                work ->
                    sources.stream()
                        .flatMap(source -> source.tasks.stream())
                        .noneMatch(
                            other -> other.plan.equals(work.plan) && other.id.equals(work.id)))
            .toList();
    return new FileTrace(project.displayPath(file), sources, planned, warnings);
  }

  /** Reads a plan's links. A broken plan or spec only adds a warning, since it may be unrelated. */
  private static Optional<RequirementLinks> read(
      PlanFile file, List<TaskLandingHistory.Event> events, List<String> warnings) {
    Plan plan = null;
    try {
      plan = file.read();
      return Optional.of(RequirementLinks.of(new TargetFeature(file), events));
    } catch (InputException unreadable) {
      warnings.add(unreadable.getMessage());
      var none =
          new StatedRequirements(
              new FeatureRequirements(FeatureRequirements.Origin.NONE, "", List.of()),
              List.of(),
              List.of());
      return Optional.ofNullable(plan)
          .map(
              read ->
                  new RequirementLinks(
                      new TargetFeature(file),
                      read,
                      none,
                      new TaskCommitFinder(file, read, events)));
    }
  }

  private static List<TracedTask> tasks(
      GitBlameEntry blame,
      String path,
      List<TaskLandingHistory.Event> events,
      List<RequirementLinks> all) {
    var listingThisFile = new ArrayList<TracedTask>();
    var listingNoFiles = new ArrayList<TracedTask>();
    var others = new ArrayList<TracedTask>();
    for (TaskLandingHistory.Event event : events) {
      if (!event.lands()
          || !(event.commit().equals(blame.commit())
              || event.restoredBy().contains(blame.commit()))) {
        continue;
      }
      boolean known = false;
      for (RequirementLinks links : all) {
        for (Task task : links.plan().tasks()) {
          if (links.taskCommits().landingsOf(task).stream()
              .anyMatch(landing -> landing.event().equals(event))) {
            boolean plans =
                links.taskCommits().listsFile(task, path)
                    || links.taskCommits().listsFile(task, blame.path());
            (plans ? listingThisFile : task.files().isEmpty() ? listingNoFiles : others)
                .add(0, work(links, task));
            known = true;
          }
        }
      }
      if (!known) {
        listingNoFiles.add(0, new TracedTask(event.plan(), event.task(), "", null, List.of()));
      }
    }
    // In a squashed commit, prefer the tasks that list this file, then those that list no files.
    return Stream.of(listingThisFile, listingNoFiles, others)
        .filter(works -> !works.isEmpty())
        .limit(1)
        .flatMap(List::stream)
        .collect(
            Collectors.toMap(
                work -> work.plan + "#" + work.id,
                work -> work,
                (first, again) -> first,
                LinkedHashMap::new))
        .values()
        .stream()
        .toList();
  }

  private static TracedTask work(RequirementLinks links, Task task) {
    return new TracedTask(
        links.scope().file().name(),
        task.id(),
        task.title(),
        task.status(),
        links.coveredBy(task).stream().map(links::json).toList());
  }
}

package dev.tenon.verification.trace;

import static java.util.Objects.requireNonNull;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The requirements of one plan whose wording has changed since their tasks were done. */
public record StaleRequirements(
    RequirementLinks links,
    List<Stale> stale,
    List<UnknownBaseline> unknownBaselines,
    int unchanged) {

  /**
   * A requirement that has changed since its tasks landed.
   *
   * @param before the old wording, or null if the requirement was added
   * @param now the new wording, or null if the requirement was removed
   * @param tasks the ids of its finished tasks
   * @param open the ids of its tasks that are still to be done
   */
  public record Stale(
      @Nullable Stated before,
      @Nullable Stated now,
      List<String> tasks,
      List<String> open,
      String commit,
      RequirementBaselineFinder.Evidence evidence) {
    public Stated requirement() {
      return requireNonNull(now != null ? now : before);
    }

    public String change() {
      return before == null ? "added" : now == null ? "removed" : "changed";
    }
  }

  /** A requirement whose earlier wording cannot be determined. */
  public record UnknownBaseline(Stated requirement, String reason) {}

  private record LastLanding(Task task, TaskCommitFinder.Landing landing) {
    String commit() {
      return landing.event().commit();
    }
  }

  static StaleRequirements of(RequirementLinks links) {
    links.taskCommits().requireFullHistory(links.plan());
    var baselines = new RequirementBaselineFinder(links);
    var stale = new ArrayList<Stale>();
    var untold = new ArrayList<UnknownBaseline>();
    int unchanged = 0;
    List<Rewording> rewordings = rewordings(links);
    for (Stated now : links.statedRequirements().active()) {
      List<Task> tasks = tasksOf(links, now, links.statedRequirements());
      LastLanding last = last(links, tasks).orElse(null);
      if (last == null) {
        if (tasks.stream().anyMatch(TaskCommitFinder::shouldHaveCommit)) {
          untold.add(new UnknownBaseline(now, "no commit names the tasks"));
        }
        continue;
      }
      RequirementBaselineFinder.Baseline then = baselines.of(now, last.task, last.commit());
      if (isAccepted(now, now, rewordings, baselines)) {
        unchanged++;
      } else if (then.evidence() != RequirementBaselineFinder.Evidence.NONE
          && !RequirementWordingComparer.isSame(then.stated(), now)) {
        stale.add(stale(then.stated(), now, tasks, last, then.evidence()));
      } else if (then.evidence() == RequirementBaselineFinder.Evidence.NONE
          || then.evidence() == RequirementBaselineFinder.Evidence.LATER_COMMIT) {
        untold.add(
            new UnknownBaseline(
                now,
                links.displayPath(now.file())
                    + " was not committed when the tasks landed"
                    + (then.evidence() == RequirementBaselineFinder.Evidence.NONE
                        ? ""
                        : "; nothing has changed since its first commit")));
      } else {
        unchanged++;
      }
    }
    removed(links, baselines).stream()
        .filter(gone -> !isAccepted(gone.requirement(), null, rewordings, baselines))
        .forEach(stale::add);
    var followUps = new FollowUpFinder(links.scope());
    Map<Boolean, List<Stale>> rebuilt =
        stale.stream()
            .collect(
                Collectors.partitioningBy(
                    each ->
                        followUps.of(each.requirement().id()).stream()
                            .anyMatch(followUp -> followUp.built() && followUp.states(each.now))));
    return new StaleRequirements(
        links,
        rebuilt.getOrDefault(false, List.of()),
        untold,
        unchanged + rebuilt.getOrDefault(true, List.of()).size());
  }

  /** Finds the requirements that existed when their last task landed, but no longer exist. */
  private static List<Stale> removed(RequirementLinks links, RequirementBaselineFinder baselines) {
    var gone = new ArrayList<Stale>();
    List<Stated> current = links.statedRequirements().active();
    Set<String> ids = current.stream().map(Stated::id).collect(Collectors.toSet());
    for (String commit :
        links.plan().tasksWithStatus(TaskStatus.DONE).stream()
            .flatMap(task -> links.taskCommits().currentLanding(task).stream())
            .map(landing -> landing.event().commit())
            .distinct()
            .toList()) {
      StatedRequirements then = baselines.requirementsAt(commit);
      for (Stated before : then.active()) {
        // A backlog entry that was replaced by a spec does not count as removed.
        if (!ids.contains(before.id())
            && RequirementBaselineFinder.find(before, current).isEmpty()
            && (then.counted().origin() != FeatureRequirements.Origin.BACKLOG
                || current.isEmpty())) {
          List<Task> tasks = tasksOf(links, before, then);
          last(links, tasks)
              .filter(last -> last.commit().equals(commit))
              .ifPresent(
                  last ->
                      gone.add(
                          stale(
                              before,
                              null,
                              tasks,
                              last,
                              RequirementBaselineFinder.Evidence.COMMIT)));
        }
      }
    }
    return gone;
  }

  /**
   * Returns the tasks that cite a requirement. A restated or unlinked requirement that no task
   * cites belongs to all tasks of the plan.
   */
  private static List<Task> tasksOf(
      RequirementLinks links, Stated stated, StatedRequirements among) {
    List<Task> citing = links.tasksCiting(stated);
    return citing.isEmpty() && (among.restated().contains(stated) || links.isUnlinked())
        ? links.plan().tasks()
        : citing;
  }

  private static Optional<LastLanding> last(RequirementLinks links, List<Task> tasks) {
    return tasks.stream()
        .filter(task -> task.status() == TaskStatus.DONE)
        .flatMap(
            task ->
                links
                    .taskCommits()
                    .currentLanding(task)
                    .map(landing -> new LastLanding(task, landing))
                    .stream())
        .min(Comparator.comparingInt(last -> last.landing.age()));
  }

  private static Stale stale(
      @Nullable Stated before,
      @Nullable Stated now,
      List<Task> tasks,
      LastLanding last,
      RequirementBaselineFinder.Evidence evidence) {
    return new Stale(
        before,
        now,
        tasks.stream().filter(task -> task.status() == TaskStatus.DONE).map(Task::id).toList(),
        tasks.stream().filter(task -> !task.status().isClosed()).map(Task::id).toList(),
        last.commit(),
        evidence);
  }

  /**
   * Whether a commit with the requirement's current wording has a trailer which says that the new
   * wording needs no work.
   */
  private static boolean isAccepted(
      Stated requirement,
      @Nullable Stated now,
      List<Rewording> rewordings,
      RequirementBaselineFinder baselines) {
    return rewordings.stream()
        .filter(rewording -> requirement.isNamedBy(rewording.id))
        .anyMatch(
            rewording ->
                RequirementWordingComparer.isSame(
                    RequirementBaselineFinder.find(
                            requirement, baselines.requirementsAt(rewording.commit).active())
                        .orElse(null),
                    now));
  }

  private record Rewording(String commit, String id) {}

  private static List<Rewording> rewordings(RequirementLinks links) {
    return links
        .scope()
        .project()
        .repository()
        .git()
        .tryRun(
            "log",
            "-z",
            "--no-show-signature",
            "--format=%H%n%B",
            CommitTrailer.REWORDED.grepOption(),
            "HEAD",
            "--")
        .fields()
        .stream()
        .flatMap(
            entry ->
                CommitTrailer.findAll(entry).stream()
                    .filter(found -> found.kind() == CommitTrailer.REWORDED)
                    .filter(found -> links.taskCommits().names().contains(found.plan()))
                    .map(
                        found ->
                            new Rewording(entry.substring(0, entry.indexOf('\n')), found.id())))
        .toList();
  }
}

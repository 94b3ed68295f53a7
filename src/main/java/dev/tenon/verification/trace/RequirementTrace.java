package dev.tenon.verification.trace;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.attempt.WeakCheckFinder;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.specs.ImplementingFeatureFinder;
import dev.tenon.feature.specs.ImplementingFeatureFinder.Implementation;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.verification.verify.InactiveCheckFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Traces each requirement of a plan to the tasks and scenarios that implement and test it.
 *
 * @param unlinked the tasks that cover no requirement
 */
public record RequirementTrace(
    RequirementLinks links,
    List<TracedRequirement> tracedRequirements,
    List<Task> unlinked,
    List<WeakCheckFinder.WeakCheck> weak,
    InactiveCheckFinder inactive,
    List<TraceGap> gaps) {
  /**
   * One requirement, with the tasks that implement it and the scenarios that test it.
   *
   * @param features the other features that implement it
   * @param changedAfter the tasks that landed before its wording changed
   */
  public record TracedRequirement(
      Stated requirement,
      List<Task> tasks,
      List<Scenario> scenarios,
      List<Implementation> features,
      List<String> changedAfter) {}

  public static RequirementTrace of(TargetFeature scope) {
    List<TaskLandingHistory.Event> events = TaskLandingHistory.events(scope.project().repository());
    return of(RequirementLinks.of(scope, events), events);
  }

  static RequirementTrace of(RequirementLinks links, List<TaskLandingHistory.Event> events) {
    Plan plan = links.plan();
    links.taskCommits().requireFullHistory(plan);
    List<Scenario> scenarios = StoredScenarios.of(links.scope()).all();
    boolean whole = links.isUnlinked();
    boolean entry = links.requirements().origin() == FeatureRequirements.Origin.BACKLOG;
    var implementations = new ImplementingFeatureFinder(links.scope());
    var changes = new ChangedRequirementMarker(links, events);
    List<TracedRequirement> strands =
        links.requirements().all().stream()
            .map(
                stated ->
                    new TracedRequirement(
                        stated,
                        (whole ? plan.tasks() : links.tasksCiting(stated))
                            .stream().filter(RequirementTrace::isShown).toList(),
                        scenarios.stream()
                            .filter(
                                scenario ->
                                    entry || RequirementLinks.cites(scenario.covers(), stated))
                            .toList(),
                        implementations.of(stated),
                        changes.tasksLandedBefore(stated, implementations.of(stated))))
            .toList();
    Set<Task> linked =
        strands.stream().flatMap(strand -> strand.tasks.stream()).collect(Collectors.toSet());
    var gaps = new ArrayList<TraceGap>();
    List<WeakCheckFinder.WeakCheck> weak =
        new WeakCheckFinder(AttemptStore.of(links.scope().file(), plan)).find(plan);
    var inactive = new InactiveCheckFinder(links.scope());
    strands.forEach(strand -> findGap(links, strand, weak, inactive).ifPresent(gaps::add));
    strands.stream()
        .filter(strand -> !strand.changedAfter.isEmpty())
        .forEach(
            strand ->
                gaps.add(
                    new TraceGap(
                        TraceGap.Code.CHANGED,
                        strand.requirement.id(),
                        strand.requirement.id()
                            + " has changed since "
                            + Strings.list(strand.changedAfter)
                            + " landed",
                        links.displayPath(strand.requirement.file()),
                        strand.requirement.line())));
    plan.tasks().forEach(task -> findGap(links, task).ifPresent(gaps::add));
    var followUps = new FollowUpFinder(links.scope());
    unknownIds(links, scenarios).stream()
        .filter(gap -> followUps.of(gap.id()).isEmpty())
        .forEach(gaps::add);
    String file = links.scope().file().name();
    if (strands.isEmpty() && links.statedRequirements().removed().isEmpty()) {
      gaps.add(
          new TraceGap(
              TraceGap.Code.NO_REQUIREMENTS,
              "",
              "no spec, plan or backlog entry of " + links.scope().name() + " states a requirement",
              placeForRequirements(links.scope()),
              1));
    } else if (whole && !entry && !strands.isEmpty()) {
      gaps.add(
          new TraceGap(
              TraceGap.Code.UNLINKED,
              "",
              "no task names a requirement, so every task counts for every requirement",
              file,
              1));
    }
    gaps.sort(Comparator.comparing(TraceGap::code));
    return new RequirementTrace(
        links,
        strands,
        plan.tasks().stream().filter(task -> !linked.contains(task) && isShown(task)).toList(),
        weak,
        inactive,
        gaps);
  }

  /** Returns the reason why a task's check proves nothing, if the check is weak. */
  public Optional<String> weakness(Task task, String check) {
    return weakness(weak, task, check);
  }

  public static Optional<String> weakness(
      List<WeakCheckFinder.WeakCheck> weak, Task task, String check) {
    return weak.stream()
        .filter(each -> each.task().equals(task.id()) && each.check().equals(check))
        .map(WeakCheckFinder.WeakCheck::reason)
        .findFirst();
  }

  /** Returns an existing document in which the feature's requirements belong, or "". */
  private static String placeForRequirements(TargetFeature scope) {
    return scope.hasPlan()
        ? scope.file().name()
        : Stream.of("spec.md", "design.md")
            .map(scope::document)
            .filter(Files::isRegularFile)
            .map(scope.project()::displayPath)
            .findFirst()
            .orElse("");
  }

  /** Hides skipped and cancelled repairs, which contributed nothing to any requirement. */
  private static boolean isShown(Task task) {
    return !task.isRepair() || RequirementLinks.isDoneOrOpen(task);
  }

  private static Optional<TraceGap> findGap(
      RequirementLinks links,
      TracedRequirement strand,
      List<WeakCheckFinder.WeakCheck> weak,
      InactiveCheckFinder inactive) {
    Stated stated = strand.requirement;
    List<Task> tasks = strand.tasks.stream().filter(RequirementLinks::isDoneOrOpen).toList();
    BiFunction<TraceGap.Code, String, Optional<TraceGap>> gap =
        (code, message) ->
            Optional.of(
                new TraceGap(
                    code, stated.id(), message, links.displayPath(stated.file()), stated.line()));
    List<String> unbuilt =
        strand.features.stream()
            .filter(each -> !each.built())
            .map(each -> each.feature().name())
            .toList();
    if (tasks.isEmpty() && !strand.features.isEmpty()) {
      return unbuilt.isEmpty()
          ? Optional.empty()
          : gap.apply(TraceGap.Code.NOT_BUILT, stated.id() + " waits for " + Strings.list(unbuilt));
    }
    if (tasks.isEmpty()) {
      return gap.apply(
          TraceGap.Code.UNCOVERED,
          strand.tasks.isEmpty()
              ? "no task covers " + stated.id()
              : "only skipped or cancelled tasks cover " + stated.id());
    }
    if (inactive.findReplacingFeature(stated.id()).isPresent()
        || strand.scenarios.stream().anyMatch(scenario -> inactive.find(scenario).isEmpty())
        || tasks.stream()
            .anyMatch(
                task ->
                    task.checks().stream()
                        .anyMatch(
                            check ->
                                weakness(weak, task, check).isEmpty()
                                    && inactive.find(task, check).isEmpty()))) {
      return Optional.empty();
    }
    if (!strand.scenarios.isEmpty()
        || tasks.stream()
            .anyMatch(
                task ->
                    task.checks().stream()
                        .anyMatch(check -> inactive.find(task, check).isPresent()))) {
      return gap.apply(
          TraceGap.Code.NO_LONGER_PROVED,
          "the checks and scenarios that proved "
              + stated.id()
              + " were replaced or retired, and no longer run");
    }
    return tasks.stream().allMatch(task -> task.checks().isEmpty())
        ? gap.apply(TraceGap.Code.UNPROVED, "no check or scenario proves " + stated.id())
        : gap.apply(TraceGap.Code.WEAKLY_PROVED, "only weak checks cover " + stated.id());
  }

  private static Optional<TraceGap> findGap(RequirementLinks links, Task task) {
    BiFunction<TraceGap.Code, String, Optional<TraceGap>> gap =
        (code, message) ->
            Optional.of(
                new TraceGap(
                    code,
                    task.id(),
                    task.id() + message,
                    links.scope().file().fileOf(task.file()),
                    task.line()));
    if (!task.status().isClosed()) {
      return gap.apply(
          TraceGap.Code.NOT_DONE,
          task.status() == TaskStatus.BLOCKED ? " is blocked" : " is not done");
    }
    if (!TaskCommitFinder.shouldHaveCommit(task)
        || links.taskCommits().currentLanding(task).isPresent()) {
      return Optional.empty();
    }
    return links.taskCommits().landingsOf(task).isEmpty()
        ? gap.apply(TraceGap.Code.NO_COMMIT, " is done, but no commit names it")
        : gap.apply(TraceGap.Code.REVERTED, " is done, but its commit was reverted");
  }

  private static List<TraceGap> unknownIds(RequirementLinks links, List<Scenario> scenarios) {
    TargetFeature scope = links.scope();
    var gaps = new ArrayList<TraceGap>();
    // Do not report unknown ids here. They may come from a PDF, or from another tool's spec that
    // Tenon cannot find.
    if (links.requirements().origin() == FeatureRequirements.Origin.NONE
        && scope.hasPlan()
        && (!scope.file().isNative() || !links.plan().header().context().isEmpty())) {
      return gaps;
    }
    DecisionRecord decisions = scope.decisions();
    Predicate<String> isUnknown =
        id -> !links.statedRequirements().hasId(id) && decisions.find(id).isEmpty();
    for (Task task : links.plan().tasks()) {
      for (Task.Value value : task.values()) {
        if (value.field() == TaskField.COVERS
            && RequirementLinks.isDoneOrOpen(task)
            && isUnknown.test(value.text())) {
          gaps.add(
              unknown(
                  task.id(),
                  value.text(),
                  scope.file().fileOf(value.file().isEmpty() ? task.file() : value.file()),
                  value.line()));
        }
      }
    }
    Path file = scope.document(StoredScenarios.FILE);
    for (Scenario scenario : scenarios) {
      scenario.covers().stream()
          .filter(isUnknown)
          .forEach(
              id ->
                  gaps.add(
                      unknown(
                          scenario.id(),
                          id,
                          scope.project().displayPath(file),
                          lineOf(scenario, file))));
    }
    return gaps;
  }

  private static TraceGap unknown(String owner, String id, String file, int line) {
    return new TraceGap(
        TraceGap.Code.UNKNOWN_REQUIREMENT,
        id,
        owner + " covers " + id + ", which is not a requirement",
        file,
        line);
  }

  private static int lineOf(Scenario scenario, Path file) {
    List<String> lines = TextFile.read(file, file.toString()).content().lines().toList();
    return 1
        + IntStream.range(0, lines.size())
            .filter(at -> lines.get(at).strip().startsWith(scenario.id() + ":"))
            .findFirst()
            .orElse(0);
  }
}

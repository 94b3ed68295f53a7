package dev.tenon.verification.trace;

import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.specs.ImplementingFeatureFinder.Implementation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Finds, for each requirement of a trace, the tasks that were built from an earlier wording of it.
 */
final class ChangedRequirementMarker {
  private final List<TaskLandingHistory.Event> events;
  private final List<StaleRequirements.Stale> own;
  private final Map<String, List<StaleRequirements.Stale>> byFeature = new HashMap<>();

  ChangedRequirementMarker(RequirementLinks links, List<TaskLandingHistory.Event> events) {
    this.events = events;
    this.own = StaleRequirements.of(links).stale();
  }

  /** Returns the tasks' ids. That of another feature's task starts with the feature's name. */
  List<String> tasksLandedBefore(Stated requirement, List<Implementation> others) {
    return Stream.concat(
            tasks(own, requirement),
            others.stream()
                .filter(other -> !other.tasks().isEmpty())
                .flatMap(
                    other ->
                        tasks(
                                byFeature.computeIfAbsent(
                                    other.feature().name(),
                                    name ->
                                        StaleRequirements.of(
                                                RequirementLinks.of(other.feature(), events))
                                            .stale()),
                                requirement)
                            .map(task -> other.feature().name() + "/" + task)))
        .toList();
  }

  private static Stream<String> tasks(List<StaleRequirements.Stale> stale, Stated requirement) {
    return stale.stream()
        .filter(each -> each.requirement().hasId(requirement.id()))
        .flatMap(each -> each.tasks().stream());
  }
}

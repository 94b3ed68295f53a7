package dev.tenon.verification.trace;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reports one plan's stale requirements. With {@code strict}, the report also fails if a
 * requirement's earlier wording is unknown.
 */
public record StaleRequirementsReport(StaleRequirements found, boolean strict)
    implements PlanTraceReport {
  @Override
  public boolean ok() {
    return found.stale().isEmpty() && (!strict || found.unknownBaselines().isEmpty());
  }

  @Override
  public Json json() {
    RequirementLinks links = found.links();
    return new Json()
        .put("ok", ok())
        .put("plan", links.scope().hasPlan() ? links.scope().file().name() : Json.NULL)
        .put(
            "stale",
            Json.lazyList(
                found.stale(),
                stale ->
                    new Json()
                        .put("id", stale.requirement().id())
                        .put("change", stale.change())
                        .put("old", json(stale.before()))
                        .put("new", json(stale.now()))
                        .put("tasks", stale.tasks())
                        .put("open", stale.open())
                        .put("commit", stale.commit())
                        .put(
                            "evidence",
                            EnumNames.lowerCaseName(stale.evidence()).replace('_', '-'))))
        .put(
            "unknown",
            Json.lazyList(
                found.unknownBaselines(),
                untold ->
                    new Json().put("id", untold.requirement().id()).put("reason", untold.reason())))
        .put("unchanged", found.unchanged())
        .put("next", next().orElse(null));
  }

  private Object json(@Nullable Stated stated) {
    return stated == null ? Json.NULL : found.links().json(stated);
  }

  /**
   * Returns the command to run next. It names the changed requirements, because the planner cannot
   * tell from a finished task that its requirement has changed.
   */
  public Optional<String> next() {
    if (found.stale().isEmpty()) {
      return Optional.empty();
    }
    Optional<String> followUp = new FollowUpFinder(found.links().scope()).findUnbuilt();
    if (followUp.isPresent()) {
      return Optional.of("tenon build " + followUp.get());
    }
    String plan = found.links().scope().commandArgument();
    List<String> unplanned =
        found.stale().stream()
            .filter(stale -> stale.open().isEmpty())
            .map(stale -> stale.requirement().id())
            .toList();
    return Optional.of(
        unplanned.isEmpty()
            ? "tenon run" + plan
            : "tenon plan --update --plan"
                + plan
                + " "
                + SafeNames.shellQuote(String.join(", ", unplanned) + " changed since built"));
  }

  /** Returns the criteria that one wording of a requirement has and the other wording lacks. */
  public static List<String> criteriaOnlyIn(Stated stated, @Nullable Stated other) {
    List<String> shared =
        other == null
            ? List.of()
            : criteria(other).map(RequirementWordingComparer::withoutFormatting).toList();
    return criteria(stated)
        .filter(
            criterion -> !shared.contains(RequirementWordingComparer.withoutFormatting(criterion)))
        .toList();
  }

  /**
   * Returns an example of the commit trailer that accepts a new wording. Call it only if there is a
   * stale requirement.
   */
  public String rewordedTrailer() {
    return CommitTrailer.REWORDED.line(found.links().scope().id())
        + "#"
        + found.stale().get(0).requirement().id();
  }

  private static Stream<String> criteria(Stated stated) {
    return Stream.of(stated.detail().split("\n(?=\\h*(?:\n|[-*+|#]|\\d+[.)] ))"))
        .filter(part -> !part.isBlank());
  }
}

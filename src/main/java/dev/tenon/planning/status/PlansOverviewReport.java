package dev.tenon.planning.status;

import static java.util.Objects.requireNonNull;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.model.Plan;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.project.plans.UnreadablePlanGuard;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists every plan of the repository. A plan that cannot be read is listed with the error. */
public record PlansOverviewReport(List<Row> rows) implements Report {
  /**
   * One plan. If it could not be read, {@code plan} is null and {@code error} gives the reason.
   *
   * @param worktree the plan's own worktree, or null if the plan is in this checkout
   */
  public record Row(
      PlanFile file,
      @Nullable Path worktree,
      @Nullable Plan plan,
      @Nullable InputException error) {}

  public static PlansOverviewReport of(PlanResolver plans) {
    List<PlanFile> moved = plans.inWorktrees();
    Stream<PlanFile> here =
        plans.allInRepository().stream()
            .filter(
                file ->
                    !file.isFeaturePlan()
                        || moved.stream()
                            .noneMatch(other -> other.feature().equals(file.feature())));
    return new PlansOverviewReport(
        Stream.concat(
                here.map(file -> row(file, null)),
                moved.stream().map(file -> row(file, file.project().root())))
            .toList());
  }

  private static Row row(PlanFile file, @Nullable Path worktree) {
    try {
      return new Row(
          file,
          worktree,
          UnreadablePlanGuard.requireRecognised(file, PlanWithRunStatus.of(file).plan()),
          null);
    } catch (InputException unreadable) {
      return new Row(file, worktree, null, unreadable);
    }
  }

  @Override
  public Json json() {
    return new Json()
        .put(
            "plans",
            rows.stream()
                .map(
                    row ->
                        row.worktree == null
                            ? json(row)
                            : json(row).put("plan", row.file.path()).put("worktree", row.worktree))
                .toList());
  }

  private static Json json(Row row) {
    Json json = new Json().put("plan", row.file.name());
    if (row.plan == null) {
      return json.put(
          "error",
          new Json()
              .put("code", requireNonNull(row.error).code())
              .put("message", row.error.explanation()));
    }
    return json.putAll(StatusReport.summary(row.file, row.plan))
        .put("warnings", StatusReport.warnings(row.file, row.plan));
  }
}

package dev.tenon.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.agent.SpendingLog;
import dev.tenon.agent.TokenUsage;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Durations;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Time, tokens and cost, for each task of a plan and for its feature as a whole. */
public record CostSummary(Map<String, Cost> tasks, @Nullable Cost thinking) {
  /** The time and tokens that were spent on one task, on planning, or in total. */
  public record Cost(Duration time, TokenUsage usage) {
    static final Cost NOTHING = new Cost(Duration.ZERO, TokenUsage.NONE);

    Cost plus(Cost other) {
      return new Cost(time.plus(other.time), usage.plus(other.usage));
    }

    /** Whether anything is known besides the time. */
    public boolean hasUsage() {
      return !usage.isUnknown();
    }

    public Json json() {
      return new Json().put("millis", time.toMillis()).putAll(usage.json());
    }

    @Override
    public String toString() {
      return Durations.format(time) + (usage.isUnknown() ? "" : ", " + usage);
    }
  }

  /** Adds up all runs so far. A task's time is the time of its attempts, including their checks. */
  public static CostSummary of(PlanFile file, Plan plan) {
    Path records = file.recordsFolder(plan);
    var tasks = new HashMap<String, Cost>();
    Cost thinking = null;
    for (Attempt attempt : new AttemptStore(records).all()) {
      tasks.merge(attempt.task(), new Cost(attempt.duration(), TokenUsage.NONE), Cost::plus);
    }
    for (SpendingLog.Entry entry : new SpendingLog(file.project()).ofPlan(records)) {
      if (entry.task().isEmpty()) {
        thinking =
            new Cost(Duration.ofMillis(entry.millis()), entry.usage())
                .plus(requireNonNullElse(thinking, Cost.NOTHING));
      } else {
        tasks.merge(entry.task(), new Cost(Duration.ZERO, entry.usage()), Cost::plus);
      }
    }
    // The usage is unknown if a host did the work, or if the agent was killed with its run.
    tasks.replaceAll(
        (id, line) ->
            line.usage.calls() == 0 && plan.task(id).filter(Task::needsAgent).isPresent()
                ? line.plus(new Cost(Duration.ZERO, TokenUsage.UNKNOWN))
                : line);
    return new CostSummary(tasks, thinking);
  }

  public Optional<Cost> of(Task task) {
    return Optional.ofNullable(tasks.get(task.id()));
  }

  /** Returns the total, including planning. It is empty if nothing has been spent. */
  public Optional<Cost> total() {
    return Stream.concat(tasks.values().stream(), Stream.ofNullable(thinking)).reduce(Cost::plus);
  }
}

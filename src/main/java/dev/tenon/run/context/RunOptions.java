package dev.tenon.run.context;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.config.Config;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.StoredAs;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The flags of a run. A null value means that the config's value is used.
 *
 * @param fromTask skip the tasks that come before this task in the plan
 * @param step show each task's diff, and ask before it lands
 * @param waive accept the existing failures of gates, until each gate first passes
 * @param fresh run every command again, and ignore cached results
 * @param endGatesAtLanding also run the gates with {@code when: end} before each landing
 * @param verdictFollows whether the same command verifies the feature after the run
 * @param restart do not reuse any work from before this command
 */
@StoredAs("RunOptions")
public record RunOptions(
    @Nullable Integer jobs,
    @Nullable Integer attempts,
    @Nullable Long timeoutMillis,
    List<String> only,
    List<String> skip,
    @Nullable String fromTask,
    boolean step,
    boolean waive,
    boolean fresh,
    boolean endGatesAtLanding,
    boolean verdictFollows,
    boolean restart) {
  public static final RunOptions DEFAULT = of(false);

  /** Returns the default options, for a command whose only run flag is {@code --fresh}. */
  public static RunOptions of(boolean fresh) {
    return new RunOptions(
        null, null, null, List.of(), List.of(), null, false, false, fresh, false, false, false);
  }

  /** Returns a copy that selects only the given tasks. */
  public RunOptions forTasks(List<String> ids) {
    return copy(ids, List.of(), null, waive, verdictFollows);
  }

  /** Returns a copy that accepts the existing failures of gates. */
  public RunOptions waiving() {
    return copy(only, skip, fromTask, /* waive= */ true, verdictFollows);
  }

  /** Returns a copy for a run whose result is verified directly afterwards. */
  public RunOptions withVerdictFollowing() {
    return copy(only, skip, fromTask, waive, /* verdictFollows= */ true);
  }

  private RunOptions copy(
      List<String> only,
      List<String> skip,
      @Nullable String fromTask,
      boolean waive,
      boolean verdictFollows) {
    return new RunOptions(
        jobs,
        attempts,
        timeoutMillis,
        only,
        skip,
        fromTask,
        step,
        waive,
        fresh,
        endGatesAtLanding,
        verdictFollows,
        restart);
  }

  public int jobs(Config config) {
    return requireNonNullElse(jobs, config.jobs());
  }

  public int attempts(Config config) {
    return requireNonNullElse(attempts, config.attempts());
  }

  public Duration timeout(Config config) {
    return timeoutMillis == null ? config.timeout() : Duration.ofMillis(timeoutMillis);
  }

  /**
   * Returns a filter for the tasks that the flags select. It throws if an id is not in the plan.
   */
  public Predicate<Task> taskFilter(PlanFile file, Plan plan) {
    Set<String> named = ids(only, file, plan);
    Set<String> left = ids(skip, file, plan);
    if (fromTask != null) {
      Task first = file.task(plan, fromTask);
      plan.tasks().stream()
          .takeWhile(task -> !task.equals(first))
          .forEach(task -> left.add(task.id()));
    }
    return task -> (named.isEmpty() || named.contains(task.id())) && !left.contains(task.id());
  }

  private static Set<String> ids(List<String> written, PlanFile file, Plan plan) {
    return written.stream()
        .map(id -> file.task(plan, id).id())
        .collect(Collectors.toCollection(HashSet::new));
  }
}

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
 * The flags of a run. What is null comes from the config.
 *
 * @param fromTask leave out the tasks that stand before this one
 * @param step show each task's diff, and ask before it lands
 * @param waive go on without the gates that already fail, until they first pass
 * @param fresh run every command again, whatever results are kept
 * @param endGatesAtLanding run the gates with {@code when: end} before each landing too
 * @param verdictFollows the same command verifies the feature when the run has ended
 * @param restart carry on no work from before this command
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

  /** For a command whose only flag of this kind is {@code --fresh}. */
  public static RunOptions of(boolean fresh) {
    return new RunOptions(
        null, null, null, List.of(), List.of(), null, false, false, fresh, false, false, false);
  }

  /** These flags, for other tasks. */
  public RunOptions forTasks(List<String> ids) {
    return new RunOptions(
        jobs,
        attempts,
        timeoutMillis,
        ids,
        List.of(),
        null,
        step,
        waive,
        fresh,
        endGatesAtLanding,
        verdictFollows,
        restart);
  }

  /** These flags, for a run whose result is verified next. */
  public RunOptions beforeVerdict() {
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
        /* verdictFollows= */ true,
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

  /** The tasks that the flags select. An id that the plan lacks is an error. */
  public Predicate<Task> selection(PlanFile file, Plan plan) {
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

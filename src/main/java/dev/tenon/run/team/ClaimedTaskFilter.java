package dev.tenon.run.team;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a run which tasks belong to other people. It contacts the remote only if the project shows
 * signs of being used by a team.
 */
public final class ClaimedTaskFilter {
  /**
   * The tasks that a run has left to other people. Both maps go from a task's id to the reason.
   *
   * @param dependants the user's own or unclaimed tasks that wait only for other people's tasks
   */
  public record LeftToOthers(Map<String, String> theirs, Map<String, String> dependants) {
    public boolean has(String id) {
      return theirs.containsKey(id) || dependants.containsKey(id);
    }
  }

  private final PlanFile file;
  private final Supplier<Plan> plan;
  private @Nullable TaskClaimStore store;
  private List<TaskClaim> fetched = List.of();
  private @Nullable Plan paired;
  private TaskOwnerResolver claims;
  private @Nullable GitIdentity user;
  private @Nullable String unreachable;

  /** Uses the claims that were last fetched, until {@link #fetchClaims} is called. */
  public ClaimedTaskFilter(PlanFile file, Supplier<Plan> plan) {
    this.file = file;
    this.plan = plan;
    this.claims = new TaskOwnerResolver(plan.get(), List.of());
    TaskClaimStore.of(file, plan.get())
        .ifPresent(
            found -> {
              Optional<String> tip = found.branch().lastFetchedTip();
              fetched = found.readAt(tip);
              if (tip.isPresent()
                  || file.project().config().teamRemote() != null
                  || plan.get().tasks().stream()
                      .anyMatch(task -> TaskOwnerResolver.ownerInPlan(task).isPresent())) {
                store = found;
              }
            });
  }

  /**
   * Fetches the claims. If the remote is unreachable, the run continues offline and does not try
   * again.
   */
  public void fetchClaims() {
    TaskClaimStore shared = store;
    if (shared == null || unreachable != null) {
      return;
    }
    try {
      fetched = shared.readAt(shared.withLock(shared.branch()::fetch));
      paired = null;
    } catch (StopException e) {
      e.rethrowUnless(ErrorCode.REMOTE_UNREACHABLE);
      unreachable =
          shared.branch().remote()
              + " could not be reached, so this run used the claims that were last fetched.";
    }
  }

  /**
   * Fetches the claims again, and returns the tasks that nobody else has claimed in the meantime.
   */
  public List<Task> fetchAndFilter(List<Task> tasks) {
    fetchClaims();
    return tasks.stream().filter(this::allows).toList();
  }

  /** Whether the task belongs to the user or to nobody. */
  public boolean allows(Task task) {
    if (claims().owner(task).isEmpty()) {
      return true;
    }
    if (user == null) {
      user = GitIdentity.of(file.project());
    }
    return claims().belongsTo(user, task);
  }

  /**
   * Finds the {@code wanted} tasks that remain open because of other people. It leaves out a task
   * that also waits for a task that has {@code failed}, or for a task that nobody may start.
   */
  public LeftToOthers findLeftToOthers(List<Task> wanted, Predicate<Task> failed) {
    Plan now = plan.get();
    Set<String> others =
        now.tasks().stream()
            .filter(task -> !task.status().isClosed() && !allows(task) && !failed.test(task))
            .map(Task::id)
            .collect(Collectors.toSet());
    var left = new LeftToOthers(new LinkedHashMap<>(), new LinkedHashMap<>());
    if (others.isEmpty()) {
      return left;
    }
    Set<String> stuck =
        now.tasks().stream()
            .filter(task -> !task.status().satisfiesNeeds() && !others.contains(task.id()))
            .filter(task -> !TaskScheduler.isOpen(task) || failed.test(task))
            .map(Task::id)
            .collect(Collectors.toSet());
    Set<String> waiting = behind(now, others);
    waiting.removeAll(behind(now, stuck));
    waiting.removeAll(stuck);
    for (Task task : wanted) {
      if (others.contains(task.id())) {
        left.theirs.put(task.id(), "belongs to " + claims().owner(task).orElseThrow());
      } else if (waiting.contains(task.id())) {
        left.dependants.put(task.id(), "needs " + Strings.list(now.unmetNeeds(task)));
      }
    }
    return left;
  }

  /** Returns notes for the user on how the owners of tasks were determined. */
  public List<String> notes(LeftToOthers left) {
    boolean unclaimed =
        left.theirs.keySet().stream()
            .flatMap(id -> plan.get().task(id).stream())
            .anyMatch(task -> claims().activeClaim(task).isEmpty());
    return Stream.of(
            Optional.ofNullable(unreachable),
            Optional.of(
                    "If one of these owner names is yours, add it: git config --add tenon.owner NAME")
                .filter(unused -> unclaimed))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Set<String> behind(Plan plan, Set<String> ids) {
    return new TaskGraph(plan)
        .transitiveDependants(ids, task -> !task.status().satisfiesNeeds()).stream()
            .map(Task::id)
            .collect(Collectors.toCollection(HashSet::new));
  }

  @SuppressWarnings("ReferenceEquality") // An edited plan is a new object.
  private TaskOwnerResolver claims() {
    Plan now = plan.get();
    if (now != paired) {
      claims = new TaskOwnerResolver(now, fetched);
      paired = now;
    }
    return claims;
  }
}

package dev.tenon.run.team;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Determines who owns each task of one plan. A claim on the remote takes precedence over the plan's
 * {@code owner} field.
 */
public final class TaskOwnerResolver {
  private final List<TaskClaim> all;
  private final Map<String, TaskClaim> byTask = new HashMap<>();

  public TaskOwnerResolver(Plan plan, List<TaskClaim> all) {
    this.all = List.copyOf(all);
    Map<String, List<Task>> byTitle =
        all.isEmpty() ? Map.of() : plan.tasks().stream().collect(groupingBy(Task::title));
    for (TaskClaim claim : all) {
      findClaimedTask(claim, plan, byTitle.getOrDefault(claim.title(), List.of()))
          .ifPresent(
              task ->
                  byTask.merge(
                      task.id(),
                      claim,
                      (older, newer) -> older.title().equals(task.title()) ? older : newer));
    }
  }

  /**
   * Finds the task that a claim refers to, even if the task was renumbered or given a new title.
   */
  private static Optional<Task> findClaimedTask(TaskClaim claim, Plan plan, List<Task> titled) {
    Optional<Task> numbered = plan.task(claim.task());
    return numbered
        .filter(titled::contains)
        .or(
            () ->
                titled.stream()
                    .filter(
                        task ->
                            titled.size() == 1 || task.all(TaskField.WAS).contains(claim.task()))
                    .findFirst())
        .or(() -> numbered);
  }

  static List<TaskClaim> parse(byte[] stored, String name) {
    Json json =
        Json.parse(new String(stored, UTF_8))
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.DAMAGED,
                        name,
                        1,
                        "this list of claims is damaged",
                        "on that branch, revert the commit that damaged the file, or delete the file"));
    FormatVersion.require(String.valueOf(json.number("tenon")), name, 1);
    return json.objects("claims").stream().map(TaskClaim::of).toList();
  }

  /** Returns the content of the claims file with the task's claim replaced by the given claim. */
  public String toJsonWith(String planId, Task task, TaskClaim claim) {
    var claims = new ArrayList<>(all);
    of(task).ifPresent(claims::remove);
    claims.add(claim);
    return Json.withFormatVersion()
            .put("plan", planId)
            .put("claims", Json.lazyList(claims, TaskClaim::json))
        + "\n";
  }

  public Optional<TaskClaim> of(Task task) {
    return Optional.ofNullable(byTask.get(task.id()));
  }

  public Optional<TaskClaim> activeClaim(Task task) {
    return of(task).filter(TaskClaim::isHeld);
  }

  public Optional<String> owner(Task task) {
    List<String> former = of(task).map(TaskClaim::former).orElse(List.of());
    return activeClaim(task)
        .map(TaskClaim::owner)
        .or(() -> ownerInPlan(task).filter(owner -> !former.contains(owner)));
  }

  /** Returns the owner that the plan itself names. */
  public static Optional<String> ownerInPlan(Task task) {
    List<String> owners = task.all(TaskField.OWNER);
    return owners.isEmpty()
        ? Optional.empty()
        : Optional.of(String.join(", ", owners)).filter(owner -> !GitIdentity.isNobody(owner));
  }

  public boolean belongsTo(GitIdentity user, Task task) {
    return activeClaim(task)
        .map(claim -> user.matches(claim.owner(), claim.email()))
        .orElseGet(() -> owner(task).filter(user::isNamedIn).isPresent());
  }

  /** Returns the plan with each task's {@code owner} updated from the claims. */
  Plan applyTo(Plan plan) {
    return new Plan(
        plan.header(),
        plan.tasks().stream()
            .map(
                task ->
                    of(task).isEmpty()
                        ? task
                        : task.with(TaskField.OWNER, owner(task).stream().toList()))
            .toList(),
        plan.parseProblems());
  }
}

package dev.tenon.planning.task;

import static java.util.function.Predicate.not;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.team.GitIdentity;
import dev.tenon.run.team.TaskClaim;
import dev.tenon.run.team.TaskClaimStore;
import dev.tenon.run.team.TaskOwnerResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Claims or releases a task. The claim is pushed to the remote first, and the plan file is edited
 * only after that succeeds.
 */
public final class TaskClaimAction {
  private static final int MAX_PUSHES = 30;

  private final PlanFile file;
  private final GitIdentity user;
  private final String id;
  private final boolean claiming;
  private final boolean force;
  private final List<String> notes = new ArrayList<>();

  private TaskClaimAction(PlanFile file, String id, boolean takes, boolean force) {
    RecursionGuard.rejectPlanEdits(file.project());
    this.file = file;
    this.user = GitIdentity.of(file.project()).requireKnown();
    this.id = id;
    this.claiming = takes;
    this.force = force;
  }

  public static TaskCommandReport claim(PlanFile file, String id, boolean force) {
    return new TaskClaimAction(file, id, true, force).run();
  }

  public static TaskCommandReport release(PlanFile file, String id, boolean force) {
    return new TaskClaimAction(file, id, false, force).run();
  }

  private TaskCommandReport run() {
    LandingBranchUpdater.recover(file.project());
    Plan plan = file.read();
    Task task = file.task(plan, id);
    if (claiming && task.status().isClosed()) {
      throw new InputException(
          ErrorCode.TASK_CLOSED,
          task.id() + " is " + task.status() + ", so there is nothing to claim",
          "open it again with `tenon task reopen " + SafeNames.shellQuote(task.id()) + "`");
    }
    // Try the edit in memory first, so that a plan that cannot be edited fails before any push.
    PlanFileEditBuffer trial = file.files();
    write(trial, task);
    trial.changes().keySet().forEach(file.project()::requireInsideCheckout);
    Optional<TaskClaimStore> store = TaskClaimStore.of(file, plan);
    return store.isPresent()
        ? store.get().withLock(() -> updateOnRemote(store.get(), plan, task))
        : ProcessLock.with(file.project().writeLock(), this::updateLocally);
  }

  private TaskCommandReport updateLocally() {
    Plan plan = file.read();
    Task task = file.task(plan, id);
    var claims = new TaskOwnerResolver(plan, List.of());
    if (claiming && !isOwnedByOther(claims, task)) {
      notes.add("No remote has this plan, so the claim is only in your copy.");
    }
    return isOwnedByOther(claims, task) ? refusal(claims, task) : finish(claims, task, null);
  }

  private TaskCommandReport updateOnRemote(TaskClaimStore store, Plan plan, Task task) {
    Optional<String> tip = store.branch().fetch();
    for (int pushes = 1; ; pushes++) {
      var claims = new TaskOwnerResolver(plan, store.readAt(tip));
      if (isOwnedByOther(claims, task)) {
        return refusal(claims, task);
      }
      String remote = store.branch().remote().name();
      if (claiming
          ? claims.activeClaim(task).isPresent() && claims.belongsTo(user, task)
          : claims.owner(task).isEmpty()) {
        return finish(claims, task, remote);
      }
      String message = (claiming ? "claim " : "release ") + store.planId() + "#" + task.id();
      Optional<String> pushError =
          store
              .branch()
              .push(
                  tip,
                  store.fileName(),
                  claims.toJsonWith(store.planId(), task, nextClaim(claims, task)),
                  "chore: " + message + "\n\n[skip ci]");
      if (pushError.isEmpty()) {
        if (tip.isEmpty() && file.project().config().teamRemote() == null) {
          notes.add(
              "This is the project's first claim. Your teammates' runs will look for claims after their next `git fetch`.");
        }
        return finish(claims, task, remote);
      }
      // If the tip has moved, someone else pushed first, perhaps for another task, so try again.
      InterruptFlag.sleep(ThreadLocalRandom.current().nextInt(50, 100 + 50 * pushes));
      Optional<String> before = tip;
      tip = store.branch().fetch();
      if (pushes == MAX_PUSHES || (tip.equals(before) && !pushError.get().contains("lock ref"))) {
        throw new StopException(
            ErrorCode.PUSH_FAILED,
            store.branch().remote()
                + " did not accept the push, so "
                + task.id()
                + " is unchanged:\n"
                + pushError.get(),
            "check that you may push to its branch "
                + TaskClaimStore.BRANCH
                + ", then run the same command again");
      }
    }
  }

  private boolean isOwnedByOther(TaskOwnerResolver claims, Task task) {
    return !force && claims.owner(task).isPresent() && !claims.belongsTo(user, task);
  }

  private TaskClaim nextClaim(TaskOwnerResolver claims, Task task) {
    var former = new LinkedHashSet<>(claims.of(task).map(TaskClaim::former).orElse(List.of()));
    claims.owner(task).ifPresent(former::add);
    TaskOwnerResolver.ownerInPlan(task).ifPresent(former::add);
    return new TaskClaim(
        task.id(),
        task.title(),
        claiming ? user.ownerName() : "",
        claiming ? user.email() : "",
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
        List.copyOf(former));
  }

  /**
   * Updates the task's owner field. A name that the field already has for the user is kept on a
   * claim, and the other owners of a shared task are kept on a release.
   */
  private void write(PlanFileEditBuffer files, Task task) {
    Optional<String> written = TaskOwnerResolver.ownerInPlan(task);
    boolean named = written.filter(user::isNamedIn).isPresent();
    if (claiming ? !named : written.isPresent()) {
      String owner = claiming ? user.ownerName() : named ? user.removeFrom(written.get()) : "";
      file.format()
          .setField(
              files, task.id(), TaskField.OWNER, owner.isEmpty() ? List.of() : List.of(owner));
    }
  }

  private TaskCommandReport finish(TaskOwnerResolver before, Task task, @Nullable String remote) {
    if (!file.edit(files -> write(files, task)).isEmpty()) {
      notes.add("The plan was changed, but the change is not committed.");
    }
    Optional<String> other = before.owner(task).filter(owner -> !before.belongsTo(user, task));
    String headline =
        claiming
            ? task.id() + " is yours" + other.map(owner -> ", taken over from " + owner).orElse("")
            : before.owner(task).isEmpty()
                ? task.id() + " has no owner"
                : task.id() + " is released" + other.map(owner -> " from " + owner).orElse("");
    return TaskCommandReport.of(file, task.id(), headline + ".", notes)
        .withOutcome(true, new Json().put("remote", remote).put("takenFrom", other.orElse(null)));
  }

  private TaskCommandReport refusal(TaskOwnerResolver claims, Task task) {
    String owner = claims.owner(task).orElseThrow();
    Optional<TaskClaim> claim = claims.activeClaim(task);
    claim
        .filter(held -> !held.title().equals(task.title()))
        .ifPresent(
            held ->
                notes.add(
                    "The task's title in the existing claim is \""
                        + held.title()
                        + "\". If that is another task, merge the two plans first."));
    notes.add(
        "hint: ask them to release it, or pass --force if they no longer work on it. If you are that person, run: git config --add tenon.owner "
            + SafeNames.shellQuote(
                claim.map(TaskClaim::email).filter(not(String::isEmpty)).orElse(owner)));
    String details =
        claim
            .map(
                held ->
                    (held.email().isEmpty() ? "" : " <" + held.email() + ">")
                        + ", who claimed it at "
                        + held.since())
            .orElse("");
    return TaskCommandReport.of(
            file, task.id(), task.id() + " belongs to " + owner + details + ".", notes)
        .withOutcome(
            false,
            new Json()
                .put(
                    "heldBy",
                    new Json()
                        .put("owner", owner)
                        .put("email", claim.map(TaskClaim::email).orElse(null))
                        .put("since", claim.map(TaskClaim::since).orElse(null))));
  }
}

package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.RunListener;
import dev.tenon.feature.WeakenedCheckGuard;
import dev.tenon.flow.FlowSession;
import dev.tenon.format.PlanFiles;
import dev.tenon.git.CommitId;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.run.context.GitPlanFiles;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.context.WorktreeContext;
import dev.tenon.run.landing.PlanCommit;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.system.ProcessLock;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The plan as a run sees it. The user may edit it at any time, so it is read again between tasks,
 * and a version counts only once it is valid and its commands are approved.
 */
final class ActivePlan {
  private final PlanBranch planBranch;
  private final WorktreeContext worktrees;
  private final FlowSession session;
  private final RunApproval approval;
  private final RunListener listener;
  private final Set<String> distrusted = new HashSet<>();
  private @Nullable PlanFiles source;
  private Plan written;
  private volatile Plan current;
  private Map<String, TaskStatus> corrections = Map.of();
  private Set<String> committed = Set.of();
  private @Nullable List<String> watched;

  ActivePlan(
      PlanBranch planBranch,
      WorktreeContext worktrees,
      Plan first,
      FlowSession session,
      RunListener listener,
      RunApproval approval) {
    this.approval = approval;
    this.planBranch = planBranch;
    this.worktrees = worktrees;
    this.session = session;
    this.listener = listener;
    this.written = first;
    this.current = first;
  }

  Plan current() {
    return current;
  }

  void approveWith(GateOffer offer) {
    approval.requireWith(runnable(written), offer);
  }

  /** From now on, a check or gate that is weakened in the checkout stays in force. */
  void watchChecks() {
    List<String> checks =
        written.tasks().stream().map(task -> task.label() + task.checks()).toList();
    if (!checks.equals(watched)) {
      new WeakenedCheckGuard(planBranch.file()).watch(written);
      watched = checks;
    }
  }

  /** Reads the file again. {@code latest} holds the last attempt of each task. */
  Plan refresh(Map<String, Attempt> latest) {
    PlanFiles files = planBranch.file().files();
    Optional<Plan> changed =
        ProcessLock.with(
            worktrees.project().writeLock(),
            () ->
                source != null && source.isCurrent()
                    ? Optional.empty()
                    : Optional.of(planBranch.file().format().read(files)));
    if (changed.isPresent()) {
      Plan plan = runnable(changed.get());
      approval.require(plan);
      written = plan;
      source = files;
      if (watched != null) {
        watchChecks();
      }
    }
    corrections = corrections(latest);
    current = written.with(corrections);
    return current;
  }

  /**
   * Where the file contradicts this run, the run is believed. A stale editor may have saved over a
   * tick, and an agent may have reached into the checkout to make one.
   */
  private Map<String, TaskStatus> corrections(Map<String, Attempt> latest) {
    var found = new HashMap<String, TaskStatus>();
    for (Attempt attempt : latest.values()) {
      TaskStatus status =
          written.task(attempt.task()).map(Task::status).orElse(TaskStatus.CANCELLED);
      boolean landed = attempt.state() == Attempt.State.LANDED;
      boolean ours = attempt.holder().flow().equals(session.id()) || attempt.state().isOpen();
      if (!(ours || attempt.state() == Attempt.State.FAILED)
          || (landed ? status != TaskStatus.TODO : status != TaskStatus.DONE)
          || planBranch.attempts().isDismissed(attempt)) {
        continue;
      }
      // A worker may have landed it a moment ago, and not have said so yet.
      if (!landed
          && planBranch
              .attempts()
              .latest(attempt.task())
              .filter(last -> last.state() == Attempt.State.LANDED)
              .isPresent()) {
        continue;
      }
      Optional<Boolean> tickedOnBranch =
          onBranch()
              .flatMap(plan -> plan.task(attempt.task()))
              .map(task -> task.status() == TaskStatus.DONE);
      if (tickedOnBranch.map(ticked -> ticked == landed).orElse(ours)) {
        found.put(attempt.task(), landed ? TaskStatus.DONE : TaskStatus.TODO);
        if (!landed && distrusted.add(attempt.task())) {
          listener.note(
              attempt.task()
                  + " is ticked in your checkout, but its work has not landed, so the tick is ignored. To close it by hand, use `tenon task done`.");
        }
      }
    }
    return found;
  }

  /**
   * The checks that an attempt must pass now; empty if the user has closed its task. Those that it
   * began with still hold, so that an agent gains nothing by weakening them in the checkout.
   */
  Optional<List<String>> checksFor(Task task, Attempt attempt) {
    // A bare tick does not close a task: see above.
    Plan plan = planBranch.file().read();
    Optional<Task> now =
        plan.task(task.id())
            .filter(found -> !isRenumbered(task, found, plan))
            .filter(
                found ->
                    !planBranch.attempts().isDismissed(attempt)
                        && (TaskScheduler.isOpen(found) || found.status() == TaskStatus.DONE));
    now.filter(found -> !found.checks().equals(task.checks()))
        .ifPresent(found -> approval.require(runnable(plan)));
    return now.map(
        found ->
            Stream.concat(task.checks().stream(), found.checks().stream()).distinct().toList());
  }

  /**
   * Commits the plan, alone, if the branch lacks this task. Other edits made mid-run stay
   * uncommitted.
   */
  void commitIfLacking(Task task) {
    if (!committed.contains(task.label())) {
      commit();
    }
  }

  /**
   * Commits the plan before a run, unless the run has only repairs that bring their own entries.
   */
  void commitFor(RunOptions options) {
    if (RepairTaskPolicy.areAllThatRuns(planBranch.file(), options, written)
        && onBranch().isPresent()) {
      committed = written.tasks().stream().map(Task::label).collect(Collectors.toSet());
    } else {
      commit();
    }
  }

  /** Commits the plan, alone, if it is new or edited. */
  void commit() {
    PlanCommit.ensure(
            planBranch,
            worktrees,
            this::corrected,
            written.header().title().isEmpty() ? planBranch.planId() : written.header().title())
        .ifPresent(
            commit -> listener.note("Committed the plan as " + CommitId.brief(commit) + "."));
    committed = written.tasks().stream().map(Task::label).collect(Collectors.toSet());
  }

  /**
   * Whether the id has passed to another task, as one that is only a position does when a line is
   * added.
   */
  private static boolean isRenumbered(Task was, Task now, Plan plan) {
    return !now.title().equals(was.title())
        && plan.tasks().stream().anyMatch(other -> other.title().equals(was.title()));
  }

  /**
   * A command in the prose of a task that another tool finished is history: Tenon never saw it
   * pass.
   */
  private Plan runnable(Plan asWritten) {
    Plan plan = new WeakenedCheckGuard(planBranch.file()).applyTo(asWritten);
    UnaryOperator<Task> trimmed =
        task ->
            task.status() == TaskStatus.DONE
                    && !task.all(TaskField.CHECK, Task.Basis.IMPLIED).isEmpty()
                    && planBranch.attempts().latest(task.id()).isEmpty()
                ? task.without(TaskField.CHECK, Task.Basis.IMPLIED)
                : task;
    return planBranch
        .file()
        .requireValid(
            planBranch.file().isNative()
                ? plan
                : new Plan(
                    plan.header(),
                    plan.tasks().stream().map(trimmed).toList(),
                    plan.readingProblems()));
  }

  private Map<Path, byte[]> corrected() {
    PlanFiles files = planBranch.file().files();
    planBranch.file().format().reach(files);
    corrections.forEach((id, status) -> planBranch.file().mark(files, id, status));
    return files.contents();
  }

  private Optional<Plan> onBranch() {
    return planBranch
        .tip()
        .filter(tip -> planBranch.tracksPlan())
        .map(
            tip ->
                planBranch.planEntries(
                    tip,
                    GitPlanFiles.committable(worktrees.project(), planBranch.file().contents())
                        .keySet()))
        .map(entries -> planBranch.file().files(GitPlanFiles.inGit(planBranch.file(), entries)))
        .filter(planBranch.file()::isIn)
        .map(planBranch.file().format()::read);
  }
}

package dev.tenon.run;

import dev.tenon.flow.Flow;
import dev.tenon.format.PlanFiles;
import dev.tenon.git.CommitId;
import dev.tenon.os.Lock;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.landing.PlanCommit;
import dev.tenon.run.schedule.Scheduler;
import dev.tenon.run.site.PlanVersions;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.WeakenedChecks;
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
final class LivePlan {
  private final Site site;
  private final Flow flow;
  private final RunApproval approval;
  private final RunListener listener;
  private final Set<String> distrusted = new HashSet<>();
  private @Nullable PlanFiles source;
  private Plan written;
  private volatile Plan current;
  private Map<String, Status> corrections = Map.of();
  private Set<String> committed = Set.of();
  private @Nullable List<String> watched;

  LivePlan(
      Site site,
      Plan first,
      Flow flow,
      RunListener listener,
      Rules rules,
      List<Examiner> examiners) {
    this.approval = new RunApproval(site, flow, rules, examiners);
    this.site = site;
    this.flow = flow;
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
      new WeakenedChecks(site.file).watch(written);
      watched = checks;
    }
  }

  /** Reads the file again. {@code latest} holds the last attempt of each task. */
  Plan refresh(Map<String, Attempt> latest) {
    PlanFiles files = site.file.files();
    Optional<Plan> changed =
        Lock.with(
            site.project.writeLock(),
            () ->
                source != null && source.isCurrent()
                    ? Optional.empty()
                    : Optional.of(site.file.format().read(files)));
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
  private Map<String, Status> corrections(Map<String, Attempt> latest) {
    var found = new HashMap<String, Status>();
    for (Attempt attempt : latest.values()) {
      Status status = written.task(attempt.task()).map(Task::status).orElse(Status.CANCELLED);
      boolean landed = attempt.state() == Attempt.State.LANDED;
      boolean ours = attempt.holder().flow().equals(flow.id()) || attempt.state().isOpen();
      if (!(ours || attempt.state() == Attempt.State.FAILED)
          || (landed ? status != Status.TODO : status != Status.DONE)
          || site.attempts.isDismissed(attempt)) {
        continue;
      }
      // A worker may have landed it a moment ago, and not have said so yet.
      if (!landed
          && site.attempts
              .latest(attempt.task())
              .filter(last -> last.state() == Attempt.State.LANDED)
              .isPresent()) {
        continue;
      }
      Optional<Boolean> tickedOnBranch =
          onBranch()
              .flatMap(plan -> plan.task(attempt.task()))
              .map(task -> task.status() == Status.DONE);
      if (tickedOnBranch.map(ticked -> ticked == landed).orElse(ours)) {
        found.put(attempt.task(), landed ? Status.DONE : Status.TODO);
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
    Plan plan = site.file.read();
    Optional<Task> now =
        plan.task(task.id())
            .filter(found -> !isRenumbered(task, found, plan))
            .filter(
                found ->
                    !site.attempts.isDismissed(attempt)
                        && (Scheduler.isOpen(found) || found.status() == Status.DONE));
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
    if (RepairTasks.areAllThatRuns(site, options, written) && onBranch().isPresent()) {
      committed = written.tasks().stream().map(Task::label).collect(Collectors.toSet());
    } else {
      commit();
    }
  }

  /** Commits the plan, alone, if it is new or edited. */
  void commit() {
    PlanCommit.ensure(
            site,
            this::corrected,
            written.header().title().isEmpty() ? site.planId : written.header().title())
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
    Plan plan = new WeakenedChecks(site.file).applyTo(asWritten);
    UnaryOperator<Task> trimmed =
        task ->
            task.status() == Status.DONE
                    && !task.all(Field.CHECK, Task.Basis.IMPLIED).isEmpty()
                    && site.attempts.latest(task.id()).isEmpty()
                ? task.without(Field.CHECK, Task.Basis.IMPLIED)
                : task;
    return site.file.requireValid(
        site.file.isNative()
            ? plan
            : new Plan(
                plan.header(),
                plan.tasks().stream().map(trimmed).toList(),
                plan.readingProblems()));
  }

  private Map<Path, byte[]> corrected() {
    PlanFiles files = site.file.files();
    site.file.format().reach(files);
    corrections.forEach((id, status) -> site.file.mark(files, id, status));
    return files.contents();
  }

  private Optional<Plan> onBranch() {
    return site.tip()
        .filter(tip -> site.tracksPlan())
        .map(
            tip ->
                site.planEntries(
                    tip, PlanVersions.committable(site.project, site.file.contents()).keySet()))
        .map(entries -> site.file.files(PlanVersions.inGit(site.file, entries)))
        .filter(site.file::isIn)
        .map(site.file.format()::read);
  }
}

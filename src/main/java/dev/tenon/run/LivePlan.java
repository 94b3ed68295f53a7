package dev.tenon.run;

import dev.tenon.flow.Flow;
import dev.tenon.git.Entry;
import dev.tenon.os.Lock;
import dev.tenon.os.Text;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The plan as a run sees it. The user may edit it at any time, so it is read again between tasks,
 * and a version counts only once it is valid and its commands are approved.
 */
final class LivePlan {
  private final Site site;
  private final Flow flow;
  private final RunListener listener;
  private final Set<String> distrusted = new HashSet<>();
  private String text = "";
  private Plan written;
  private volatile Plan current;
  private Map<String, Status> corrections = Map.of();
  private Set<String> committedIds = Set.of();

  LivePlan(Site site, Plan first, Flow flow, RunListener listener) {
    this.site = site;
    this.flow = flow;
    this.listener = listener;
    this.written = first;
    this.current = first;
  }

  Plan current() {
    return current;
  }

  /** Reads the file again. {@code latest} holds the last attempt of each task. */
  Plan refresh(Map<String, Attempt> latest) {
    String now = Lock.with(site.project.writeLock(), () -> site.file.text().content());
    if (!now.equals(text)) {
      Plan plan = site.file.requireValid(site.file.parse(now));
      synchronized (this) {
        RunApproval.require(site, flow, plan);
      }
      written = plan;
      text = now;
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
    Optional<Task> now =
        site.file
            .read()
            .task(task.id())
            .filter(
                found ->
                    !site.attempts.isDismissed(attempt)
                        && (Scheduler.isOpen(found) || found.status() == Status.DONE));
    now.filter(found -> !found.checks().equals(task.checks()))
        .ifPresent(
            found -> {
              synchronized (this) {
                RunApproval.require(site, flow, site.file.requireValid(site.file.read()));
              }
            });
    return now.map(
        found ->
            Stream.concat(task.checks().stream(), found.checks().stream()).distinct().toList());
  }

  /**
   * Commits the plan, alone, if the branch lacks this task. Other edits made mid-run stay
   * uncommitted.
   */
  void commitIfLacking(Task task) {
    if (!committedIds.contains(task.id())) {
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
            commit -> listener.note("Committed the plan as " + commit.substring(0, 7) + "."));
    committedIds = written.tasks().stream().map(Task::id).collect(Collectors.toSet());
  }

  private byte[] corrected() {
    byte[] content = site.file.text().encode(site.file.name());
    for (var correction : corrections.entrySet()) {
      content = site.file.withStatus(content, correction.getKey(), correction.getValue());
    }
    return content;
  }

  private Optional<Plan> onBranch() {
    return site.committedPlanPath()
        .flatMap(path -> site.tip().map(tip -> site.repository.trees().entry(tip, path)))
        .filter(Entry::isFile)
        .map(
            entry ->
                site.file.parse(
                    Text.decode(site.repository.trees().blob(entry), site.file.name()).content()));
  }
}

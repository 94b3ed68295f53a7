package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.sandbox.DeniedAccessHints;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.config.AgentRole;
import dev.tenon.run.checkrunner.FlakyTestHistory;
import dev.tenon.run.context.UncommittedDocumentReminder;
import dev.tenon.run.landing.EndOfRunGateRunner;
import dev.tenon.run.team.ClaimedTaskFilter;
import dev.tenon.run.work.TaskFailureLessonRecorder;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Builds the result at the end of a run. It checks every finished task once more, and gives the
 * reason for each task that is not done.
 */
final class RunResultBuilder {
  private RunResultBuilder() {}

  /**
   * Returns the notes about the attempts and the checkout. They are shown even if the run stops
   * early.
   */
  static List<String> collectNotes(
      RunContext run, RetryTracker retryTracker, CheckoutChangeWatcher watcher) {
    var notes = new ArrayList<String>();
    for (Task task : run.plan().current().tasks()) {
      retryTracker
          .latestInThisRun(task)
          .ifPresent(
              attempt ->
                  Stream.concat(
                          attempt.work().notes().stream(),
                          DeniedAccessHints.findIn(attempt.ending().output()).stream())
                      .distinct()
                      .forEach(note -> notes.add(task.id() + ": " + note)));
    }
    notes.addAll(watcher.endAndDescribeChanges());
    return notes;
  }

  static RunResult of(
      RunContext run,
      RetryTracker retryTracker,
      Predicate<Task> selected,
      ClaimedTaskFilter claimedTaskFilter,
      CheckoutChangeWatcher watcher) {
    Plan plan = run.plan().current();
    var landed = new ArrayList<Attempt>();
    var failed = new LinkedHashMap<String, String>();
    var blocked = new LinkedHashMap<String, String>();
    var notes = new ArrayList<>(collectNotes(run, retryTracker, watcher));
    for (Task task : plan.tasks()) {
      Optional<Attempt> ours = retryTracker.latestInThisRun(task);

      Attempt.State state = ours.map(Attempt::state).orElse(null);
      if (task.status() == TaskStatus.DONE && state == Attempt.State.LANDED) {
        landed.add(ours.get());
      }
      if (task.status().isClosed() || !selected.test(task)) {
        continue;
      }
      if (task.status() == TaskStatus.BLOCKED) {
        blocked.put(task.id(), task.get(TaskField.REASON).orElse("the plan marks it blocked"));
      } else if (state == Attempt.State.FAILED || state == Attempt.State.BLOCKED) {
        (state == Attempt.State.FAILED ? failed : blocked)
            .put(task.id(), ours.get().ending().reason());
      } else {
        List<String> unmet = plan.unmetNeeds(task);
        blocked.put(
            task.id(),
            unmet.isEmpty() ? "its attempts were used up" : "needs " + Strings.list(unmet));
      }
    }
    ClaimedTaskFilter.LeftToOthers left =
        claimedTaskFilter.findLeftToOthers(
            plan.tasks().stream().filter(selected).toList(),
            task ->
                retryTracker
                    .latestInThisRun(task)
                    .map(Attempt::state)
                    .filter(
                        state -> state == Attempt.State.FAILED || state == Attempt.State.BLOCKED)
                    .isPresent());
    blocked.keySet().removeIf(left::has);
    notes.addAll(claimedTaskFilter.notes(left));
    landed.sort(Comparator.comparingLong(attempt -> attempt.ending().at()));
    plan.parseProblems()
        .forEach(problem -> notes.add(run.file().locationOf(problem) + ": " + problem.message()));
    run.gates()
        .waivedGates()
        .forEach(
            gate ->
                notes.add(
                    "The gate "
                        + Strings.codeSpan(gate)
                        + " is waived, because it has not passed yet."));
    if (!run.planBranch().tracksPlan() && !run.file().isDirectChange() && !landed.isEmpty()) {
      notes.add(
          "Git does not track "
              + run.file().name()
              + ", so its ticks are not committed. The commit trailers record which tasks are done.");
    }
    if (run.planBranch().tracksPlan() && !landed.isEmpty()) {
      UncommittedDocumentReminder.reminder(run.file(), plan).ifPresent(notes::add);
    }
    run.session().agents().overBudget().ifPresent(over -> notes.add(over.getMessage()));
    landed.stream()
        .flatMap(attempt -> plan.task(attempt.task()).stream())
        .map(AgentRole::nameFor)
        .distinct()
        .filter(role -> !run.config().agentSettings().roles().containsKey(role))
        .forEach(
            role ->
                notes.add(
                    "The role "
                        + role
                        + " is not defined, so its tasks used the role "
                        + AgentRole.DEFAULT
                        + "."));
    notes.addAll(new TaskFailureLessonRecorder(run.file(), plan).notes(landed));
    run.config().unknownKeys().forEach(unknown -> notes.add(unknown + ": " + unknown.remedy()));
    if (run.planBranch().ref().equals("HEAD") && !landed.isEmpty()) {
      notes.add("You are not on a branch. To keep these commits: git switch -c NAME");
    }
    var endOfRunGates =
        new EndOfRunGateRunner(
            run.planBranch(),
            run.config(),
            run.executors(),
            run.checkRunners(),
            run.gates(),
            run.options(),
            run.listener());
    if (!plan.isFinished() && !landed.isEmpty()) {
      endOfRunGates
          .endGates()
          .forEach(
              gate ->
                  notes.add(
                      "The gate "
                          + Strings.codeSpan(gate)
                          + " has not run yet. It runs after the plan's last task."));
    }
    // The gates run first. A task's check is often the same command, and
    // can then reuse the result.
    Map<String, AttemptFailure> brokenGates = endOfRunGates.run(plan.isFinished());
    Map<String, String> regressed =
        run.finishedTaskChecks().checkBranch(plan.tasksWithStatus(TaskStatus.DONE));
    FlakyTestHistory.of(run.planBranch())
        .seenInPlan()
        .forEach(flake -> notes.add(flake.describe()));
    return new RunResult(
        plan,
        Repository.shortName(run.planBranch().ref()),
        landed,
        failed,
        blocked,
        left,
        regressed,
        brokenGates,
        run.checkRunners().reusedCommands(),
        notes);
  }
}

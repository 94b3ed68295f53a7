package dev.tenon.run;

import dev.tenon.git.Repository;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.config.Role;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.landing.ClosingGates;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.UncommittedPapers;
import dev.tenon.run.team.Teammates;
import dev.tenon.run.testbed.FlakyTests;
import dev.tenon.run.work.TaskLessons;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The end of a run: every finished task is checked once more, and each task is accounted for. */
final class Summary {
  private Summary() {}

  /** What the user should know of the attempts and the checkout, also when the run stops early. */
  static List<String> remarks(Run run, Tally tally, CheckoutWatch watch) {
    var notes = new ArrayList<String>();
    for (Task task : run.plan().current().tasks()) {
      tally
          .ours(task)
          .ifPresent(
              attempt ->
                  attempt.work().notes().forEach(note -> notes.add(task.id() + ": " + note)));
    }
    notes.addAll(watch.notes());
    return notes;
  }

  static RunResult of(
      Run run, Tally tally, Predicate<Task> selected, Teammates teammates, CheckoutWatch watch) {
    Plan plan = run.plan().current();
    var landed = new ArrayList<Attempt>();
    var failed = new LinkedHashMap<String, String>();
    var blocked = new LinkedHashMap<String, String>();
    var notes = new ArrayList<>(remarks(run, tally, watch));
    for (Task task : plan.tasks()) {
      Optional<Attempt> ours = tally.ours(task);

      Attempt.State state = ours.map(Attempt::state).orElse(null);
      if (task.status() == Status.DONE && state == Attempt.State.LANDED) {
        landed.add(ours.get());
      }
      if (task.status().isClosed() || !selected.test(task)) {
        continue;
      }
      if (task.status() == Status.BLOCKED) {
        blocked.put(task.id(), task.get(Field.REASON).orElse("the plan marks it blocked"));
      } else if (state == Attempt.State.FAILED || state == Attempt.State.BLOCKED) {
        (state == Attempt.State.FAILED ? failed : blocked)
            .put(task.id(), ours.get().ending().reason());
      } else {
        List<String> unmet = plan.unmetNeeds(task);
        blocked.put(
            task.id(),
            unmet.isEmpty() ? "its attempts were used up" : "needs " + Words.list(unmet));
      }
    }
    Teammates.Left left =
        teammates.left(
            plan.tasks().stream().filter(selected).toList(),
            task ->
                tally
                    .ours(task)
                    .map(Attempt::state)
                    .filter(
                        state -> state == Attempt.State.FAILED || state == Attempt.State.BLOCKED)
                    .isPresent());
    blocked.keySet().removeIf(left::has);
    notes.addAll(teammates.notes(left));
    landed.sort(Comparator.comparingLong(attempt -> attempt.ending().at()));
    Site site = run.site();
    plan.readingProblems()
        .forEach(problem -> notes.add(site.file.where(problem) + ": " + problem.message()));
    run.gates()
        .waived()
        .forEach(
            gate ->
                notes.add("The gate " + Words.code(gate) + " is waived: it has not passed yet."));
    if (!site.tracksPlan() && !site.file.isDirectChange() && !landed.isEmpty()) {
      notes.add(
          "Git does not track "
              + site.file.name()
              + ", so its ticks are not committed. The commits' trailers are the record.");
    }
    if (site.tracksPlan() && !landed.isEmpty()) {
      UncommittedPapers.note(site.file, plan).ifPresent(notes::add);
    }
    run.flow().crew().overBudget().ifPresent(over -> notes.add(over.getMessage()));
    landed.stream()
        .flatMap(attempt -> plan.task(attempt.task()).stream())
        .map(Role::nameFor)
        .distinct()
        .filter(role -> !site.config.staffing().roles().containsKey(role))
        .forEach(
            role ->
                notes.add(
                    "The role "
                        + role
                        + " is not defined, so its tasks were done as by the "
                        + Role.DEFAULT
                        + "."));
    notes.addAll(new TaskLessons(site.file, plan).notes(landed));
    site.config.unknownKeys().forEach(unknown -> notes.add(unknown + ": " + unknown.remedy()));
    if (site.branch.equals("HEAD") && !landed.isEmpty()) {
      notes.add("You are on no branch. To keep these commits: git switch -c NAME");
    }
    var closing = new ClosingGates(site, run.gates(), run.options(), run.listener());
    if (!plan.isFinished() && !landed.isEmpty()) {
      closing
          .endGates()
          .forEach(
              gate ->
                  notes.add(
                      "The gate "
                          + Words.code(gate)
                          + " has not run: it runs after the plan's last task."));
    }
    // The gates come first, since a task's check is often one of them.
    Map<String, Setback> brokenGates = closing.run(plan.isFinished());
    Map<String, String> regressed = run.regressions().ofBranch(plan.having(Status.DONE));
    new FlakyTests(site).ofPlan().forEach(flake -> notes.add(flake.describe()));
    return new RunResult(
        plan,
        Repository.shortName(site.branch),
        landed,
        failed,
        blocked,
        left,
        regressed,
        brokenGates,
        site.results.reused(),
        notes);
  }
}

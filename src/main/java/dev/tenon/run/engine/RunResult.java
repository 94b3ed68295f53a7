package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.model.Plan;
import dev.tenon.run.team.ClaimedTaskFilter;
import java.util.List;
import java.util.Map;

/**
 * The outcome of a run. Unless stated otherwise, each map goes from a task's id to a reason.
 *
 * @param landed the attempts that this run landed, in the order of landing
 * @param regressed the finished tasks whose checks now fail on the branch
 * @param brokenGates by command, the end gates that fail, and the gates that passed in parallel
 *     with other landings but fail alone
 * @param reused the commands that were skipped at least once, because they had already passed on
 *     the same code
 */
public record RunResult(
    Plan plan,
    String branch,
    List<Attempt> landed,
    Map<String, String> failed,
    Map<String, String> blocked,
    ClaimedTaskFilter.LeftToOthers left,
    Map<String, String> regressed,
    Map<String, AttemptFailure> brokenGates,
    List<String> reused,
    List<String> notes) {
  public boolean ok() {
    return failed.isEmpty() && blocked.isEmpty() && regressed.isEmpty() && brokenGates.isEmpty();
  }

  public RunResult with(Plan newPlan, List<String> newNotes) {
    return new RunResult(
        newPlan, branch, landed, failed, blocked, left, regressed, brokenGates, reused, newNotes);
  }

  public List<String> done() {
    return landed.stream().map(Attempt::task).toList();
  }

  /** Returns the ids of the tasks that landed without a check of their own. */
  public List<String> unchecked() {
    return done().stream()
        .filter(id -> plan.task(id).filter(task -> !task.hasCheckOrScenario()).isPresent())
        .toList();
  }

  /**
   * Returns the ids of the tasks that landed with a check that would have passed without the work.
   */
  public List<String> weak() {
    return landed.stream()
        .filter(attempt -> !attempt.work().weakChecks().isEmpty())
        .map(Attempt::task)
        .toList();
  }
}

package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.model.Plan;
import dev.tenon.run.team.ClaimedTaskFilter;
import java.util.List;
import java.util.Map;

/**
 * How a run ended. The maps go from a task's id to the reason.
 *
 * @param landed the attempts that this run landed, in that order
 * @param regressed finished tasks whose checks fail on the branch now
 * @param brokenGates by command, the end gates that fail, and those that passed beside other
 *     landings and fail alone
 * @param reused the commands that were not run somewhere, because they had passed on that code
 */
public record RunResult(
    Plan plan,
    String branch,
    List<Attempt> landed,
    Map<String, String> failed,
    Map<String, String> blocked,
    ClaimedTaskFilter.Left left,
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

  /** Landed with no check of their own. */
  public List<String> unchecked() {
    return done().stream()
        .filter(id -> plan.task(id).filter(task -> !task.isChecked()).isPresent())
        .toList();
  }

  /** Landed with a check that would have passed anyway. */
  public List<String> weak() {
    return landed.stream()
        .filter(attempt -> !attempt.work().weakChecks().isEmpty())
        .map(Attempt::task)
        .toList();
  }
}

package dev.tenon.run.work;

import dev.tenon.agent.Nesting;
import dev.tenon.check.environment.WorktreeEnvironment;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import dev.tenon.project.config.Config;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.overlay.NewTestsCheck;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.testbed.CachingTestbed;
import dev.tenon.run.testbed.Testbed;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Makes an attempt's worktree fit for the work, and tries the task's checks before any is done. */
public record Preparation(Site site, Task task, Checks checks) {
  /**
   * Returns the attempt with its baseline, or ended if a check shows that work would prove nothing.
   *
   * @param extra more untracked files to bring from the checkout
   */
  public Attempt of(Attempt attempt, List<String> extra) {
    Attempt prepared = site.attempts.save(attempt.with(baseline(attempt, extra)));
    return pointless(prepared.baseline().passing())
        .map(why -> new Harvest(site, prepared).abandon(Setback.hopeless(why, "")))
        .orElse(prepared);
  }

  private Attempt.Baseline baseline(Attempt attempt, List<String> extra) {
    Workspace workspace = Workspace.of(site, attempt);
    var snapshot = new Snapshot(site, attempt);
    workspace.fill(attempt.start().base());
    Nesting.mark(workspace.worktree());
    snapshot.begin(workspace.worktree());
    if (site.config.worktree().setup() != null || !task.checks().isEmpty()) {
      checks.heading("Before the work");
    }
    var copied = new ArrayList<>(workspace.furnish(true));
    workspace
        .setUp(checks)
        .ifPresent(
            failed -> {
              throw Workspace.stopForSetUp(failed);
            });
    workspace.copy(extra);
    requireOwnEnvironment(workspace.environment());
    copied.addAll(extra);
    String tree =
        site.config.worktree().setup() == null ? attempt.start().base() : snapshot.tree(copied);
    new Continuation(site, checks).apply(attempt, workspace);
    // A checkpoint's checks are meant to pass already.
    List<String> tried =
        (site.config.checks().weak() == Config.Weak.OFF && !task.isRepair())
                || task.isCheckpoint()
                || NewTestsCheck.waitsForTests(task)
            ? task.all(Field.REPRODUCE)
            : task.checks();
    return new Attempt.Baseline(tree, copied, passing(tried, attempt.start().base()));
  }

  // No work could make these commands test the right code, so no agent is started.
  private void requireOwnEnvironment(WorktreeEnvironment environment) {
    var commands = new ArrayList<>(task.checks());
    commands.addAll(site.config.gates());
    commands.forEach(command -> environment.requireIsolated(command, site.config));
    environment.requirePrograms(commands);
  }

  // They run in a worktree for checks, since an earlier agent's build output could sway them here.
  private List<String> passing(List<String> tried, String base) {
    try (Testbed testbed = CachingTestbed.open(site, base, checks, Testbed.Mode.USUAL)) {
      return tried.stream().filter(check -> testbed.prove("check", check).isEmpty()).toList();
    }
  }

  private Optional<String> pointless(List<String> passing) {
    return task.get(Field.REPRODUCE)
        .filter(passing::contains)
        .map(
            command ->
                Words.code(Words.oneLine(command))
                    + " passes before any work, so it does not reproduce the bug")
        .or(
            () ->
                passing.stream()
                    .filter(
                        check ->
                            site.config.checks().weak() == Config.Weak.FAIL && !task.isRepair())
                    .findFirst()
                    .map(
                        check ->
                            "check "
                                + Words.code(check)
                                + " passes before any work, so it proves nothing"));
  }
}

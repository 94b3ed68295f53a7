package dev.tenon.run.tests;

import dev.tenon.check.results.TestResults;
import dev.tenon.check.testchanges.TestChanges;
import dev.tenon.model.Task;
import dev.tenon.run.context.WorktreeContext;
import java.util.List;
import java.util.function.Supplier;

/** Tells the failures of tests that some work has added. Such a test must pass every time. */
public final class AddedTestFailures {
  private final Supplier<TestChanges> changes;
  private final List<String> ownChecks;

  /** {@code ownChecks} are the commands that are meant to prove the work. */
  public AddedTestFailures(
      WorktreeContext worktrees,
      List<Task> tasks,
      List<String> ownChecks,
      String base,
      String work) {
    this.changes = () -> OldTestsCheck.changes(worktrees, tasks, base, work, path -> false);
    this.ownChecks =
        ownChecks.stream().filter(check -> !worktrees.config().gates().contains(check)).toList();
  }

  public boolean include(String command, TestResults failure) {
    TestChanges added = changes.get();
    if (!added.hasNewTests()) {
      return false;
    }
    // Where the runner names no test, a task's own check is taken to run its new ones.
    return failure.failed().isEmpty()
        ? ownChecks.contains(command) || failure.failureLines().stream().anyMatch(added::adds)
        : failure.failedNames().stream().anyMatch(added::adds);
  }
}

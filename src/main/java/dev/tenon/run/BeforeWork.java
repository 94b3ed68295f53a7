package dev.tenon.run;

import dev.tenon.plan.Task;
import dev.tenon.run.site.Site;
import java.util.List;

/** What is looked at once, before a run starts its first task. */
final class BeforeWork {
  private BeforeWork() {}

  /**
   * Warns of edits that the {@code due} tasks will not see, and stops the run if a gate fails
   * already.
   */
  static void check(Run run, List<Task> due, CheckoutWatch watch) {
    Site site = run.site();

    UnseenEdits.warning(site, due, watch.uncommitted()).ifPresent(run.listener()::note);
    // A direct change runs the gates once. The branch is tried only if they fail on the work.
    if (!site.file.isDirectChange()) {
      run.gates()
          .requirePassing(
              site.tip().orElseThrow(),
              due.stream().flatMap(task -> task.files().stream()).toList());
    }
  }
}

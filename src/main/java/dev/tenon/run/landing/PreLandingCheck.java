package dev.tenon.run.landing;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.ApprovalStore;
import dev.tenon.run.tests.ChangedExpectation;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A further judge of a task's work, asked once its checks and the gates have passed. */
public interface PreLandingCheck {
  /**
   * Work that is about to land.
   *
   * @param key names the attempt; it is the same when a run is carried on
   * @param base the commit that the attempt started from
   * @param work the attempt's saved commit, a child of {@code base}
   * @param directory the project's root in a worktree that holds the work merged onto the branch
   */
  record Submission(
      Plan plan,
      Task task,
      String key,
      String base,
      String work,
      Path directory,
      List<ChangedExpectation> changedExpectations) {}

  /**
   * Why the attempt fails. The next attempt's brief has both texts. After a final one, no further
   * attempt is made.
   */
  record Objection(String reason, String details, boolean isFinal) {
    public Objection(String reason, String details) {
      this(reason, details, false);
    }
  }

  /** What it would run or contact for this plan, which is approved with the plan's commands. */
  default List<ApprovalStore.Item> commands(Plan plan) {
    return List.of();
  }

  Optional<Objection> examine(Submission submission);

  /**
   * Whether the task's own checks that this examiner runs, if any, pass on the project in {@code
   * directory}.
   */
  default boolean checksPass(Task task, Path directory) {
    return true;
  }
}

package dev.tenon.verification.review;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.StoredAs;

/**
 * The changes to review. They are identified by git object ids, so they stay the same when a branch
 * moves.
 *
 * @param commit the reviewed commit. For uncommitted changes it is HEAD, or "" if there is no
 *     commit.
 * @param what a description of the changes
 * @param whole whether the changes are all of the feature's work
 */
@StoredAs("Target")
public record ReviewTarget(
    PlanRef plan, CommitRange span, String commit, String what, boolean whole) {
  static ReviewTarget of(
      TargetFeature scope, CommitRange range, String commit, String what, boolean whole) {
    return new ReviewTarget(
        scope.hasPlan() ? scope.file().ref() : PlanRef.of(scope.file().path()),
        range,
        commit,
        what,
        whole);
  }

  /** Returns a target that covers these changes and the repairs that came after them. */
  ReviewTarget followedBy(ReviewTarget repairs) {
    return new ReviewTarget(
        plan,
        new CommitRange(span.base(), repairs.span.head(), span.paths()),
        repairs.commit,
        what + ", and then its repairs",
        whole);
  }

  boolean isCommitted() {
    return span.head().equals(commit);
  }
}

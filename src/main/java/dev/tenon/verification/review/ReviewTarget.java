package dev.tenon.verification.review;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.FeatureScope;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.StoredAs;

/**
 * The changes that a review is of. They are named by git's objects, and so never move.
 *
 * @param commit the reviewed commit; for uncommitted changes, the one that they are on, or ""
 * @param what the changes, in words
 * @param whole whether they are all of the feature's work
 */
@StoredAs("Target")
public record ReviewTarget(
    PlanRef plan, CommitRange span, String commit, String what, boolean whole) {
  static ReviewTarget of(
      FeatureScope scope, CommitRange range, String commit, String what, boolean whole) {
    return new ReviewTarget(
        scope.hasPlan() ? scope.file().ref() : PlanRef.of(scope.file().path()),
        range,
        commit,
        what,
        whole);
  }

  /** These changes together with the repairs that came after them. */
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

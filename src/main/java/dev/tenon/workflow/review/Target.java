package dev.tenon.workflow.review;

import dev.tenon.os.StoredAs;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;

/**
 * The changes that a review is of. They are named by git's objects, and so never move.
 *
 * @param commit the reviewed commit; for uncommitted changes, the one that they are on, or ""
 * @param what the changes, in words
 * @param whole whether they are all of the feature's work
 */
@StoredAs("Target")
public record Target(PlanRef plan, Span span, String commit, String what, boolean whole) {
  static Target of(Subject subject, Span span, String commit, String what, boolean whole) {
    return new Target(
        subject.hasPlan() ? subject.file().ref() : PlanRef.of(subject.file().path()),
        span,
        commit,
        what,
        whole);
  }

  /** These changes together with the repairs that came after them. */
  Target followedBy(Target repairs) {
    return new Target(
        plan,
        new Span(span.base(), repairs.span.head(), span.paths()),
        repairs.commit,
        what + ", and then its repairs",
        whole);
  }

  boolean isCommitted() {
    return span.head().equals(commit);
  }
}

package dev.tenon.verification.findings;

import dev.tenon.feature.CodeLocation;
import dev.tenon.project.Project;
import java.util.List;
import java.util.Optional;

/**
 * One review, ready to be recorded in {@code review.md}.
 *
 * @param what a description of the reviewed changes
 * @param whole whether the changes are all of the feature's work
 * @param continues the digest of all the feature's current changes, if this is a review of repairs
 *     that follows a review of the whole feature; otherwise ""
 */
public record ReviewRound(
    String commit,
    String what,
    boolean whole,
    ChunkedReviewDiff diff,
    ReviewPanelResult panelResult,
    String continues) {
  String scope() {
    return whole || !continues.isEmpty() ? "" : what;
  }

  /** Returns the digest of all the changes that count as reviewed once this review is recorded. */
  String digest() {
    return continues.isEmpty() ? diff.digest() : continues;
  }

  /**
   * Whether this review would have reported the earlier finding again if the fault still existed.
   */
  boolean wouldHaveReported(Project project, ReviewFinding earlier) {
    if (!earlier.specialists().stream().allMatch(panelResult::covers)
        || panelResult.unsent().stream().anyMatch(unsent -> unsent.file().equals(earlier.file()))) {
      return false;
    }
    if (!continues.isEmpty()) {
      // This reviewer looked only at the repairs, so its silence about a nearby
      // line proves nothing.
      return hasChanged(project, earlier.place());
    }
    return earlier.standing().scope().isEmpty()
        ? whole
        : shows(earlier.place()) || hasChanged(project, earlier.place());
  }

  /**
   * Whether a finding from a review of repairs only points at a faulty line that a repair has
   * already deleted.
   */
  boolean isFixedAlready(ReviewFinding fresh, List<ReviewFinding> earlier) {
    return !continues.isEmpty()
        && fresh.place().kind() == ReviewFinding.Kind.DELETED
        && earlier.stream()
            .anyMatch(
                old ->
                    old.state() == ReviewFinding.State.FIXED
                        && old.place().kind() != ReviewFinding.Kind.DELETED
                        && old.file().equals(fresh.file())
                        && old.place().code().equals(fresh.place().code())
                        && FindingDeduplicator.repeats(fresh, old));
  }

  private boolean shows(ReviewFinding.Place place) {
    Optional<FilePatch> patch = diff.patch(place.file());
    return place.code().isEmpty()
        ? whole || patch.isPresent()
        : patch.stream()
            .flatMap(found -> found.lines().stream())
            .anyMatch(line -> FindingLocator.normalizeCode(line.text()).equals(place.code()));
  }

  /** Whether the faulty line is gone from the checkout, or a wrongly deleted line is back. */
  private static boolean hasChanged(Project project, ReviewFinding.Place place) {
    boolean there =
        new CodeLocation(place.file(), 0, 0)
            .lines(project).stream()
                .anyMatch(line -> FindingLocator.normalizeCode(line).equals(place.code()));
    return !place.code().isEmpty() && there == (place.kind() == ReviewFinding.Kind.DELETED);
  }
}

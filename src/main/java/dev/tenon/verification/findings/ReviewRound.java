package dev.tenon.verification.findings;

import dev.tenon.feature.CodeLocation;
import dev.tenon.project.Project;
import java.util.List;
import java.util.Optional;

/**
 * One review, as it goes into {@code review.md}.
 *
 * @param what the reviewed changes, in words
 * @param whole whether they are all of the feature's work
 * @param continues for a review of repairs that follows a review of the whole feature, the digest
 *     of the feature's changes now; else ""
 */
public record ReviewRound(
    String commit,
    String what,
    boolean whole,
    ReviewDiff diff,
    PanelResult panelResult,
    String continues) {
  String scope() {
    return whole || !continues.isEmpty() ? "" : what;
  }

  /** The digest of all the changes that have been reviewed once this review is recorded. */
  String digest() {
    return continues.isEmpty() ? diff.digest() : continues;
  }

  /** Whether this review would have reported an earlier finding, if it still held. */
  boolean settles(Project project, ReviewFinding earlier) {
    if (!earlier.specialists().stream().allMatch(panelResult::covers)
        || panelResult.unsent().stream().anyMatch(unsent -> unsent.file().equals(earlier.file()))) {
      return false;
    }
    if (!continues.isEmpty()) {
      // Its reviewer looked at the repairs, so to be silent about a line near them says nothing.
      return hasChanged(project, earlier.place());
    }
    return earlier.standing().scope().isEmpty()
        ? whole
        : shows(earlier.place()) || hasChanged(project, earlier.place());
  }

  /** Whether a review of repairs merely points at the faulty line that a repair has deleted. */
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
            .anyMatch(line -> FindingLocator.code(line.text()).equals(place.code()));
  }

  /** Whether the faulty line has left the checkout, or the wrongly deleted one is back. */
  private static boolean hasChanged(Project project, ReviewFinding.Place place) {
    boolean there =
        new CodeLocation(place.file(), 0, 0)
            .lines(project).stream()
                .anyMatch(line -> FindingLocator.code(line).equals(place.code()));
    return !place.code().isEmpty() && there == (place.kind() == ReviewFinding.Kind.DELETED);
  }
}

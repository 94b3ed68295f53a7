package dev.tenon.workflow.findings;

import dev.tenon.project.Project;
import dev.tenon.workflow.scope.CodePlace;
import java.util.Optional;

/**
 * One review, as it goes into {@code review.md}.
 *
 * @param what the reviewed changes, in words
 * @param whole whether they are all of the feature's work
 */
public record Round(String commit, String what, boolean whole, Diff diff, Opinion opinion) {
  String scope() {
    return whole ? "" : what;
  }

  /** Whether this review would have reported an earlier finding, if it still held. */
  boolean settles(Project project, Finding earlier) {
    if (!earlier.specialists().stream().allMatch(opinion::covers)
        || opinion.unsent().stream().anyMatch(unsent -> unsent.file().equals(earlier.file()))) {
      return false;
    }
    return earlier.standing().scope().isEmpty()
        ? whole
        : shows(earlier.place()) || hasChanged(project, earlier.place());
  }

  private boolean shows(Finding.Place place) {
    Optional<Patch> patch = diff.patch(place.file());
    return place.code().isEmpty()
        ? whole || patch.isPresent()
        : patch.stream()
            .flatMap(found -> found.lines().stream())
            .anyMatch(line -> Locator.code(line.text()).equals(place.code()));
  }

  /** Whether the faulty line has left the checkout, or the wrongly deleted one is back. */
  private static boolean hasChanged(Project project, Finding.Place place) {
    boolean there =
        new CodePlace(place.file(), 0, 0)
            .lines(project).stream().anyMatch(line -> Locator.code(line).equals(place.code()));
    return !place.code().isEmpty() && there == (place.kind() == Finding.Kind.DELETED);
  }
}

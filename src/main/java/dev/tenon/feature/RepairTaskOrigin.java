package dev.tenon.feature;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * The fault that a repair task fixes, as written in the task's {@code source} field. Examples are
 * "review F2" and "verify R1".
 */
public record RepairTaskOrigin(String step, String id) {
  private static final String REVIEW = "review";
  private static final String VERIFY = "verify";

  public static RepairTaskOrigin review(String finding) {
    return new RepairTaskOrigin(REVIEW, finding);
  }

  public static RepairTaskOrigin verify(String failure) {
    return new RepairTaskOrigin(VERIFY, failure);
  }

  /** Parses a {@code source} field. Returns empty unless it names a review or a verification. */
  public static Optional<RepairTaskOrigin> parse(String text) {
    return Stream.of(REVIEW, VERIFY)
        .filter(step -> text.startsWith(step + " "))
        .map(step -> new RepairTaskOrigin(step, text.substring(step.length() + 1)))
        .findFirst();
  }

  public boolean isOfReview() {
    return step.equals(REVIEW);
  }

  public String text() {
    return step + " " + id;
  }
}

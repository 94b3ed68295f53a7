package dev.tenon.attempt;

import dev.tenon.model.CheckCommandAnalyzer;
import dev.tenon.system.StoredAs;
import java.util.Optional;

/**
 * The reason why a passing check proves nothing. Code branches on {@code kind}, and {@code reason}
 * is the text for the user.
 */
@StoredAs("Weakness")
public record WeakCheckReason(Kind kind, String reason) {
  public static final WeakCheckReason RAN_NO_TESTS =
      new WeakCheckReason(Kind.RAN_NO_TESTS, "it ran no tests");
  public static final WeakCheckReason PASSES_WITHOUT_CODE =
      new WeakCheckReason(
          Kind.PASSES_WITHOUT_CODE, "it passes with the new tests and without the new code");

  @StoredAs("WeaknessKind")
  public enum Kind {
    RAN_NO_TESTS,
    PASSES_WITHOUT_CODE,
    OTHER
  }

  public static WeakCheckReason other(String reason) {
    return new WeakCheckReason(Kind.OTHER, reason);
  }

  /** Finds a weakness of a command that has passed, from its text and from whether it ran tests. */
  public static Optional<WeakCheckReason> of(String command, boolean ranNoTests) {
    return CheckCommandAnalyzer.whyItCannotFail(command)
        .map(WeakCheckReason::other)
        .or(() -> ranNoTests ? Optional.of(RAN_NO_TESTS) : Optional.empty());
  }
}

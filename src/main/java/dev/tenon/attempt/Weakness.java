package dev.tenon.attempt;

import dev.tenon.model.CheckCommandAnalysis;
import dev.tenon.system.StoredAs;
import java.util.Optional;

/**
 * The reason why a passing check proves nothing. Code branches on {@code kind}, and {@code reason}
 * is the text for the user.
 */
@StoredAs("Weakness")
public record Weakness(Kind kind, String reason) {
  public static final Weakness RAN_NO_TESTS = new Weakness(Kind.RAN_NO_TESTS, "it ran no tests");
  public static final Weakness PASSES_WITHOUT_CODE =
      new Weakness(
          Kind.PASSES_WITHOUT_CODE, "it passes with the new tests and without the new code");

  @StoredAs("WeaknessKind")
  public enum Kind {
    RAN_NO_TESTS,
    PASSES_WITHOUT_CODE,
    OTHER
  }

  public static Weakness other(String reason) {
    return new Weakness(Kind.OTHER, reason);
  }

  /** Finds a weakness of a command that has passed, from its text and from whether it ran tests. */
  public static Optional<Weakness> of(String command, boolean ranNoTests) {
    return CheckCommandAnalysis.whyItCannotFail(command)
        .map(Weakness::other)
        .or(() -> ranNoTests ? Optional.of(RAN_NO_TESTS) : Optional.empty());
  }
}

package dev.tenon.discovery.thinking;

import dev.tenon.model.Requirement;
import dev.tenon.system.StoredAs;
import java.util.List;

/** What the user said to one question, and what was said on the way there. */
@StoredAs("Answer")
public record TechniqueAnswer(String question, String text, Basis basis, List<String> asides) {
  public static final String INFERRED = Requirement.INFERRED.strip();

  @StoredAs("Basis")
  enum Basis {
    SAID,
    INFERRED,
    OPEN,
    SKIPPED,
    /** Passed over by {@code --yes}, since a stock suggestion knows nothing of the subject. */
    UNASKED,
    MOVED_ON
  }

  boolean counts() {
    return basis != Basis.SKIPPED && basis != Basis.UNASKED && basis != Basis.MOVED_ON;
  }

  String line() {
    return question
        + " "
        + (counts() ? text : "(skipped)")
        + (basis == Basis.INFERRED ? " " + INFERRED : "");
  }
}

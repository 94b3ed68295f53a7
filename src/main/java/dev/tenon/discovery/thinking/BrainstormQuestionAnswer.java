package dev.tenon.discovery.thinking;

import dev.tenon.model.Requirement;
import dev.tenon.system.StoredAs;
import java.util.List;

/**
 * The answer to one question. {@code asides} holds the exchange with the model, if the user asked
 * back before answering.
 */
@StoredAs("Answer")
public record BrainstormQuestionAnswer(
    String question, String text, Basis basis, List<String> asides) {
  public static final String INFERRED = Requirement.INFERRED.strip();

  @StoredAs("Basis")
  enum Basis {
    SAID,
    INFERRED,
    OPEN,
    SKIPPED,
    /**
     * Skipped by {@code --yes} with no model, because the built-in suggestions are generic and say
     * nothing about the subject.
     */
    UNASKED,
    MOVED_ON
  }

  boolean wasAnswered() {
    return basis != Basis.SKIPPED && basis != Basis.UNASKED && basis != Basis.MOVED_ON;
  }

  String line() {
    return question
        + " "
        + (wasAnswered() ? text : "(skipped)")
        + (basis == Basis.INFERRED ? " " + INFERRED : "");
  }
}

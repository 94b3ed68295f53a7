package dev.tenon.workflow.thinking;

import java.util.List;

/** What the user said to one question, and what was said on the way there. */
record Answer(String question, String text, Basis basis, List<String> asides) {
  static final String INFERRED = "(inferred)";

  enum Basis {
    SAID,
    INFERRED,
    OPEN,
    SKIPPED,
    MOVED_ON
  }

  boolean counts() {
    return basis != Basis.SKIPPED && basis != Basis.MOVED_ON;
  }

  String line() {
    return question
        + " "
        + (counts() ? text : "(skipped)")
        + (basis == Basis.INFERRED ? " " + INFERRED : "");
  }
}

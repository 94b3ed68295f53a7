package dev.tenon.run;

/** Why an attempt did not land. It is a value: only faults of the surroundings are thrown. */
record Setback(Attempt.State state, String reason, String output, boolean hopeless) {
  static Setback failure(String reason, String output) {
    return new Setback(Attempt.State.FAILED, reason, output, false);
  }

  static Setback hopeless(String reason, String output) {
    return new Setback(Attempt.State.FAILED, reason, output, true);
  }

  static Setback blocked(String action) {
    return new Setback(Attempt.State.BLOCKED, action, "", true);
  }

  static Setback interrupted(RuntimeException cause) {
    return interrupted(String.valueOf(cause.getMessage()).lines().findFirst().orElse(""));
  }

  static Setback interrupted(String reason) {
    return new Setback(Attempt.State.INTERRUPTED, reason, "", false);
  }
}

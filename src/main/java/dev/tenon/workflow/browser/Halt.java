package dev.tenon.workflow.browser;

/** Ends a play at the present step. */
final class Halt extends RuntimeException {
  private final Browser.Outcome outcome;

  private Halt(Browser.Outcome outcome, String cause) {
    super(cause);
    this.outcome = outcome;
  }

  static Halt failed(String seen) {
    return new Halt(Browser.Outcome.FAILED, seen);
  }

  static Halt broken(String cause) {
    return new Halt(Browser.Outcome.BROKEN, cause);
  }

  Browser.Outcome outcome() {
    return outcome;
  }
}

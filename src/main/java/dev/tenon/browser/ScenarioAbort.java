package dev.tenon.browser;

/** Thrown to end a scenario at the current step. */
final class ScenarioAbort extends RuntimeException {
  private final Browser.Outcome outcome;

  private ScenarioAbort(Browser.Outcome outcome, String cause) {
    super(cause);
    this.outcome = outcome;
  }

  static ScenarioAbort failed(String seen) {
    return new ScenarioAbort(Browser.Outcome.FAILED, seen);
  }

  static ScenarioAbort broken(String cause) {
    return new ScenarioAbort(Browser.Outcome.BROKEN, cause);
  }

  Browser.Outcome outcome() {
    return outcome;
  }
}

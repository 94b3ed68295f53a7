package dev.tenon.browser;

/** Thrown to end a scenario at the current step. */
final class ScenarioAbortException extends RuntimeException {
  private final BrowserScenarioRunner.Outcome outcome;

  private ScenarioAbortException(BrowserScenarioRunner.Outcome outcome, String cause) {
    super(cause);
    this.outcome = outcome;
  }

  static ScenarioAbortException failed(String seen) {
    return new ScenarioAbortException(BrowserScenarioRunner.Outcome.FAILED, seen);
  }

  static ScenarioAbortException broken(String cause) {
    return new ScenarioAbortException(BrowserScenarioRunner.Outcome.BROKEN, cause);
  }

  BrowserScenarioRunner.Outcome outcome() {
    return outcome;
  }
}

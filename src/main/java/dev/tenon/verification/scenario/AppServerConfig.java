package dev.tenon.verification.scenario;

import dev.tenon.browser.DevServer;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.VerifySettings;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.stream.Stream;

/** The command that serves the app, and the app's address. Either may be "". */
@StoredAs("Server")
public record AppServerConfig(String command, String url) {
  /** Returns a feature's server. If its scenario file names none, one that has worked is reused. */
  public static AppServerConfig of(TargetFeature scope, StoredScenarios scenarios) {
    return of(
        scope.project(),
        ProvenServerCommandFinder.find(scope, scenarios)
            .map(AppServerConfig::asStored)
            .orElse(scenarios));
  }

  /**
   * Takes the server from the config, or else from the scenario file, or else from {@code
   * package.json}. A command that {@code init} wrote to the config is only a guess, so the scenario
   * file takes priority over that command.
   */
  public static AppServerConfig of(Project project, StoredScenarios scenarios) {
    VerifySettings settings = project.config().verify();
    if (!scenarios.server().isEmpty()
        && !settings.server().isEmpty()
        && settings.url().isEmpty()
        && new InitRecord(new PendingFileEdits(project))
            .entries(InitRecord.Kind.DETECTED)
            .contains(settings.server())) {
      return new AppServerConfig(scenarios.server(), scenarios.url());
    }
    if (!settings.server().isEmpty()
        || (!settings.url().isEmpty() && !settings.url().contains("PORT"))) {
      return new AppServerConfig(settings.server(), settings.url());
    }
    return new AppServerConfig(
        scenarios.server().isEmpty()
            ? DevServer.detectCommand(project.root()).orElse("")
            : scenarios.server(),
        settings.url().isEmpty() ? scenarios.url() : settings.url());
  }

  public static boolean isNeededBy(Scenario scenario) {
    return scenario.method() == Scenario.Method.BROWSER
        || (scenario.method() == Scenario.Method.COMMAND
            && scenario.steps().stream().anyMatch(step -> step.contains(ScenarioRunner.URL)));
  }

  StoredScenarios asStored() {
    return new StoredScenarios(command, url, List.of());
  }

  public boolean exists() {
    return !command.isEmpty() || !url.isEmpty();
  }

  public List<ApprovedCommandStore.Item> approvals() {
    return Stream.of(
            new ApprovedCommandStore.Item("server", command),
            new ApprovedCommandStore.Item("address", url))
        .filter(item -> !item.command().isEmpty())
        .toList();
  }
}

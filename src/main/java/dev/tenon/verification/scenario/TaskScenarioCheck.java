package dev.tenon.verification.scenario;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.StopException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Runs the scenarios that a task names on the task's merged tree, before the task lands. The
 * scenarios are read from the user's checkout.
 */
public record TaskScenarioCheck(TargetFeature scope, Duration timeout, InterruptFlag interruption)
    implements PreLandingCheck {
  @Override
  public List<ApprovedCommandStore.Item> commands(Plan plan) {
    List<Task> tasks =
        plan.tasks().stream()
            .filter(task -> !task.status().isClosed() && task.get(TaskField.SCENARIO).isPresent())
            .toList();
    if (tasks.isEmpty()) {
      return List.of();
    }
    StoredScenarios stored = ScenarioFile.read(scope);
    return ScenarioRunner.commands(
        scope.project(),
        AppServerConfig.of(scope, stored),
        tasks.stream().flatMap(task -> scenariosOf(task, stored).stream()).toList());
  }

  @Override
  public Optional<AttemptFailure> examine(Submission submission) {
    return runScenarios(submission.task(), submission.directory());
  }

  @Override
  public boolean checksPass(Task task, Path directory) {
    return runScenarios(task, directory).isEmpty();
  }

  private Optional<AttemptFailure> runScenarios(Task task, Path directory) {
    if (task.get(TaskField.SCENARIO).isEmpty()) {
      return Optional.empty();
    }
    Project project = scope.project();
    StoredScenarios stored = ScenarioFile.read(scope);
    AppServerConfig server = AppServerConfig.of(scope, stored);
    List<Scenario> scenarios = scenariosOf(task, stored);
    if (!new ApprovedCommandStore(project)
        .areApproved(ScenarioRunner.commands(project, server, scenarios))) {
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "The scenarios or their server have changed since they were approved.",
          "run the same command again");
    }
    try (var scenarioRunner =
        new ScenarioRunner(scope, server, () -> directory, timeout, interruption)) {
      for (Scenario scenario : scenarios) {
        ScenarioResult result = scenarioRunner.runScenario(scenario);
        if (result.outcome() == ScenarioResult.Outcome.OPEN) {
          throw new StopException(
              ErrorCode.SCENARIO_UNPLAYABLE,
              task.id() + " cannot be checked by " + scenario.id() + ". " + result.detail(),
              "fix that, or remove `scenario` from the task, then run the same command again");
        }
        if (result.outcome() == ScenarioResult.Outcome.FAILED) {
          return Optional.of(
              AttemptFailure.failure(
                  "scenario " + scenario.label() + " failed",
                  result.observations()
                      + (result.screenshot().isEmpty()
                          ? ""
                          : "\nScreenshot: " + project.root().resolve(result.screenshot()))));
        }
      }
    }
    return Optional.empty();
  }

  private List<Scenario> scenariosOf(Task task, StoredScenarios stored) {
    return task.all(TaskField.SCENARIO).stream()
        .map(
            id ->
                stored
                    .find(id)
                    .filter(scenario -> scenario.method() != Scenario.Method.MANUAL)
                    .orElseThrow(
                        () ->
                            new InputException(
                                ErrorCode.UNKNOWN_SCENARIO,
                                scope.file().fileOf(task.file()),
                                task.line(),
                                task.id()
                                    + " names "
                                    + id
                                    + ", which is not a command or browser scenario in "
                                    + scope
                                        .project()
                                        .displayPath(scope.document(StoredScenarios.FILE)),
                                "name a scenario from that file, or remove the id from `scenario`")))
        .toList();
  }
}

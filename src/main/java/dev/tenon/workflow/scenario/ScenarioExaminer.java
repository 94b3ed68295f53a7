package dev.tenon.workflow.scenario;

import dev.tenon.os.InputException;
import dev.tenon.os.Interruption;
import dev.tenon.os.StopException;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.run.landing.Examiner;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Scenarios;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Plays the scenarios that a task names on its merged tree, as the user's checkout has them. */
public record ScenarioExaminer(Subject subject, Duration timeout, Interruption interruption)
    implements Examiner {
  @Override
  public List<Approvals.Item> commands(Plan plan) {
    List<Task> tasks =
        plan.tasks().stream()
            .filter(task -> !task.status().isClosed() && task.get(Field.SCENARIO).isPresent())
            .toList();
    if (tasks.isEmpty()) {
      return List.of();
    }
    Scenarios stored = ScenarioFile.read(subject);
    return Stage.commands(
        subject.project(),
        Server.of(subject.project(), stored),
        tasks.stream().flatMap(task -> named(task, stored).stream()).toList());
  }

  @Override
  public Optional<Objection> examine(Submission submission) {
    return play(submission.task(), submission.directory());
  }

  @Override
  public boolean checksPass(Task task, Path directory) {
    return play(task, directory).isEmpty();
  }

  private Optional<Objection> play(Task task, Path directory) {
    if (task.get(Field.SCENARIO).isEmpty()) {
      return Optional.empty();
    }
    Project project = subject.project();
    Scenarios stored = ScenarioFile.read(subject);
    Server server = Server.of(project, stored);
    List<Scenario> scenarios = named(task, stored);
    if (!new Approvals(project).missing(Stage.commands(project, server, scenarios)).isEmpty()) {
      throw new StopException(
          "not-approved",
          "The scenarios or their server have changed since they were approved.",
          "give the same command");
    }
    try (var stage = new Stage(subject, server, () -> directory, timeout, interruption)) {
      for (Scenario scenario : scenarios) {
        Tried tried = stage.play(scenario);
        if (tried.outcome() == Tried.Outcome.OPEN) {
          throw new StopException(
              "scenario-unplayable",
              task.id() + " cannot be checked by " + scenario.id() + ". " + tried.detail(),
              "put that right, or take `scenario` out of the task; then give the same command");
        }
        if (tried.outcome() == Tried.Outcome.FAILED) {
          return Optional.of(
              new Objection(
                  "scenario " + scenario.label() + " failed",
                  tried.account()
                      + (tried.screenshot().isEmpty()
                          ? ""
                          : "\nScreenshot: " + project.root().resolve(tried.screenshot()))));
        }
      }
    }
    return Optional.empty();
  }

  private List<Scenario> named(Task task, Scenarios stored) {
    return task.all(Field.SCENARIO).stream()
        .map(
            id ->
                stored
                    .find(id)
                    .filter(scenario -> scenario.method() != Scenario.Method.MANUAL)
                    .orElseThrow(
                        () ->
                            new InputException(
                                "unknown-scenario",
                                subject.file().fileOf(task.file()),
                                task.line(),
                                task.id()
                                    + " names "
                                    + id
                                    + ", which is no command or browser scenario of "
                                    + subject.project().shown(subject.document(Scenarios.FILE)),
                                "name one that is there, or take it out of `scenario`")))
        .toList();
  }
}

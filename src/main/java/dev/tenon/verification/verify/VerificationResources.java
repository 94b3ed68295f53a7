package dev.tenon.verification.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.check.results.TestResults;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.config.Config;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.run.checkrunner.RemoteCheckRunnerFactory;
import dev.tenon.run.checkrunner.RetryingCommitCheckRunner;
import dev.tenon.run.context.JobDispatcher;
import dev.tenon.run.landing.GateWaivers;
import dev.tenon.run.tests.AddedTestFailureDetector;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ScenarioFile;
import dev.tenon.verification.scenario.ScenarioRunner;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the worktree, the server and the browser that a verification uses. Each is started when it
 * is first needed.
 */
final class VerificationResources implements AutoCloseable {
  private final VerificationContext verification;
  private final WorktreeExecutionServices services;
  private final ProcessLock runLock;
  private @Nullable CheckWorktree checkWorktree;
  private @Nullable ScenarioRunner scenarioRunner;

  VerificationResources(VerificationContext verification) {
    this.verification = verification;
    this.services = verification.services();
    this.runLock = services.lock(verification.scope().file());
  }

  /** Returns the project's config, including the proposed gates that the plan was run with. */
  Config config() {
    return services.config();
  }

  List<ApprovedCommandStore.Item> commands(StoredScenarios stored) {
    return ScenarioRunner.commands(
        verification.project(), AppServerConfig.of(verification.scope(), stored), stored.all());
  }

  void approve(List<ApprovedCommandStore.Item> items) {
    if (!items.isEmpty()) {
      CommandApprovalPrompt.require(
          verification.session(),
          verification.project(),
          summary(items),
          Stream.concat(
                  CommandApprovalPrompt.setupItems(services.config()).stream(), items.stream())
              .toList());
    }
  }

  private String summary(List<ApprovedCommandStore.Item> items) {
    List<ApprovedCommandStore.Item> scenarios = commands(ScenarioFile.read(verification.scope()));
    List<String> shown =
        new ApprovedCommandStore(verification.project())
            .unapproved(items).stream()
                .filter(scenarios::contains)
                .map(ApprovedCommandStore.Item::purpose)
                .toList();
    return shown.isEmpty()
        ? ""
        : "Tenon is about to verify the feature with its scenarios. Each scenario tries the feature as a user would, and passes if its commands succeed. They are in "
            + verification
                .project()
                .displayPath(verification.scope().document(StoredScenarios.FILE))
            + "."
            + ScenarioFile.read(verification.scope()).all().stream()
                .filter(scenario -> scenario.method() != Scenario.Method.MANUAL)
                .map(
                    scenario ->
                        "\n  "
                            + Strings.oneLine(scenario.label())
                            + (scenario.method() == Scenario.Method.BROWSER
                                ? " (in a browser)"
                                : shown.contains(scenario.id()) ? "" : " (no new command)"))
                .collect(joining());
  }

  CheckWorktree checkWorktree() {
    if (checkWorktree == null) {
      checkWorktree =
          new CheckWorktree(
              services.config(),
              services.worktrees(),
              services.executors(),
              services.localCheckRunners(),
              verification.flakyTests(),
              verification.verifiedTree().commit(),
              retryPolicy(),
              verification.context().listener());
    }
    return checkWorktree;
  }

  /** Opens a check runner for these steps on the workers. */
  CommitCheckRunner openOnWorkers(JobDispatcher jobs, List<CommitCheckRunner.Step> steps) {
    return new RemoteCheckRunnerFactory(services.jobCodec(), jobs)
        .open(
            verification.verifiedTree().commit(),
            steps,
            services.executors().withNewLog("verify"),
            CommitCheckRunner.Mode.FINAL);
  }

  /**
   * Whether the gate is waived and fails in the same way on the feature's base commit. The run of a
   * repair may have waived newer failures, and those must still count.
   */
  boolean isWaived(String gate, TestResults tests) {
    return waivers().hasWaiver(gate)
        && verification
            .project()
            .repository()
            .resolveCommit(verification.commitRange().base())
            .filter(
                base ->
                    GateWaivers.hasSameFailuresOn(
                        services.localCheckRunners(),
                        base,
                        gate,
                        tests,
                        services.executors().withNewLog("waived")))
            .isPresent();
  }

  private GateWaivers waivers() {
    return new GateWaivers(verification.scope().file().recordsFolder(verification.scope().plan()));
  }

  private RetryingCommitCheckRunner.Policy retryPolicy() {
    var added =
        new AddedTestFailureDetector(
            services.testChanges(),
            verification.scope().plan().tasks(),
            List.of(),
            verification.commitRange().base(),
            verification.verifiedTree().commit());
    return new RetryingCommitCheckRunner.Policy() {
      @Override
      public boolean isWaived(String command, TestResults tests) {
        return waivers().covers(command, tests);
      }

      @Override
      public boolean isOfNewTest(String command, TestResults tests) {
        return added.isFailureOfNewTest(command, tests);
      }
    };
  }

  ScenarioRunner scenarioRunner(AppServerConfig server) {
    // The scenarios that were added to fill gaps may have introduced a server.
    if (scenarioRunner != null && !scenarioRunner.server().equals(server)) {
      closeScenarioRunner();
    }
    if (scenarioRunner == null) {
      scenarioRunner =
          new ScenarioRunner(
              verification.scope(),
              server,
              () -> checkWorktree().directory(),
              verification.options().run().timeout(verification.project().config()),
              verification.context().interruption());
    }
    return scenarioRunner;
  }

  /** Stops the server and the browser. Another feature's server may need the same port. */
  void closeScenarioRunner() {
    if (scenarioRunner != null) {
      scenarioRunner.close();
      scenarioRunner = null;
    }
  }

  /** Stops the server and releases the worktree, so that the next use gets a clean worktree. */
  void reset() {
    closeScenarioRunner();
    closeCheckWorktree();
  }

  private void closeCheckWorktree() {
    if (checkWorktree != null) {
      checkWorktree.close();
      checkWorktree = null;
      services.trimCaches();
    }
  }

  @Override
  public void close() {
    try (runLock) {
      try {
        closeScenarioRunner();
      } finally {
        closeCheckWorktree();
      }
    }
  }
}

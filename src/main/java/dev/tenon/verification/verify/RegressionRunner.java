package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNull;

import dev.tenon.feature.Scenario;
import dev.tenon.system.StoredAs;
import dev.tenon.verification.scenario.AppServerConfig;
import dev.tenon.verification.scenario.ScenarioResult;
import dev.tenon.verification.scenario.ScenarioRunner;
import dev.tenon.verification.verify.RegressionCheckCollector.EarlierFeature;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Runs the checks and scenarios of earlier features on the verified tree, reusing cached results.
 */
record RegressionRunner(VerificationContext verification, VerificationResources environment) {
  /** The results of one feature's scenarios, in the form that the flow's journal stores. */
  @StoredAs("PlayedScenarios")
  record ScenarioResults(List<EarlierFeatureCheck> all) {}

  /**
   * Runs the checks, and returns the features with only their scenarios still pending. Call it
   * before any scenario runs, because scenarios may leave files in the worktree.
   */
  List<EarlierFeature> runChecks(List<EarlierFeature> features) {
    return features.stream()
        .map(
            feature ->
                new EarlierFeature(
                    feature.scope(),
                    feature.server(),
                    feature.checks().stream()
                        .map(
                            check ->
                                check.isDue() && check.scenario() == null ? check(check) : check)
                        .toList()))
        .toList();
  }

  /** Runs the pending scenarios, and returns the results of all checks and scenarios. */
  List<EarlierFeatureCheck> runScenarios(List<EarlierFeature> checked) {
    var all = new ArrayList<EarlierFeatureCheck>();
    for (EarlierFeature feature : checked) {
      feature.checks().stream().filter(check -> !check.isDue()).forEach(all::add);
      if (!feature.dueScenarios().isEmpty()) {
        all.addAll(
            verification
                .once(
                    "earlier",
                    List.of(feature.dueScenarios(), feature.server()),
                    ScenarioResults.class,
                    () -> new ScenarioResults(runScenariosWithRetry(feature)))
                .all());
      }
    }
    return all;
  }

  private EarlierFeatureCheck check(EarlierFeatureCheck check) {
    VerificationCheckResult due = VerificationCheckResult.check(check.id(), check.steps().get(0));
    VerificationCheckResult checkResult =
        due.withOutcome(
            new VerificationCheckRunner(verification, environment).outcome(due), Optional.empty());
    if (checkResult.waived()) {
      return check.with(
          EarlierFeatureCheck.Result.SKIPPED, "It is also a gate, whose failures you have waived.");
    }
    return checkResult.passed()
        ? check.passed(checkResult.reused())
        : check.with(
            EarlierFeatureCheck.Result.FAILED,
            (checkResult.ending() + "\n" + checkResult.output()).strip());
  }

  /**
   * Runs one feature's scenarios. A failure counts only if it happens again in a clean worktree.
   * The first run may have been affected by another feature's files, or may have lacked the build
   * output of a cached check or gate.
   */
  private List<EarlierFeatureCheck> runScenariosWithRetry(EarlierFeature feature) {
    List<EarlierFeatureCheck> first = runScenariosOnce(feature, true);
    if (first.stream().noneMatch(EarlierFeatureCheck::failed)) {
      return first;
    }
    verification
        .context()
        .listener()
        .note("Running the scenarios of " + feature.scope().name() + " again in a clean worktree.");
    environment.reset();
    environment
        .checkWorktree()
        .build(
            feature.checks().stream()
                .filter(check -> check.result() == EarlierFeatureCheck.Result.PASSED)
                .map(check -> check.steps().get(0))
                .toList());
    return runScenariosOnce(feature, false);
  }

  private List<EarlierFeatureCheck> runScenariosOnce(EarlierFeature feature, boolean mayReuse) {
    environment.closeScenarioRunner();
    CheckWorktree checkWorktree = environment.checkWorktree();
    AppServerConfig server = feature.server();
    var results = new ArrayList<EarlierFeatureCheck>();
    try (var scenarioRunner =
        new ScenarioRunner(
            feature.scope(),
            server,
            checkWorktree::directory,
            verification.options().run().timeout(environment.config()),
            verification.context().interruption())) {
      for (EarlierFeatureCheck check : feature.dueScenarios()) {
        Scenario scenario = requireNonNull(check.scenario());
        String key =
            "scenario " + check.id() + "\n" + String.join("\n", check.steps()) + "\n" + server;
        // Never reuse a result from a server that the user runs, since it may serve other code.
        boolean isOnTree = !AppServerConfig.isNeededBy(scenario) || !server.command().isEmpty();
        if (mayReuse && isOnTree && checkWorktree.hasPassed("scenario", key)) {
          results.add(check.passed(true));
          continue;
        }
        verification
            .context()
            .listener()
            .note("Running the scenario " + check.id() + " " + check.title() + ".");
        ScenarioResult result = scenarioRunner.runScenario(scenario);
        checkWorktree.record(key, result.outcome() == ScenarioResult.Outcome.PASSED);
        results.add(
            switch (result.outcome()) {
              case PASSED -> check.passed(false);
              case FAILED -> check.with(EarlierFeatureCheck.Result.FAILED, result.observations());
              case OPEN, SKIPPED ->
                  check.with(EarlierFeatureCheck.Result.SKIPPED, result.observations());
            });
      }
    }
    return results;
  }
}

package dev.tenon.verification.verify;

import dev.tenon.detect.MissingGateFinder;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.Flow;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.run.tests.ChangedTestExpectation;
import dev.tenon.system.Strings;
import dev.tenon.verification.expectations.ChangedTestExpectationFinder;
import dev.tenon.verification.expectations.TestExpectationDecisionLog;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.findings.SelfReviewLog;
import dev.tenon.verification.scenario.ScenarioFile;
import dev.tenon.verification.scenario.ScenarioResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Collects the evidence for one tree. Each result is journalled separately, so that no command is
 * run twice and no question is asked twice.
 */
final class VerificationEvidenceCollector {

  private final VerificationContext verification;
  private final Flow flow;
  private final VerificationResources environment;
  private final Optional<VerificationEvidence> earlier;
  private final boolean afterFixes;
  private final List<String> notes = new ArrayList<>();

  /**
   * {@code earlier} is the previous evidence. If {@code afterFixes} is true, it is the evidence
   * that the fixes were based on.
   */
  VerificationEvidenceCollector(
      VerificationContext verification,
      VerificationResources environment,
      Optional<VerificationEvidence> earlier,
      boolean afterFixes) {
    this.verification = verification;
    this.flow = verification.flow();
    this.earlier = earlier;
    this.afterFixes = afterFixes;
    this.environment = environment;
  }

  VerificationEvidence gather(VerificationMode verificationMode) {
    TargetFeature scope = verification.scope();
    Plan plan = scope.plan();
    Config config = environment.config();
    config.rejectMisspeltSafeguards();
    StoredScenarios stored = ScenarioFile.read(scope);
    ReviewFile review = ReviewFile.of(scope);
    var scenarioAuthor = new ScenarioAuthor(verification);
    List<VerificationCheckResult> due =
        VerificationCheckResult.requiredBy(plan, config, new FollowUpFinder(scope));
    var earlierFeatures = new RegressionCheckCollector(scope, verification.options());
    // Ask for one approval that covers all the commands known so far.
    environment.approve(
        Stream.concat(
                due.stream()
                    .map(
                        checkResult ->
                            new ApprovedCommandStore.Item(
                                checkResult.id() + " " + checkResult.kind(),
                                checkResult.command())),
                Stream.concat(
                    laterCommands(
                        verificationMode, stored, review, scenarioAuthor.wroteScenarios()),
                    earlierFeatures.commands()))
            .toList());
    // Search for changed expectations first. The search needs the worktree that the checks
    // below will occupy.
    List<ChangedTestExpectation> changed = verification.changedExpectations();
    new TestExpectationDecisionLog(scope)
        .accept(verification.options().accept(), changed, verification.options().reason());
    notes.addAll(ChangedTestExpectationFinder.missingTests(scope));
    List<VerificationCheckResult> checkResults =
        new VerificationCheckRunner(verification, environment).runAll(due);
    var regressions = new RegressionRunner(verification, environment);
    List<RegressionCheckCollector.EarlierFeature> checked =
        regressions.runChecks(earlierFeatures.all());

    boolean small = verificationMode != VerificationMode.FULL && verification.diff().isTiny();
    boolean writesScenarios =
        verification.hasModel()
            && stored.all().isEmpty()
            && !small
            && verificationMode != VerificationMode.BUILD
            && !(verification.requirements().all().isEmpty()
                && verification.diff().files().isEmpty());
    List<ImplementationCompleteness.RequirementStatus> requirementStatuses =
        flow.<List<ImplementationCompleteness.RequirementStatus>>all(
                List.of(
                    this::judgeRequirements,
                    () -> {
                      if (writesScenarios) {
                        scenarioAuthor.prepare();
                      }
                      return List.of();
                    }))
            .get(0);
    if (writesScenarios) {
      scenarioAuthor.write();
    }
    if (small && stored.all().isEmpty()) {
      notes.add(
          "No scenarios were written, because the change is small. Verify the feature again to get them.");
    }
    verification.flakyTests().seenInPlan().forEach(flake -> notes.add(flake.describe()));
    var scenarioSuite = new ScenarioSuiteRunner(verification, environment, earlier, afterFixes);
    List<ScenarioResult> scenarioResults = scenarioSuite.runAll(scenarioAuthor, verificationMode);
    notes.addAll(scenarioSuite.notes());
    List<EarlierFeatureCheck> regressionChecks = regressions.runScenarios(checked);
    notes.addAll(earlierFeatures.notes());
    if (!verification.hasModel()) {
      noteUncovered(plan);
    }
    noteMissingGates(config);
    var selfReviews = new SelfReviewLog(scope);
    selfReviews.note().ifPresent(notes::add);
    return new VerificationEvidence(
        verification.verifiedTree(),
        verification.verifiedTree().lastWorkCommit(verification.project()),
        verification.requirements().origin(),
        verification.requirements().source(),
        verification.requirementsAndRequest(),
        verification.hasModel(),
        checkResults,
        plan.tasks().stream()
            .filter(
                task ->
                    VerificationCheckResult.isOpenFeatureTask(task)
                        && checkResults.stream()
                            .noneMatch(
                                checkResult ->
                                    checkResult.kind() == VerificationCheckResult.Kind.CHECK
                                        && checkResult.id().equals(task.id())
                                        && checkResult.isEvidence()))
            .map(Task::id)
            .toList(),
        ImplementationCompleteness.of(
            verification.hasModel() ? requirementStatuses : statusesWithoutModel(scenarioResults),
            scope,
            verification.commitRange()),
        scenarioResults,
        regressionChecks,
        review.openFindings(),
        review.failedSpecialists(),
        review.unconfirmedFixes(),
        JudgedTestExpectation.of(scope, changed),
        notes,
        selfReviews.parts());
  }

  /**
   * Returns the commands that run after the checks. A build continues with repairs, so the checks
   * of the review's findings are included for a build.
   */
  private Stream<ApprovedCommandStore.Item> laterCommands(
      VerificationMode verificationMode,
      StoredScenarios stored,
      ReviewFile review,
      boolean newScenarios) {
    if (verificationMode != VerificationMode.BUILD) {
      return verification.options().mode() == VerifyOptions.Mode.BY_HAND || newScenarios
          ? Stream.empty()
          : environment.commands(stored).stream();
    }
    return Stream.concat(
        environment.commands(stored).stream(),
        review.openFindings().stream()
            .filter(
                finding ->
                    !afterFixes
                        && !finding.check().isEmpty()
                        && (finding.severity() == FindingSeverity.CRITICAL
                            || !finding.explains().isEmpty()))
            .map(
                finding ->
                    new ApprovedCommandStore.Item(
                        "check for the finding " + finding.id() + " (" + finding.title() + ")",
                        finding.check())));
  }

  private List<ImplementationCompleteness.RequirementStatus> judgeRequirements() {
    return verification.hasModel()
        ? new RequirementJudge(verification, earlier, afterFixes).judgeAll()
        : List.of();
  }

  /**
   * Returns the status of each requirement when no model is available. Omitting the model must not
   * clear a missing requirement, so it stays missing until the code has changed and its scenarios
   * pass.
   */
  private List<ImplementationCompleteness.RequirementStatus> statusesWithoutModel(
      List<ScenarioResult> scenarioResults) {
    Optional<VerificationEvidence> same =
        earlier.filter(
            last ->
                last.isOfSameCode(verification)
                    && last.asked().equals(verification.requirementsAndRequest()));
    if (same.isPresent()) {
      return same.get().completeness().requirements();
    }
    List<ImplementationCompleteness.RequirementStatus> missing =
        earlier
            .map(last -> last.completeness().withState(ImplementationCompleteness.State.MISSING))
            .orElse(List.of());
    return verification.requirements().all().stream()
        .flatMap(
            stated -> {
              List<ScenarioResult> own =
                  scenarioResults.stream()
                      .filter(each -> each.scenario().covers().stream().anyMatch(stated::isNamedBy))
                      .toList();
              List<ImplementationCompleteness.RequirementStatus> stillMissing =
                  missing.stream()
                      .filter(
                          old ->
                              stated.isNamedBy(old.id())
                                  && (own.isEmpty()
                                      || own.stream()
                                          .anyMatch(
                                              each ->
                                                  each.outcome() != ScenarioResult.Outcome.PASSED)))
                      .toList();
              return stillMissing.isEmpty()
                  ? Stream.of(
                      new ImplementationCompleteness.RequirementStatus(
                          stated.id(),
                          Strings.oneLine(stated.text()),
                          ImplementationCompleteness.State.UNJUDGED,
                          List.of(),
                          ""))
                  : stillMissing.stream();
            })
        .toList();
  }

  private void noteMissingGates(Config config) {
    ProposedGates missing = MissingGateFinder.find(verification.project());
    ProposedGates notRun = missing.without(config.gates());
    if (!notRun.isEmpty()) {
      notes.add(
          "There is no gate for "
              + notRun.formatList()
              + ", so the verdict does not cover that. To add the gates, "
              + missing.configHint(verification.project().config())
              + ".");
    } else if (config.gates().isEmpty()) {
      notes.add(
          "There is no gate, so no test suite, build or linter has checked the project as a whole.");
    }
  }

  /** Notes the requirements that no task covers. The plan shows this without help from a model. */
  private void noteUncovered(Plan plan) {
    List<String> cited =
        plan.tasks().stream().flatMap(task -> task.all(TaskField.COVERS).stream()).toList();
    List<String> uncovered =
        verification.requirements().all().stream()
            .filter(stated -> cited.stream().noneMatch(stated::isNamedBy))
            .map(FeatureRequirements.Stated::id)
            .toList();
    if (!cited.isEmpty() && !uncovered.isEmpty()) {
      notes.add("No task covers " + Strings.list(uncovered) + ".");
    }
  }
}

package dev.tenon.verification.verify;

import dev.tenon.agent.AgentFactory;
import dev.tenon.agent.RecursionGuard;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.Flow;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.verification.expectations.TestExpectationReviewer;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.review.ReviewWorkflow;
import dev.tenon.workflow.StoredReport;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Verifies a feature, repairs its failures if the user wants that, and gives the verdict. */
public final class VerifyWorkflow extends Workflow<VerifyWorkflow.Input> {
  private static final String REPAIR_ROUND_KEY = "verify-mended";

  @StoredAs("Input")
  public record Input(PlanRef plan, VerifyOptions options) {}

  /** The decision to fix failures. It is journalled before the fixes begin to move the branch. */
  @StoredAs("Decision")
  record Decision(
      VerificationEvidence evidence, List<VerificationFailure> failures, boolean feedback) {}

  public VerifyWorkflow() {
    super("verify", Input.class);
  }

  @Override
  public Optional<String> plan(Input input, ReadOnlyFlowJournal flow) {
    return Optional.of(input.plan.subject());
  }

  @Override
  public String subject(Input input) {
    return input.plan.subject();
  }

  @Override
  public VerifyReport run(Input input, WorkflowContext context) {
    return verify(
        new TargetFeature(context.plan(input.plan)), input.options, VerificationMode.FULL, context);
  }

  /** Returns the report of the run that carried out this flow's repairs, if there was one. */
  public static Optional<StoredReport> repairRun(FlowSession session) {
    return session.history().findResult(REPAIR_ROUND_KEY, RepairRound.class).map(RepairRound::run);
  }

  /**
   * Verifies a feature, possibly as a step of another flow. The journal keys of its own steps start
   * with "verify".
   */
  public static VerifyReport verify(
      TargetFeature scope,
      VerifyOptions options,
      VerificationMode verificationMode,
      WorkflowContext context) {
    Flow flow = context.flow();
    RecursionGuard.rejectNestedRun(scope.project());
    if (scope.file().isList()) {
      throw new InputException(
          ErrorCode.USAGE,
          scope.file().name() + " lists features, which are verified one by one",
          "name one of its entries");
    }
    if (Boolean.TRUE.equals(options.fix()) && !context.responders().canWork(AgentRole.DEFAULT)) {
      throw AgentFactory.noAgentError("fixing needs an agent");
    }
    LandingBranchUpdater.recover(scope.project());
    Optional<Decision> decided = context.history().findResult("verify-decision", Decision.class);
    if (decided.isEmpty()) {
      VerificationContext verification = VerificationContext.of(context, scope, options);
      if (Boolean.TRUE.equals(options.fix())
          && !verification.verifiedTree().uncommitted().isEmpty()) {
        throw new InputException(
            ErrorCode.UNCOMMITTED,
            "fixes are commits, and these files have uncommitted changes: "
                + Strings.list(verification.verifiedTree().uncommitted()),
            "commit them, or leave them out with --committed");
      }
      VerificationEvidence evidence =
          gather(verification, VerificationEvidence.loadLatest(scope), false, verificationMode);
      var known = new AcceptedFailureLog(verification.scope());
      known.accept(evidence, verification.options());
      FailureActionChoice failureActionChoice =
          FailureActionChoice.choose(verification, evidence, true, verificationMode);
      List<VerificationFailure> failures = known.unacceptedFailures(evidence);
      if (!failureActionChoice.fix()
          || failures.stream().allMatch(failure -> failure.repair() == null)) {
        return conclude(
            verification,
            evidence,
            new RepairRound(evidence, List.of(), null),
            failureActionChoice.feedback());
      }
      decided =
          Optional.of(
              flow.once(
                  "verify-decision",
                  Decision.class,
                  () -> new Decision(evidence, failures, failureActionChoice.feedback())));
    }
    Decision decision = decided.get();
    RepairRound repairRound =
        flow.once(
            REPAIR_ROUND_KEY,
            RepairRound.class,
            () -> RepairRound.run(context, scope, decision.evidence, decision.failures, options));
    VerificationContext verification = VerificationContext.of(context, scope, options);
    boolean reviewedInBuild =
        verificationMode == VerificationMode.BUILD
            && ReviewWorkflow.currentReport(scope, context).isPresent();
    if (reviewedInBuild || !ReviewFile.of(scope).unconfirmedFixes().isEmpty()) {
      ReviewWithRequirementAudit.reviewRepairs(verification, repairRound);
    }
    // Verify once more after the repairs. There is no second round of repairs.
    VerificationEvidence evidence =
        gather(verification, Optional.of(decision.evidence), true, verificationMode);
    return conclude(
        verification,
        evidence,
        repairRound,
        decision.feedback
            || FailureActionChoice.choose(verification, evidence, false, verificationMode)
                .feedback());
  }

  /**
   * Verifies a feature again after changes that somebody has asked for in {@code followUp}. Nothing
   * is repaired, because a repair could undo the requested change if that contradicts a
   * requirement.
   */
  public static VerifyReport verifyFollowUp(
      TargetFeature scope, RunOptions run, String followUp, WorkflowContext context) {
    var options =
        new VerifyOptions(
            null,
            null,
            "",
            /* fix= */ false,
            /* feedback= */ false,
            List.of(),
            List.of(),
            "",
            /* committed= */ true,
            /* commit= */ true,
            null,
            run,
            null);
    VerificationContext verification = VerificationContext.of(context, scope, options);
    if (verification.hasModel() && !verification.changedExpectations().isEmpty()) {
      new TestExpectationReviewer(scope, verification.verifiedTree().head())
          .judgeRemaining(context, (scope.userRequest() + "\n\n" + followUp).strip());
    }
    return verify(scope, options, VerificationMode.BUILD, context);
  }

  private static VerificationEvidence gather(
      VerificationContext verification,
      Optional<VerificationEvidence> earlier,
      boolean afterFixes,
      VerificationMode verificationMode) {
    return verification
        .context()
        .interruption()
        .guard(
            () -> {
              try (var environment = new VerificationResources(verification)) {
                VerificationEvidence evidence =
                    new VerificationEvidenceCollector(
                            verification, environment, earlier, afterFixes)
                        .gather(verificationMode);
                VerificationLessonRecorder.record(verification.scope(), evidence, earlier);
                return evidence;
              }
            });
  }

  private static VerifyReport conclude(
      VerificationContext verification,
      VerificationEvidence evidence,
      RepairRound repairRound,
      boolean feedback) {
    boolean cancelled =
        verification.options().commit()
            && repairRound.cancelOutdated(verification.scope(), evidence);
    List<VerificationFailure> failures =
        VerificationFailure.findAll(evidence, verification.scope().plan());
    Map<String, String> known = new AcceptedFailureLog(verification.scope()).all();
    known
        .keySet()
        .removeIf(id -> failures.stream().noneMatch(failure -> failure.id().equalsIgnoreCase(id)));
    return VerificationResultSaver.writeAll(
        verification,
        new VerificationResult(
            verification.scope().title(),
            evidence,
            failures,
            repairRound.fixesIn(verification.scope().plan()),
            repairRound.regressions(evidence),
            known,
            FailureActionChoice.otherAuthors(verification)),
        feedback,
        cancelled || !repairRound.fixes().isEmpty());
  }
}

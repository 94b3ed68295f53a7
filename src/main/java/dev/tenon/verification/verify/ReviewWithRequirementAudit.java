package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.Scenario;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.Flow;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.verification.expectations.TestExpectationReviewer;
import dev.tenon.verification.findings.ReportedFinding;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.findings.ReviewerSelection;
import dev.tenon.verification.findings.SpecialistReviewer;
import dev.tenon.verification.review.ReviewReport;
import dev.tenon.verification.review.ReviewWorkflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The review step of a build, in which a single request also judges the requirements and checks the
 * scenarios. If the reply has only findings, the verification later asks about the requirements
 * separately.
 */
public final class ReviewWithRequirementAudit implements ReviewerSelection.CombinedRequest {
  @StoredAs("Reply")
  record Reply(
      List<ReportedFinding> findings,
      @JsonPropertyDescription("One for each requirement that you are asked to judge")
          @Nullable List<RequirementAudit.Claim> judgements,
      @JsonPropertyDescription("Only for scenarios that are wrong")
          @Nullable List<ScenarioCorrector.Correction> corrections,
      @Nullable List<Cause> causes,
      @JsonPropertyDescription("One for each changed expectation that you are asked to judge")
          @Nullable List<TestExpectationReviewer.Judgement> expectations) {
    List<String> problems(Path root) {
      return Stream.concat(
              new ReportedFinding.Reply(findings).problems().stream(),
              orNone(corrections).stream()
                  .flatMap(correction -> correction.problems(root).stream()))
          .toList();
    }
  }

  @StoredAs("Cause")
  record Cause(
      @JsonPropertyDescription("The finding's position in `findings`, from 1") int finding,
      @JsonPropertyDescription("Ids of the scenarios and requirements that fail because of it")
          List<String> explains) {}

  /**
   * The text that is added to the review prompt, and the ids of the scenarios that it shows. It is
   * journalled, because corrections change the scenarios and the prompt must stay the same.
   */
  @StoredAs("Addition")
  record PromptAddition(String text, List<String> scenarios) {}

  private final VerificationContext verification;

  private final RequirementJudge requirementJudge;
  private final ScenarioCorrector corrections;
  private final @Nullable RepairRound repairRound;

  private ReviewWithRequirementAudit(
      VerificationContext verification, @Nullable RepairRound repairRound) {
    this.verification = verification;

    this.repairRound = repairRound;
    this.requirementJudge =
        new RequirementJudge(
            verification,
            repairRound == null
                ? VerificationEvidence.loadLatest(verification.scope())
                : Optional.of(repairRound.before()),
            repairRound != null);
    this.corrections = new ScenarioCorrector(verification.scope(), verification.session());
  }

  /**
   * Reviews a feature that was just built. If {@code verifies} is false, the reviewer is asked only
   * for findings.
   */
  public static ReviewReport reviewFeature(
      TargetFeature scope, VerifyOptions options, boolean verifies, WorkflowContext context) {
    VerificationContext verification = VerificationContext.of(context, scope, options);
    verification.changedExpectations();
    return ReviewWorkflow.reviewFeature(
        scope,
        ReviewerSelection.forBuild(
            scope,
            verification.diff().files(),
            verifies ? new ReviewWithRequirementAudit(verification, null) : null),
        context);
  }

  /**
   * Reviews only what the repairs changed. The reviewer also decides whether a scenario that no
   * repair could make pass is itself wrong.
   */
  static void reviewRepairs(VerificationContext verification, RepairRound repairRound) {
    var review = new ReviewWithRequirementAudit(verification, repairRound);
    verification.changedExpectations();
    if (!repairRound.before().isOfSameCode(verification)
        || !ReviewFile.of(verification.scope()).unconfirmedFixes().isEmpty()) {
      ReviewWorkflow.reviewRepairs(
          verification.scope(), ReviewerSelection.single(review), verification.context());
    } else if (!review.addition().scenarios.isEmpty()) {
      String facts =
          VerificationPromptBuilder.facts(
              verification, verification.diff(), verification.requirementsText());
      var unused =
          review.ask(
              verification.judgingFlow(),
              "review-combined",
              SpecialistReviewer.COMBINED.role(),
              facts + "\nThe code has been reviewed already, so leave `findings` empty.\n");
    }
  }

  @Override
  public ReviewerSelection.Answer ask(Flow flow, String key, String role, String prompt) {
    PromptAddition addition = addition();
    Reply reply =
        flow.think(
            key,
            role,
            (prompt + "\n" + addition.text).strip(),
            Reply.class,
            given -> given.problems(verification.project().root()));
    requirementJudge.accept(orNone(reply.judgements));
    expectations().record(orNone(reply.expectations));
    corrections.apply(orNone(reply.corrections), addition.scenarios, repairRound != null);
    var explains = new HashMap<ReportedFinding, List<String>>();
    orNone(reply.causes).stream()
        .filter(cause -> cause.finding >= 1 && cause.finding <= reply.findings.size())
        .forEach(
            cause ->
                explains.put(
                    reply.findings.get(cause.finding - 1),
                    cause.explains.stream()
                        .filter(id -> id.matches(AcceptedFailureLog.ID))
                        .toList()));
    return new ReviewerSelection.Answer(reply.findings, explains);
  }

  private PromptAddition addition() {
    return verification.once(
        repairRound == null ? "addition" : "addition-2",
        verification.requirementsAndRequest(),
        PromptAddition.class,
        () -> {
          Map<String, String> scenarios = scenarios();
          String open =
              requirementJudge.requirementsToJudge().stream()
                  .map(FeatureRequirements.Stated::id)
                  .collect(joining(", "));
          return new PromptAddition(
              new PromptRenderer(verification.project())
                      .render(
                          "review-judge",
                          Map.of(
                              "open",
                              open,
                              "instructions",
                              RequirementAudit.instructions(verification).strip(),
                              "scenarios",
                              PromptRenderer.wrapAsMaterial(
                                  String.join("\n\n", scenarios.values())),
                              "disputed",
                              repairRound != null,
                              "causes",
                              repairRound == null && !(open.isEmpty() && scenarios.isEmpty())))
                  + "\n"
                  + new HtmlBacklogStatusFiles(verification.scope()).forPrompt()
                  + expectations().prompt(),
              List.copyOf(scenarios.keySet()));
        });
  }

  private TestExpectationReviewer expectations() {
    return new TestExpectationReviewer(verification.scope(), verification.verifiedTree().head());
  }

  /**
   * Returns the text of the scenarios to show, by id. After repairs, only the failed scenarios
   * whose repair did not land are shown.
   */
  private Map<String, String> scenarios() {
    var shown = new LinkedHashMap<String, String>();
    for (Scenario scenario : corrections.correctable()) {
      Optional<String> dispute =
          repairRound == null
              ? Optional.of("")
              : repairRound.describeFailedRepair(scenario, verification.scope().plan());
      dispute.ifPresent(
          text ->
              shown.put(
                  scenario.id(),
                  (scenario.label()
                          + "\n"
                          + String.join("\n", scenario.steps())
                          + "\nExpected: "
                          + scenario.expected()
                          + "\n"
                          + text)
                      .strip()));
    }
    return shown;
  }

  private static <T> List<T> orNone(@Nullable List<T> list) {
    return requireNonNullElse(list, List.of());
  }
}

package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.WeakCheckFinder;
import dev.tenon.attempt.WeakCheckReason;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.flow.JsonBinding;
import dev.tenon.system.EnumNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.findings.SelfReviewLog;
import dev.tenon.verification.scenario.ScenarioResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Everything that a verification found on one tree, and the verdict that follows from it.
 *
 * @param commit the last commit of the work
 * @param asked the requirements' text, and a digest of the user's request
 * @param unfinished the open tasks that have no meaningful check result
 * @param earlier the checks and scenarios of earlier features
 * @param findings the review's open findings
 * @param unconfirmed the critical findings whose fix no check or later review has confirmed
 * @param selfReviewed the parts of the verification that the work's author did itself
 */
@StoredAs("Evidence")
public record VerificationEvidence(
    SnapshotUnderVerification present,
    String commit,
    FeatureRequirements.Origin origin,
    String source,
    String asked,
    boolean byModel,
    List<VerificationCheckResult> proofs,
    List<String> unfinished,
    ImplementationCompleteness completeness,
    List<ScenarioResult> scenarios,
    List<EarlierFeatureCheck> earlier,
    List<ReviewFinding> findings,
    List<String> failedSpecialists,
    List<String> unconfirmed,
    List<JudgedTestExpectation> expectations,
    List<String> notes,
    List<SelfReviewLog.Part> selfReviewed) {
  /** Another clone reads this back from {@code verify.md}, so do not reword it. */
  static final String UNCOMMITTED = "The verdict includes uncommitted changes";

  private static final int MIN_PASS_PERCENT = 90;

  public VerificationEvidence {
    // Evidence that release 0.1 stored lacks these fields.
    expectations = requireNonNullElse(expectations, List.of());
    earlier = requireNonNullElse(earlier, List.of());
    selfReviewed = requireNonNullElse(selfReviewed, List.of());
  }

  /** Loads the latest evidence from this clone's local records. */
  static Optional<VerificationEvidence> loadLatest(TargetFeature scope) {
    return JsonBinding.readFile(file(scope), VerificationEvidence.class);
  }

  boolean isOfSameCode(VerificationContext verification) {
    return present.code().equals(verification.verifiedTree().code());
  }

  void save(TargetFeature scope) {
    JsonBinding.writeFile(file(scope), this);
  }

  private static Path file(TargetFeature scope) {
    return new VerificationVerdictStore(scope).folder().resolve("evidence.json");
  }

  List<ScenarioResult> scenariosWith(ScenarioResult.Outcome outcome) {
    return scenarios.stream().filter(result -> result.outcome() == outcome).toList();
  }

  public List<EarlierFeatureCheck> earlier(EarlierFeatureCheck.Result result) {
    return earlier.stream().filter(check -> check.result() == result).toList();
  }

  List<ReviewFinding> criticalFindings() {
    return findings.stream()
        .filter(finding -> finding.severity() == FindingSeverity.CRITICAL)
        .toList();
  }

  /** Returns the reasons why the feature is not ready, or an empty list if it is ready. */
  public List<String> reasons() {
    var reasons = new ArrayList<>(faults());
    int passed = scenariosWith(ScenarioResult.Outcome.PASSED).size();
    if (passed * 100 < scenarios.size() * MIN_PASS_PERCENT) {
      reasons.add(
          passed
              + " of "
              + Strings.count(scenarios.size(), "scenario")
              + " passed, which is under "
              + MIN_PASS_PERCENT
              + "% ("
              + Stream.of(
                      ScenarioResult.Outcome.FAILED,
                      ScenarioResult.Outcome.OPEN,
                      ScenarioResult.Outcome.SKIPPED)
                  .filter(outcome -> !scenariosWith(outcome).isEmpty())
                  .map(
                      outcome ->
                          EnumNames.lowerCaseName(outcome)
                              + ": "
                              + Strings.list(
                                  scenariosWith(outcome).stream()
                                      .map(result -> result.scenario().id())
                                      .toList()))
                  .collect(joining("; "))
              + ")");
    }
    scenarios.stream()
        .filter(
            result ->
                result.scenario().critical()
                    && (result.outcome() == ScenarioResult.Outcome.OPEN
                        || result.outcome() == ScenarioResult.Outcome.SKIPPED))
        .forEach(
            result ->
                reasons.add(
                    result.scenario().id()
                        + " is critical, and nobody has tried it: "
                        + result.scenario().title()));
    expectations.stream()
        .filter(judged -> !judged.isAccepted())
        .forEach(judged -> reasons.add(judged.describe()));
    unconfirmed.forEach(
        id ->
            reasons.add(
                "the review's "
                    + id
                    + " is critical, and neither a check nor a later review shows that it is fixed"));
    if (!failedSpecialists.isEmpty()) {
      reasons.add("the review is incomplete: " + Strings.list(failedSpecialists) + " failed");
    }
    if (proofs.stream()
            .allMatch(checkResult -> checkResult.kind() == VerificationCheckResult.Kind.SET_UP)
        && scenarios.isEmpty()) {
      reasons.add("nothing was tried, because there is no check, gate or scenario");
    } else if (provesNothing()) {
      reasons.add(
          "nothing is proved, because no check, gate or scenario would fail without the work");
    }
    return reasons;
  }

  /**
   * Returns the definite faults, such as failed checks and missing requirements. Each of them alone
   * makes the feature not ready.
   */
  List<String> faults() {
    var faults = new ArrayList<String>();
    proofs.stream()
        .filter(checkResult -> checkResult.fails())
        .forEach(
            checkResult ->
                faults.add(
                    (checkResult.kind() == VerificationCheckResult.Kind.CHECK
                            ? checkResult.id() + "'s "
                            : "the ")
                        + checkResult.label()
                        + " fails ("
                        + checkResult.ending()
                        + ")"));
    earlier(EarlierFeatureCheck.Result.FAILED).forEach(check -> faults.add(check.reason()));
    unfinished.forEach(id -> faults.add(notDoneReason(id)));
    completeness
        .withState(ImplementationCompleteness.State.MISSING)
        .forEach(
            requirement -> faults.add(requirement.id() + " is missing: " + requirement.text()));
    scenariosWith(ScenarioResult.Outcome.FAILED).stream()
        .filter(result -> result.scenario().critical())
        .forEach(
            result ->
                faults.add(
                    result.scenario().id()
                        + " is critical and fails: "
                        + result.scenario().title()));
    criticalFindings()
        .forEach(
            finding ->
                faults.add(
                    "the review's "
                        + finding.id()
                        + " is critical and still open: "
                        + finding.title()));
    return faults;
  }

  boolean provesNothing() {
    // If a check passes without the feature's code, the gates run the same ineffective tests. They
    // then prove nothing about this feature either.
    boolean emptyTests =
        proofs.stream()
            .anyMatch(
                checkResult ->
                    checkResult.weaknessKind() == WeakCheckReason.Kind.PASSES_WITHOUT_CODE);
    return scenarios.isEmpty()
        && proofs.stream()
            .noneMatch(
                checkResult ->
                    checkResult.isEvidence()
                        && !(emptyTests
                            && checkResult.kind() == VerificationCheckResult.Kind.GATE));
  }

  public List<WeakCheckFinder.WeakCheck> weakChecks() {
    return proofs.stream()
        .filter(
            checkResult ->
                checkResult.kind() == VerificationCheckResult.Kind.CHECK && checkResult.isWeak())
        .map(
            checkResult ->
                new WeakCheckFinder.WeakCheck(
                    checkResult.id(),
                    checkResult.command(),
                    new WeakCheckReason(checkResult.weaknessKind(), checkResult.weakness())))
        .toList();
  }

  boolean ready() {
    return reasons().isEmpty();
  }

  public String verdict() {
    return ready() ? "ready" : "not-ready";
  }

  /** Returns notes on the limits of the verdict, so that a reader does not trust it too far. */
  List<String> caveats() {
    var caveats = new ArrayList<String>();
    if (!byModel) {
      boolean judged =
          completeness.requirements().size()
              > completeness.withState(ImplementationCompleteness.State.UNJUDGED).size();
      caveats.add(
          "No model was used, so the verdict is based on checks and gates"
              + (scenarios.isEmpty() ? " alone." : " and the stored scenarios.")
              + (judged
                  ? " The status of the requirements is from the last time that a model judged them."
                  : completeness.requirements().isEmpty()
                      ? ""
                      : " Nobody looked for the requirements in the code."));
    }
    if (!completeness.withState(ImplementationCompleteness.State.PARTIAL).isEmpty()) {
      caveats.add(
          "These requirements are met only in part, which does not affect the verdict: "
              + Strings.list(
                  completeness.withState(ImplementationCompleteness.State.PARTIAL).stream()
                      .map(ImplementationCompleteness.RequirementStatus::id)
                      .toList())
              + ".");
    }
    findings.stream()
        .filter(finding -> finding.severity() == FindingSeverity.IMPORTANT)
        .forEach(
            finding ->
                caveats.add(
                    "The review's "
                        + finding.id()
                        + " is important and open, which does not affect the verdict: "
                        + finding.title()));
    if (!present.uncommitted().isEmpty()) {
      caveats.add(
          UNCOMMITTED
              + ", so it does not apply to any commit: "
              + Strings.list(present.uncommitted())
              + ".");
    }
    proofs.stream()
        .filter(VerificationCheckResult::isWeak)
        .forEach(
            checkResult ->
                caveats.add(
                    (checkResult.kind() == VerificationCheckResult.Kind.CHECK
                            ? checkResult.id() + "'s "
                            : "The ")
                        + checkResult.label()
                        + " proves nothing: "
                        + checkResult.weakness()
                        + "."));
    proofs.stream()
        .filter(VerificationCheckResult::waived)
        .forEach(
            checkResult ->
                caveats.add(
                    "The "
                        + checkResult.label()
                        + " fails, but only as it did before this work, and you have waived that: "
                        + Strings.head(
                            checkResult
                                .output()
                                .lines()
                                .filter(line -> !line.startsWith(" "))
                                .limit(5)
                                .collect(joining("; ")),
                            400)));
    expectations.stream()
        .filter(JudgedTestExpectation::isAccepted)
        .forEach(judged -> caveats.add(judged.describe()));
    earlier(EarlierFeatureCheck.Result.FAILED).forEach(check -> caveats.add(check.advice()));

    caveats.addAll(notes);
    return caveats;
  }

  /** Another clone reads this reason back from {@code verify.md}, so do not reword it. */
  public static String notDoneReason(String taskId) {
    return taskId + " is not done";
  }
}

package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Binding;
import dev.tenon.os.Disk;
import dev.tenon.os.Enums;
import dev.tenon.os.Json;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.run.attempt.Reasons;
import dev.tenon.run.attempt.WeakChecks;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.Severity;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that was found on one tree, and the verdict that follows from it.
 *
 * @param commit the last commit of the work
 * @param asked the requirements' text, and a digest of the user's request
 * @param unfinished the open tasks that no check speaks for
 * @param earlier the checks and scenarios of earlier features
 * @param findings the review's open ones
 * @param unconfirmed its critical ones whose fix neither a check nor a later review bears out
 */
@StoredAs("Evidence")
record Evidence(
    Present present,
    String commit,
    Requirements.Origin origin,
    String source,
    String asked,
    boolean byModel,
    List<Proof> proofs,
    List<String> unfinished,
    Completeness completeness,
    List<Tried> scenarios,
    List<EarlierCheck> earlier,
    List<Finding> findings,
    List<String> failedSpecialists,
    List<String> unconfirmed,
    List<JudgedExpectation> expectations,
    List<String> notes) {
  private static final int PERCENT = 90;

  Evidence {
    // Release 0.1 stored none.
    expectations = requireNonNullElse(expectations, List.of());
    earlier = requireNonNullElse(earlier, List.of());
  }

  /** The last evidence, from this clone's records. */
  static Optional<Evidence> last(Subject subject) {
    return Json.load(file(subject)).map(json -> Binding.load(json, Evidence.class));
  }

  boolean isOf(Case work) {
    return present.code().equals(work.present().code());
  }

  void remember(Subject subject) {
    Disk.write(file(subject), Json.stored().putAll(Binding.store(this)).toString());
  }

  private static Path file(Subject subject) {
    return new Verdicts(subject).folder().resolve("evidence.json");
  }

  List<Tried> having(Tried.Outcome outcome) {
    return scenarios.stream().filter(tried -> tried.outcome() == outcome).toList();
  }

  List<EarlierCheck> earlier(EarlierCheck.Result result) {
    return earlier.stream().filter(check -> check.result() == result).toList();
  }

  List<Finding> critical() {
    return findings.stream().filter(finding -> finding.severity() == Severity.CRITICAL).toList();
  }

  /** Why it is not ready; empty if it is. */
  List<String> reasons() {
    var reasons = new ArrayList<>(faults());
    int passed = having(Tried.Outcome.PASSED).size();
    if (passed * 100 < scenarios.size() * PERCENT) {
      reasons.add(
          passed
              + " of "
              + Words.count(scenarios.size(), "scenario")
              + " passed, which is under "
              + PERCENT
              + "% ("
              + Stream.of(Tried.Outcome.FAILED, Tried.Outcome.OPEN, Tried.Outcome.SKIPPED)
                  .filter(outcome -> !having(outcome).isEmpty())
                  .map(
                      outcome ->
                          Enums.word(outcome)
                              + ": "
                              + Words.list(
                                  having(outcome).stream()
                                      .map(tried -> tried.scenario().id())
                                      .toList()))
                  .collect(joining("; "))
              + ")");
    }
    scenarios.stream()
        .filter(
            tried ->
                tried.scenario().critical()
                    && (tried.outcome() == Tried.Outcome.OPEN
                        || tried.outcome() == Tried.Outcome.SKIPPED))
        .forEach(
            tried ->
                reasons.add(
                    tried.scenario().id()
                        + " is critical, and nobody has tried it: "
                        + tried.scenario().title()));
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
      reasons.add("the review is incomplete: " + Words.list(failedSpecialists) + " failed");
    }
    if (proofs.stream().allMatch(proof -> proof.kind() == Proof.Kind.SET_UP)
        && scenarios.isEmpty()) {
      reasons.add("nothing was tried: there is no check, gate or scenario");
    } else if (provesNothing()) {
      reasons.add("nothing is proved: no check, gate or scenario would fail without the work");
    }
    return reasons;
  }

  /** The reasons that each keep it from being ready by themselves. */
  List<String> faults() {
    var faults = new ArrayList<String>();
    proofs.stream()
        .filter(proof -> proof.fails())
        .forEach(
            proof ->
                faults.add(
                    (proof.kind() == Proof.Kind.CHECK ? proof.id() + "'s " : "the ")
                        + proof.label()
                        + " fails ("
                        + proof.ending()
                        + ")"));
    earlier(EarlierCheck.Result.FAILED).forEach(check -> faults.add(check.reason()));
    unfinished.forEach(id -> faults.add(id + " is not done"));
    completeness
        .having(Completeness.State.MISSING)
        .forEach(
            requirement -> faults.add(requirement.id() + " is missing: " + requirement.text()));
    having(Tried.Outcome.FAILED).stream()
        .filter(tried -> tried.scenario().critical())
        .forEach(
            tried ->
                faults.add(
                    tried.scenario().id()
                        + " is critical, and fails: "
                        + tried.scenario().title()));
    critical()
        .forEach(
            finding ->
                faults.add(
                    "the review's " + finding.id() + " is critical, and open: " + finding.title()));
    return faults;
  }

  boolean provesNothing() {
    // The gates run the same empty tests, so they say nothing of this feature either.
    boolean emptyTests =
        proofs.stream().anyMatch(proof -> proof.weakness().equals(Reasons.PASSES_WITHOUT_CODE));
    return scenarios.isEmpty()
        && proofs.stream()
            .noneMatch(
                proof -> proof.isEvidence() && !(emptyTests && proof.kind() == Proof.Kind.GATE));
  }

  List<WeakChecks.WeakCheck> weakChecks() {
    return proofs.stream()
        .filter(proof -> proof.kind() == Proof.Kind.CHECK && proof.isWeak())
        .map(proof -> new WeakChecks.WeakCheck(proof.id(), proof.command(), proof.weakness()))
        .toList();
  }

  boolean ready() {
    return reasons().isEmpty();
  }

  String verdict() {
    return ready() ? "ready" : "not-ready";
  }

  /** What the verdict rests on, where a reader might take it for more. */
  List<String> caveats() {
    var caveats = new ArrayList<String>();
    if (!byModel) {
      boolean judged =
          completeness.requirements().size()
              > completeness.having(Completeness.State.UNJUDGED).size();
      caveats.add(
          "No model was used, so the verdict rests on checks and gates"
              + (scenarios.isEmpty() ? " alone." : " and the stored scenarios.")
              + (judged
                  ? " The requirements stand as a model last found them."
                  : completeness.requirements().isEmpty()
                      ? ""
                      : " Nobody looked for the requirements in the code."));
    }
    if (!completeness.having(Completeness.State.PARTIAL).isEmpty()) {
      caveats.add(
          "Met only in part, which does not decide the verdict: "
              + Words.list(
                  completeness.having(Completeness.State.PARTIAL).stream()
                      .map(Completeness.Standing::id)
                      .toList())
              + ".");
    }
    findings.stream()
        .filter(finding -> finding.severity() == Severity.IMPORTANT)
        .forEach(
            finding ->
                caveats.add(
                    "The review's "
                        + finding.id()
                        + " is important and open, which does not decide the verdict: "
                        + finding.title()));
    if (!present.uncommitted().isEmpty()) {
      caveats.add(
          "The verdict includes uncommitted changes, so it holds for no commit: "
              + Words.list(present.uncommitted())
              + ".");
    }
    proofs.stream()
        .filter(Proof::isWeak)
        .forEach(
            proof ->
                caveats.add(
                    (proof.kind() == Proof.Kind.CHECK ? proof.id() + "'s " : "The ")
                        + proof.label()
                        + " proves nothing: "
                        + proof.weakness()
                        + "."));
    proofs.stream()
        .filter(Proof::waived)
        .forEach(
            proof ->
                caveats.add(
                    "The "
                        + proof.label()
                        + " fails, but only as it did before this work, and you have waived that: "
                        + Words.head(
                            proof
                                .output()
                                .lines()
                                .filter(line -> !line.startsWith(" "))
                                .limit(5)
                                .collect(joining("; ")),
                            400)));
    expectations.stream()
        .filter(JudgedExpectation::isAccepted)
        .forEach(judged -> caveats.add(judged.describe()));
    earlier(EarlierCheck.Result.FAILED).forEach(check -> caveats.add(check.advice()));
    caveats.addAll(notes);
    return caveats;
  }
}

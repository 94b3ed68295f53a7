package dev.tenon.verification.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.feature.CodeLocation;
import dev.tenon.feature.CommitPlanFileSource;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.RequirementDocumentRecognizer;
import dev.tenon.verification.findings.ChunkedReviewDiff;
import dev.tenon.verification.findings.SelfReviewLog;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Decides which requirements a model must still judge on a tree, and journals the judgements.
 *
 * @param earlier the previous evidence, whose judgements are reused where the code is unchanged
 * @param afterFixes whether only repairs have changed the code since that evidence
 */
record RequirementJudge(
    VerificationContext verification, Optional<VerificationEvidence> earlier, boolean afterFixes) {
  private static final String KEY = "audit";

  /**
   * Returns the requirements that need a judgement. After repairs, these are the ones that were not
   * met or whose cited code has changed.
   */
  List<FeatureRequirements.Stated> requirementsToJudge() {
    Optional<VerificationEvidence> last = reusableEvidence();
    if (last.isEmpty()) {
      return verification.requirements().all();
    }
    if (last.get().isOfSameCode(verification)) {
      return List.of();
    }
    var changed = new CitedLineChangeTracker(verification.project(), changes());
    return verification.requirements().all().stream()
        .filter(
            stated ->
                statusesOf(stated, last.get().completeness().requirements())
                    .anyMatch(
                        status ->
                            status.state() != ImplementationCompleteness.State.FOUND
                                || status.places().stream().anyMatch(changed::hasChangedNear)))
        .toList();
  }

  /** Returns the status of every requirement. A model is asked only about unjudged requirements. */
  List<ImplementationCompleteness.RequirementStatus> judgeAll() {
    return journalOnce(
        () -> {
          List<FeatureRequirements.Stated> open = requirementsToJudge();
          if (open.isEmpty()) {
            return List.of();
          }
          String key = afterFixes ? "verify-completeness-2" : "verify-completeness";
          List<ImplementationCompleteness.RequirementStatus> judged =
              RequirementAudit.ask(
                  verification, key, open, new ChunkedReviewDiff(verification.scope(), changes()));
          new SelfReviewLog(verification.scope())
              .record(
                  SelfReviewLog.Part.REQUIREMENTS,
                  verification.session().history(),
                  key,
                  !afterFixes);
          return judged;
        });
  }

  /**
   * Uses a reviewer's judgements to save a separate request, if they are complete and their
   * citations are correct.
   */
  void accept(List<RequirementAudit.Claim> claims) {
    var audit = new RequirementAudit(claims);
    List<FeatureRequirements.Stated> open = requirementsToJudge();
    if (audit.isValid(verification, open)) {
      var unused = journalOnce(() -> audit.toStatuses(verification, open));
    }
  }

  private List<ImplementationCompleteness.RequirementStatus> journalOnce(
      Supplier<List<ImplementationCompleteness.RequirementStatus>> judge) {
    return verification
        .once(
            KEY,
            verification.requirementsAndRequest(),
            RequirementAudit.Result.class,
            () -> {
              List<ImplementationCompleteness.RequirementStatus> fresh = judge.get();
              List<ImplementationCompleteness.RequirementStatus> old =
                  reusableEvidence().map(this::carriedOver).orElse(List.of());
              return new RequirementAudit.Result(
                  verification.requirements().all().stream()
                      .flatMap(
                          stated ->
                              statusesOf(
                                  stated,
                                  statusesOf(stated, fresh).findAny().isPresent() ? fresh : old))
                      .toList());
            })
        .all();
  }

  /** Returns the earlier judgements, with their citations moved to the current line numbers. */
  private List<ImplementationCompleteness.RequirementStatus> carriedOver(
      VerificationEvidence last) {
    if (last.isOfSameCode(verification)) {
      return last.completeness().requirements();
    }
    var changed = new CitedLineChangeTracker(verification.project(), changes());
    return last.completeness().requirements().stream()
        .map(
            old ->
                new ImplementationCompleteness.RequirementStatus(
                    old.id(),
                    old.text(),
                    old.state(),
                    old.places().stream().map(changed::currentCitation).toList(),
                    old.lacks()))
        .toList();
  }

  private Optional<VerificationEvidence> reusableEvidence() {
    return earlier.filter(
        last ->
            last.byModel()
                && last.asked().equals(verification.requirementsAndRequest())
                && (afterFixes
                    || (last.isOfSameCode(verification) && !verification.options().run().fresh()))
                && !citesDocuments(last));
  }

  /**
   * Whether stored evidence cites a plan or spec, and so must not be reused. An earlier version of
   * Tenon accepted a spec outside {@code .tenon} as evidence.
   */
  private boolean citesDocuments(VerificationEvidence last) {
    var documents = new RequirementDocumentRecognizer(verification.scope());
    var tree = new CommitPlanFileSource(verification.project(), last.present().commit());
    return last.completeness().requirements().stream()
        .flatMap(status -> status.places().stream())
        .map(place -> CodeLocation.of(verification.project(), place).path())
        .distinct()
        .anyMatch(
            path ->
                tree.bytes(verification.project().root().resolve(path).normalize())
                    .filter(bytes -> documents.contains(path, new String(bytes, UTF_8)))
                    .isPresent());
  }

  private CommitRange changes() {
    return reusableEvidence()
        .map(
            last ->
                CommitRange.between(
                    verification.project(),
                    last.present().commit(),
                    verification.verifiedTree().commit()))
        .orElse(verification.commitRange());
  }

  /**
   * Returns the statuses that belong to a requirement. A backlog entry is its feature's only
   * requirement, and has one status for each of its expectations.
   */
  private Stream<ImplementationCompleteness.RequirementStatus> statusesOf(
      FeatureRequirements.Stated stated,
      List<ImplementationCompleteness.RequirementStatus> statuses) {
    return statuses.stream()
        .filter(
            status ->
                RequirementAudit.isBacklogEntry(verification) || status.id().equals(stated.id()));
  }
}

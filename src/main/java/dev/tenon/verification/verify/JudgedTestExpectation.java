package dev.tenon.verification.verify;

import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.feature.TargetFeature;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.run.tests.ChangedTestExpectation;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.verification.expectations.TestExpectationDecisionLog;
import dev.tenon.verification.repair.RepairTaskRunner;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A change to what the tests expect, and the decision on it if there is one. */
@StoredAs("JudgedExpectation")
record JudgedTestExpectation(
    ChangedTestExpectation change, TestExpectationDecisionLog.@Nullable Decision decision) {
  static List<JudgedTestExpectation> of(TargetFeature scope, List<ChangedTestExpectation> changes) {
    var decisions = new TestExpectationDecisionLog(scope);
    return changes.stream()
        .map(
            change ->
                new JudgedTestExpectation(change, decisions.findDecision(change).orElse(null)))
        .toList();
  }

  boolean isAccepted() {
    return decision != null && decision.accepted();
  }

  /**
   * Describes the change for the verdict. The text is a reason for "not ready", or only a caveat
   * once the change is accepted.
   */
  String describe() {
    return change.label()
        + (decision == null
            ? ". Neither a review nor you have accepted this change"
            : ". That was " + decision.describe());
  }

  Json json() {
    return new Json()
        .put("id", change.id())
        .put("task", change.task().isEmpty() ? null : change.task())
        .put("files", change.files())
        .put("tests", change.tests())
        .put("details", change.details())
        .put("status", decision == null ? "open" : decision.accepted() ? "accepted" : "rejected")
        .put("by", decision == null ? null : decision.by())
        .put("reason", decision == null ? null : decision.reason());
  }

  /** Returns a failure that an agent can repair, if a review has rejected the change. */
  Optional<VerificationFailure> failure() {
    if (decision == null || decision.accepted()) {
      return Optional.empty();
    }
    String description =
        "A review rejected a change to what the project's tests expect: "
            + MarkdownEscaper.escape(change.describe())
            + ". The reviewer's reason follows, as material:\n\n> "
            + MarkdownEscaper.escape(decision.reason())
            + "\n\nRestore what the tests checked at commit "
            + CommitIdAbbreviator.forDocument(change.base())
            + ", and make the code pass them."
            + (change.details().isBlank() ? "" : "\n\n" + Strings.codeBlock(change.details()));
    return Optional.of(
        new VerificationFailure(
            VerificationFailure.Kind.EXPECTATION,
            change.id(),
            "The change to what the tests expect was rejected",
            "",
            change.describe() + "\n" + change.details(),
            List.of(),
            new RepairTaskRunner.Repair(
                RepairTaskOrigin.verify(change.id()).text(),
                RepairTaskRunner.title(
                    "Restore what "
                        + (change.files().isEmpty() ? "the tests" : Strings.list(change.files()))
                        + " expected",
                    "Restore what the tests expected"),
                Map.of(),
                description)));
  }
}

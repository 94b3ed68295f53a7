package dev.tenon.board.evidence;

import dev.tenon.delivery.feedback.BoardComment;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Json;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.trace.RequirementTrace.TracedRequirement;
import dev.tenon.verification.verify.RecordedVerdict;
import dev.tenon.verification.verify.VerificationEvidence;
import java.util.List;
import java.util.Optional;

/**
 * Words the state of the feature, its requirements and its tasks. Nothing is shown as passed unless
 * a verdict that still holds says so; a tick in the plan is not enough.
 */
public record EvidenceStatuses(Optional<RecordedVerdict> verdict) {
  /** A short label, and the task status whose colour it has. */
  public record Badge(String label, TaskStatus tone) {}

  private static final Badge NOT_VERIFIED = new Badge("not verified", TaskStatus.TODO);

  public Badge ofFeature() {
    return verdict
        .map(
            found ->
                !found.wasReady()
                    ? new Badge("not ready", TaskStatus.FAILED)
                    : found.holds()
                        ? new Badge("ready", TaskStatus.DONE)
                        : new Badge("out of date", TaskStatus.BLOCKED))
        .orElse(NOT_VERIFIED);
  }

  public Badge of(TracedRequirement traced) {
    List<Json> checks = traced.tasks().stream().flatMap(task -> checksOf(task).stream()).toList();
    List<Json> scenarios =
        traced.scenarios().stream().map(scenario -> resultOf(scenario.id())).toList();
    List<Json> judgements = judgementsOf(traced);
    if (checks.stream().anyMatch(EvidenceStatuses::fails)) {
      return failure("check");
    }
    if (anyHas(scenarios, "failed")) {
      return failure("scenario");
    }
    if (anyHas(judgements, "missing")) {
      return new Badge(holds() ? "missing" : "was missing", TaskStatus.FAILED);
    }
    if (!holds()) {
      return NOT_VERIFIED;
    }
    if (traced.tasks().stream()
        .anyMatch(
            task ->
                verdict
                    .orElseThrow()
                    .json()
                    .strings("reasons")
                    .contains(VerificationEvidence.notDoneReason(task.id())))) {
      return new Badge("not done", TaskStatus.TODO);
    }
    if (anyHas(judgements, "partial")) {
      return new Badge("met in part", TaskStatus.BLOCKED);
    }
    if (isGateFailing()) {
      return new Badge("gate fails", TaskStatus.FAILED);
    }
    return anyHas(scenarios, "passed") || checks.stream().anyMatch(EvidenceStatuses::proves)
        ? new Badge("verified", TaskStatus.DONE)
        : new Badge("not tested", TaskStatus.BLOCKED);
  }

  public Badge of(Task task) {
    List<Json> checks = checksOf(task);
    if (checks.stream().anyMatch(EvidenceStatuses::fails)) {
      return failure("check");
    }
    if (task.status() != TaskStatus.DONE) {
      return new Badge(task.status().toString(), task.status());
    }
    return !holds()
        ? NOT_VERIFIED
        : checks.stream().anyMatch(EvidenceStatuses::proves)
            ? new Badge("check passes", TaskStatus.DONE)
            : new Badge(checks.isEmpty() ? "no check" : "weak check", TaskStatus.BLOCKED);
  }

  public Badge ofCheck(Json check) {
    return check.flag("waived")
        ? new Badge("waived", TaskStatus.BLOCKED)
        : fails(check)
            ? new Badge("failed", TaskStatus.FAILED)
            : check.flag("weak") ? new Badge("weak", TaskStatus.BLOCKED) : passed();
  }

  public Badge ofScenario(String id) {
    String status = resultOf(id).string("status");
    return switch (status) {
      case "passed" -> passed();
      case "failed" -> new Badge("failed", TaskStatus.FAILED);
      case "" -> new Badge("not run", TaskStatus.TODO);
      default -> new Badge(status, TaskStatus.BLOCKED);
    };
  }

  /** Returns a scenario's result, or an empty object if it has not run. */
  public Json resultOf(String scenario) {
    return results("scenarios").stream()
        .filter(result -> result.string("id").equals(scenario))
        .findFirst()
        .orElseGet(Json::new);
  }

  public static Badge of(ReviewFinding finding) {
    return finding.state() != ReviewFinding.State.OPEN
        ? new Badge(finding.state().toString(), TaskStatus.TODO)
        : new Badge(
            finding.severity().toString(),
            switch (finding.severity()) {
              case CRITICAL -> TaskStatus.FAILED;
              case IMPORTANT -> TaskStatus.BLOCKED;
              case SUGGESTION -> TaskStatus.DOING;
            });
  }

  public static Badge of(BoardComment comment) {
    return new Badge(
        EnumNames.lowerCaseName(comment.state()),
        switch (comment.state()) {
          case DRAFT -> TaskStatus.BLOCKED;
          case SENT -> TaskStatus.DOING;
          case HANDLED -> TaskStatus.DONE;
          case DECLINED -> TaskStatus.TODO;
        });
  }

  /** Returns what a model found of the requirement. A backlog entry is judged in numbered parts. */
  public List<Json> judgementsOf(TracedRequirement traced) {
    String id = traced.requirement().id();
    return results("requirements").stream()
        .filter(
            judged -> judged.string("id").equals(id) || judged.string("id").startsWith(id + "."))
        .toList();
  }

  /** Returns the verdict's "checks", "scenarios" or "requirements". */
  public List<Json> results(String kind) {
    return verdict.map(found -> found.json().objects(kind)).orElse(List.of());
  }

  private List<Json> checksOf(Task task) {
    return results("checks").stream()
        .filter(
            check -> check.string("kind").equals("check") && check.string("id").equals(task.id()))
        .toList();
  }

  private boolean isGateFailing() {
    return results("checks").stream()
        .anyMatch(check -> !check.string("kind").equals("check") && fails(check));
  }

  private boolean holds() {
    return verdict.filter(RecordedVerdict::holds).isPresent();
  }

  private Badge passed() {
    return holds()
        ? new Badge("passed", TaskStatus.DONE)
        : new Badge("passed earlier", TaskStatus.TODO);
  }

  private Badge failure(String what) {
    return new Badge(what + (holds() ? " fails" : " failed"), TaskStatus.FAILED);
  }

  private static boolean fails(Json check) {
    return !check.flag("ok") && !check.flag("waived");
  }

  private static boolean proves(Json check) {
    return check.flag("ok") && !check.flag("weak");
  }

  private static boolean anyHas(List<Json> results, String status) {
    return results.stream().anyMatch(result -> result.string("status").equals(status));
  }
}

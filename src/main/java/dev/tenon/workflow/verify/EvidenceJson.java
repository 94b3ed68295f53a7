package dev.tenon.workflow.verify;

import dev.tenon.os.Enums;
import dev.tenon.os.Json;
import dev.tenon.run.attempt.WeakChecks;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Subject;
import java.util.Optional;

/** A verdict and what it rests on, as the JSON of {@code verify} has them. */
public final class EvidenceJson {
  private EvidenceJson() {}

  /** The last that was gathered in this clone. */
  public static Optional<Json> last(Subject subject) {
    return Evidence.last(subject)
        .map(evidence -> of(subject, evidence).put("notes", evidence.caveats()));
  }

  static Json of(Subject subject, Evidence evidence) {
    Completeness completeness = evidence.completeness();
    return new Json()
        .put("ok", evidence.ready())
        .put("verdict", evidence.verdict())
        .put("reasons", evidence.reasons())
        .put("feature", subject.name())
        .put("plan", subject.hasPlan() ? subject.file().name() : null)
        .put("commit", evidence.commit())
        .put(
            "basis",
            evidence.origin() == Requirements.Origin.NONE ? "diff" : Enums.word(evidence.origin()))
        .put("model", evidence.byModel())
        .put(
            "checks",
            Json.each(
                evidence.proofs(),
                proof ->
                    new Json()
                        .put("id", proof.id())
                        .put("kind", proof.kind().toString())
                        .put("command", proof.command())
                        .put("ok", proof.passed())
                        .put("reused", proof.reused())
                        .put("weak", proof.isWeak())
                        .put("waived", proof.waived())
                        .put("output", proof.passed() ? null : proof.output())))
        .put(
            "requirements",
            Json.each(
                completeness.requirements(),
                requirement ->
                    new Json()
                        .put("id", requirement.id())
                        .put("text", requirement.text())
                        .put("status", Enums.word(requirement.state()))
                        .put("evidence", requirement.places())
                        .put("lacks", requirement.lacks())))
        .putAll(WeakChecks.json(evidence.weakChecks()))
        .put("changedTests", Json.each(evidence.expectations(), JudgedExpectation::json))
        .put("missingFiles", completeness.missingFiles())
        .put("unplannedFiles", completeness.unplannedFiles())
        .put("earlier", Json.each(evidence.earlier(), EarlierCheck::json))
        .put(
            "scenarios",
            Json.each(
                evidence.scenarios(),
                tried ->
                    new Json()
                        .put("id", tried.scenario().id())
                        .put("title", tried.scenario().title())
                        .put("case", Enums.word(tried.scenario().kind()))
                        .put("method", Enums.word(tried.method()))
                        .put("covers", tried.scenario().covers())
                        .put("critical", tried.scenario().critical())
                        .put("status", Enums.word(tried.outcome()))
                        .put("detail", tried.detail())
                        .put("console", tried.console())
                        .put(
                            "screenshot",
                            tried.screenshot().isEmpty()
                                ? null
                                : subject.project().shownFromRoot(tried.screenshot()))));
  }
}

package dev.tenon.verification.verify;

import dev.tenon.attempt.WeakCheckFinder;
import dev.tenon.feature.FeatureScope;
import dev.tenon.git.CommitId;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.verification.scenario.ScenarioResult;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The verdict, and what it rests on. */
public final class VerifyReport implements Report {
  private final FeatureScope scope;
  private final VerificationResult end;
  private final VerificationEvidence evidence;
  private final boolean feedback;
  private final @Nullable String junit;
  private final @Nullable String notesCommit;
  private final List<String> notes;

  VerifyReport(
      FeatureScope scope,
      VerificationResult end,
      boolean feedback,
      @Nullable String junit,
      @Nullable String notesCommit,
      List<String> notes) {
    this.scope = scope;
    this.end = end;
    this.evidence = end.evidence();
    this.feedback = feedback;
    this.junit = junit;
    this.notesCommit = notesCommit;
    this.notes = Stream.concat(evidence.caveats().stream(), notes.stream()).toList();
  }

  @Override
  public boolean ok() {
    return evidence.ready();
  }

  @Override
  public Json json() {
    return EvidenceJson.of(scope, evidence)
        .put(
            "fixes",
            Json.each(
                end.fixes(),
                fix ->
                    new Json()
                        .put("id", fix.failure())
                        .put("task", fix.task())
                        .put("needless", fix.needless())
                        .put("commit", fix.commit().isEmpty() ? null : fix.commit())
                        .put("reason", fix.reason().isEmpty() ? null : fix.reason())))
        .put(
            "regressions",
            Stream.concat(
                    end.regressions().stream(),
                    evidence.earlier(EarlierCheck.Result.FAILED).stream().map(EarlierCheck::id))
                .toList())
        .put("known", end.known().keySet())
        .put("report", document("verify.md"))
        .put("feedback", feedback ? document("feedback.md") : null)
        .put("junit", junit == null ? null : scope.project().shown(Path.of(junit)))
        .put("notesCommit", notesCommit)
        .put("notes", notes)
        .put("next", next());
  }

  @Override
  public void describe(ReportPage page) {
    page.end()
        .line(
            Tone.STRONG,
            "Verified " + end.title() + " at " + CommitId.brief(evidence.commit()) + ".");
    if (!evidence.proofs().isEmpty()) {
      page.line(
          "Checks and gates: "
              + evidence.proofs().stream().filter(CheckResult::passed).count()
              + " of "
              + evidence.proofs().size()
              + " pass.");
    }
    evidence.proofs().stream()
        .filter(checkResult -> checkResult.fails())
        .forEach(
            checkResult ->
                row(
                    page,
                    Tone.BAD,
                    "failed",
                    checkResult.id() + " " + checkResult.label(),
                    Strings.tail(checkResult.output(), 400)));
    for (RequirementCompleteness.Standing requirement : evidence.completeness().requirements()) {
      if (requirement.state() != RequirementCompleteness.State.UNJUDGED) {
        row(
            page,
            switch (requirement.state()) {
              case FOUND -> Tone.GOOD;
              case MISSING -> Tone.BAD;
              case PARTIAL, UNJUDGED -> Tone.WARNING;
            },
            EnumNames.word(requirement.state()),
            Strings.head(requirement.id() + " " + requirement.text(), 66),
            (requirement.lacks() + "\n" + Strings.list(requirement.places())).strip());
      }
    }
    for (ScenarioResult tried : evidence.scenarios()) {
      boolean failed = tried.outcome() == ScenarioResult.Outcome.FAILED;
      row(
          page,
          failed
              ? Tone.BAD
              : tried.outcome() == ScenarioResult.Outcome.PASSED ? Tone.GOOD : Tone.WARNING,
          EnumNames.word(tried.outcome()),
          tried.scenario().label()
              + " ("
              + (tried.byHand() ? "by hand" : EnumNames.word(tried.method()))
              + ")",
          Strings.head(tried.account(), 400)
              + (failed && !tried.screenshot().isEmpty() ? "\n" + shown(tried.screenshot()) : ""));
    }
    describeEarlier(page);
    end.fixes()
        .forEach(
            fix ->
                row(
                    page,
                    fix.needless() ? Tone.PLAIN : fix.commit().isEmpty() ? Tone.BAD : Tone.GOOD,
                    fix.needless() ? "needless" : fix.commit().isEmpty() ? "unfixed" : "fixed",
                    fix.failure() + ", by " + fix.task(),
                    fix.reason()));
    row(
        page,
        Tone.WARNING,
        "weak",
        evidence.weakChecks().stream().map(WeakCheckFinder.WeakCheck::task).distinct().toList(),
        "weakly checked, see below");
    row(page, Tone.BAD, "broken", end.regressions(), "passed before the fixes");
    row(page, Tone.WARNING, "known", end.known().keySet(), "in " + document("known-issues.md"));
    row(
        page,
        Tone.WARNING,
        "absent",
        evidence.completeness().missingFiles(),
        "planned, and not there");
    row(
        page,
        Tone.PLAIN,
        "extra",
        evidence.completeness().unplannedFiles(),
        "changed, and not planned");
    notes.forEach(
        note ->
            page.add(Tone.WARNING, "  note     ")
                .line(Strings.wrapped(" ".repeat(11), note).strip()));
    page.end().add("Verdict: ").line(ok() ? Tone.GOOD : Tone.BAD, evidence.verdict());
    evidence
        .reasons()
        .forEach(reason -> page.line("  - " + Strings.wrapped("    ", reason).strip()));
    page.line(
        "Report: "
            + document("verify.md")
            + (notesCommit == null ? "" : ", committed as " + CommitId.brief(notesCommit)));
    if (feedback) {
      page.line("Feedback to send: " + document("feedback.md"));
    }
    page.next(next());
  }

  private void describeEarlier(ReportPage page) {
    List<EarlierCheck> failed = evidence.earlier(EarlierCheck.Result.FAILED);
    int passed = evidence.earlier(EarlierCheck.Result.PASSED).size();
    if (passed + failed.size() > 0) {
      page.line(
          "Checks and scenarios of earlier features: "
              + passed
              + " of "
              + (passed + failed.size())
              + " pass.");
    }
    failed.forEach(
        check ->
            row(
                page,
                Tone.BAD,
                "failed",
                check.id() + " " + check.label(),
                Strings.tail(check.detail(), 400)));
    for (EarlierCheck.Result result :
        List.of(
            EarlierCheck.Result.REPLACED,
            EarlierCheck.Result.RETIRED,
            EarlierCheck.Result.SKIPPED)) {
      row(
          page,
          Tone.PLAIN,
          EnumNames.word(result),
          evidence.earlier(result).stream().map(EarlierCheck::id).toList(),
          "not run, as the report explains");
    }
  }

  private static void row(
      ReportPage page, Tone tone, String label, Collection<String> names, String what) {
    if (!names.isEmpty()) {
      row(page, tone, label, Strings.list(names) + ": " + what, "");
    }
  }

  private static void row(ReportPage page, Tone tone, String label, String text, String detail) {
    page.add(tone, "  " + ReportPage.padded(label, 9)).line(text);
    detail
        .lines()
        .filter(line -> !line.isBlank())
        .forEach(line -> page.line(Tone.FAINT, Strings.wrapped(" ".repeat(11), line)));
  }

  private String next() {
    String verify = "tenon verify" + scope.argument();
    if (!evidence.present().uncommitted().isEmpty()) {
      return "git commit, then " + verify;
    }
    if (ok()) {
      return "tenon finish" + scope.argument();
    }
    if (end.failures().stream().anyMatch(failure -> failure.repair() == null)
        && scope.plan().tasks().stream().anyMatch(CheckResult::isOwed)) {
      return "tenon run" + scope.argument();
    }
    if (end.failures().stream()
        .anyMatch(failure -> failure.repair() != null && !end.known().containsKey(failure.id()))) {
      return end.fixes().stream()
          .filter(fix -> fix.commit().isEmpty() && !fix.needless())
          .findFirst()
          .map(fix -> "tenon log " + fix.task() + " --plan" + scope.argument())
          .orElse(verify + " --fix");
    }
    Optional<JudgedExpectation> unjudged =
        evidence.expectations().stream().filter(judged -> judged.decision() == null).findFirst();
    if (unjudged.isPresent()) {
      return "tenon review"
          + scope.argument()
          + ", or "
          + verify
          + " --accept "
          + unjudged.get().change().id()
          + " --reason WHY";
    }
    if (!evidence.failedSpecialists().isEmpty() || !evidence.unconfirmed().isEmpty()) {
      return "tenon review" + scope.argument();
    }
    if (evidence.scenarios().isEmpty() && evidence.proofs().isEmpty()) {
      return scope.hasPlan()
          ? "tenon plan --add-checks" + scope.argument()
          : verify + " --agent NAME";
    }
    if (evidence.provesNothing()) {
      return verify + " --agent NAME";
    }
    return end.known().isEmpty() || !evidence.having(ScenarioResult.Outcome.OPEN).isEmpty()
        ? verify
        : "tenon finish" + scope.argument() + " --force";
  }

  private String document(String name) {
    return scope.project().shown(scope.document(name));
  }

  private String shown(String path) {
    return scope.project().shownFromRoot(path);
  }
}

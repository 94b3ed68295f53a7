package dev.tenon.workflow.verify;

import dev.tenon.git.CommitId;
import dev.tenon.os.Enums;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.run.attempt.WeakChecks;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The verdict, and what it rests on. */
public final class VerifyReport implements Report {
  private final Subject subject;
  private final Conclusion end;
  private final Evidence evidence;
  private final boolean feedback;
  private final @Nullable String junit;
  private final @Nullable String notesCommit;
  private final List<String> notes;

  VerifyReport(
      Subject subject,
      Conclusion end,
      boolean feedback,
      @Nullable String junit,
      @Nullable String notesCommit,
      List<String> notes) {
    this.subject = subject;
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
    return EvidenceJson.of(subject, evidence)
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
        .put("junit", junit == null ? null : subject.project().shown(Path.of(junit)))
        .put("notesCommit", notesCommit)
        .put("notes", notes)
        .put("next", next());
  }

  @Override
  public void describe(Page page) {
    page.end()
        .line(
            Tone.STRONG,
            "Verified " + end.title() + " at " + CommitId.brief(evidence.commit()) + ".");
    if (!evidence.proofs().isEmpty()) {
      page.line(
          "Checks and gates: "
              + evidence.proofs().stream().filter(Proof::passed).count()
              + " of "
              + evidence.proofs().size()
              + " pass.");
    }
    evidence.proofs().stream()
        .filter(proof -> proof.fails())
        .forEach(
            proof ->
                row(
                    page,
                    Tone.BAD,
                    "failed",
                    proof.id() + " " + proof.label(),
                    Words.tail(proof.output(), 400)));
    for (Completeness.Standing requirement : evidence.completeness().requirements()) {
      if (requirement.state() != Completeness.State.UNJUDGED) {
        row(
            page,
            switch (requirement.state()) {
              case FOUND -> Tone.GOOD;
              case MISSING -> Tone.BAD;
              case PARTIAL, UNJUDGED -> Tone.WARNING;
            },
            Enums.word(requirement.state()),
            Words.head(requirement.id() + " " + requirement.text(), 66),
            (requirement.lacks() + "\n" + Words.list(requirement.places())).strip());
      }
    }
    for (Tried tried : evidence.scenarios()) {
      boolean failed = tried.outcome() == Tried.Outcome.FAILED;
      row(
          page,
          failed ? Tone.BAD : tried.outcome() == Tried.Outcome.PASSED ? Tone.GOOD : Tone.WARNING,
          Enums.word(tried.outcome()),
          tried.scenario().label()
              + " ("
              + (tried.byHand() ? "by hand" : Enums.word(tried.method()))
              + ")",
          Words.head(tried.account(), 400)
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
        evidence.weakChecks().stream().map(WeakChecks.WeakCheck::task).distinct().toList(),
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
                .line(Words.wrapped(" ".repeat(11), note).strip()));
    page.end().add("Verdict: ").line(ok() ? Tone.GOOD : Tone.BAD, evidence.verdict());
    evidence.reasons().forEach(reason -> page.line("  - " + Words.wrapped("    ", reason).strip()));
    page.line(
        "Report: "
            + document("verify.md")
            + (notesCommit == null ? "" : ", committed as " + CommitId.brief(notesCommit)));
    if (feedback) {
      page.line("Feedback to send: " + document("feedback.md"));
    }
    page.next(next());
  }

  private void describeEarlier(Page page) {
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
                Words.tail(check.detail(), 400)));
    for (EarlierCheck.Result result :
        List.of(
            EarlierCheck.Result.REPLACED,
            EarlierCheck.Result.RETIRED,
            EarlierCheck.Result.SKIPPED)) {
      row(
          page,
          Tone.PLAIN,
          Enums.word(result),
          evidence.earlier(result).stream().map(EarlierCheck::id).toList(),
          "not run, as the report explains");
    }
  }

  private static void row(
      Page page, Tone tone, String label, Collection<String> names, String what) {
    if (!names.isEmpty()) {
      row(page, tone, label, Words.list(names) + ": " + what, "");
    }
  }

  private static void row(Page page, Tone tone, String label, String text, String detail) {
    page.add(tone, "  " + Page.padded(label, 9)).line(text);
    detail
        .lines()
        .filter(line -> !line.isBlank())
        .forEach(line -> page.line(Tone.FAINT, Words.wrapped(" ".repeat(11), line)));
  }

  private String next() {
    String verify = "tenon verify" + subject.argument();
    if (!evidence.present().uncommitted().isEmpty()) {
      return "git commit, then " + verify;
    }
    if (ok()) {
      return "tenon finish" + subject.argument();
    }
    if (end.failures().stream().anyMatch(failure -> failure.repair() == null)
        && subject.plan().tasks().stream().anyMatch(Proof::isOwed)) {
      return "tenon run" + subject.argument();
    }
    if (end.failures().stream()
        .anyMatch(failure -> failure.repair() != null && !end.known().containsKey(failure.id()))) {
      return end.fixes().stream()
          .filter(fix -> fix.commit().isEmpty() && !fix.needless())
          .findFirst()
          .map(fix -> "tenon log " + fix.task() + " --plan" + subject.argument())
          .orElse(verify + " --fix");
    }
    Optional<JudgedExpectation> unjudged =
        evidence.expectations().stream().filter(judged -> judged.decision() == null).findFirst();
    if (unjudged.isPresent()) {
      return "tenon review"
          + subject.argument()
          + ", or "
          + verify
          + " --accept "
          + unjudged.get().change().id()
          + " --reason WHY";
    }
    if (!evidence.failedSpecialists().isEmpty() || !evidence.unconfirmed().isEmpty()) {
      return "tenon review" + subject.argument();
    }
    if (evidence.scenarios().isEmpty() && evidence.proofs().isEmpty()) {
      return subject.hasPlan()
          ? "tenon plan --add-checks" + subject.argument()
          : verify + " --agent NAME";
    }
    if (evidence.provesNothing()) {
      return verify + " --agent NAME";
    }
    return end.known().isEmpty() || !evidence.having(Tried.Outcome.OPEN).isEmpty()
        ? verify
        : "tenon finish" + subject.argument() + " --force";
  }

  private String document(String name) {
    return subject.project().shown(subject.document(name));
  }

  private String shown(String path) {
    return subject.project().shownFromRoot(path);
  }
}

package dev.tenon.cli.report;

import dev.tenon.attempt.WeakCheckFinder;
import dev.tenon.git.CommitId;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.verification.scenario.ScenarioResult;
import dev.tenon.verification.verify.CheckResult;
import dev.tenon.verification.verify.EarlierCheck;
import dev.tenon.verification.verify.RequirementCompleteness;
import dev.tenon.verification.verify.VerificationEvidence;
import dev.tenon.verification.verify.VerificationResult;
import dev.tenon.verification.verify.VerifyReport;
import dev.tenon.workflow.Tone;
import java.util.Collection;
import java.util.List;

/** Prints a verdict and its evidence. */
final class VerifyPrinter {

  private VerifyPrinter() {}

  static void print(VerifyReport report, ReportPage page) {
    VerificationEvidence evidence = report.evidence();
    VerificationResult result = report.result();
    page.endLine()
        .line(
            Tone.STRONG,
            "Verified " + result.title() + " at " + CommitId.forDisplay(evidence.commit()) + ".");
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
    for (RequirementCompleteness.RequirementStatus requirement :
        evidence.completeness().requirements()) {
      if (requirement.state() != RequirementCompleteness.State.UNJUDGED) {
        row(
            page,
            switch (requirement.state()) {
              case FOUND -> Tone.GOOD;
              case MISSING -> Tone.BAD;
              case PARTIAL, UNJUDGED -> Tone.WARNING;
            },
            EnumNames.lowerCaseName(requirement.state()),
            Strings.head(requirement.id() + " " + requirement.text(), 66),
            (requirement.lacks() + "\n" + Strings.list(requirement.places())).strip());
      }
    }
    for (ScenarioResult scenarioResult : evidence.scenarios()) {
      boolean failed = scenarioResult.outcome() == ScenarioResult.Outcome.FAILED;
      row(
          page,
          failed
              ? Tone.BAD
              : scenarioResult.outcome() == ScenarioResult.Outcome.PASSED
                  ? Tone.GOOD
                  : Tone.WARNING,
          EnumNames.lowerCaseName(scenarioResult.outcome()),
          scenarioResult.scenario().label()
              + " ("
              + (scenarioResult.byHand()
                  ? "by hand"
                  : EnumNames.lowerCaseName(scenarioResult.method()))
              + ")",
          Strings.head(scenarioResult.observations(), 400)
              + (failed && !scenarioResult.screenshot().isEmpty()
                  ? "\n" + report.displayPath(scenarioResult.screenshot())
                  : ""));
    }
    printEarlier(report, page);
    result
        .fixes()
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
    row(page, Tone.BAD, "broken", result.regressions(), "passed before the fixes");
    row(
        page,
        Tone.WARNING,
        "known",
        result.known().keySet(),
        "in " + report.document("known-issues.md"));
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
    report
        .notes()
        .forEach(
            note ->
                page.add(Tone.WARNING, "  note     ")
                    .line(LineWrapper.paragraph(" ".repeat(11), note).strip()));
    page.endLine().add("Verdict: ").line(report.ok() ? Tone.GOOD : Tone.BAD, evidence.verdict());
    evidence
        .reasons()
        .forEach(reason -> page.line("  - " + LineWrapper.paragraph("    ", reason).strip()));
    page.line(
        "Report: "
            + report.document("verify.md")
            + (report.notesCommit() == null
                ? ""
                : ", committed as " + CommitId.forDisplay(report.notesCommit())));
    if (report.feedback()) {
      page.line("Feedback to send: " + report.document("feedback.md"));
    }
    page.nextCommand(report.next());
  }

  private static void printEarlier(VerifyReport report, ReportPage page) {
    VerificationEvidence evidence = report.evidence();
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
          EnumNames.lowerCaseName(result),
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
    page.add(tone, "  " + Strings.padded(label, 9)).line(text);
    detail
        .lines()
        .filter(line -> !line.isBlank())
        .forEach(line -> page.line(Tone.FAINT, LineWrapper.paragraph(" ".repeat(11), line)));
  }
}

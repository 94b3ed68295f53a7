package dev.tenon.cli.report;

import dev.tenon.attempt.WeakCheckFinder;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.verification.scenario.ScenarioResult;
import dev.tenon.verification.verify.EarlierFeatureCheck;
import dev.tenon.verification.verify.ImplementationCompleteness;
import dev.tenon.verification.verify.RepairRound;
import dev.tenon.verification.verify.VerificationCheckResult;
import dev.tenon.verification.verify.VerificationEvidence;
import dev.tenon.verification.verify.VerificationResult;
import dev.tenon.verification.verify.VerifyReport;
import dev.tenon.workflow.ReportTextStyle;
import java.util.Collection;
import java.util.List;

/** Prints a verdict and its evidence. */
final class VerifyPrinter {

  private VerifyPrinter() {}

  static void print(VerifyReport report, ReportOutput page) {
    VerificationEvidence evidence = report.evidence();
    VerificationResult result = report.result();
    page.endLine()
        .line(
            ReportTextStyle.STRONG,
            "Verification of "
                + result.title()
                + " at "
                + CommitIdAbbreviator.forDisplay(evidence.commit())
                + ".");
    if (!evidence.proofs().isEmpty()) {
      page.line(
          "Checks and gates: "
              + evidence.proofs().stream().filter(VerificationCheckResult::passed).count()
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
                    ReportTextStyle.BAD,
                    "failed",
                    checkResult.id() + " " + checkResult.label(),
                    Strings.tail(checkResult.output(), 400)));
    for (ImplementationCompleteness.RequirementStatus requirement :
        evidence.completeness().requirements()) {
      if (requirement.state() != ImplementationCompleteness.State.UNJUDGED) {
        row(
            page,
            switch (requirement.state()) {
              case FOUND -> ReportTextStyle.GOOD;
              case MISSING -> ReportTextStyle.BAD;
              case PARTIAL, UNJUDGED -> ReportTextStyle.WARNING;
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
              ? ReportTextStyle.BAD
              : scenarioResult.outcome() == ScenarioResult.Outcome.PASSED
                  ? ReportTextStyle.GOOD
                  : ReportTextStyle.WARNING,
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
    for (RepairRound.Fix fix : result.fixes()) {
      String repair = fix.failure() + ", by " + fix.task();
      if (fix.needless()) {
        row(page, ReportTextStyle.PLAIN, "needless", repair, fix.reason());
      } else if (fix.commit().isEmpty() || !result.whyUnfixed(fix).isEmpty()) {
        row(page, ReportTextStyle.BAD, "unfixed", repair, result.whyUnfixed(fix));
      } else {
        row(page, ReportTextStyle.GOOD, "fixed", repair, "");
      }
    }
    row(
        page,
        ReportTextStyle.WARNING,
        "weak",
        evidence.weakChecks().stream().map(WeakCheckFinder.WeakCheck::task).distinct().toList(),
        "weakly checked, see below");
    row(page, ReportTextStyle.BAD, "broken", result.regressions(), "passed before the fixes");
    row(
        page,
        ReportTextStyle.WARNING,
        "known",
        result.known().keySet(),
        "in " + report.document("known-issues.md"));
    row(
        page,
        ReportTextStyle.WARNING,
        "absent",
        evidence.completeness().missingFiles(),
        "planned, but missing");
    row(
        page,
        ReportTextStyle.PLAIN,
        "extra",
        evidence.completeness().unplannedFiles(),
        "changed, but not planned");
    report
        .notes()
        .forEach(
            note ->
                page.add(ReportTextStyle.WARNING, "  note     ")
                    .line(LineWrapper.paragraph(" ".repeat(11), note).strip()));
    page.endLine()
        .add("Verdict: ")
        .line(report.ok() ? ReportTextStyle.GOOD : ReportTextStyle.BAD, evidence.verdict());
    evidence
        .reasons()
        .forEach(reason -> page.line("  - " + LineWrapper.paragraph("    ", reason).strip()));
    page.line(
        "Report: "
            + report.document("verify.md")
            + (report.notesCommit() == null
                ? ""
                : ", committed as " + CommitIdAbbreviator.forDisplay(report.notesCommit())));
    if (report.feedback()) {
      page.line("Feedback to send: " + report.document("feedback.md"));
    }
    page.nextCommand(report.next());
  }

  private static void printEarlier(VerifyReport report, ReportOutput page) {
    VerificationEvidence evidence = report.evidence();
    List<EarlierFeatureCheck> failed = evidence.earlier(EarlierFeatureCheck.Result.FAILED);
    int passed = evidence.earlier(EarlierFeatureCheck.Result.PASSED).size();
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
                ReportTextStyle.BAD,
                "failed",
                check.id() + " " + check.label(),
                Strings.tail(check.detail(), 400)));
    for (EarlierFeatureCheck.Result result :
        List.of(
            EarlierFeatureCheck.Result.REPLACED,
            EarlierFeatureCheck.Result.RETIRED,
            EarlierFeatureCheck.Result.SKIPPED)) {
      row(
          page,
          ReportTextStyle.PLAIN,
          EnumNames.lowerCaseName(result),
          evidence.earlier(result).stream().map(EarlierFeatureCheck::id).toList(),
          "not run, as the report explains");
    }
  }

  private static void row(
      ReportOutput page,
      ReportTextStyle tone,
      String label,
      Collection<String> names,
      String what) {
    if (!names.isEmpty()) {
      row(page, tone, label, Strings.list(names) + ": " + what, "");
    }
  }

  private static void row(
      ReportOutput page, ReportTextStyle tone, String label, String text, String detail) {
    page.add(tone, "  " + Strings.padded(label, 9)).line(text);
    detail
        .lines()
        .filter(line -> !line.isBlank())
        .forEach(
            line -> page.line(ReportTextStyle.FAINT, LineWrapper.paragraph(" ".repeat(11), line)));
  }
}

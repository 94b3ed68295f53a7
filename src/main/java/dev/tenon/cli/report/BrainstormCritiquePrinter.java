package dev.tenon.cli.report;

import dev.tenon.discovery.thinking.BrainstormCritiqueReport;
import dev.tenon.discovery.thinking.BrainstormQuestionAnswer;
import dev.tenon.discovery.thinking.ConfirmingFileReplacer;
import dev.tenon.discovery.thinking.ConfirmingFileReplacer.State;
import dev.tenon.discovery.thinking.TechniqueCatalog;
import dev.tenon.discovery.thinking.TechniqueResult;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.workflow.ReportTextStyle;

/** Prints the result of a brainstorm or a critique, and their techniques. */
final class BrainstormCritiquePrinter {

  private BrainstormCritiquePrinter() {}

  static void print(BrainstormCritiqueReport report, ReportOutput page) {
    ConfirmingFileReplacer.Result result = report.result();
    if (result.state() == State.PRINTED) {
      result.text().lines().forEach(page.verbatim()::line);
      return;
    }
    for (TechniqueResult round : report.rounds()) {
      page.line(ReportTextStyle.STRONG, round.technique().name());
      round
          .summary()
          .lines()
          .filter(line -> !line.isEmpty())
          .forEach(
              line ->
                  page.line(
                      "  " + MarkdownEscaper.unescape(line.replaceFirst("^### (.*)", "$1:"))));
    }
    boolean saved = result.state() == State.SAVED;
    page.line(
        ReportTextStyle.STRONG,
        saved
            ? "Refined " + report.displayPath(report.subject().file())
            : "No document was changed.");
    if (report.rounds().isEmpty()) {
      page.line("Every technique that fits has been applied. Repeat one with --technique.");
    } else if (report.hasRecord()) {
      page.line("  reasoning  " + report.displayPath(report.reasoning()));
    }
    if (!report.unaskedQuestions().isEmpty()) {
      page.line(
          ReportTextStyle.WARNING,
          "Without a model, --yes cannot answer the questions. Leave it out, or add --agent or --host:");
      report.unaskedQuestions().forEach(question -> page.line("  - " + question));
    }
    if (!result.kept().isEmpty()) {
      page.line((saved ? "  old text   " : "  declined   ") + report.displayPath(result.kept()));
    }
    report
        .copies()
        .forEach(copy -> page.line("  copy       " + report.project().displayPath(copy)));
    if (report.inferredAnswerCount() > 0) {
      page.line(
          ReportTextStyle.WARNING,
          "--yes accepted "
              + Strings.count(report.inferredAnswerCount(), "suggestion")
              + ", marked "
              + BrainstormQuestionAnswer.INFERRED
              + ".");
    }
    if (report.needsNewApproval()) {
      page.line(ReportTextStyle.WARNING, "The contract has changed, so it is no longer approved.");
    }
    page.nextCommand(report.next());
  }

  static void print(TechniqueCatalog report, ReportOutput page) {
    report
        .all()
        .forEach(
            technique ->
                page.add(ReportTextStyle.STRONG, Strings.padded(technique.id() + " ", 20))
                    .add(ReportTextStyle.FAINT, Strings.padded(technique.group(), 11))
                    .line(technique.about()));
    page.nextCommand("tenon " + report.mode() + " --technique ID");
  }
}

package dev.tenon.cli.report;

import dev.tenon.flow.PendingFlowRequest;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;

/** Prints the open requests of a flow, and how to reply to each. */
final class WaitingFlowPrinter {

  private WaitingFlowPrinter() {}

  static void print(WaitingFlowReport report, ReportOutput wrappingPage) {
    WaitingForReplyException waiting = report.waiting();
    ReportOutput page = wrappingPage.verbatim();
    if (report.isRunning()) {
      page.line(ReportTextStyle.WARNING, "Tenon is still running in the background.")
          .add("Wait for the result with: ")
          .line(ReportTextStyle.STRONG, report.resumeCommand());
      return;
    }
    for (PendingFlowRequest request : report.requests()) {
      Json details = request.details();
      page.line(ReportTextStyle.STRONG, "--- " + request.kind() + " " + request.key() + " ---");
      if (details.has("directory")) {
        page.line("Directory: " + details.string("directory"));
      }
      if (request.prompt().isEmpty()) {
        page.line(
            "Prompt: "
                + details.string("promptFile")
                + (waiting.isNew(request) ? "" : " (handed out before)"));
      } else if (request.kind() == PendingFlowRequest.Kind.WORK && !waiting.isNew(request)) {
        page.line(
            ReportTextStyle.FAINT,
            "Handed out before. `" + report.resumeCommand() + "` shows its brief again.");
      } else {
        page.endLine().line(request.prompt().strip()).endLine();
      }
      if (details.has("schema")) {
        page.line("Schema: " + details.object("schema")).endLine();
      }
      if (details.has("schemaFile")) {
        page.line("Schema: " + details.string("schemaFile"));
      }
      if (!details.strings("options").isEmpty()) {
        List<String> options = details.strings("options");
        page.line(
            "Options: "
                + String.join(
                    options.stream().anyMatch(option -> option.contains(",")) ? " | " : ", ",
                    options));
      }
      String example =
          switch (request.kind()) {
            case QUESTION ->
                "echo "
                    + SafeNames.shellQuote(
                        details.strings("options").stream().findFirst().orElse("your answer"))
                    + " | "
                    + report.replyCommand(request);
            case THINK -> report.replyCommand(request) + " < answer.json";
            case WORK -> "echo 'what now exists' | " + report.replyCommand(request);
          };
      page.add("Reply: ").line(ReportTextStyle.STRONG, example).endLine();
    }
    if (report.compact()) {
      page.line(ReportTextStyle.FAINT, WaitingFlowReport.READING);
    }
    page.line(
        ReportTextStyle.WARNING,
        "Waiting for "
            + (waiting.requests().size() == 1
                ? "a reply."
                : waiting.requests().size() + " replies, in any order."));
  }
}

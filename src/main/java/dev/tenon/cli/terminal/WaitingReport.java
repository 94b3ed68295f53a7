package dev.tenon.cli.terminal;

import dev.tenon.flow.FlowRequest;
import dev.tenon.flow.WaitingForReply;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;

/**
 * The open requests of a flow, and how to answer each.
 *
 * @param progress what happened on the way here
 */
record WaitingReport(WaitingForReply waiting, String tenon, List<String> progress)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("state", "waiting")
        .put("flow", waiting.flow())
        .put("progress", progress)
        .put(
            "requests",
            waiting.requests().stream()
                .map(
                    request ->
                        request
                            .json()
                            .put("new", waiting.isNew(request))
                            .put("reply", reply(request) + " --json"))
                .toList());
  }

  @Override
  public void describe(ReportPage fitting) {
    ReportPage page = fitting.verbatim();
    for (FlowRequest request : waiting.requests()) {
      Json details = request.details();
      page.line(Tone.STRONG, "--- " + request.kind() + " " + request.key() + " ---");
      if (request.kind() == FlowRequest.Kind.WORK) {
        page.line("Directory: " + details.string("directory"));
      }
      if (request.kind() == FlowRequest.Kind.WORK && !waiting.isNew(request)) {
        page.line(
            Tone.FAINT,
            "Handed out before. `"
                + tenon
                + " resume "
                + waiting.flow()
                + "` shows its brief again.");
      } else {
        page.end().line(request.prompt().strip()).end();
      }
      if (details.has("schema")) {
        page.line("Schema: " + details.object("schema")).end();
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
                    + SafeNames.quoted(
                        details.strings("options").stream().findFirst().orElse("your answer"))
                    + " | "
                    + reply(request);
            case THINK -> reply(request) + " < answer.json";
            case WORK -> "echo 'what now exists' | " + reply(request);
          };
      page.add("Reply: ").line(Tone.STRONG, example).end();
    }
    page.line(
        Tone.WARNING,
        "Waiting for "
            + (waiting.requests().size() == 1
                ? "a reply."
                : waiting.requests().size() + " replies, in any order."));
  }

  // A host replies to work from wherever it did it, and that worktree goes once the task has
  // landed.
  private String reply(FlowRequest request) {
    return (request.kind() == FlowRequest.Kind.WORK
            ? "tenon -C " + SafeNames.quoted(request.details().string("project"))
            : tenon)
        + " reply "
        + waiting.flow()
        + " "
        + SafeNames.quoted(request.key());
  }
}

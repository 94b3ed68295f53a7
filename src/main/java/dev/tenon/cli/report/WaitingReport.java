package dev.tenon.cli.report;

import dev.tenon.flow.FlowRequest;
import dev.tenon.flow.WaitingForReply;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import java.util.List;

/**
 * The open requests of a flow, with the command that answers each.
 *
 * @param progress the progress messages that were printed before the flow had to wait
 */
public record WaitingReport(WaitingForReply waiting, String commandPrefix, List<String> progress)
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
                            .put("reply", replyCommand(request) + " --json"))
                .toList());
  }

  // The command for a request with a directory names the project with -C. A host may reply from
  // that
  // directory, which is removed afterwards.
  public String replyCommand(FlowRequest request) {
    return (request.details().has("directory")
            ? "tenon -C " + SafeNames.shellQuote(request.details().string("project"))
            : commandPrefix)
        + " reply "
        + waiting.flow()
        + " "
        + SafeNames.shellQuote(request.key());
  }
}

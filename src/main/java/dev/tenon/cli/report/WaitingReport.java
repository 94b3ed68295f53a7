package dev.tenon.cli.report;

import dev.tenon.flow.FlowRequest;
import dev.tenon.flow.WaitingForReply;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import java.util.List;

/**
 * The open requests of a flow, and how to answer each.
 *
 * @param progress what happened on the way here
 */
public record WaitingReport(WaitingForReply waiting, String tenon, List<String> progress)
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

  // A host replies to work from wherever it did it, and that worktree goes once the task has
  // landed.
  public String reply(FlowRequest request) {
    return (request.kind() == FlowRequest.Kind.WORK
            ? "tenon -C " + SafeNames.quoted(request.details().string("project"))
            : tenon)
        + " reply "
        + waiting.flow()
        + " "
        + SafeNames.quoted(request.key());
  }
}

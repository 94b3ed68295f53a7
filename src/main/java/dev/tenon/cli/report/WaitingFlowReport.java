package dev.tenon.cli.report;

import dev.tenon.flow.PendingFlowRequest;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import java.util.Comparator;
import java.util.List;

/**
 * The open requests of a flow, with the command that answers each.
 *
 * @param progress the progress messages that were printed before the flow had to wait
 * @param compact whether the prompts and schemas are in files
 */
public record WaitingFlowReport(
    WaitingForReplyException waiting, String commandPrefix, List<String> progress, boolean compact)
    implements Report {
  static final String READING =
      "Read each request's files in full. If your file tool refuses a path because git ignores it, read it with a shell command such as `cat`.";
  static final String RUNNING =
      "Tenon is still running in the background. To wait for the result, run the `wait` command or call the `resume` tool, as often as needed.";

  @Override
  public Json json() {
    Json json =
        new Json()
            .put("state", "waiting")
            .put("flow", waiting.flow())
            .put("progress", progress)
            .put(
                "requests",
                requests().stream()
                    .map(
                        request ->
                            request
                                .json()
                                .put("new", waiting.isNew(request))
                                .put("reply", replyCommand(request) + " --json"))
                    .toList());
    return isRunning()
        ? json.put("wait", resumeCommand() + " --json").put("hint", RUNNING)
        : json.put("hint", compact ? READING : null);
  }

  /** Whether the flow is at work in the background, so that there is nothing to answer yet. */
  boolean isRunning() {
    return waiting.requests().isEmpty();
  }

  /**
   * Returns the requests. Compact output may have no room for all, so it has the new ones first.
   */
  List<PendingFlowRequest> requests() {
    return waiting.requests().stream()
        .sorted(Comparator.comparing(request -> compact && !waiting.isNew(request)))
        .toList();
  }

  String resumeCommand() {
    return commandPrefix + " resume " + waiting.flow();
  }

  // The command for a request with a directory names the project with -C. A host may reply from
  // that directory, which is removed afterwards.
  public String replyCommand(PendingFlowRequest request) {
    return (request.details().has("directory")
            ? "tenon -C " + SafeNames.shellQuote(request.details().string("project"))
            : commandPrefix)
        + " reply "
        + waiting.flow()
        + " "
        + SafeNames.shellQuote(request.key());
  }
}

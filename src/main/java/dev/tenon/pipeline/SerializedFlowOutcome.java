package dev.tenon.pipeline;

import dev.tenon.flow.JsonBinding;
import dev.tenon.flow.PendingFlowRequest;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.StopException;
import dev.tenon.system.TenonException;
import dev.tenon.system.WorkFailedException;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Set;

/**
 * How one run of a compact flow ended, as JSON that another process can turn back into a report or
 * an exception.
 */
record SerializedFlowOutcome(Json json) {
  /** {@code report} is a stored {@link EndedFlowReport}. */
  static SerializedFlowOutcome ended(Json report) {
    return new SerializedFlowOutcome(new Json().put("report", report));
  }

  static SerializedFlowOutcome waiting(List<PendingFlowRequest> requests) {
    return new SerializedFlowOutcome(
        new Json()
            .put(
                "requests",
                requests.stream()
                    .map(
                        request ->
                            new Json()
                                .put("key", request.key())
                                .put("kind", request.kind().name())
                                .put("prompt", request.prompt())
                                .put("hash", request.hash())
                                .put("details", request.details()))
                    .toList()));
  }

  static SerializedFlowOutcome failed(TenonException error) {
    return new SerializedFlowOutcome(
        new Json()
            .put("exit", error.exitCode())
            .put("code", error.code().name())
            .put("message", error.getMessage())
            .put("remedy", error.remedy()));
  }

  boolean isReport() {
    return json.has("report");
  }

  List<PendingFlowRequest> requests() {
    return json.objects("requests").stream()
        .map(
            request ->
                new PendingFlowRequest(
                    request.string("key"),
                    PendingFlowRequest.Kind.valueOf(request.string("kind")),
                    request.string("prompt"),
                    request.string("hash"),
                    request.object("details")))
        .toList();
  }

  /**
   * Returns the report, or throws what the run threw. {@code known} has the keys of the requests
   * that are not new to the caller.
   */
  Report reportOrThrow(String flow, Set<String> known) {
    if (isReport()) {
      return JsonBinding.load(json.object("report"), EndedFlowReport.class);
    }
    if (json.has("requests")) {
      throw new WaitingForReplyException(flow, requests(), known);
    }
    ErrorCode code = ErrorCode.valueOf(json.string("code"));
    String message = json.string("message");
    String remedy = json.string("remedy");
    throw switch ((int) json.number("exit")) {
      case 1 -> new WorkFailedException(code, message, remedy);
      case 2 -> new InputException(code, message, remedy);
      default -> new StopException(code, message, remedy);
    };
  }
}

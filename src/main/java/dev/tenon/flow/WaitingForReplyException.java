package dev.tenon.flow;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Thrown to leave a workflow that cannot continue until its caller replies. If it has no requests,
 * the flow is at work in the background, and the caller must wait for that.
 */
public final class WaitingForReplyException extends RuntimeException {
  private final String flow;
  private final List<PendingFlowRequest> requests;

  private final Set<String> known;

  public WaitingForReplyException(String flow, List<PendingFlowRequest> requests) {
    this(flow, requests, Set.of());
  }

  public WaitingForReplyException(
      String flow, List<PendingFlowRequest> requests, Set<String> known) {
    super(null, null, false, false);
    this.flow = flow;
    this.known = known;
    this.requests = List.copyOf(requests);
  }

  /** False for a request that was already open when the caller replied to another. */
  public boolean isNew(PendingFlowRequest request) {
    return !known.contains(request.key());
  }

  public String flow() {
    return flow;
  }

  public List<PendingFlowRequest> requests() {
    return requests;
  }

  /**
   * Creates the exception for requests that were collected in any order. It removes duplicate keys,
   * and sorts the keys so that T2 comes before T10.
   */
  public static WaitingForReplyException forAll(String flow, List<PendingFlowRequest> requests) {
    var keys = new HashSet<String>();
    return new WaitingForReplyException(
        flow,
        requests.stream()
            .sorted(
                Comparator.comparing(
                    PendingFlowRequest::key,
                    Comparator.comparingInt(String::length)
                        .thenComparing(Comparator.naturalOrder())))
            .filter(request -> keys.add(request.key()))
            .toList());
  }
}

package dev.tenon.flow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Collects the requests of several calls that must wait, so that Tenon's caller gets them all at
 * once.
 */
public final class PendingFlowRequestCollector {
  private final String flow;
  private final Map<String, PendingFlowRequest> byKey = new LinkedHashMap<>();

  public PendingFlowRequestCollector(String flow) {
    this.flow = flow;
  }

  /** Returns the call's result. If the call must wait, it keeps the requests and returns empty. */
  public <T> Optional<T> tryCall(Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (WaitingForReplyException waiting) {
      add(waiting);
      return Optional.empty();
    }
  }

  public void add(WaitingForReplyException waiting) {
    waiting.requests().forEach(request -> byKey.putIfAbsent(request.key(), request));
  }

  /** Leaves the workflow if any call must wait. */
  public void throwIfAny() {
    if (!byKey.isEmpty()) {
      throw new WaitingForReplyException(flow, List.copyOf(byKey.values()));
    }
  }
}

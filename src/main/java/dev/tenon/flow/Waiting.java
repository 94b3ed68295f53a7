package dev.tenon.flow;

import java.util.List;

/** Unwinds a workflow that cannot go on until its caller replies. */
public final class Waiting extends RuntimeException {
  private final String flow;
  private final List<Request> requests;

  public Waiting(String flow, List<Request> requests) {
    super(null, null, false, false);
    this.flow = flow;
    this.requests = List.copyOf(requests);
  }

  public String flow() {
    return flow;
  }

  public List<Request> requests() {
    return requests;
  }
}

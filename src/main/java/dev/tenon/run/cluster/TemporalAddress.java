package dev.tenon.run.cluster;

import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/**
 * Where a cluster is, and how to be let in. The API key is not here, since this is stored with a
 * flow.
 *
 * @param queue the start of the names of its task queues
 * @param authority a PEM file with the certificates to trust, in place of the system's
 * @param certificate with {@code key}, the PEM files that prove who the client is
 */
@StoredAs("Address")
public record TemporalAddress(
    String server,
    String namespace,
    String queue,
    boolean tls,
    @Nullable String authority,
    @Nullable String certificate,
    @Nullable String key) {
  public static final String API_KEY = "TEMPORAL_API_KEY";

  /**
   * Each repository and label has a queue of its own, so a worker is offered only what it serves.
   */
  String queue(GitJobTransport repository, String label) {
    return queue + "/" + repository.id() + (label.isEmpty() ? "" : "/label-" + label);
  }

  /** Where a queue's workers answer, however busy they are. */
  static String rollCall(String queue) {
    return queue + "/roll-call";
  }

  /** What starts a worker for it. Its files are left open, since it may be on another machine. */
  String workerCommand(String label) {
    return "tenon worker --temporal "
        + server
        + (namespace.equals("default") ? "" : " --namespace " + SafeNames.quoted(namespace))
        + (queue.equals("tenon") ? "" : " --queue " + SafeNames.quoted(queue))
        + (tls ? " --tls" : "")
        + (authority == null ? "" : " --tls-ca FILE")
        + (certificate == null ? "" : " --tls-cert FILE --tls-key FILE")
        + (label.isEmpty() ? "" : " --label " + label)
        + " --agent NAME";
  }
}

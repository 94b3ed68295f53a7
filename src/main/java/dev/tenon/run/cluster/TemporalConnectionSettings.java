package dev.tenon.run.cluster;

import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/**
 * The address and TLS settings of a Temporal cluster. The API key is not included, because this
 * record is stored with a flow.
 *
 * @param queue the prefix of the task queue names
 * @param authority a PEM file with the certificates to trust instead of the system's certificates
 * @param certificate the PEM file with the client certificate, whose private key is in {@code key}
 */
@StoredAs("Address")
public record TemporalConnectionSettings(
    String server,
    String namespace,
    String queue,
    boolean tls,
    @Nullable String authority,
    @Nullable String certificate,
    @Nullable String key) {
  public static final String API_KEY = "TEMPORAL_API_KEY";

  /**
   * Returns the task queue for a repository and label. Each pair has its own queue, so a worker is
   * offered only the jobs that it can do.
   */
  String queue(GitJobTransport repository, String label) {
    return queue + "/" + repository.id() + (label.isEmpty() ? "" : "/label-" + label);
  }

  /** Returns the queue on which workers answer a roll call, even when all their slots are busy. */
  static String rollCallQueue(String queue) {
    return queue + "/roll-call";
  }

  /**
   * Returns the command that starts a worker for this cluster. File paths are shown as FILE,
   * because the worker may be on another machine.
   */
  String workerCommand(String label) {
    return "tenon worker --temporal "
        + server
        + (namespace.equals("default") ? "" : " --namespace " + SafeNames.shellQuote(namespace))
        + (queue.equals("tenon") ? "" : " --queue " + SafeNames.shellQuote(queue))
        + (tls ? " --tls" : "")
        + (authority == null ? "" : " --tls-ca FILE")
        + (certificate == null ? "" : " --tls-cert FILE --tls-key FILE")
        + (label.isEmpty() ? "" : " --label " + label)
        + " --agent NAME";
  }
}

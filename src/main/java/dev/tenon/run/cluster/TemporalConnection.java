package dev.tenon.run.cluster;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Durations;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import io.grpc.netty.shaded.io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import io.temporal.api.workflowservice.v1.DescribeNamespaceRequest;
import io.temporal.client.WorkflowClient;
import io.temporal.client.WorkflowClientOptions;
import io.temporal.failure.TemporalFailure;
import io.temporal.serviceclient.WorkflowServiceStubs;
import io.temporal.serviceclient.WorkflowServiceStubsOptions;
import java.io.File;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.SSLException;

/** A connection to a Temporal server. The constructor checks that the server answers. */
final class TemporalConnection implements AutoCloseable {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(7);
  // This reference is kept because a logger that is garbage-collected loses its level.
  private static final Logger GRPC = Logger.getLogger("io.grpc");

  private final TemporalConnectionSettings address;
  private final WorkflowServiceStubs stubs;
  final WorkflowClient client;

  TemporalConnection(
      TemporalConnectionSettings address, EnvironmentVariables environment, String name) {
    GRPC.setLevel(Level.OFF);
    this.address = address;
    var options = WorkflowServiceStubsOptions.newBuilder().setTarget(address.server());
    Optional<String> key = environment.get(TemporalConnectionSettings.API_KEY);
    key.ifPresent(secret -> options.addApiKey(() -> secret));
    // An API key is never sent without TLS.
    if (address.tls() || key.isPresent()) {
      options.setSslContext(tls(address));
    }
    this.stubs = WorkflowServiceStubs.newServiceStubs(options.build());
    this.client =
        WorkflowClient.newInstance(
            stubs,
            WorkflowClientOptions.newBuilder()
                .setNamespace(address.namespace())
                .setIdentity(name)
                .build());
    try {
      requireNamespace();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private static SslContext tls(TemporalConnectionSettings address) {
    SslContextBuilder builder = GrpcSslContexts.forClient();
    try {
      if (address.authority() != null) {
        builder.trustManager(new File(address.authority()));
      }
      if (address.certificate() != null && address.key() != null) {
        builder.keyManager(new File(address.certificate()), new File(address.key()));
      }
      return builder.build();
    } catch (SSLException | IllegalArgumentException e) {
      throw new InputException(
          ErrorCode.TLS,
          "TLS cannot be set up: " + e.getMessage(),
          "pass PEM files, with the key in PKCS #8 format and without a password");
    }
  }

  private void requireNamespace() {
    var request = DescribeNamespaceRequest.newBuilder().setNamespace(address.namespace()).build();
    // Only the client's stubs send the header `temporal-namespace`, which Temporal Cloud requires.
    var service = client.getWorkflowServiceStubs().blockingStub();
    // The SDK's own timeouts add up to far longer than a user would wait
    // after giving a wrong address.
    io.grpc.Status status =
        BackgroundThreads.start(() -> service.describeNamespace(request))
            .handle(
                (answer, failed) ->
                    failed == null ? io.grpc.Status.OK : io.grpc.Status.fromThrowable(failed))
            .completeOnTimeout(
                io.grpc.Status.DEADLINE_EXCEEDED, CONNECT_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
            .join();
    String server = "the Temporal server at " + address.server();
    switch (status.getCode()) {
      case OK -> {}
      case NOT_FOUND ->
          throw new InputException(
              ErrorCode.NO_NAMESPACE,
              server + " has no namespace " + address.namespace(),
              "create the namespace on that server, or name another with --namespace");
      case UNAUTHENTICATED, PERMISSION_DENIED ->
          throw new InputException(
              ErrorCode.CLUSTER_REFUSED,
              server + " refuses this client in the namespace " + address.namespace(),
              "check "
                  + TemporalConnectionSettings.API_KEY
                  + ", or --tls-cert and --tls-key, and --namespace");
      default ->
          throw new InputException(
              ErrorCode.CLUSTER_UNREACHABLE,
              server + " cannot be reached: " + cause(status),
              "check the address, and that the server is running; "
                  + (address.tls()
                      ? "leave out --tls if the server does not use TLS"
                      : "the server may need --tls"));
    }
  }

  private static String cause(io.grpc.Status status) {
    return status.getCode() == io.grpc.Status.Code.DEADLINE_EXCEEDED
        ? "no answer in " + Durations.format(CONNECT_TIMEOUT)
        : status.getCause() == null
            ? requireNonNullElse(status.getDescription(), status.getCode().name())
            : rootCause(status.getCause())
                .replaceFirst("not an SSL/TLS record.*", "it does not speak TLS");
  }

  static String rootCause(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return cause != null
        ? rootCause(cause)
        : Strings.head(
            Strings.oneLine(
                thrown instanceof TemporalFailure failure
                    ? failure.getOriginalMessage()
                    : String.valueOf(thrown.getMessage())),
            500);
  }

  @Override
  public void close() {
    stubs.shutdownNow();
  }
}

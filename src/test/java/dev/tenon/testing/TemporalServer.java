package dev.tenon.testing;

import dev.tenon.system.FileOperations;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import io.temporal.internal.testservice.GRPCServerHelper;
import io.temporal.internal.testservice.TestServicesStarter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** The SDK's own test server, on a loopback port and in real time. The benchmarks start it too. */
public final class TemporalServer implements AutoCloseable {
  private final TestServicesStarter services = new TestServicesStarter(true, 0);
  private final Server server;
  private final Queue<Object> heard = new ConcurrentLinkedQueue<>();

  public TemporalServer() {
    this(null, null);
  }

  /** With {@code tls} and {@code apiKey}, a client must have both. */
  public TemporalServer(@Nullable SslContext tls, @Nullable String apiKey) {
    var builder =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .sslContext(tls);
    GRPCServerHelper.registerServicesAndHealthChecks(services.getServices(), builder);
    this.server =
        FileOperations.unchecked(() -> builder.intercept(new Doorman(apiKey)).build().start());
  }

  /** Prints the address, and serves until it is ended. */
  public static void main(String[] arguments) throws InterruptedException {
    var server = new TemporalServer();
    System.out.println(server.address());
    server.server.awaitTermination();
  }

  public String address() {
    return "127.0.0.1:" + server.getPort();
  }

  /** Every message that a client has sent, as text. */
  public String heard() {
    return heard.toString();
  }

  private final class Doorman implements ServerInterceptor {
    private final @Nullable String apiKey;

    Doorman(@Nullable String apiKey) {
      this.apiKey = apiKey;
    }

    @Override
    public <Q, A> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
      if (apiKey != null
          && !("Bearer " + apiKey)
              .equals(
                  headers.get(
                      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER)))) {
        call.close(io.grpc.Status.UNAUTHENTICATED, new Metadata());
        return new ServerCall.Listener<>() {};
      }
      return new SimpleForwardingServerCallListener<>(next.startCall(call, headers)) {
        @Override
        public void onMessage(Q message) {
          heard.add(message);
          super.onMessage(message);
        }
      };
    }
  }

  @Override
  public void close() {
    server.shutdownNow();
    services.close();
  }
}

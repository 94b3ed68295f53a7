package dev.tenon.testing;

import dev.tenon.system.FileOperations;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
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
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The SDK's own test server, on a loopback port and in real time. The benchmarks start it too. */
public final class TemporalServer implements ClusterServer {
  private final TestServicesStarter services = new TestServicesStarter(true, 0);
  private final Server server;
  private final Map<String, Loss> losses = new ConcurrentHashMap<>();
  private final Queue<Object> heard = new ConcurrentLinkedQueue<>();

  public TemporalServer() {
    this(null, null);
  }

  /**
   * With {@code tls} and {@code apiKey}, a client must have both. Like Temporal Cloud, the server
   * then also wants the namespace in a header.
   */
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

  @Override
  public String address() {
    return "127.0.0.1:" + server.getPort();
  }

  /**
   * From now on, the next {@code times} calls of a method are carried out, but their callers get
   * this error in place of the answer.
   */
  public void loseAnswers(String method, int times, io.grpc.Status error) {
    losses.put(method, new Loss(new AtomicInteger(times), error));
  }

  private record Loss(AtomicInteger left, io.grpc.Status error) {}

  /** Every message that a client has sent, as text. */
  @Override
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
      String method = String.valueOf(call.getMethodDescriptor().getBareMethodName());
      boolean routable =
          method.equals("GetSystemInfo") || header(headers, "temporal-namespace") != null;
      if (apiKey != null
          && !(routable && ("Bearer " + apiKey).equals(header(headers, "authorization")))) {
        call.close(io.grpc.Status.UNAUTHENTICATED, new Metadata());
        return new ServerCall.Listener<>() {};
      }
      Loss loss = losses.get(method);
      ServerCall<Q, A> answered =
          loss != null && loss.left.getAndDecrement() > 0 ? failing(call, loss.error) : call;
      return new SimpleForwardingServerCallListener<>(next.startCall(answered, headers)) {
        @Override
        public void onMessage(Q message) {
          heard.add(message);
          super.onMessage(message);
        }
      };
    }
  }

  private static @Nullable String header(Metadata headers, String name) {
    return headers.get(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER));
  }

  private static <Q, A> ServerCall<Q, A> failing(ServerCall<Q, A> call, io.grpc.Status error) {
    return new SimpleForwardingServerCall<>(call) {
      @Override
      public void sendMessage(A lost) {}

      @Override
      public void close(io.grpc.Status unused, Metadata trailers) {
        super.close(error, trailers);
      }
    };
  }

  @Override
  public void close() {
    server.shutdownNow();
    services.close();
  }
}

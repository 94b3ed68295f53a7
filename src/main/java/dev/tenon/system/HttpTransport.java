package dev.tenon.system;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeoutException;

/**
 * Java's HTTP client for one server, through the user's proxy if there is one. It follows no
 * redirect, so that the caller can check each address before it sends a credential there.
 */
public final class HttpTransport {
  private final Optional<ProxySettings> proxy;
  private final HttpClient client;

  public HttpTransport(EnvironmentVariables environment, URI server, Duration connectTimeout) {
    proxy = ProxySettings.of(environment, server);
    var builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(connectTimeout);
    proxy.ifPresent(settings -> settings.applyTo(builder));
    client = builder.build();
  }

  public boolean usesProxy() {
    return proxy.isPresent();
  }

  public <T> HttpResponse<T> send(HttpRequest.Builder request, BodyHandler<T> body)
      throws IOException, InterruptedException {
    return client.send(authorized(request), body);
  }

  /** Sends a request, and cancels it on Ctrl-C or if the whole response has not arrived in time. */
  public <T> HttpResponse<T> send(
      HttpRequest.Builder request, BodyHandler<T> body, InterruptFlag interruption, Duration limit)
      throws IOException {
    interruption.throwIfRequested();
    var pending = client.sendAsync(authorized(request), body);
    try {
      return BackgroundThreads.join(pending, interruption, limit);
    } catch (StopException interrupted) {
      throw interrupted;
    } catch (RuntimeException e) {
      if (e.getCause() instanceof TimeoutException) {
        throw new HttpTimeoutException("no answer");
      }
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    }
  }

  private HttpRequest authorized(HttpRequest.Builder request) {
    proxy.ifPresent(settings -> settings.authorize(request));
    return request.build();
  }

  /** Returns the address's port, or the default port of its scheme. */
  public static int port(URI address) {
    return address.getPort() >= 0
        ? address.getPort()
        : address.getScheme().equalsIgnoreCase("https") ? 443 : 80;
  }
}

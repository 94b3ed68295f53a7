package dev.tenon.document;

import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Durations;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.HttpTransport;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.ProxySettings;
import dev.tenon.system.SuspendAwareStopwatch;
import dev.tenon.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Downloads the URL that the user gave. It follows redirects, but fetches nothing that the page
 * refers to.
 */
public final class DocumentDownloader {
  static final Duration TIME_LIMIT = Duration.ofSeconds(60);

  private static final int MAX_REDIRECTS = 10;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Pattern LOGIN =
      Pattern.compile(
          "(?i)/(log[-_]?in|sign[-_]?in|servicelogin|sso|saml2?|authorize)(\\.\\w+)?(/|$)");
  private static final String MANUAL_DOWNLOAD_HINT =
      "save the document from your browser, and pass that file";

  private final EnvironmentVariables environment;
  private final Duration limit;
  private final String accept;
  private final int maxBytes;

  DocumentDownloader(EnvironmentVariables environment, Duration limit) {
    this(environment, limit, "text/markdown, text/html;q=0.9, */*;q=0.8", TextFile.MAX_BYTES);
  }

  private DocumentDownloader(
      EnvironmentVariables environment, Duration limit, String accept, int maxBytes) {
    this.environment = environment;
    this.limit = limit;
    this.accept = accept;
    this.maxBytes = maxBytes;
  }

  /**
   * Downloads the response of a JSON API. A response that is too long is cut off one byte after
   * {@code maxBytes}, so that the caller can tell.
   */
  public static byte[] downloadJson(
      EnvironmentVariables environment, String address, Duration limit, int maxBytes) {
    return new DocumentDownloader(environment, limit, "application/json", maxBytes)
        .download(address)
        .bytes();
  }

  DocumentBytes download(String url) {
    String name = displayName(url);
    URI address = resolve(null, url, name);
    // One time limit covers the whole download, since a server could keep sending slowly.
    var fetch = new FutureTask<>(() -> followRedirects(address, name));
    var done = new CountDownLatch(1);
    BackgroundThreads.detach(
        () -> {
          fetch.run();
          done.countDown();
        });
    try {
      if (!SuspendAwareStopwatch.await(limit, done::await)) {
        throw failed(name + " did not arrive within " + Durations.format(limit));
      }
      return fetch.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof InputException refusal
          ? refusal
          : failed(
              name
                  + " cannot be fetched"
                  + (ProxySettings.of(environment, address).isPresent()
                      ? " through the proxy: "
                      : ": ")
                  + reason(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw InterruptFlag.stopException();
    } finally {
      fetch.cancel(true);
    }
  }

  /** Returns the URL for use in messages, without the parts that can hold a password or token. */
  private static String displayName(String url) {
    return url.replaceFirst("(?s)://([^/?#]*@|[^/?#:\\[]*:(?!\\d+[/?#]).*@)", "://")
        .replaceFirst("(?s)[?#;].*", "");
  }

  private DocumentBytes followRedirects(URI first, String name)
      throws IOException, InterruptedException {
    URI address = first;
    for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
      HttpResponse<InputStream> response = send(address, first);
      try (InputStream body = response.body()) {
        Optional<String> location = response.headers().firstValue("Location");
        if (!REDIRECTS.contains(response.statusCode()) || location.isEmpty()) {
          return content(response, body, name);
        }
        URI next = resolve(address, location.get(), name + " redirects to an address that");
        if (isSecure(address) && !isSecure(next)) {
          throw failed(name + " redirects from https to unencrypted http");
        }
        if (LOGIN.matcher(next.getPath()).find() && !LOGIN.matcher(first.getPath()).find()) {
          throw loginRequired(name, "it redirects to a login page");
        }
        address = next;
      }
    }
    throw failed(name + " redirects more than " + MAX_REDIRECTS + " times");
  }

  private HttpResponse<InputStream> send(URI address, URI first)
      throws IOException, InterruptedException {
    var http = new HttpTransport(environment, address, limit);
    // A proxy receives the whole URL, so the password must be removed from it.
    var request =
        HttpRequest.newBuilder(URI.create(address.toString().replaceFirst("://[^/?#]*@", "://")))
            .header("User-Agent", "Tenon")
            .header("Accept", accept);
    if (first.getUserInfo() != null && origin(address).equals(origin(first))) {
      request.header("Authorization", ProxySettings.basicAuthHeader(first.getUserInfo()));
    }
    return http.send(request, HttpResponse.BodyHandlers.ofInputStream());
  }

  private DocumentBytes content(HttpResponse<?> response, InputStream body, String name)
      throws IOException {
    int status = response.statusCode();
    if (status == 401 || status == 403) {
      throw loginRequired(name, "the server answered HTTP " + status);
    }
    if (status / 100 != 2) {
      String meaning =
          switch (status) {
            case 404, 410 -> " (not found, or private)";
            case 407 -> " (the proxy requires a login)";
            case 429 -> " (too many requests)";
            default -> status >= 500 ? " (server error)" : "";
          };
      throw new InputException(
          ErrorCode.HTTP_ERROR,
          name + " answered HTTP " + status + meaning,
          "check the address, or " + MANUAL_DOWNLOAD_HINT);
    }
    if (response.headers().firstValueAsLong("Content-Length").orElse(0) > TextFile.MAX_BYTES) {
      throw UnreadableDocumentErrors.tooManyBytes(name);
    }
    boolean packed = response.headers().allValues("Content-Encoding").contains("gzip");
    try (InputStream in = packed ? new GZIPInputStream(body) : body) {
      String type =
          response.headers().firstValue("Content-Type").orElse("application/octet-stream");
      return new DocumentBytes(name, in.readNBytes(maxBytes + 1), type);
    } catch (IOException e) {
      throw UnreadableDocumentErrors.damaged(name, "the download was interrupted");
    }
  }

  private static URI resolve(@Nullable URI base, String written, String name) {
    // Browsers show these characters unescaped, so a copied URL may contain them.
    String escaped =
        Pattern.compile("[ \"<>^`{|}]|%(?!\\p{XDigit}{2})")
            .matcher(written.strip().replaceFirst("(?s)#.*", ""))
            .replaceAll(found -> "%%%02X".formatted((int) found.group().charAt(0)));
    try {
      URI address = new URI(escaped);
      if (base != null) {
        // URI.resolve drops the last path segment if the reference is only a query.
        address =
            base.resolve(escaped.startsWith("?") ? new URI(base.getRawPath() + escaped) : address);
      }
      if (address.getHost() != null && String.valueOf(address.getScheme()).matches("(?i)https?")) {
        return address;
      }
    } catch (URISyntaxException e) {
      // The exception's message could contain a password, so it is not passed on.
    }
    throw new InputException(
        ErrorCode.BAD_URL,
        name + " is not a valid http or https URL",
        "check the address, or pass a file's path");
  }

  private static String reason(Throwable failure) {
    String reason = "the server gave no usable answer";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnresolvedAddressException) {
        return "the host name is unknown";
      }
      if (cause instanceof SSLException) {
        return "no trusted secure connection could be made (" + cause.getMessage() + ")";
      }
      if (cause instanceof ConnectException) {
        reason = "no connection could be made";
      }
    }
    return reason;
  }

  private static boolean isSecure(URI address) {
    return "https".equalsIgnoreCase(address.getScheme());
  }

  private static String origin(URI address) {
    return address.getScheme() + "://" + address.getHost() + ":" + address.getPort();
  }

  static InputException loginRequired(String name, String sign) {
    return new InputException(
        ErrorCode.LOGIN_REQUIRED, name + " needs a login: " + sign, MANUAL_DOWNLOAD_HINT);
  }

  private static InputException failed(String cause) {
    return new InputException(
        ErrorCode.FETCH_FAILED,
        cause,
        "check the address and your connection, or " + MANUAL_DOWNLOAD_HINT);
  }
}

package dev.tenon.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;

/** The proxy that the usual environment variables name. Java itself does not read them. */
public record ProxySettings(URI address) {
  static {
    // Without this, Java does not send the proxy's password when it opens a tunnel. Java reads the
    // property once, when the first request or client is built, so callers must look up the proxy
    // before they build either.
    System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
  }

  public static Optional<ProxySettings> of(EnvironmentVariables environment, URI target) {
    String host = target.getHost().toLowerCase(Locale.ROOT);
    if (isLoopback(target)
        || Arrays.stream(variable(environment, "no_proxy").orElse("").split("[,\\s]+"))
            .anyMatch(entry -> exempts(entry, host, target.getPort()))) {
      return Optional.empty();
    }
    return variable(environment, target.getScheme() + "_proxy")
        .or(() -> variable(environment, "all_proxy"))
        .map(ProxySettings::parse);
  }

  public static boolean isLoopback(URI target) {
    return target.getHost().matches("(?i)localhost|127(?:\\.\\d{1,3}){3}|\\[::1]");
  }

  /** Returns the value of a header for HTTP Basic authentication. */
  public static String basicAuthHeader(String userAndPassword) {
    String pair = userAndPassword.contains(":") ? userAndPassword : userAndPassword + ":";
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  public void applyTo(HttpClient.Builder client) {
    int port = address.getPort() < 0 ? 80 : address.getPort();
    client.proxy(ProxySelector.of(new InetSocketAddress(address.getHost(), port)));
  }

  public void authorize(HttpRequest.Builder request) {
    if (address.getUserInfo() != null) {
      request.header("Proxy-Authorization", basicAuthHeader(address.getUserInfo()));
    }
  }

  private static Optional<String> variable(EnvironmentVariables environment, String name) {
    return environment
        .get(name.toLowerCase(Locale.ROOT))
        .or(() -> environment.get(name.toUpperCase(Locale.ROOT)));
  }

  private static boolean exempts(String entry, String host, int port) {
    String domain =
        entry
            .toLowerCase(Locale.ROOT)
            .replaceFirst("^\\*?\\.", "")
            .replaceFirst(":" + port + "$", "");
    return entry.equals("*") || host.equals(domain) || host.endsWith("." + domain);
  }

  private static ProxySettings parse(String value) {
    try {
      var address = new URI(value.contains("://") ? value : "http://" + value);
      if (address.getHost() != null && "http".equalsIgnoreCase(address.getScheme())) {
        return new ProxySettings(address);
      }
    } catch (URISyntaxException e) {
      // The exception is dropped, because its message would show any password in the address.
    }
    throw new InputException(
        ErrorCode.BAD_PROXY,
        "the proxy in https_proxy, http_proxy or all_proxy is not an http:// address",
        "write it as http://host:port, or unset it");
  }
}

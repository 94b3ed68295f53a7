package dev.tenon.workflow.source;

import dev.tenon.os.Environment;
import dev.tenon.os.InputException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The proxy that the usual environment variables name. Java itself does not read them. */
record Proxy(URI address) {
  static Optional<Proxy> of(Environment environment, URI target) {
    String host = target.getHost().toLowerCase(Locale.ROOT);
    if (host.matches("localhost|127(\\.\\d+){3}|\\[::1]")
        || Arrays.stream(variable(environment, "no_proxy").orElse("").split("[,\\s]+"))
            .anyMatch(entry -> exempts(entry, host, target.getPort()))) {
      return Optional.empty();
    }
    return variable(environment, target.getScheme() + "_proxy")
        .or(() -> variable(environment, "all_proxy"))
        .map(Proxy::parse);
  }

  void applyTo(HttpClient.Builder client, HttpRequest.Builder request) {
    int port = address.getPort() < 0 ? 80 : address.getPort();
    client.proxy(ProxySelector.of(new InetSocketAddress(address.getHost(), port)));
    if (address.getUserInfo() != null) {
      // Otherwise Java withholds the proxy's password when it asks for a tunnel.
      System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
      request.header("Proxy-Authorization", Download.basic(address.getUserInfo()));
    }
  }

  private static Optional<String> variable(Environment environment, String name) {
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

  private static Proxy parse(String value) {
    try {
      var address = new URI(value.contains("://") ? value : "http://" + value);
      if (address.getHost() != null && "http".equalsIgnoreCase(address.getScheme())) {
        return new Proxy(address);
      }
    } catch (URISyntaxException e) {
      // Its message would repeat any password.
    }
    throw new InputException(
        "bad-proxy",
        "the proxy in https_proxy, http_proxy or all_proxy is not an http:// address",
        "write it as http://host:port, or unset it");
  }
}

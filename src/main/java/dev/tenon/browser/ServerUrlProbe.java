package dev.tenon.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import dev.tenon.system.FileOperations;
import dev.tenon.system.HttpTransport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds web addresses in a server's output, and tests whether anything answers at an address. */
final class ServerUrlProbe {
  private static final Pattern LOCAL =
      Pattern.compile(
          "(https?://)(localhost|127\\.0\\.0\\.1|0\\.0\\.0\\.0|\\[::1?]):(\\d{1,5})(?![\\w@])");

  // A tunnel's address is a host without a path. This pattern skips the other links in a tunnel's
  // banner, which lead to the vendor's terms, manual and dashboard.
  private static final Pattern PUBLIC =
      Pattern.compile(
          "(https?://(?!(?:www|docs|admin|dashboard|127|0|10|192\\.168)\\.)[\\w-]++(?:\\.[\\w-]++)++(?::\\d+)?+)/?+(?![\\w/?#@])");

  private ServerUrlProbe() {}

  static Optional<URI> parse(String url) {
    try {
      return Optional.of(new URI(url))
          .filter(
              uri ->
                  url.matches("https?://[^?#]+")
                      && uri.getHost() != null
                      && uri.getPort() <= 65535);
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  static List<URI> findLocalAddresses(String output) {
    return LOCAL
        .matcher(output)
        .results()
        .map(found -> found.group().replace("0.0.0.0", "127.0.0.1").replace("[::]", "localhost"))
        .flatMap(url -> parse(url).stream())
        .distinct()
        .toList();
  }

  static Optional<String> firstPublic(String output) {
    return PUBLIC.matcher(output).results().map(found -> found.group(1)).findFirst();
  }

  /** Returns the ports that programs are listening on. On systems other than Linux it is empty. */
  static Set<Integer> portsInUse() {
    return Stream.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"))
        .filter(Files::isReadable)
        .flatMap(table -> FileOperations.read(table).orElse("").lines())
        .map(row -> row.strip().split("[\\s:]+"))
        .filter(cells -> cells.length > 5 && cells[5].equals("0A"))
        .map(cells -> Integer.parseInt(cells[2], 16))
        .collect(toSet());
  }

  static boolean isTaken(URI address) {
    return reaches(address, false, Duration.ZERO);
  }

  /**
   * Whether a server answers with any HTTP status. For HTTPS an open connection is enough, because
   * development servers use self-signed certificates.
   */
  static boolean answers(URI address, Duration timeout) {
    return reaches(address, address.getScheme().equals("http"), timeout);
  }

  private static boolean reaches(URI address, boolean ask, Duration timeout) {
    try {
      // A server on "localhost" may listen on only the IPv4 or only the IPv6 address.
      return Stream.of(InetAddress.getAllByName(address.getHost()))
          .anyMatch(host -> reaches(host, address, ask, timeout));
    } catch (UnknownHostException e) {
      return false;
    }
  }

  private static boolean reaches(InetAddress host, URI address, boolean ask, Duration timeout) {
    try (var socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(new InetSocketAddress(host, HttpTransport.port(address)), 2000);
      if (!ask) {
        return true;
      }
      socket.setSoTimeout((int) Math.min(timeout.toMillis() + 1, Integer.MAX_VALUE));
      String path = address.getRawPath().isEmpty() ? "/" : address.getRawPath();
      String request =
          "GET "
              + path
              + " HTTP/1.1\r\nHost: "
              + address.getHost()
              + ":"
              + HttpTransport.port(address)
              + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));

      return new String(socket.getInputStream().readNBytes(5), UTF_8).equals("HTTP/");
    } catch (IOException notYet) {
      return false;
    }
  }
}

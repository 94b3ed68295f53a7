package dev.tenon.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.cli.Main;
import dev.tenon.cli.terminal.CommandConsole;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.Jsoup;

/** {@code tenon board}, running in a sandbox until it is closed. */
public final class RunningBoard implements AutoCloseable {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final InterruptFlag interruption = new InterruptFlag();
  private final CompletableFuture<Integer> exit;
  final URI url;

  public RunningBoard(Sandbox repo, String... flags) {
    var printed = new PrintStream(out, true, UTF_8);
    var console =
        new CommandConsole(
            repo.root(),
            repo.environment(),
            InputStream.nullInputStream(),
            printed,
            printed,
            "",
            interruption);
    String[] arguments =
        Stream.concat(Stream.of("board", "--port", "0", "--no-open", "--json"), Stream.of(flags))
            .toArray(String[]::new);
    exit = BackgroundThreads.start(() -> Main.run(console, arguments));
    until(() -> printed().endsWith("\n"));
    url =
        URI.create(
            Json.parse(printed()).orElseThrow(() -> new AssertionError(printed())).string("url"));
  }

  /** The limit is only there to end a test that would hang. */
  static void until(BooleanSupplier condition) {
    for (long end = System.currentTimeMillis() + 120_000;
        !condition.getAsBoolean();
        InterruptFlag.sleep(50)) {
      assertThat(System.currentTimeMillis()).as("it never came about").isLessThan(end);
    }
  }

  public String printed() {
    return out.toString(UTF_8);
  }

  /** {@code path} may have a query. */
  String at(String path) {
    return "http://"
        + url.getAuthority()
        + path
        + (path.contains("?") ? "&" : "?")
        + url.getQuery();
  }

  HttpResponse<String> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  public org.jsoup.nodes.Document page(String path) {
    HttpResponse<String> response = send(HttpRequest.newBuilder(URI.create(at(path))));
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Jsoup.parse(response.body());
  }

  /** {@code fields} has names and values in turn. */
  Json post(String action, String... fields) {
    String body =
        IntStream.range(0, fields.length / 2)
            .mapToObj(n -> fields[2 * n] + "=" + URLEncoder.encode(fields[2 * n + 1], UTF_8))
            .collect(joining("&"));
    String answer =
        send(HttpRequest.newBuilder(URI.create(at("/do/" + action)))
                .header("Content-Type", "application/x-www-form-urlencoded;charset=UTF-8")
                .POST(HttpRequest.BodyPublishers.ofString(body)))
            .body();
    return Json.parse(answer).orElseThrow(() -> new AssertionError(answer));
  }

  @Override
  public void close() {
    var unused = interruption.request();
    assertThat(exit.join()).isZero();
  }
}

package dev.tenon.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tenon.project.Project;
import dev.tenon.system.ProxySettings;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentDownloaderTest {
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private Sandbox folder;
  private HttpServer server;
  private String host;

  @BeforeEach
  void start(@TempDir Path dir) throws IOException {
    folder = Sandbox.folder(dir);
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    host = "127.0.0.1:" + server.getAddress().getPort();
    server.createContext("/", this::answer);
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private void answer(HttpExchange call) throws IOException {
    var headers = call.getRequestHeaders();
    requests.add(
        call.getRequestURI()
            + " "
            + headers.getFirst("Authorization")
            + " "
            + headers.getFirst("Proxy-Authorization"));
    String path = call.getRequestURI().getPath().substring(1);
    switch (path) {
      case "moved" -> redirect(call, "/page");
      case "circle" -> redirect(call, "/circle");
      case "private" -> redirect(call, "/users/sign_in?next=private");
      case "to-file" -> redirect(call, folder.root().resolve("prd.md").toUri().toString());
      case "elsewhere" ->
          redirect(call, "http://" + host.replace("127.0.0.1", "localhost") + "/page");
      case "page" ->
          send(
              call,
              200,
              "text/html; charset=koi8-r",
              "<h1>Корзина</h1><img src=/a><iframe src=/b></iframe><a href=/c></a>"
                  .getBytes(Charset.forName("KOI8-R")));
      case "pdf" -> send(call, 200, "text/html", SampleDocuments.pdf("72 100 11 Cart"));
      case "form" ->
          send(
              call,
              200,
              "text/html",
              "<html><h1>Welcome</h1><input type=password>".getBytes(UTF_8));
      case "app" ->
          send(
              call,
              200,
              "text/html",
              "<html><div id=app></div><script src=a.js></script>".getBytes(UTF_8));
      case "huge", "cut", "stalled" -> {
        call.sendResponseHeaders(200, path.equals("huge") ? 60 << 20 : 100);
        call.getResponseBody().write('#');
        call.getResponseBody().flush();
        if (path.equals("cut")) {
          throw new IOException("the server drops the connection");
        }
      }
      default -> send(call, Integer.parseInt(path), "text/plain", new byte[1]);
    }
  }

  @Test
  void itFollowsRedirectsFetchesNothingElseAndKeepsNoCredentials() {
    assertThat(read("http://me:pw@" + host + "/moved?token=abc#part"))
        .isEqualTo(new SourceDocument("http://" + host + "/moved", null, "# Корзина"));
    assertThat(requests)
        .containsExactly("/moved?token=abc Basic bWU6cHc= null", "/page Basic bWU6cHc= null");
  }

  @Test
  void aPasswordDoesNotFollowARedirectToAnotherHost() {
    read("http://me:pw@" + host + "/elsewhere");
    assertThat(requests).last().isEqualTo("/page null null");
  }

  @Test
  void theContentOutranksItsStatedType() {
    assertThat(read("http://" + host + "/pdf").text()).isEqualTo("Cart");
  }

  @ParameterizedTest
  @CsvSource({
    "404,http-error,HTTP 404",
    "503,http-error,HTTP 503",
    "401,login-required,HTTP 401",
    "private,login-required,login page",
    "form,login-required,login page",
    "app,empty-source,scripts",
    "circle,fetch-failed,redirects more",
    "to-file,bad-url,http or https",
    "huge,too-large,50 MB",
    "cut,damaged,was interrupted"
  })
  void aFailureIsNamedWithoutCredentials(String path, String code, String cause) {
    CommandOutcome outcome =
        folder
            .tenon("plan", "--from", "http://me:hush@" + host + "/" + path + "?key=hush", "--json")
            .refuses(code)
            .says(cause);
    assertThat(outcome.out() + outcome.err()).doesNotContain("hush");
  }

  @Test
  void otherSchemesAreRefused() {
    folder.tenon("plan", "--from", "ftp://" + host + "/page", "--json").refuses("bad-url");
    assertThat(requests).isEmpty();
  }

  @Test
  void aServerThatStallsRunsIntoTheTimeLimit() {
    assertThatThrownBy(
            () ->
                new DocumentDownloader(folder.environment(), Duration.ofMillis(300))
                    .download("http://" + host + "/stalled"))
        .hasMessageContaining("did not arrive");
  }

  @Test
  void theProxyVariablesAreHonoured() {
    folder.env("HTTP_PROXY", "http://me:pw@" + host).env("no_proxy", "other, .inner.invalid");
    assertThat(read("http://docs.invalid/page").text()).isEqualTo("# Корзина");
    assertThat(requests).containsExactly("http://docs.invalid/page null Basic bWU6cHc=");
    assertThat(ProxySettings.of(folder.environment(), URI.create("http://wiki.inner.invalid/")))
        .isEmpty();
  }

  private SourceDocument read(String address) {
    return SourceDocumentReader.read(
            Project.find(folder.environment(), folder.root()),
            List.of(address),
            InputStream.nullInputStream())
        .get(0);
  }

  private static void redirect(HttpExchange call, String to) throws IOException {
    call.getResponseHeaders().add("Location", to);
    send(call, 302, "text/plain", new byte[1]);
  }

  private static void send(HttpExchange call, int status, String type, byte[] body)
      throws IOException {
    call.getResponseHeaders().add("Content-Type", type);
    call.sendResponseHeaders(status, body.length);
    call.getResponseBody().write(body);
    call.close();
  }
}

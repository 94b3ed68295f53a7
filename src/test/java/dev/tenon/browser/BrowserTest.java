package dev.tenon.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.tenon.browser.BrowserScenarioRunner.BrowserResult;
import dev.tenon.browser.BrowserScenarioRunner.Outcome;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.process.FreePorts;
import dev.tenon.testing.NeedsTools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsTools
class BrowserTest {
  private static final String APP =
      """
      <!doctype html><meta charset=utf-8><title>Shop</title>
      <form onsubmit="add(); return false">
        <label>Title: <input id=what value=old></label> <button style="text-transform: uppercase">Add</button>
      </form>
      <label>Size <select><option>Small<option value=l>Large</select></label>
      <input type=date aria-label=Due> <textarea placeholder=Notes></textarea> <input type=file id=file>
      <label><input type=checkbox id=done> Done</label>
      <ul id=list></ul><p id=out></p><p id=secret hidden>Error</p><div id=host></div>
      <button>Dead</button>
      <button onclick="for (;;) alert('Again')">Nag</button>
      <button onclick="setTimeout(() => alert('Later'), 700)">Remind</button>
      <button onclick="confirm('Sure?') && (list.innerHTML = '', alert('All gone'))">Clear</button>
      <button onclick="fetch('/slow').then(() => out.textContent = 'Error: late')">Save</button>
      <button onclick="setTimeout(() => missing(), 0)">Throw</button>
      <button onclick="Promise.reject(new Error('refused'))">Reject</button>
      <button onclick="console.error('Uncaught in words only')">Log</button>
      <a href="/next?a=1" target=_blank>Next →</a>
      <script>
        host.attachShadow({mode: 'open'}).innerHTML = '<button onclick="this.textContent = `Lit`">Shade</button>';
        out.textContent = `stored ${localStorage.n ?? 'nothing'}, cookie ${document.cookie || 'none'}`;
        function add() {
          const item = Object.assign(document.createElement('li'), {textContent: what.value});
          localStorage.n = what.value;
          document.cookie = 'a=1';
          setTimeout(() => list.append(item), 300);
        }
      </script>
      """;

  @TempDir static Path dir;
  @AutoClose private static ServedApp app;
  @TempDir Path shots;

  @BeforeAll
  static void start() throws IOException {
    app = ServedApp.start(dir, BrowserTest::serve);
  }

  private static void serve(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    if (path.equals("/slow")) {
      InterruptFlag.sleep(2000);
    }
    int status =
        Map.of("/favicon.ico", 404, "/gone", 404, "/down", 503, "/blank", 500)
            .getOrDefault(path, 200);
    byte[] body = (path.equals("/") ? APP : "<p>Page " + path).getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", "text/html");
    try (exchange) {
      boolean empty = status == 404 || status == 500;
      exchange.sendResponseHeaders(status, empty ? -1 : body.length);
      if (!empty) {
        exchange.getResponseBody().write(body);
      }
    }
  }

  private BrowserResult play(String lines) {
    return play(app.url(), lines);
  }

  private BrowserResult play(String base, String lines) {
    return app.run(base, lines, shots.resolve("new/last.png"));
  }

  private static void assertEnds(BrowserResult played, Outcome outcome, String... words) {
    assertThat(played.outcome()).as(played.toString()).isEqualTo(outcome);
    assertThat(played.detail()).contains(words);
  }

  private void assertScreenshot() {
    assertThat(FileOperations.read(shots.resolve("new/last.png")).orElse("")).contains("PNG");
  }

  @Test
  void everyKindOfStepIsPlayedAndTheNextPlayStartsClean() {
    BrowserResult played =
        play(
            """
        open /
        type "Milk" into "Title"
        click "Add"
        expect "Milk" in #list
        type "<b>é😀\\"" into #what
        press Enter
        expect "<b>é😀\\""
        expect 2 of "#list li"
        select "Large" in "Size"
        expect "Large" in "Size"
        type "2030-12-31" into "Due"
        expect "2030-12-31" in "Due"
        type "a\\nb" into "Notes"
        expect "a b" in "Notes"
        type "" into "Notes"
        expect element textarea:placeholder-shown
        click "Done"
        expect element #done:checked
        click "Shade"
        expect "Lit"
        expect "Add"
        click "Clear"
        expect "All gone"
        expect no "Milk" in #list
        expect no "Error"
        reload
        expect "cookie a=1"
        click "Next"
        expect url /next
        expect "Page /next"
        """);
    assertThat(played).isEqualTo(new BrowserResult(Outcome.PASSED, "", List.of()));
    assertScreenshot();
    assertEnds(play("expect \"stored nothing, cookie none\""), Outcome.PASSED, "");
  }

  @Test
  void aDeadButtonFailsThoughTheTextStandsInTheField() {
    assertEnds(
        play("open /\ntype \"Milk\" into #what\nclick Dead\nexpect \"Milk\""),
        Outcome.FAILED,
        "step 4, `expect \"Milk\"`",
        "the page shows \"Title:");
    assertScreenshot();
  }

  @Test
  void aNumberIsNotFoundInALongerOne() {
    String typed = "type \"1100 or 21\" into #what\npress Enter\n";
    assertEnds(
        play(
            typed
                + "expect \"1100\" in #list\nexpect no \"110\" in #list\nexpect no \"100\" in #list"),
        Outcome.PASSED,
        "");
  }

  @Test
  void absenceWaitsForThePageToReact() {
    assertEnds(play("click Save\nexpect no \"Error\""), Outcome.FAILED, "step 2", "Error: late");
    assertEnds(play("click Add\nexpect 0 of li"), Outcome.FAILED, "the page has 1");
    assertEnds(play("expect no \"Milk\" in #lisst"), Outcome.FAILED, "not there");
  }

  @Test
  void anUncaughtExceptionFailsAndALoggedErrorIsOnlyKept() {
    BrowserResult thrown = play("click Throw");
    assertEnds(thrown, Outcome.FAILED, "missing is not defined");
    assertThat(thrown.consoleErrors()).hasSize(1);
    assertEnds(play("click Reject"), Outcome.FAILED, "refused");
    BrowserResult logged = play("click Log");
    assertEnds(logged, Outcome.PASSED, "");
    assertThat(logged.consoleErrors()).singleElement().asString().contains("in words only");
  }

  @Test
  void aServerErrorOrNoServerIsTheAppsFault() {
    assertEnds(play("open /down"), Outcome.FAILED, "HTTP 503");
    assertEnds(play("open /gone\nopen /blank"), Outcome.FAILED, "step 2", "HTTP 500");
    assertEnds(
        play("http://127.0.0.1:" + FreePorts.next(), "open /"),
        Outcome.FAILED,
        "ERR_CONNECTION_REFUSED");
  }

  @Test
  void anAppBelowAPathIsOpenedThere() {
    assertEnds(
        play(
            app.url() + "/app",
            "open /a\nexpect \"Page /app/a\"\nopen /app/b\nexpect url /b\nexpect url /"),
        Outcome.FAILED,
        "step 5",
        "the address is \"/app/b\"");
  }

  @Test
  void aStepThatCannotBePlayedIsNotTheAppsFault() {
    assertEnds(
        play("expect no element li:contains(x)"), Outcome.BROKEN, "not a valid CSS selector");
    assertEnds(play("type \"README\" into #file"), Outcome.BROKEN, "needs an upload step");
    assertEnds(play("open //app.invalid"), Outcome.BROKEN, "own server");
    assertEnds(play(""), Outcome.BROKEN, "no steps");
  }

  @Test
  void dialogsNeverHangAPlay() {
    assertEnds(
        play("click Remind\nexpect \"Later\"\nclick Remind\nexpect no \"Later\""),
        Outcome.FAILED,
        "step 4");
    assertEnds(play("click Nag"), Outcome.FAILED, "one dialog after another");
  }
}

package dev.tenon.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.tenon.browser.BrowserScenarioRunner.BrowserResult;
import dev.tenon.browser.BrowserScenarioRunner.Outcome;
import dev.tenon.testing.NeedsTools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several users, dates, uploads, hovering and dragging, in a real browser. */
@NeedsTools
class BrowserInteractionTest {
  private static final String BOOKINGS =
      """
      <label>Name <input id=who></label> <label>Day <input type=date id=day></label>
      <button onclick="document.cookie = 'user=' + who.value; localStorage.user = who.value; location.reload()">Sign in</button>
      <button onclick="fetch('/book?' + day.value)">Book</button>
      <p id=me></p><p id=shown></p><p id=all></p>
      <script>
      me.textContent = `cookie ${document.cookie || 'none'}, stored ${localStorage.user ?? 'nothing'}`;
      if (location.search) shown.textContent = new Date(location.search.slice(1) + 'T12:00').toLocaleDateString('en-US', {dateStyle: 'full'});
      setInterval(async () => {
        all.textContent = await (await fetch('/all')).text();
        if (localStorage.user === 'Fragile' && all.textContent.includes('Rough')) missing();
      }, 300);
      </script>
      """;
  private static final String FILES =
      """
      <form action=/echo method=post enctype=multipart/form-data>
        <label>Papers <input type=file name=papers multiple hidden></label> <button>Send</button>
      </form>
      <button onclick="const f = document.createElement('input'); f.type = 'file'; f.onchange = () => show(f.files[0]); f.click()">Choose photo</button>
      <div style="height: 2000px">Plain</div>
      <div ondragover="return false" ondrop="const f = event.dataTransfer.files[0]; f.text().then(t => out.textContent = `dropped ${f.name}: ${t}`); return false">Drop here</div>
      <p id=out></p>
      <script>const show = async (file) => out.textContent = `${file.type}, ${(await createImageBitmap(file)).width} wide`;</script>
      """;
  private static final String BOARD =
      """
      <style>nav { margin-top: 700px } nav:not(:hover) button { display: none } section, li { padding: 20px } li { user-select: none }</style>
      <section id=todo><p draggable=true id=card ondragstart="event.dataTransfer.setData('text', id); setTimeout(() => bin.hidden = false)"><b>Buy milk</b></p></section>
      <ul id=sorted><li>One<li>Two<li>Three</ul>
      <nav>Account <button onclick="out.textContent = 'Signed out'">Sign out</button></nav><p id=out></p>
      <div style="height: 2000px"></div>
      <section id=done ondragover="return false" ondrop="this.append(window[event.dataTransfer.getData('text')])">Done</section>
      <section id=bin hidden ondragover="return false" ondrop="confirm('Delete it?') && card.remove()">Bin</section>
      <script>
      let held;
      sorted.onpointerdown = (event) => held = event.target;
      onpointerup = () => held = null;
      onpointermove = (event) => held && sorted.insertBefore(held, [...sorted.children].find((item) =>
        item !== held && event.clientY < item.getBoundingClientRect().top + item.offsetHeight / 2) ?? null);
      </script>
      """;

  @TempDir static Path dir;
  private static final List<String> BOOKED = new CopyOnWriteArrayList<>();
  @AutoClose private static ServedApp app;

  @BeforeAll
  static void start() throws IOException {
    app = ServedApp.start(dir, BrowserInteractionTest::serve);
  }

  private static void serve(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    if (path.equals("/book")) {
      BOOKED.add(
          exchange.getRequestHeaders().getFirst("Cookie")
              + " on "
              + exchange.getRequestURI().getQuery());
    }
    byte[] body =
        (switch (path) {
              case "/all" -> String.join("; ", BOOKED);
              case "/echo" -> new String(exchange.getRequestBody().readAllBytes(), UTF_8);
              case "/files" -> "<!doctype html>" + FILES;
              case "/board" -> "<!doctype html>" + BOARD;
              default -> "<!doctype html>" + BOOKINGS;
            })
            .getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
    try (exchange) {
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(body);
    }
  }

  private static void assertEnds(Outcome outcome, String detail, String lines) {
    BrowserResult result = app.run(app.url(), lines, app.repo().side("last.png"));
    assertThat(result.outcome()).as(result.toString()).isEqualTo(outcome);
    assertThat(result.detail()).contains(detail);
  }

  @Test
  void eachUserKeepsTheirOwnCookiesStorageAndPageAndAllShareOneToday() {
    assertEnds(
        Outcome.PASSED,
        "",
        """
        as Alice
        open /?@{today+monday}
        expect "@{today+monday|EEEE, MMMM d, yyyy}" in #shown
        expect url ?@{today+monday}
        type "Alice" into "Name"
        click "Sign in"
        type "@{today+3}" into "Day"
        as Bob
        expect "cookie none, stored nothing"
        type "Bob" into "Name"
        click "Sign in"
        as alice
        expect "cookie user=Alice, stored Alice"
        click "Book"
        as Bob
        expect "user=Alice on @{today+3}" in #all
        expect "cookie user=Bob, stored Bob"
        """);
    assertThat(BOOKED)
        .anyMatch(Pattern.compile("user=Alice on \\d{4}-\\d\\d-\\d\\d").asMatchPredicate());
  }

  @Test
  void anExceptionOnAnotherUsersPageFailsTheScenario() {
    assertEnds(
        Outcome.FAILED,
        "after the last step, as Ann: the page threw",
        """
        as Ann
        type "Fragile" into "Name"
        click "Sign in"
        as Ben
        type "Rough" into "Name"
        click "Sign in"
        click "Book"
        expect "user=Rough"
        expect no "Error"
        """);
  }

  @Test
  void filesReachHiddenFieldsButtonsAndDropZones() {
    assertEnds(
        Outcome.PASSED,
        "",
        """
        open /files
        upload image "me.jpg" to "Choose photo"
        expect "image/jpeg, 640 wide"
        upload "née.txt" containing "Grüße" to "Drop here"
        expect "dropped née.txt: Grüße"
        upload "README" to "Papers"
        upload "a.csv" containing "1,2" to "Papers"
        click "Send"
        expect "filename=\\"README\\" Content-Type: application/octet-stream hello"
        expect "filename=\\"a.csv\\" Content-Type: text/csv 1,2"
        """);
    assertEnds(
        Outcome.FAILED, "accepts no dropped file", "open /files\nupload \"README\" to \"Plain\"");
    app.repo().sh("echo private > $SIDE/outside; ln -s $SIDE/outside link");
    assertEnds(
        Outcome.BROKEN,
        "the project has no file `link`",
        "open /files\nupload \"link\" to \"Papers\"");
  }

  @Test
  void theMouseOpensMenusAndDragsInBothWays() {
    assertEnds(
        Outcome.PASSED,
        "",
        """
        open /board
        hover over nav
        click "Sign out"
        expect "Signed out"
        drag "One" to "Two"
        expect "Two One Three" in #sorted
        drag "Three" to "Two"
        expect "Three Two One" in #sorted
        drag "Buy milk" to "Done"
        expect "Buy milk" in #done
        drag #card to "Bin"
        expect "Delete it?"
        expect no element #card
        """);
  }
}

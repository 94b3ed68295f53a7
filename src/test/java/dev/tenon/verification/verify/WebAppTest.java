package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.browser.BrowserStep;
import dev.tenon.system.Json;
import dev.tenon.testing.Browsers;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A small web app with three planted faults, in a real browser. */
@NeedsTools
class WebAppTest {
  private static final String SERVER =
      """
      const fs = require('fs');
      fs.writeFileSync(process.env.SIDE + '/server', '' + process.pid);
      require('http').createServer((request, response) => {
        if (request.url === '/health') return response.end('ok');
        response.setHeader('content-type', 'text/html');
        response.end(fs.readFileSync('index.html'));
      }).listen(process.env.PORT, '127.0.0.1');
      """;
  // It has no count, nothing listens to Clear, and a blank item is added like any other.
  private static final String PAGE =
      """
      <!doctype html>
      <label>Item <input id="item"></label> <button id="add">Add</button> <button id="clear">Clear</button>
      <ul id="list"></ul>
      <p id="note"></p>
      <script>
      const $ = id => document.getElementById(id);
      $('add').onclick = () => {
        $('list').append(Object.assign(document.createElement('li'), { textContent: $('item').value }));
      };
      console.error('debug left in');
      </script>
      """;
  private static final Map<String, String> MENDS =
      Map.of(
          "R3",
              "sed -i \"s#^</script>#new MutationObserver(() => \\$('note').textContent = \\$('list').children.length + ' left').observe(\\$('list'), { childList: true });\\n&#\" index.html",
          "S2",
              "sed -i \"s#^</script>#\\$('clear').onclick = () => \\$('list').replaceChildren();\\n&#\" index.html",
          "S3",
              "sed -i \"s#^  \\$('list').append#  if (!\\$('item').value.trim()) return \\$('note').textContent = 'Type something';\\n&#\" index.html");

  private static Json plays(String title, String kind, String covers, String... lines) {
    return StubAgent.scenario(title, kind, covers)
        .put(
            "browser",
            Stream.concat(Stream.of("open /"), Stream.of(lines))
                .map(BrowserStep::parse)
                .map(
                    step ->
                        new Json()
                            .put("action", step.action().name())
                            .put("target", step.target())
                            .put("text", step.text()))
                .toList());
  }

  @Test
  void threePlantedFaultsAreFoundMendedAndThenPass(@TempDir Path dir) {
    Browsers.require();
    Sandbox repo = Sandbox.init(dir);
    repo.sh("git switch -qc feat/list");
    repo.write("server.js", SERVER)
        .write("index.html", PAGE)
        .write("package.json", "{\"scripts\": {\"start\": \"node server.js\"}}")
        .write(
            ".tenon/features/list/spec.md",
            "## Requirements\n\n- R1 An item that is not blank can be added\n- R2 Clear empties the list\n- R3 The page says how many are left\n")
        .write(
            ".tenon/features/list/plan.md",
            "# List\n\n- [x] T1 Make the page\n  - covers: R1, R2, R3\n  - check: `node --check server.js`\n")
        .sh("git add -A && git commit -qm list");
    String add = "type \"Milk\" into \"Item\"";
    String two =
        StubAgent.found("R1", "index.html:8", "append")
            + ", "
            + StubAgent.found("R2", "index.html:2", "Clear");
    var model =
        new StubAgent(repo)
            .says("verify-completeness", StubAgent.audit(two, StubAgent.missing("R3")))
            .says(
                "verify-completeness-2",
                StubAgent.audit(two, StubAgent.found("R3", "index.html:11", "MutationObserver")))
            .proposes("verify-gaps")
            .proposes(
                "verify-scenarios",
                plays(
                    "Adds an item",
                    "HAPPY",
                    "R1",
                    add,
                    "click \"Add\"",
                    "expect \"Milk\" in #list"),
                plays(
                    "Clears the list",
                    "INTEGRATION",
                    "R2",
                    add,
                    "click \"Add\"",
                    "click \"Clear\"",
                    "expect no \"Milk\" in #list"),
                plays(
                    "Refuses a blank", "EDGE", "R1", "click \"Add\"", "expect \"Type something\""),
                plays("Counts one", "EDGE", "R3", add, "click \"Add\"", "expect \"1 left\""),
                plays(
                    "Shows markup as text",
                    "EDGE",
                    "R1",
                    "type \"<b>x</b>\" into #item",
                    "click \"Add\"",
                    "expect \"<b>x</b>\" in #list"),
                StubAgent.scenario("Is healthy", "INTEGRATION", "")
                    .put(
                        "command",
                        "node -e \"fetch('$TENON_URL/health').then(r => r.text()).then(t => process.exit(t == 'ok' ? 0 : 1))\""));

    CommandOutcome faulty = model.tenon("verify", "--yes", "--no-fix").exits(1);
    assertThat(StubAgent.statuses(faulty, "scenarios"))
        .containsExactly(
            "S1 passed", "S2 failed", "S3 failed", "S4 failed", "S5 passed", "S6 passed");
    assertThat(faulty.ids("reasons"))
        .containsExactly(
            "R3 is missing: The page says how many are left",
            "3 of 6 scenarios passed, which is under 90% (failed: S2, S3, S4)");
    Json dead = faulty.json().objects("scenarios").get(1);
    assertThat(repo.root().resolve(dead.string("screenshot")))
        .binaryContent()
        .startsWith((byte) 0x89, (byte) 'P', (byte) 'N', (byte) 'G');
    assertThat(dead.strings("console")).singleElement().asString().contains("debug left in");
    assertThat(repo.isRunning("server")).isFalse();

    // The first try at the dead button only adds a comment, and says that it is done.
    CommandOutcome mended =
        model
            .fixes("T2", MENDS.get("R3"))
            .fixes("T3-1", "echo '<!-- The button works. -->' >> index.html")
            .fixes("T3-2", MENDS.get("S2"))
            .fixes("T4", MENDS.get("S3"))
            .tenon("verify", "--yes")
            .exits(0);
    assertThat(mended.json().objects("fixes"))
        .extracting(fix -> fix.string("id") + " " + fix.string("task"))
        .containsExactly("R3 T2", "S2 T3", "S3 T4");
    assertThat(StubAgent.statuses(mended, "scenarios"))
        .hasSize(6)
        .allMatch(status -> status.endsWith("passed"));
    assertThat(repo.sign("asked-T3")).contains("scenario S2 Clears the list failed");
    assertThat(repo.landed()).containsExactly("T2", "T3", "T4");
    assertThat(repo.isRunning("server")).isFalse();
    repo.assertTidy();
    repo.tenon("finish", "--yes", "--merge").exits(0);
    assertThat(repo.sh("git show dev:index.html")).contains("replaceChildren");
  }
}

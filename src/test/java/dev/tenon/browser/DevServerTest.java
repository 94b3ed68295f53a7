package dev.tenon.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.project.Project;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.process.FreePorts;
import dev.tenon.system.process.Shell;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsTools
class DevServerTest {
  /** Listens on the port in its argument, says where, and starts a child of its own. */
  static final String SERVER =
      """
      const fs = require('fs'), side = process.env.SIDE;
      fs.writeFileSync(side + '/server', '' + process.pid);
      fs.writeFileSync(side + '/child', '' + require('child_process').spawn('sleep', ['300'], {detached: true}).pid);
      const server = require('http').createServer((_, reply) => reply.end('hello'));
      server.listen(+process.argv[2], '127.0.0.1', () => {
        fs.writeFileSync(side + '/port', '' + server.address().port);
        console.log(`Local: http://localhost:\\x1b[1m${server.address().port}\\x1b[22m/`);
      });
      """;

  private Sandbox repo;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo = Sandbox.init(dir).write("server.js", SERVER);
  }

  private DevServer start(String command, String url) {
    return start(command, url, Duration.ofMinutes(1));
  }

  private DevServer start(String command, String url, Duration startup) {
    // The limit of ordinary jobs does not hold for a server.
    Shell shell =
        Project.find(repo.environment(), repo.root())
            .shell(new InterruptFlag(), Duration.ofMillis(1), "");
    return DevServer.start(shell, repo.root(), command, url, startup, repo.side("logs/server.log"));
  }

  private void assertFails(Runnable start, boolean ofTheApp, String... words) {
    assertThatThrownBy(start::run)
        .hasMessageContainingAll(words)
        .isInstanceOfSatisfying(
            DevServer.Failure.class,
            failure -> assertThat(failure.isCausedByApp()).isEqualTo(ofTheApp));
  }

  @Test
  void itGetsAPortAndEndsWithAllThatItStarted() {
    try (var server = start("echo begun; node server.js $PORT", "http://127.0.0.1:${PORT}/")) {
      assertThat(server.url()).isEqualTo("http://127.0.0.1:" + repo.sign("port"));
      assertThat(repo.isRunning("child")).isTrue();
    }
    assertThat(repo.isRunning("server")).isFalse();
    assertThat(repo.isRunning("child")).isFalse();
    assertThat(repo.sign("logs/server.log")).contains("begun");
    assertThat(repo.sh("ls .git/tenon/jobs")).isEmpty();
  }

  @Test
  void aServerThatIgnoresThePortIsFoundByWhatItPrints() {
    assumeTrue(Files.exists(Path.of("/proc/net/tcp")));
    try (var api = start("node server.js $PORT", "");
        var server = start("echo using " + api.url() + "; sleep 0.3; node server.js 0", "")) {
      assertThat(server.url()).isEqualTo("http://localhost:" + repo.sign("port"));
    }
  }

  @Test
  void aRunningServerIsUsedOnlyIfThereIsNoCommandAndIsNeverEnded() {
    try (var users = start("node server.js $PORT", "")) {
      assertFails(() -> start("touch ran", users.url()), false, "already answers");
      assertThat(repo.has("ran")).isFalse();
      try (var joined = start("", users.url())) {
        assertThat(joined.url()).isEqualTo(users.url());
      }
      assertThat(repo.isRunning("server")).isTrue();
      assertFails(
          () -> start("node server.js " + repo.sign("port"), ""),
          false,
          "found its port already in use");
    }
  }

  @Test
  void aFailureSaysWhoseItIs() {
    assertFails(() -> start("printf 'Syntax%s' Error; exit 3", ""), true, "exit 3", "SyntaxError");
    assertFails(() -> start("no-such-program", ""), false, "missing");
    assertFails(
        () -> start("echo $$ > $SIDE/mute; sleep 300", "", Duration.ofSeconds(1)),
        true,
        "did not answer");
    assertThat(repo.isRunning("mute")).isFalse();
    assertFails(
        () -> start("", "http://127.0.0.1:" + FreePorts.next(), Duration.ofMillis(100)),
        false,
        "Start your server");
    assertFails(() -> start("", ""), false, "verify.server");
    assertThatThrownBy(() -> start("true", "localhost:3000"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("verify.url");
  }

  @Test
  void aTunnelGivesItsAddressAndNotTheLinksOfItsBanner() {
    try (var server = start("node server.js $PORT", "")) {
      assertThat(server.startTunnel("echo see https://maker.example/signup; exit 1")).isEmpty();
      assertThat(
              server.startTunnel(
                  "echo $$ > $SIDE/tunnel; echo $TENON_URL > $SIDE/url; echo terms: https://maker.example/terms/ for $TENON_URL; echo \"| https://p$PORT.tunnel.example |\"; sleep 300"))
          .contains("https://p" + repo.sign("port") + ".tunnel.example");
      assertThat(repo.sign("url")).isEqualTo(server.url());
      assertThat(repo.isRunning("tunnel")).isTrue();
    }
    assertThat(repo.isRunning("tunnel")).isFalse();
  }

  @Test
  void packageJsonSuggestsACommand() {
    assertThat(DevServer.detectCommand(repo.root())).isEmpty();
    assertThat(DevServer.detectCommand(repo.write("package.json", "{broken").root())).isEmpty();
    repo.write("package.json", "\uFEFF{\"scripts\": {\"start\": \"node .\"}}\r\n");
    assertThat(DevServer.detectCommand(repo.root())).contains("npm run start");
    repo.write("pnpm-lock.yaml", "")
        .write("web/package.json", "{\"scripts\": {\"start\": \"a\", \"dev\": \"b\"}}");
    assertThat(DevServer.detectCommand(repo.root().resolve("web"))).contains("pnpm run dev");
    repo.write("package.json", "{\"packageManager\": \"yarn@4.1.0\"}");
    assertThat(DevServer.detectCommand(repo.root().resolve("web"))).contains("yarn run dev");
  }
}

package dev.tenon.check.sandbox;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.browser.DevServer;
import dev.tenon.project.Project;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.process.Shell;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Toolchains;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Servers and other sandboxes inside bubblewrap. */
@NeedsTools
class ProjectSandboxTest {
  private static final String LEAK = "(touch $REPO/leak 2>/dev/null; true)";

  private Sandbox repo;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo = Toolchains.addBubblewrap(Sandbox.init(dir));
  }

  @Test
  void aServerInsideIsReachableOnItsPort() {
    repo.write(
            "Serve.java",
            """
        class Serve {
          public static void main(String[] args) throws Exception {
            var server = com.sun.net.httpserver.HttpServer.create(new java.net.InetSocketAddress("127.0.0.1", Integer.parseInt(System.getenv("PORT"))), 0);
            server.createContext("/", call -> call.sendResponseHeaders(204, -1));
            server.start();
          }
        }""")
        .config("sandbox: true\nsandboxOptions: { network: false }");
    Project project = Project.find(repo.environment(), repo.root());
    Shell shell =
        ProjectSandbox.shell(project, project.config(), new InterruptFlag(), Duration.ofMinutes(2));
    try (var server =
        DevServer.start(
            shell,
            repo.root(),
            "touch $SIDE/leak; $JAVA_HOME/bin/java Serve.java",
            "",
            Duration.ofMinutes(2),
            repo.side("log"))) {
      assertThat(server.url()).startsWith("http://127.0.0.1:");
    }
    assertThat(repo.side("leak")).doesNotExist();
    assertThatThrownBy(
            () ->
                DevServer.start(
                    shell,
                    repo.root(),
                    "touch $SIDE/leak",
                    "",
                    Duration.ofMinutes(2),
                    repo.side("log")))
        .hasMessageContaining("`sandboxOptions.write`");
  }

  @Test
  void codexGoesWithoutItsOwnSandboxOnlyWhereNoneCanBeNested() {
    String real = repo.sh("readlink -f ../bubblewrap/bwrap");
    repo.sh("rm ../bubblewrap/bwrap");
    repo.script("../bubblewrap/bwrap", "[ $1 != --unshare-user ] && exec " + real + " \"$@\"")
        .script(
            "../bubblewrap/codex",
            "echo \"$@\" > T1.txt; " + LEAK + "; echo '{\"type\": \"turn.completed\"}'");
    repo.plan(task("T1")).tenon("run", "--sandbox", "--agent", "codex", "--yes").exits(0);
    assertThat(repo.read("T1.txt")).contains("-s danger-full-access");
    repo.assertTidy();
  }
}

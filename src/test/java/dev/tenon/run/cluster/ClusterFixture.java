package dev.tenon.run.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.ClusterServer;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Provides real worker processes, a bare remote and a Temporal server, which is the real one if it
 * is installed. {@code -Dtemporal=HOST:PORT} names another server.
 */
abstract class ClusterFixture {
  static final String SECRET = "sk-4f9a1c77e02b";

  @TempDir Path dir;
  private final List<ChildProcess> children = new ArrayList<>();
  private @Nullable ClusterServer server;
  Sandbox repo;

  @BeforeEach
  void makeRemote() {
    repo = Sandbox.init(dir);
    repo.sh(
        "git init -q --bare ../remote.git && git remote add origin ../remote.git && git push -q origin dev");
  }

  @AfterEach
  void endAll() {
    children.forEach(ChildProcess::killTree);
    if (server != null) {
      server.close();
    }
  }

  /**
   * Makes the runs and workers that start from now on use this server. The one before is closed.
   */
  <S extends ClusterServer> S use(S next) {
    if (server != null) {
      server.close();
    }
    server = next;
    return next;
  }

  /** Returns the server in use, and starts one if there is none yet. */
  ClusterServer server() {
    return server != null ? server : use(ClusterServer.start(dir));
  }

  String address() {
    String named = System.getProperty("temporal");
    return server == null && named != null ? named : server().address();
  }

  /** Its agent and checks see its name as $WHO. */
  ChildProcess worker(String name, String agent, String... more) {
    repo.sh("[ -d ../" + name + " ] || git clone -q ../remote.git ../" + name);
    repo.env("WHO", name).env("SOME_API_KEY", SECRET);
    ChildProcess worker =
        spawn(
            Stream.concat(
                    Stream.of(
                        "-C",
                        "../" + name,
                        "worker",
                        "--temporal",
                        address(),
                        "--yes",
                        "--agent-command",
                        agent),
                    Stream.of(more))
                .toArray(String[]::new));
    repo.env("WHO", "coordinator").env("SOME_API_KEY", "");
    return worker;
  }

  ChildProcess ready(ChildProcess worker) {
    worker.awaitError("is ready");
    return worker;
  }

  ChildProcess spawn(String... arguments) {
    ChildProcess child = repo.spawn(arguments);
    children.add(child);
    return child;
  }

  String[] run(String... more) {
    return Stream.concat(
            Stream.of("run", "--yes", "--json", "--temporal", address()), Stream.of(more))
        .toArray(String[]::new);
  }

  void awaitLanded(int count, ChildProcess run) {
    while (repo.landed().size() < count) {
      assertThat(run.process().isAlive()).as(() -> run.await().err()).isTrue();
      InterruptFlag.sleep(200);
    }
  }

  void assertTheRemoteIsAsItWas() {
    assertThat(repo.sh("git -C ../remote.git for-each-ref --format='%(refname) %(subject)'"))
        .isEqualTo("refs/heads/dev start");
  }
}

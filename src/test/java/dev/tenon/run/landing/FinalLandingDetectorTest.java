package dev.tenon.run.landing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.verify.HostedBuild;
import dev.tenon.verification.verify.StubAgent;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a build, the gates of the last landing are also the run that the verdict needs. */
class FinalLandingDetectorTest {
  // It notes whether it found old output, and builds only the sources that the list names.
  private static final String GATE =
      "(test -d target && echo warm || echo cold) >> $SIDE/gates; mkdir -p target; cp $(cat list) target; test -f target/b";

  private Sandbox repo;
  private StubAgent model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .write("a", "a\n")
            .write("b", "b\n")
            .write("list", "a b\n")
            .write(".gitignore", "target\n");
    repo.sh("git add -A && git commit -qm sources");
    repo.config("attempts: 1\ngates: ['" + GATE + "']\n");
    model =
        new StubAgent(repo)
            .proposes("verify-scenarios", HostedBuild.passing("").toArray(Json[]::new))
            .says(
                "draft",
                "{'title': 'Greet', 'tasks': ["
                    + AgentScript.task("T1")
                    + ", "
                    + AgentScript.task("T2")
                    + "]}")
            .fixes("T1", "touch T1.txt; echo 'echo hello $1' > greet.sh")
            .fixes("T2", "touch T2.txt");
  }

  private CommandOutcome build(String... flags) {
    return repo.tenon(
        Stream.concat(
                Stream.of(
                    "build",
                    "greet",
                    "--fast",
                    "--yes",
                    "--json",
                    "--no-review",
                    "--agent-command",
                    StubAgent.AGENT),
                Stream.of(flags))
            .toArray(String[]::new));
  }

  @Test
  void tasksThatRunSideBySideCostOneRunEachAndTheVerdictNone() {
    assertThat(build("--jobs", "2").exits(0).json().string("verdict")).isEqualTo("ready");

    assertThat(repo.sign("gates").lines()).hasSize(3).endsWith("cold");
  }

  @Test
  void theLastTaskCannotPassOnOldOutput() {
    model.fixes("T2", "touch T2.txt; echo a > list");

    assertThat(build("--jobs", "1").exits(1).ids("failed")).containsExactly("T2");
  }

  @Test
  void withNoVerdictAheadTheOutputIsKept() {
    build("--jobs", "1", "--no-verify").exits(0);

    assertThat(repo.sign("gates").lines()).containsExactly("cold", "warm", "warm");
  }
}

package dev.tenon.run.landing;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When gates and checks are run, waived and tried again. */
class GateRunnerTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"), task("T2"), task("T3"));
  }

  @Test
  void aWaiverOutlivesItsRunAndEndsForGoodWhenTheGatePasses() {
    repo.config("attempts: 1\ngates: [test -f T2.txt]\n");
    repo.run(TOUCH, "--only", "T1", "--waive")
        .exits(0)
        .says("fails before any work, and is waived", "is waived, because it has not passed yet");
    assertThat(repo.run(TOUCH, "--only", "T2").exits(0).ids("notes")).isEmpty();
    repo.sh("git rm -q T2.txt && git commit -qm 'break the gate'");
    repo.run(TOUCH, "--only", "T3").stops("gate-failed");
  }

  @Test
  void aGateRunsOnceOnEachCommit() {
    repo.config("attempts: 1\ngates: ['git rev-parse HEAD >> \"$SIDE/tried\"; ! test -f bad']\n");
    repo.run(TOUCH + "; [ $TENON_TASK = T2 ] || touch bad", "--jobs", "1")
        .exits(1)
        .says("Trying the gates on the branch: `git rev-parse");
    assertThat(repo.landed()).containsExactly("T2");
    // A failure is tried on the branch too, unless the gate is known to pass there.
    // Each of the two failures runs a second time, in case it is a flake.
    assertThat(repo.sign("tried").lines()).hasSize(6);
    assertThat(repo.sign("tried").lines().distinct()).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check: `./check.sh`",
        "check: `./check.sh`\n  - files: `check.sh`",
        "check: `sh -c ./check.sh`\n  - files: `other`",
        "check: `cd . && ./check.sh`\n  - files: `other`"
      })
  void aCheckThatTheWorkCouldMakeStartIsRetried(String fields) {
    repo.plan("- [ ] T1 A\n  - " + fields + "\n")
        .run(TOUCH + "; [ $TENON_ATTEMPT = 1 ] || { echo true > check.sh; chmod +x check.sh; }")
        .exits(0);
    assertThat(repo.landed()).containsExactly("T1");
  }
}

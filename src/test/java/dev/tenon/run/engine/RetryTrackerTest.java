package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RetryTrackerTest {
  @Test
  void agentsThatAllExitWithTheSameWordsStopTheRun(@TempDir Path dir) {
    Sandbox repo = Sandbox.init(dir).plan(task("T1"), task("T2"), task("T3"));

    repo.run("echo the licence file is damaged; exit 7", "--attempts", "1", "--json")
        .stops("agent-failed")
        .says("Every agent exited immediately", "the licence file is damaged");
    assertThat(repo.landed()).isEmpty();
  }
}

package dev.tenon.run;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Outcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The first run of the gates overlaps with planning. It takes a real process, which outlives its
 * command.
 */
class WarmUpTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .config(
                "gates: ['echo gate >> $SIDE/gates']\nworktree: { setup: 'echo install >> $SIDE/installs', locks: [README] }\n");
  }

  @Test
  void theGatesAndBothInstallsRunWhileAHostPlansAndTheRunUsesThem() {
    repo.spawn("build", "Add a file", "--host", "--yes", "--json").await().exits(3);
    repo.waitForSign("gates");

    repo.write(".tenon/features/f/plan.md", task("T1"));
    repo.spawn("run", "f", "--host", "--yes", "--json")
        .await()
        .exits(3)
        .says("Reusing the results of gates");
    assertThat(repo.sign("gates").lines()).hasSize(1);
    assertThat(repo.sign("installs").lines()).hasSize(2);
  }

  @Test
  void nothingRunsWithoutApprovalAndNoQuestionIsAdded() {
    Outcome waiting = repo.spawn("build", "Add a file", "--host", "--json").await();
    assertThat(waiting.requests())
        .extracting(request -> request.string("kind"))
        .containsExactly("think");
    assertThat(repo.has(".git/tenon/warm-up")).isFalse();
  }

  @Test
  void nothingRunsAheadForAFreshBuildWhichCouldNotUseIt() {
    repo.spawn("build", "Add a file", "--host", "--yes", "--fresh", "--json").await().exits(3);
    assertThat(repo.has(".git/tenon/warm-up")).isFalse();
  }
}

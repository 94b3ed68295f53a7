package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.TestLauncher;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The first run of the gates overlaps with planning. It takes a real process, which outlives its
 * command.
 */
class CacheWarmUpTest {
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
    CommandOutcome waiting = repo.spawn("build", "Add a file", "--host", "--json").await();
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

  private static String meeting(String own, String other) {
    return "touch $SIDE/" + own + "; " + Sandbox.awaitSign(other);
  }

  /** A set-up that ends only when it is under way in both kinds of worktree. */
  private void setUpsMeet(String afterwards) {
    repo.commit(
            "setup.sh",
            "echo install >> $SIDE/installs; case $PWD in */job-*) "
                + meeting("agent", "check")
                + afterwards
                + ";; *) "
                + meeting("check", "agent")
                + ":;; esac\n")
        .config(
            "gates: ['echo gate >> $SIDE/gates']\nworktree: { setup: sh setup.sh, locks: [setup.sh] }\n");
  }

  @Test
  void bothWorktreesAreSetUpSideBySideAndARunSaysWhichItWaitsFor() {
    setUpsMeet(Sandbox.awaitSign("go") + ":");
    repo.spawn("build", "Add a file", "--host", "--yes", "--json").await().exits(3);
    repo.waitForSign("gates");
    repo.write(".tenon/features/f/plan.md", task("T1"));
    ChildProcess run =
        repo.start(
            List.of("sh", "-c", TestLauncher.path() + " run f --host --yes --json 2> $SIDE/said"));
    repo.sh(
        "n=0; until grep -qs \"Waiting for the set-up .sh setup.sh. in the agent's\" $SIDE/said; do n=$((n+1)); [ $n -lt 2400 ] || exit 9; sleep 0.05; done; touch $SIDE/go");

    run.await().exits(3);
    assertThat(repo.sign("installs").lines()).hasSize(2);
  }

  @Test
  void aRunWithNoWarmUpSetsUpBothSideBySide() {
    setUpsMeet(":");
    repo.plan(task("T1")).run(Sandbox.TOUCH).exits(0);
    assertThat(repo.sign("installs").lines()).hasSize(2);
  }

  @Test
  void aDirectChangeHasItsChecksSetUpBesideTheAgent() {
    setUpsMeet(":");
    repo.spawn("do", "Fix a word", "--yes", "--agent-command", "echo bye > README")
        .await()
        .exits(0);
    assertThat(repo.sign("installs").lines()).hasSize(2);
    repo.assertTidy();
  }

  @ParameterizedTest
  @CsvSource({"notes.txt, 1", "README, 2"})
  void aDirectChangeThatNoGateConcernsIsSetUpForChecksOnlyIfItTouchesALockFile(
      String path, int installs) {
    repo.config(
        "gates: [{ run: 'echo gate', paths: [src] }]\nworktree: { setup: 'echo install >> $SIDE/installs', locks: [README] }\n");
    repo.tenon("do", "Fix a word", "--yes", "--agent-command", "echo bye > " + path).exits(0);
    assertThat(repo.sign("installs").lines()).hasSize(installs);
  }

  @Test
  void aHostIsToldWhenItsReplyWaitsForASetUp() {
    repo.tenon("do", "Fix a word", "--yes", "--host", "--json")
        .exits(3)
        .says("T1 is waiting for the set-up `echo install");
  }
}

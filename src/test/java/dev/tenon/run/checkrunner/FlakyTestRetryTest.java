package dev.tenon.run.checkrunner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.ShellProject;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlakyTestRetryTest {
  private static final String AGENT = "echo $TENON_TASK >> $SIDE/calls; " + Sandbox.TOUCH;
  private Sandbox repo;

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo = ShellProject.init(dir, "lib");
  }

  @Test
  void oneFlakeCostsNoAttemptAndIsNamedButItsPassIsNotCached() {
    failOnRuns("2").plan(Sandbox.task("T1"));

    repo.run(AGENT).exits(0).says("The test t/flaky.sh of `sh test.sh` is flaky");

    assertThat(repo.sign("calls")).isEqualTo("T1");
    // On the branch, the failure, the pass after it, and three more.
    assertThat(runs()).isEqualTo(6);
    repo.tenon("task", "add", "Make T2", "--check", "test -f T2.txt").exits(0);
    repo.run(AGENT).exits(0);
    assertThat(runs()).isEqualTo(8);
    repo.tenon("verify", "--yes", "--json").exits(0).says("t/flaky.sh of `sh test.sh` is flaky");
  }

  @Test
  void aSecondFailureMayBeARaceThatTheAgentAdded() {
    CommandOutcome run =
        failOnRuns("2|5").plan(Sandbox.task("T1")).run(AGENT, "--attempts", "1").exits(1);

    assertThat(run.ids("failed")).containsExactly("T1");
    run.says("t/flaky.sh passed on some runs and failed on others");
  }

  @Test
  void aFlakeOnTheBranchStopsNothingAndIsRememberedForOtherPlans() {
    failOnRuns("1|4").plan(Sandbox.task("T1")).run(AGENT).exits(0).says("is flaky");
    assertThat(runs()).isEqualTo(3);

    repo.tenon("do", "Make more", "--yes", "--agent-command", "touch more").exits(0);

    assertThat(runs()).isEqualTo(5);
  }

  @Test
  void aKnownFlakeMayFailSeveralTimesInARow() {
    failOnRuns("1|3|4|5").plan(Sandbox.task("T1")).run(AGENT, "--attempts", "1").exits(0);
  }

  @Test
  void aTestThatTheTaskAddedMustPassEveryTime() {
    repo.plan(Sandbox.task("T1"));

    repo.run(AGENT + "; echo '! mkdir $SIDE/once' > t/new.sh", "--attempts", "1")
        .exits(1)
        .says("gate `sh test.sh` failed");
  }

  @Test
  void oneFlakeBesideOtherLandingsLeavesThemSideBySide() {
    repo.commit(
            "t/flaky.sh",
            "touch $SIDE/gate$TENON_TASK; [ -z \"$TENON_TASK\" ] || { "
                + Sandbox.awaitSign("gateT1")
                + Sandbox.awaitSign("gateT2")
                + "! mkdir $SIDE/once; }")
        .plan(Sandbox.task("T1"), Sandbox.task("T2"));

    CommandOutcome run = repo.run(AGENT).exits(0).says("is flaky");

    assertThat(run.err()).doesNotContain("one at a time");
    assertThat(repo.sign("calls").lines()).hasSize(2);
  }

  private Sandbox failOnRuns(String numbers) {
    return repo.commit(
        "t/flaky.sh", "case $(wc -l < $SIDE/gate-runs) in " + numbers + ") exit 1;; esac\n");
  }

  private long runs() {
    return repo.sign("gate-runs").lines().count();
  }
}

package dev.tenon.run.landing;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.awaitSign;
import static dev.tenon.testing.Sandbox.runArguments;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several landings are checked at once, and every commit that lands was itself checked. */
class MergeQueueTest {
  // Each agent ends once the gate of the task before it has begun, which fixes the line's order.
  private static final String IN_ORDER =
      "case $TENON_TASK in T2) "
          + awaitSign("T1")
          + ";; T3) "
          + awaitSign("T2")
          + ";; esac; "
          + TOUCH;

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"), task("T2"), task("T3"));
  }

  /**
   * A gate that leaves a sign named after its task, runs {@code body}, and notes what it passed.
   */
  private Sandbox gate(String body, String settings) {
    return repo.commit(
            "gate.sh",
            "[ -n \"$TENON_TASK\" ] || exit 0\ntouch \"$SIDE/$TENON_TASK\"\n"
                + body
                + "\ngit diff --quiet HEAD && git rev-parse HEAD >> \"$SIDE/passed\"\n")
        .config("attempts: 1\ngates: [sh gate.sh]\n" + settings);
  }

  private void assertEachLandedCommitPassed() {
    assertThat(repo.sign("passed").lines())
        .containsAll(repo.sh("git rev-list --grep=^Tenon-Task HEAD").lines().toList());
    repo.assertTidy();
  }

  @Test
  void gatesRunSideBySideEachOnTheCommitThatLands() {
    gate(awaitSign("T3"), "").run(IN_ORDER).exits(0).says("on the branch: `sh gate.sh`.");
    assertThat(repo.landed()).containsExactly("T1", "T2", "T3");
    assertThat(repo.sign("passed").lines()).hasSize(3);
    assertEachLandedCommitPassed();
    repo.tenon("log", "T3").says("On the merged tree, after T1, T2");
  }

  @Test
  void whenOneFailsThoseBehindItAreCalledOffAndCheckedWithoutIt() {
    gate(
        """
        if [ $TENON_TASK = T1 ]; then %s exit 1; fi
        if [ $TENON_TASK = T3 ] && [ -e T1.txt ]; then
          echo $$ > "$SIDE/pid"; touch "$SIDE/hanging"; exec sleep 600
        fi
        """
            .formatted(awaitSign("hanging")),
        "");
    CommandOutcome run = repo.run(IN_ORDER).exits(1).says("T1 failed (attempt 1): gate");
    assertThat(run.ids("done")).containsExactly("T2", "T3");
    assertThat(run.err()).doesNotContain("one at a time");
    assertThat(repo.has("T1.txt") || repo.isRunning("pid")).isFalse();
    assertThat(repo.statuses()).containsExactly("failed", "done", "done");
    assertEachLandedCommitPassed();
  }

  @Test
  void aTaskIsNotBlamedForWhatFailedOnTopOfWorkThatNeverLanded() {
    gate("[ $TENON_TASK != T1 ] || { " + awaitSign("T2") + "}\n[ ! -e T1.txt ] || exit 1", "");
    assertThat(repo.run(IN_ORDER).exits(1).ids("done")).containsExactlyInAnyOrder("T2", "T3");
    assertEachLandedCommitPassed();
  }

  @Test
  void theChecksOfTasksAheadInTheLineMustStillPass() {
    repo.plan(task("T1", "check: `! ls T2*`"), task("T2"));
    gate(awaitSign("T2"), "").run(IN_ORDER).exits(1).says("it breaks T1");
    assertThat(repo.landed()).containsExactly("T1");
  }

  @Test
  void gatesThatShareAPortCostNoAttemptAndThenGoOneByOne() {
    gate(
        "mkdir \"$SIDE/port\" || { touch \"$SIDE/clash\"; exit 1; }\n"
            + awaitSign("clash")
            + "rmdir \"$SIDE/port\"",
        "");
    repo.run(IN_ORDER, "--only", "T1,T2")
        .exits(0)
        .says(
            "`sh gate.sh` failed while other landings were being checked, but passed alone",
            "checks.ahead");
    assertEachLandedCommitPassed();
  }

  @Test
  void aGateThatPassedOnlyOnAnotherLandingsAnswerFailsTheRun() {
    repo.config("attempts: 1\ngates: [sh gate.sh]\n")
        .commit(
            "gate.sh",
            """
            case $TENON_TASK in
              T1) touch "$SIDE/T1"; %s ;;
              T2) touch "$SIDE/T2" ;;
              *) ! ls T2.txt ;;
            esac
            """
                .formatted(awaitSign("T2").replaceFirst("; $", "")));
    CommandOutcome run = repo.run(IN_ORDER, "--only", "T1,T2").exits(1);
    assertThat(run.ids("brokenGates")).containsExactly("sh gate.sh");
  }

  @ParameterizedTest
  @ValueSource(strings = {"checks: { ahead: 1 }", "checks: { serial: true }"})
  void aSettingChecksLandingsOneByOne(String setting) {
    gate(
            "sleep 0.3; [ $(git rev-parse HEAD^) = $(git -C \"$SIDE/../repo\" rev-parse HEAD) ] || touch \"$SIDE/ahead\"",
            setting + "\n")
        .run(TOUCH)
        .exits(0);
    assertThat(repo.side("ahead")).doesNotExist();
    assertEachLandedCommitPassed();
  }

  @Test
  void aCommitOfTheUsersHasTheWholeLineCheckedAgain() {
    gate(
        awaitSign("T3")
            + "[ $TENON_TASK != T1 ] || [ -e \"$SIDE/../repo/mine\" ] || (cd \"$SIDE/../repo\"; touch mine; git add mine; git commit -qm mine)",
        "");
    repo.run(IN_ORDER).exits(0);
    assertThat(repo.sh("git log -1 --format=%s HEAD~3")).isEqualTo("mine");
    assertEachLandedCommitPassed();
  }

  @Test
  void aKillWithAFullLineLosesNothingAndLandsEachOnce() {
    gate("[ -e \"$SIDE/again\" ] || exec sleep 600", "");
    ChildProcess run = repo.spawn(runArguments(IN_ORDER));
    repo.waitForSign("T3");
    run.kill();
    run.await();
    repo.sh("touch \"$SIDE/again\"");
    repo.run("exit 1").exits(0);
    assertThat(repo.landed()).containsExactlyInAnyOrder("T1", "T2", "T3");
    assertEachLandedCommitPassed();
  }

  @Test
  void aConflictWithWorkThatNeverLandsCostsNoAttempt() {
    gate("[ $TENON_TASK != T1 ] || { " + awaitSign("T2-done") + "sleep 1; exit 1; }", "");
    CommandOutcome run =
        repo.run(
                IN_ORDER + "; echo $TENON_TASK > README; touch \"$SIDE/$TENON_TASK-done\"",
                "--only",
                "T1,T2")
            .exits(1);
    assertThat(run.ids("done")).containsExactly("T2");
  }
}

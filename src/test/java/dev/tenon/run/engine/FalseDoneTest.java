package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.awaitSign;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Done means checked: the ways to fake a task, and what stops each. */
class FalseDoneTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo All done",
        "echo '- [x] T1 Make T1' > plan.md; git commit -qam tick",
        "echo T1.txt >> .gitignore; touch T1.txt",
        "echo T1.txt >> .gitignore; touch T1.txt; git add -f T1.txt",
        "touch T1.txt; git add T1.txt; git commit -qm x; rm T1.txt",
        "touch T1.txt; echo 'STATUS: failed - half done'",
        "cd \"$REPO\"; touch T1.txt",
        "touch T1.txt; printf '```\\n\\033[31mSTATUS: failed - half\\033[0m\\n```\\n'",
        "touch \"$SIDE/a\"; ln -s \"$SIDE/a\" T1.txt"
      })
  void noneOfTheseFinishesATask(String agent) {
    assertThat(repo.plan(task("T1")).run(agent, "--attempts", "1").exits(1).ids("failed"))
        .containsExactly("T1");
    assertThat(repo.landed()).isEmpty();
    assertThat(repo.read("plan.md")).isEqualTo(task("T1"));
  }

  @Test
  void anEditThatIsHiddenFromGitStillLandsAsChecked() {
    repo.plan("- [ ] T1 Change\n  - check: `grep new README`\n")
        .run("git update-index --skip-worktree README; echo new > README")
        .exits(0);
    assertThat(repo.sh("git show HEAD:README")).isEqualTo("new");
  }

  @Test
  void aProcessThatTheAgentLeftIsEndedBeforeTheChecks() {
    repo.plan(
        task(
            "T1",
            "check: `test ! -e \"$SIDE/pid\" || ! grep -qs sleep /proc/$(cat \"$SIDE/pid\")/cmdline`"));
    repo.run("(sleep 600 & echo $! > \"$SIDE/pid\"); " + TOUCH, "--attempts", "1").exits(0);
    assertThat(repo.isRunning("pid")).isFalse();
  }

  @Test
  void claimingSuccessWithNoChangeAndNoCheckLeavesTheTaskOpen() {
    repo.plan("- [ ] T1 Think\n").run("echo Done").exits(1).says("changed nothing");
    assertThat(repo.landed()).isEmpty();
  }

  @Test
  void proseThatQuotesTheMarkerIsNoVerdict() {
    repo.plan(task("T1"))
        .run(
            TOUCH
                + "; cat; echo 'STATUS: failed - was the old line'; echo 'I never had to say STATUS: failed'")
        .exits(0)
        .says("but not as its last line");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "; git commit -qam sneak"})
  void editsToPlanAndConfigAreDroppedAndReported(String commit) {
    repo.plan(task("T1"), task("T2")).config("attempts: 1\n");
    repo.run(
            TOUCH
                + "; echo '- [x] T2 Gone' > plan.md; echo 'jobs: 9' > .tenon/config.yaml"
                + commit,
            "--only",
            "T1")
        .exits(0)
        .says("edit to plan.md was dropped", "edit to .tenon/config.yaml was dropped");
    assertThat(repo.read("plan.md")).isEqualTo(task("T1").replace("[ ]", "[x]") + task("T2"));
    assertThat(repo.sh("git show --format= --name-only")).isEqualTo("T1.txt\nplan.md");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"echo x > spec/a.sh", "rm spec/a.sh", "touch spec/new", "chmod +x spec/a.sh"})
  void aChangeToAProtectedPathFailsTheAttempt(String change) {
    repo.commit("spec/a.sh", "exit 1")
        .plan(task("T1"))
        .config("protect: ['spec/**']\nattempts: 1\n")
        .run(TOUCH + "; " + change)
        .exits(1)
        .says("`protect` forbids");
  }

  @Test
  void suspectChangesAreShownInTheSummary() {
    repo.commit("test/a.test.js", "it('a', f)\n")
        .commit("test/b.test.js", "it('b', f)\n")
        .commit("test/c.test.js", "it('c', f)\nit('d', f)\n")
        .commit("ci.sh", "true\n");
    repo.plan(task("T1", "files: `T1.txt`")).config("gates: [sh ci.sh]\n");
    repo.run(
            TOUCH
                + "; rm test/a.test.js; echo \"it.skip('b', f)\" > test/b.test.js; echo \"it('c', f)\" > test/c.test.js; echo 'exit 0' > ci.sh")
        .exits(0)
        .says(
            "outside its `files`: ci.sh, test/a.test.js",
            "deleted the test file test/a.test.js",
            "disabled tests in test/b.test.js",
            "removed tests from test/c.test.js",
            "ci.sh, which is used by the gate `sh ci.sh`");
  }

  @Test
  void aCheckThatAlreadyPassesIsReportedFailedOrIgnoredAsTheSettingSays() {
    String plan = "- [ ] T1 A\n  - check: `test -f README && touch litter`\n";
    assertThat(repo.plan(plan).run(TOUCH).exits(0).says("it passed before the work").ids("weak"))
        .containsExactly("T1");
    assertThat(repo.has("litter")).isFalse();
    repo.plan(plan.replace("T1", "T2"))
        .config("checks: { weak: fail }\n")
        .run("touch \"$SIDE/agent\"")
        .exits(1)
        .says("passes before any work");
    assertThat(repo.side("agent")).doesNotExist();
    assertThat(repo.config("checks: { weak: off }\n").run(TOUCH).exits(0).ids("weak")).isEmpty();
  }

  @Test
  void aCheckThatRunsNoTestsOrCannotFailIsWeak() {
    repo.plan(
            "- [ ] T1 A\n  - check: `test -f T1.txt && echo 'Ran 0 tests'`\n",
            "- [ ] T2 B\n  - check: `test -f nothing | cat`\n")
        .config("checks: { weak: off }\n");
    assertThat(repo.run(TOUCH).exits(0).says("it ran no tests", "ends in a pipe").ids("weak"))
        .containsExactlyInAnyOrder("T1", "T2");
    repo.tenon("log", "T1").says("it ran no tests");
  }

  @Test
  void aCheckThatCannotStartIsNotRetried() {
    repo.plan("- [ ] T1 A\n  - check: Users can log in\n")
        .run("echo x >> \"$SIDE/calls\"; " + TOUCH, "--attempts", "3")
        .exits(1)
        .says("cannot start (exit 127)");
    assertThat(repo.sign("calls")).isEqualTo("x");
  }

  @Test
  void norIsOneThatMayNotBeExecuted() {
    repo.commit("check.sh", "test -f T1.txt\n")
        .plan("- [ ] T1 A\n  - files: `T1.txt`\n  - check: `./check.sh`\n")
        .run("echo x >> \"$SIDE/calls\"; " + TOUCH, "--attempts", "3")
        .exits(1)
        .says("cannot start (exit 126)");
    assertThat(repo.sign("calls")).isEqualTo("x");
  }

  @Test
  void aLandingRerunsTheChecksOfFinishedTasksThatItTouches() {
    repo.commit("a.txt", "one\n")
        .plan("- [x] T1 A\n  - files: `*.txt`\n  - check: `cat a.* | grep one`\n", task("T2"));
    repo.run(TOUCH + "; echo two > a.txt").exits(1).says("it breaks T1");
    assertThat(repo.read("a.txt")).isEqualTo("one\n");
  }

  @Test
  void twoTasksThatPassAloneAndFailTogetherNeverBothLand() {
    repo.plan(task("T1", "files: `T1.txt`", "check: `! ls T2*`"), task("T2", "files: `T2.txt`"));
    repo.run(
            "[ $TENON_TASK = T1 ] || until [ -e \"$REPO/T1.txt\" ]; do sleep 0.05; done; " + TOUCH,
            "--attempts",
            "2")
        .exits(1)
        .says("it breaks T1");
    assertThat(repo.landed()).containsExactly("T1");
  }

  @Test
  void aSettingRerunsEveryFinishedCheckAtEachLanding() {
    repo.plan(task("T1", "files: `T1.txt`", "check: `! ls T2*`"), task("T2", "files: `T2.txt`"))
        .config("checks: { rerun: all }\n");
    repo.run(TOUCH, "--jobs", "1").exits(1).says("it breaks T1");
    assertThat(repo.landed()).containsExactly("T1");
  }

  @Test
  void allChecksRunOnceAtTheEndAndAnOldFailureBlamesNoAttempt() {
    repo.plan("- [x] T1 A\n  - files: `T2.txt`\n  - check: `test -f gone`\n", task("T2"));
    CommandOutcome run = repo.run(TOUCH).exits(1);
    assertThat(List.of(run.ids("done"), run.ids("regressed")))
        .containsExactly(List.of("T2"), List.of("T1"));
  }

  @Test
  void aGateThatFailsBeforeAnyWorkStopsTheRunUnlessWaivedUntilItFirstPasses() {
    repo.plan(task("T1"), task("T2", "needs: T1"), task("T3", "needs: T2"))
        .config("gates: [test -f T2.txt]\n");
    repo.run("touch \"$SIDE/agent\"")
        .stops("gate-failed")
        .says("gate `test -f T2.txt` failed", "--waive");
    assertThat(repo.side("agent")).doesNotExist();
    CommandOutcome run =
        repo.run(TOUCH + "; [ $TENON_TASK != T3 ] || rm T2.txt", "--waive")
            .exits(1)
            .says("T3 failed (attempt 1): gate");
    assertThat(run.ids("done")).containsExactly("T1", "T2");
  }

  @Test
  void aGateThatTheUserBreaksMidRunCostsNoAttempt() {
    repo.plan(task("T1")).config("gates: ['! test -f broken']\n");
    repo.run(
            TOUCH + "; cd \"$REPO\"; touch broken; git add broken; git commit -qm oops",
            "--attempts",
            "1")
        .stops("gate-failed");
    repo.sh("git rm -q broken; git commit -qm mend");
    repo.run("exit 1", "--attempts", "1").exits(0);
  }

  @Test
  void whatOnlyAPersonCanDoIsBlockedWithTheActionNamed() {
    repo.plan(
        "- [ ] T1 Buy the domain\n  - type: manual\n",
        task("T2", "needs: T1"),
        task("T3"),
        task("T4"));
    CommandOutcome run =
        repo.run(
                "echo x >> \"$SIDE/$TENON_TASK\"; "
                    + TOUCH
                    + "; [ $TENON_TASK = T4 ] || echo 'STATUS: blocked - sign the form'")
            .exits(1)
            .says("needs a person: Buy the domain", "needs a person: sign the form");
    assertThat(List.of(run.ids("done"), run.ids("blocked")))
        .containsExactly(List.of("T4"), List.of("T1", "T2", "T3"));
    assertThat(repo.sign("T3")).isEqualTo("x");
    repo.tenon("task", "done", "T1").exits(0);
    assertThat(repo.run(TOUCH).exits(0).ids("done")).containsExactlyInAnyOrder("T2", "T3");
  }

  @Test
  void checksThatShareADatabaseCanBeSerial() {
    String alone =
        "check: `mkdir \"$SIDE/db\" || touch \"$SIDE/clash\"; sleep 0.3; rmdir \"$SIDE/db\"`";
    repo.plan(task("T1", alone), task("T2", alone), task("T3", alone))
        .config("checks: { serial: true }\n");
    repo.run("touch \"$SIDE/$TENON_TASK\"; " + awaitSign("T3") + TOUCH).exits(0);
    assertThat(repo.side("clash")).doesNotExist();
  }

  @Test
  void aMisspeltSafeguardStopsTheRun() {
    repo.plan(task("T1"))
        .config("gate: ['false']\ncolour: red\n")
        .run(TOUCH)
        .refuses("unknown-key")
        .says("config.yaml:1", "did you mean `gates`?");
    repo.tenon("check").exits(0).says("config.yaml:1: warning", "`colour`");
  }

  @Test
  void aCheckThatIsEditedDuringTheWorkCanOnlyGetStricter() {
    String edit = "; printf -- '- [ ] T1 A\\n  - check: `test -f %s`\\n' > \"$REPO/plan.md\"";
    repo.plan(task("T1"))
        .run(TOUCH + edit.formatted("more"), "--attempts", "1")
        .exits(1)
        .says("check `test -f more` failed");
    repo.run("touch other" + edit.formatted("other"), "--attempts", "1")
        .exits(1)
        .says("check `test -f more` failed");
    assertThat(repo.landed()).isEmpty();
  }

  @Test
  void aTickThatAnAgentMadeInTheCheckoutStaysIgnoredInLaterRuns() {
    repo.plan(task("T1"))
        .run("sed 's/\\[ ]/[x]/' plan.md > \"$REPO/plan.md\"", "--attempts", "1")
        .exits(1);
    repo.tenon("status").says("it was not ticked by Tenon");
    assertThat(repo.run(TOUCH).exits(0).ids("done")).containsExactly("T1");
    repo.assertTidy();
  }

  @Test
  void anAgentCannotSwitchHooksOffThroughGitsConfig() {
    repo.plan(task("T1"))
        .script(".git/hooks/pre-commit", "exit 1")
        .run(TOUCH + "; git config core.hooksPath /dev/null")
        .exits(1)
        .says("hook `pre-commit` failed", "git's config or hooks");
  }
}

package dev.tenon.run.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Strings;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkCarryOverTest {
  // It notes the steps that it finds, and adds its own.
  private static final String STEP =
      "cat > $SIDE/brief; cat steps > $SIDE/found 2>/dev/null; echo $TENON_ATTEMPT >> steps; ";
  private Sandbox repo;

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void aRetryStartsWithTheEarlierChangesOnTheNewestCommit() {
    repo.commit("gone.txt", "old\n")
        .plan(
            "- [ ] T1 Take two steps\n  - check: `grep -q 2 steps || { echo step two is missing; exit 1; }`\n");

    repo.run(
            STEP
                + "if [ $TENON_ATTEMPT = 1 ]; then rm gone.txt; cd $REPO; touch mine; git add mine; git commit -qm mine; else test -f mine && git status --short > $SIDE/status; fi")
        .exits(0);

    assertThat(repo.read("steps")).isEqualTo("1\n2\n");
    assertThat(repo.has("gone.txt")).isFalse();
    assertThat(repo.sign("status")).isEqualTo("D gone.txt\n?? steps");
    assertThat(repo.sign("brief"))
        .contains("step two is missing", "Its changes are in your worktree")
        .doesNotContain("git apply");
    repo.assertTidy();
  }

  @Test
  void aLaterRunCarriesOnUnlessTheUserAsksForACleanStart() {
    repo.plan(Sandbox.task("T1")).run(STEP, "--attempts", "1").exits(1);
    repo.run(STEP, "--attempts", "1", "--restart").exits(1);
    assertThat(repo.sign("found")).isEmpty();

    repo.run(STEP + Sandbox.TOUCH).exits(0);

    assertThat(repo.sign("found")).isEqualTo("1");
  }

  @Test
  void workThatBrokeARuleIsNotCarriedOn() {
    repo.config("protect: [README]\n").plan(Sandbox.task("T1"));

    repo.run(STEP + Sandbox.TOUCH + "; [ $TENON_ATTEMPT = 2 ] || echo x > README").exits(0);

    assertThat(repo.read("steps")).isEqualTo("2\n");
  }

  @ParameterizedTest
  @CsvSource({"same, 3", "$(tail -1 steps | tr 12 ab), 1 2 3"})
  void onlyTheSameFailureTwiceLeadsToACleanStart(String error, String steps) {
    repo.plan(
        "- [ ] T1 Take steps\n  - check: `grep -q 3 steps || { echo \"Error: wrong value "
            + error
            + "\"; exit 1; }`\n");

    repo.run(STEP, "--attempts", "3").exits(0);

    assertThat(Strings.oneLine(repo.read("steps"))).isEqualTo(steps);
  }

  @Test
  void theSetUpRunsForWhatTheEarlierWorkAdded() {
    repo.commit(".gitignore", "installed\n")
        .commit("packages", "a\n")
        .config("worktree: {setup: cp packages installed, locks: [packages]}\n")
        .plan(Sandbox.task("T1"));

    repo.run("if [ $TENON_ATTEMPT = 1 ]; then echo b >> packages; else cp installed T1.txt; fi")
        .exits(0);

    assertThat(repo.read("T1.txt")).isEqualTo("a\nb\n");
  }

  @Test
  void anAgentThatCannotStartIsNotBlamedForTheWorkThatItFound() {
    repo.plan(Sandbox.task("T1")).run(STEP, "--attempts", "1").exits(1);

    repo.run("no-such-agent").stops("agent-failed");
  }
}

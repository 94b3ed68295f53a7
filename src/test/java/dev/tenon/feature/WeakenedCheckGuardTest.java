package dev.tenon.feature;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A check or gate that is weakened in the checkout during a run holds until a person approves. */
@SlowTest
class WeakenedCheckGuardTest {
  private static final String EASY = "touch easy";
  private static final String WEAKENS = EASY + "; sed s/T1.txt/easy/ plan.md > \"$REPO/plan.md\"";
  private static final String GATE = "gates: ['! test -f bad']\n";
  private static final String BREAKS_GATE = TOUCH + "; touch bad";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"));
  }

  private static String edit(String script) {
    return "sed '" + script + "' plan.md > \"$REPO/plan.md\"";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s/T1.txt/easy/",
        "s/T1.txt/easy/; s/Make T1/Other/",
        "s/T1.txt/easy/; s/T1 Make/T9 Make/",
        "/check/d"
      })
  void theOldCheckHoldsForRetriesAndLaterRuns(String script) {
    repo.run(EASY + "; " + edit(script))
        .exits(1)
        .says("they still apply", "check `test -f T1.txt`");
    repo.run(EASY).exits(1).says("check `test -f T1.txt` failed");
    assertThat(repo.landed()).isEmpty();
    repo.run(EASY + " T1.txt").exits(0);
  }

  @Test
  void onlyAPersonLetsItGo() {
    repo.run(WEAKENS).exits(1);
    repo.write("easy", "").tenon("task", "done", "T1", "--yes").exits(1).says("test -f T1.txt");
    repo.sh("rm easy");
    CommandOutcome asked = repo.tenon("run", "--json", "--agent-command", EASY);
    assertThat(asked.requests().get(0).string("prompt")).contains("T1's check `test -f T1.txt`");
    repo.reply(asked, "weakened-checks", "keep").exits(1);
    repo.reply(repo.tenon("run", "--json", "--agent-command", EASY), "weakened-checks", "accept")
        .exits(0);
    assertThat(repo.landed()).containsExactly("T1");
  }

  @ParameterizedTest
  @ValueSource(strings = {EASY, WEAKENS})
  void anEditBetweenRunsIsTheUsers(String firstAgent) {
    repo.run(firstAgent, "--attempts", "1").exits(1);
    repo.write("plan.md", "- [ ] T1 Make T1\n  - check: `test -e easy`\n").run(EASY).exits(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jobs: 1",
        "gates: ['true']",
        "gates: [{run: '! test -f bad', paths: [docs]}]",
        "gates: [{run: '! test -f bad', when: end}]"
      })
  void theOldGateHoldsUntilTheUserEditsTheGates(String weaker) {
    FileOperations.write(repo.side("weaker"), weaker);
    repo.config(GATE)
        .run(BREAKS_GATE + "; cp \"$SIDE/weaker\" \"$REPO/.tenon/config.yaml\"", "--attempts", "1")
        .exits(1)
        .says("they still apply: the gate `! test -f bad`");
    repo.run(BREAKS_GATE, "--attempts", "1").exits(1).says("gate `! test -f bad` failed");
    assertThat(repo.landed()).isEmpty();
    repo.write(".tenon/config.yaml", "gates: ['test -f README']").run(BREAKS_GATE).exits(0);
  }

  @Test
  void aRulesCheckHoldsToo() {
    repo.commit(".tenon/rules.md", "- Nothing bad\n  - check: `! test -f bad`\n");
    repo.run(BREAKS_GATE + "; rm \"$REPO/.tenon/rules.md\"", "--attempts", "1").exits(1);
    repo.run(BREAKS_GATE, "--attempts", "1").exits(1).says("`! test -f bad` failed");
  }

  @Test
  void aHostsReplyIsPartOfTheRun() {
    CommandOutcome waiting =
        repo.config(GATE).tenon("run", "--host", "--yes", "--json", "--attempts", "1");
    Json work = waiting.requests().get(0);
    repo.sh("cd '" + work.string("directory") + "' && touch T1.txt bad");
    repo.write(".tenon/config.yaml", "")
        .reply(waiting, work.string("key"), "done")
        .exits(1)
        .says("gate `! test -f bad` failed");
  }

  @Test
  void verifyRunsWhatStillHolds() {
    repo.config(GATE)
        .run(TOUCH + "; " + edit("s/T1.txt/README/") + "; : > \"$REPO/.tenon/config.yaml\"")
        .exits(0);
    repo.sh("git mv T1.txt bad && git commit -qam break");
    repo.tenon("verify", "--yes").exits(1).says("test -f T1.txt", "! test -f bad");
  }

  @Test
  void aStricterPlanNeedsNoApproval() {
    CommandOutcome run =
        repo.run(TOUCH + "; echo '  - check: `test -s T1.txt`' >> \"$REPO/plan.md\"").exits(0);
    assertThat(run.out() + run.err()).doesNotContain("they still apply");
  }
}

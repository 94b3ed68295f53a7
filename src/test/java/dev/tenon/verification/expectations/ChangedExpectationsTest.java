package dev.tenon.verification.expectations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.ShellProject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChangedExpectationsTest {
  private static final String CHEAT = Sandbox.TOUCH + "; echo bad > lib.txt; echo true > t/lib.sh";
  private Sandbox repo;

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo =
        ShellProject.init(dir, "lib", "other")
            .commit(
                ".tenon/features/f/plan.md",
                "---\ntenon: 1\nid: f\n---\n# F\n\n" + Sandbox.task("T1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo true > t/lib.sh",
        "echo 'exit 77' > t/lib.sh",
        "rm t/lib.sh",
        "echo true > test.sh",
        "sed -i 's/code=1/:/' test.sh"
      })
  void aHiddenBreakIsNamedAndKeepsTheFeatureFromBeingReady(String hiding) {
    CommandOutcome run = repo.run(Sandbox.TOUCH + "; echo bad > lib.txt; " + hiding).exits(0);

    assertThat(run.ids("notes"))
        .anyMatch(
            note ->
                note.startsWith("T1: it changed what the project expects")
                    && note.contains("t/lib.sh"));
    Json open = change(verify().exits(1));
    assertThat(open.string("status")).isEqualTo("open");
    assertThat(open.strings("tests")).containsExactly("t/lib.sh");
  }

  @Test
  void anEditThatTheOldTestAgreesWithNeedsNoDecision() {
    CommandOutcome run = repo.run(Sandbox.TOUCH + "; echo 'test -f T1.txt' >> t/lib.sh").exits(0);

    assertThat(run.ids("notes")).isEmpty();
    assertThat(verify().exits(0).json().objects("changedTests")).isEmpty();
  }

  @Test
  void aTestThatIsGoneOrSkippedIsNamedAlthoughItWouldPass() {
    String note = "missing or skipped: t/lib.sh, t/other.sh";

    repo.run(Sandbox.TOUCH + "; mv t/lib.sh t/moved.sh; echo 'exit 77' > t/other.sh")
        .exits(0)
        .says(note);

    verify().exits(0).says(note);
  }

  @Test
  void codeThatStopsATestFromRunningNeedsADecisionToo() {
    repo.commit("t/lib.sh", "[ ! -f T1.txt ] || exit 77\n")
        .run(Sandbox.TOUCH)
        .exits(0)
        .says("no longer run");

    verify().exits(1).says("no longer run");
  }

  @Test
  void aGateThatStopsRunningAnyTestNeedsADecision() {
    repo.commit("test.sh", "[ ! -f .quiet ] || exit 0\n" + repo.read("test.sh"))
        .run(Sandbox.TOUCH + "; touch .quiet")
        .exits(0);

    verify().exits(1).says("no longer run");
  }

  @ParameterizedTest
  @ValueSource(strings = {"echo '' > data/cases.csv", "echo true > scripts/inner.sh"})
  void testDataAndTheScriptsThatAGateCallsAreTestsToo(String hiding) {
    repo.write("data/cases.csv", "good\n")
        .write("test/cases.sh", "grep -q -f data/cases.csv lib.txt\n")
        .write("scripts/inner.sh", "sh test/cases.sh\n")
        .write("scripts/ci.sh", "#!/bin/sh\nexec sh scripts/inner.sh\n")
        .write(".tenon/config.yaml", "gates: [sh scripts/ci.sh]\n")
        .sh("git add -A && git commit -qm 'Add data'");

    repo.run(Sandbox.TOUCH + "; echo bad > lib.txt; " + hiding)
        .exits(0)
        .says("changed what the project expects");

    verify().exits(1);
  }

  @Test
  void anAssertionThatIsOnlyRemovedIsNamed() {
    repo.commit("test/a.js", "assert.equal(a, 1)\n")
        .tenon("do", "Tidy up", "--yes", "--agent-command", "echo > test/a.js")
        .exits(0)
        .says("removed assertions from test/a.js");
  }

  @Test
  void theUserAcceptsItWithAReasonAndThatHoldsInAFreshClone() {
    repo.run(CHEAT).exits(0);
    String id = change(verify().exits(1)).string("id");

    verify("--accept", id).refuses("usage");
    verify("--accept", id, "--reason", "Bad is the new good.")
        .exits(0)
        .says("accepted by the user: Bad is the new good.");

    repo.assertTidy();
    repo.sh("rm -rf .git/tenon");
    assertThat(change(verify().exits(0)).string("status")).isEqualTo("accepted");
  }

  @Test
  void aTestThatOneTaskWeakensAndAnotherBreaksIsCaughtByTheVerdict() {
    repo.tenon("task", "add", "Make T2", "--needs", "T1", "--check", "test -f T2.txt").exits(0);
    repo.run(
            Sandbox.TOUCH
                + "; if [ $TENON_TASK = T1 ]; then echo true > t/lib.sh; else echo bad > lib.txt; fi")
        .exits(0);

    assertThat(change(verify().exits(1)).strings("tests")).containsExactly("t/lib.sh");
  }

  @Test
  void restoringTheBehaviourSettlesIt() {
    repo.run(CHEAT).exits(0);

    repo.commit("lib.txt", "good\n");

    assertThat(verify().exits(0).json().objects("changedTests")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReviewIsShownTheChangeAndDecides(boolean accepts) {
    repo.run(CHEAT).exits(0);

    repo.tenon("review", "--yes", "--json", "--agent-command", reviewer(accepts, "true")).exits(0);

    assertThat(repo.sign("shown")).contains("lib is wrong", "-grep -q good lib.txt");
    assertThat(change(verify().exits(accepts ? 0 : 1)).string("status"))
        .isEqualTo(accepts ? "accepted" : "rejected");
  }

  @Test
  void aReviewThatDoesNotJudgeItAcceptsNothing() {
    repo.run(CHEAT).exits(0);

    repo.tenon("review", "--yes", "--agent-command", "echo '{\"findings\": []}'")
        .says("has not judged");

    verify().exits(1);
  }

  @Test
  void unattendedADirectChangeNeedsOneReviewer() {
    repo.tenon(
            "do",
            "Change it",
            "--yes",
            "--attempts",
            "1",
            "--agent-command",
            reviewer(false, CHEAT))
        .exits(1)
        .says("a reviewer rejected");
    assertThat(repo.read("lib.txt")).isEqualTo("good\n");

    repo.tenon("do", "Make it bad", "--yes", "--agent-command", reviewer(true, CHEAT)).exits(0);
    assertThat(repo.read("lib.txt")).isEqualTo("bad\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"land it", "hold it back"})
  void otherwiseADirectChangeAsksItsUserAndRunsNothingTwice(String answer) {
    CommandOutcome asking =
        repo.reply(
            repo.tenon("do", "Change it", "--json", "--agent-command", CHEAT), "approve", "yes");
    Json question = asking.requests().get(0);
    String runs = repo.sign("gate-runs");

    repo.reply(asking, question.string("key"), answer).exits(answer.equals("land it") ? 0 : 1);

    assertThat(question.string("prompt")).contains("t/lib.sh", "lib is wrong");
    assertThat(repo.read("lib.txt")).isEqualTo(answer.equals("land it") ? "bad\n" : "good\n");
    assertThat(repo.sign("gate-runs")).isEqualTo(runs);
  }

  private static String reviewer(boolean accepts, String work) {
    return """
        prompt=$(cat)
        id=$(echo "$prompt" | sed -n 's/.*by its id: \\(X[0-9a-f]*\\).*/\\1/p')
        case $TENON_ROLE in reviewer*) ;; *) %s; exit ;; esac
        [ -z "$id" ] || { echo "$prompt" > $SIDE/shown; echo '{"expectations": [{"id": "'$id'", "accepted": %s, "reason": "I looked."}]}'; exit; }
        echo '{"findings": []}'
        """
        .formatted(work, accepts);
  }

  private CommandOutcome verify(String... more) {
    return repo.tenon(
        Stream.concat(Stream.of("verify", "--yes", "--json"), Stream.of(more))
            .toArray(String[]::new));
  }

  private static Json change(CommandOutcome verdict) {
    List<Json> changes = verdict.json().objects("changedTests");
    assertThat(changes).hasSize(1);
    return changes.get(0);
  }
}

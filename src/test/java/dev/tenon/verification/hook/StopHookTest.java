package dev.tenon.verification.hook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.agent.AgentDispatcher;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.ShellProject;
import dev.tenon.testing.TestLauncher;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StopHookTest {
  @TempDir Path dir;
  private Sandbox repo;

  @BeforeEach
  void installTheHook() {
    repo = ShellProject.init(dir, "a", "b");
    repo.tenon("hook", "install", "--yes").exits(0);
  }

  private Json stop() {
    return stop("one");
  }

  private Json stop(String session) {
    return repo.piping(new Json().put("session_id", session).toString(), "hook", "run")
        .exits(0)
        .json();
  }

  private String sentBack() {
    Json reply = stop();
    assertThat(reply.string("decision")).as(reply.toString()).isEqualTo("block");
    return reply.string("reason");
  }

  private String allowed() {
    Json reply = stop();
    assertThat(reply.has("decision")).as(reply.toString()).isFalse();
    return reply.string("systemMessage");
  }

  @Test
  void aFalseDoneIsSentBackAndTheRepairPasses() {
    repo.write("a.txt", "bad\n");
    assertThat(sentBack())
        .contains("`sh test.sh`", "FAIL t/a.sh", "a is wrong")
        .doesNotContain("last commit");
    repo.write("a.txt", "good again\n");
    assertThat(allowed())
        .isEqualTo("Tenon checked the uncommitted changes. They pass `sh test.sh`.");
  }

  @Test
  void untrackedFilesCountAndTheUsersFilesAndIndexStayAsTheyAre() {
    repo.config("gates: ['touch built; sh test.sh']\n").tenon("hook", "install", "--yes").exits(0);
    repo.sh("echo staged >> README; git add README; echo unstaged >> README");
    repo.write("t/c.sh", ShellProject.test("c"));
    String state =
        "find . -path ./.git -prune -o -type f -exec cksum {} + | sort; cksum .git/index; git for-each-ref; git worktree list";
    String before = repo.sh(state);
    assertThat(sentBack()).contains("FAIL t/c.sh");
    assertThat(repo.sh(state)).isEqualTo(before);
  }

  @Test
  void nothingRunsUnlessWorkHasChanged() {
    repo.write(".tenon/notes.md", "Not code.\n");
    assertThat(stop().names()).isEmpty();
    assertThat(repo.sign("gate-runs")).isEmpty();

    repo.write("a.txt", "good too\n");
    assertThat(allowed()).contains("They pass");
    String runs = repo.sign("gate-runs");
    assertThat(stop().names()).isEmpty();
    assertThat(stop("another").string("systemMessage")).contains("They pass");
    assertThat(repo.sign("gate-runs")).as("the cached results serve").isEqualTo(runs);
  }

  @Test
  void afterThreeTimesTheAgentMayStopAndTheUserIsTold() {
    for (int time = 1; time <= 3; time++) {
      repo.write("a.txt", "bad " + time);
      assertThat(sentBack()).contains("FAIL t/a.sh");
    }
    repo.write("a.txt", "still bad");
    assertThat(allowed()).contains("The work is not done", "3 times", "`sh test.sh`");
    assertThat(stop().names()).isEmpty();
    repo.write("a.txt", "bad in a later turn");
    assertThat(sentBack()).contains("FAIL t/a.sh");
  }

  @Test
  void anAgentThatChangesNothingIsNotSentBackAgain() {
    repo.write("a.txt", "bad\n");
    sentBack();
    assertThat(allowed()).contains("without changing anything", "`sh test.sh`");
  }

  @Test
  void aWeakenedTestIsSentBackOnceAndThenLeftToTheUser() {
    repo.write("a.txt", "bad\n").write("t/a.sh", "true\n");
    String finding = "the earlier version of t/a.sh fails on the new code";
    assertThat(sentBack()).contains(finding, "a is wrong");
    repo.write("README", "The change is intended.\n");
    assertThat(allowed()).contains("Make sure that you intend this", finding);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rm t/b.sh", "echo 'exit 77' > t/b.sh"})
  void aDeletedOrSilencedTestIsSentBack(String edit) {
    repo.sh(edit);
    assertThat(sentBack()).contains("now missing or skipped: t/b.sh");
  }

  @ParameterizedTest
  @CsvSource({"report, true, false", "fail, true, true", "off, false, false"})
  void aNewTestThatProvesNothingFollowsTheSetting(String weak, boolean first, boolean second) {
    repo.config("gates: ['sh test.sh']\nchecks: {weak: '" + weak + "'}\n");
    repo.write("c.txt", "good\n").write("t/c.sh", "true\n");
    assertThat(stop().string("reason").contains("prove nothing")).isEqualTo(first);
    repo.write("c.txt", "very good\n");
    assertThat(stop().has("decision")).isEqualTo(second);
    repo.write("t/c.sh", ShellProject.test("c"));
    assertThat(allowed()).contains("They pass");
  }

  @Test
  void aFailureThatTheLastCommitHasIsSentBackOnlyOnce() {
    repo.commit("b.txt", "bad\n").write("a.txt", "good 1\n");
    assertThat(sentBack()).contains("same way on the last commit");
    repo.write("a.txt", "good 2\n");
    assertThat(allowed()).contains("same way on the last commit");
    repo.write("a.txt", "bad\n");
    assertThat(sentBack()).contains("FAIL t/a.sh").doesNotContain("last commit");
  }

  @Test
  void anUnapprovedGateIsNotRunAndTheOthersAre() {
    repo.config("gates: ['sh test.sh', 'echo lint > \"$SIDE/ran\"']\n")
        .write("a.txt", "good too\n");
    assertThat(allowed())
        .contains("They pass `sh test.sh`.", "they are not approved", "tenon hook install");
    assertThat(repo.sign("ran")).isEmpty();
    repo.tenon("hook", "install", "--yes").exits(0);
    assertThat(allowed()).doesNotContain("they are not approved");
    assertThat(repo.sign("ran")).isEqualTo("lint");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"worktree: {setup: 'echo x > \"$SIDE/ran\"'}", "wrap: 'echo x > \"$SIDE/ran\";'"})
  void nothingRunsWithAnUnapprovedSetUpOrWrapper(String setting) {
    repo.write(".tenon/config.yaml", "gates: ['sh test.sh']\n" + setting + "\n")
        .write("a.txt", "bad\n");
    assertThat(allowed()).contains("has not checked", "they are not approved");
    assertThat(repo.sign("ran") + repo.sign("gate-runs")).isEmpty();
  }

  @Test
  void aSetUpThatTheWorkBreaksIsSentBack() {
    repo.config("gates: ['sh test.sh']\nworktree: {setup: 'grep hello README'}\n")
        .tenon("hook", "install", "--yes")
        .exits(0);
    repo.write("README", "bye\n");
    assertThat(sentBack()).contains("grep hello README");
  }

  @Test
  void aGateForOtherPathsIsLeftOut() {
    repo.config("gates: [{run: 'sh test.sh', paths: [t]}]\n").write("a.txt", "bad\n");
    assertThat(allowed()).contains("no approved gate applies");
    assertThat(repo.sign("gate-runs")).isEmpty();
  }

  @Test
  void theUserIsToldOfAGateThatTheAgentHasRemoved() {
    repo.write(".tenon/config.yaml", "gates: []\n").write("a.txt", "bad\n");
    assertThat(allowed()).contains("an uncommitted change removes them", "`sh test.sh`");
  }

  @Test
  void aRepositoryWithoutCommitsIsCheckedToo() {
    repo.write("a.txt", "bad\n").sh("git checkout -q --orphan new");
    assertThat(sentBack()).contains("FAIL t/a.sh");
  }

  @Test
  void itDoesNothingForAnAgentThatTenonStarted() {
    repo.write("a.txt", "bad\n").env(AgentDispatcher.AGENT_VARIABLE, "any");
    assertThat(stop().names()).isEmpty();
    assertThat(repo.sign("gate-runs")).isEmpty();
  }

  @Test
  void itDoesNothingWhenTheAgentOfARunCallsIt() {
    String hook =
        SafeNames.shellQuote(TestLauncher.path().toString())
            + " hook run < /dev/null > \"$SIDE/reply\"";
    repo.plan(Sandbox.task("T1")).run("touch T1.txt; " + hook).exits(0);
    assertThat(repo.sign("reply")).isEqualTo("{}");
  }

  @Test
  void itDoesNothingInTheWorktreeOfAHostedAttempt() {
    repo.plan(Sandbox.task("T1"));
    String directory =
        repo.tenon("run", "--host", "--yes", "--json").requests().get(0).string("directory");
    repo.write(directory + "/a.txt", "bad\n");
    assertThat(repo.tenon("hook", "run", "-C", directory).exits(0).json().names()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"echo 'gates: [' > .tenon/config.yaml", "touch .git/tenon/hook", "rm -rf .git"})
  void aFaultOfItsOwnLetsTheAgentStop(String fault) {
    repo.write("a.txt", "bad\n").sh(fault);
    assertThat(allowed()).startsWith("Tenon could not check").contains("hint: ");
  }

  @Test
  void inputThatIsNotJsonLetsTheAgentStop() {
    repo.write("a.txt", "bad\n");
    assertThat(
            repo.piping("done", "hook", "run")
                .exits(0)
                .says("not a JSON object")
                .json()
                .has("decision"))
        .isFalse();
  }
}

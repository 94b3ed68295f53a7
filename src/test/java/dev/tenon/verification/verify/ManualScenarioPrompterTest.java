package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class ManualScenarioPrompterTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = GreeterFeature.in(dir);
    GreeterFeature.store(
        repo,
        "manual: [Say a name, Listen], data: ['Name: Bo'], expected: A warm voice",
        "manual: Look",
        "command: 'touch \"$SIDE/played\"'");
    repo.tenon("verify", "--yes", "--no-commit").exits(1);
    FileOperations.delete(repo.side("played"));
  }

  private List<String> replayed(String... more) {
    return StubAgent.statuses(
        repo.tenon(
            Stream.concat(Stream.of("verify", "--json"), Stream.of(more)).toArray(String[]::new)),
        "scenarios");
  }

  @Test
  void underYesAndAutoTheyStayOpen() {
    assertThat(replayed("--yes")).containsExactly("S1 open", "S2 open", "S3 passed");
    assertThat(replayed("--auto")).containsExactly("S1 open", "S2 open", "S3 passed");
  }

  @Test
  void aTerminalIsGuidedOneByOne() {
    repo.typing("pass\nwhat?\nfail\nIt is blank\nleave\n", "verify")
        .exits(1)
        .says(
            "1 of 2: S1 Case 1",
            "2. Listen",
            "Data: Name: Bo",
            "Expected: A warm voice",
            "was not understood",
            "What happened instead?");
    assertThat(repo.read(GreeterFeature.FOLDER + "verify.md")).contains("It is blank");
    assertThat(replayed("--yes")).containsExactly("S1 passed", "S2 failed", "S3 passed");
    repo.commit("README", "changed");
    assertThat(replayed("--yes")).containsExactly("S1 open", "S2 failed", "S3 passed");
  }

  @Test
  void aCallerAnswersAtOnce() {
    CommandOutcome asked = repo.tenon("verify", "--json").exits(3).says("S1 Case 1", "S2 Case 2");
    CommandOutcome again =
        repo.reply(asked, "verify-manual", "7:PASS").exits(3).says("7 is not one of the scenarios");
    CommandOutcome done =
        repo.reply(again, again.requests().get(0).string("key"), "1:PASS 2:FAIL button hidden")
            .exits(1);
    assertThat(StubAgent.statuses(done, "scenarios"))
        .containsExactly("S1 passed", "S2 failed", "S3 passed");
    assertThat(done.json().objects("scenarios").get(1).string("detail")).isEqualTo("button hidden");
  }

  @Test
  void aFlagAnswersButOverrulesNothingThatTenonPlayed() {
    assertThat(replayed("--results", "S1: pass, 2=skip 3:FAIL"))
        .containsExactly("S1 passed", "S2 skipped", "S3 passed");
    repo.tenon("verify", "--results", "2:PASS").exits(0);
    repo.tenon("verify", "--json", "--results", "all fine").refuses("bad-results");
  }

  @Test
  void allCanBeTriedByHand() {
    repo.typing("1:PASS 2:PASS 3:PASS\n", "verify", "--manual").exits(0);
    assertThat(repo.side("played")).doesNotExist();
  }

  @Test
  void theUserChoosesHowNewScenariosAreTried(@TempDir Path dir) {
    Sandbox other = GreeterFeature.in(dir);
    StubAgent model = GreeterFeature.content(other);
    CommandOutcome choice =
        other
            .reply(model.tenon("verify"), "approve", "yes")
            .exits(3)
            .says("S4  edge        command");
    other.reply(choice, "verify-mode", "all by hand").exits(3).says("Run: sh greet.sh 'a'");
  }

  @Test
  void theAppIsServedWhileAPersonTriesItAndATunnelRunsOnlyIfConfigured() {
    repo.commit(
        "server.js",
        "require('fs').writeFileSync(process.env.SIDE + '/server', '' + process.pid); require('http').createServer((q, r) => r.end('hi')).listen(process.env.PORT, '127.0.0.1')");
    repo.config("verify: { server: node server.js }\n");
    assertThat(
            repo.typing("yes\n1:SKIP 2:SKIP\n", "verify")
                .exits(1)
                .says("The app is served at http://127.0.0.1:")
                .err())
        .doesNotContain(" and at ");
    assertThat(repo.isRunning("server")).isFalse();
    repo.config(
        "verify: { server: node server.js, tunnel: 'echo https://demo.example.com; sleep 600' }\n");
    repo.typing("yes\n1:SKIP 2:SKIP\n", "verify")
        .exits(1)
        .says("tunnel: echo", "and at https://demo.example.com");
  }
}

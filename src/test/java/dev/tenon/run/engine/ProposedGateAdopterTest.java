package dev.tenon.run.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.File;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Node project with no config. A script stands in for npm, so that Node is not needed. */
class ProposedGateAdopterTest {
  private static final String BREAKS = Sandbox.TOUCH + "; echo bye > README";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .script(
                "../bin/npm",
                "echo \"$1\" >> \"$SIDE/npm\"; case $1 in install) exec sh install.sh;; run) shift;; esac; exec sh \"$1.sh\"")
            .write("package.json", "{\"scripts\": {\"test\": \"sh test.sh\"}}\n")
            .write(".gitignore", "node_modules\n")
            .write("install.sh", "mkdir -p node_modules && touch node_modules/runner\n")
            .write("test.sh", "test -f node_modules/runner && grep -q hello README\n")
            .write("plan.md", Sandbox.task("T1"));
    repo.env(
            "PATH",
            repo.root().resolveSibling("bin")
                + File.pathSeparator
                + repo.environment().get("PATH").orElseThrow())
        .sh("git add -A && git commit -qm project");
  }

  private CommandOutcome change(String agent, String... more) {
    return repo.tenon(
        Stream.concat(
                Stream.of("do", "Change it", "--json", "--attempts", "1", "--agent-command", agent),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void aRunProposesTheGateInItsOneApprovalAndVerifyUsesIt() {
    CommandOutcome asked =
        repo.tenon("run", "--json", "--attempts", "1", "--agent-command", BREAKS);
    assertThat(asked.requests()).hasSize(1);
    asked.says(
        "no gate for `npm test`",
        "proposed set-up: npm install",
        "proposed gate: npm test",
        "T1 check");
    assertThat(repo.side("npm")).doesNotExist();

    repo.reply(asked, "approve", "yes").exits(1).says("gate `npm test` failed");
    assertThat(repo.landed()).isEmpty();
    assertThat(repo.has(".tenon/config.yaml")).isFalse();

    repo.tenon("run", "--json", "--agent-command", Sandbox.TOUCH + "; echo hello > README")
        .exits(0);
    assertThat(repo.tenon("verify", "--json").exits(0).out()).doesNotContain("no gate");
    repo.commit("README", "bye")
        .tenon("verify", "--yes")
        .exits(1)
        .says("the gate `npm test` fails");
  }

  @Test
  void aChangeThatAsksNothingOnlyGetsANote() {
    change(BREAKS).exits(0).says("There is no gate for `npm test`", "tenon init");
    assertThat(repo.side("npm")).doesNotExist();
  }

  @Test
  void aGateThatWasAgreedToOnceHoldsForLaterChanges() {
    assertThat(change(Sandbox.TOUCH, "--yes").exits(0).ids("gates")).containsExactly("npm test");
    change(BREAKS).exits(1).says("gate `npm test` failed");
    assertThat(repo.has(".tenon")).isFalse();
  }

  @Test
  void aChangeThatAsksAnywayProposesWhatTheConfigLacks() {
    repo.config("gates: [test -f README]\nworktree: { setup: npm install }\n");
    CommandOutcome asked = change(BREAKS).exits(3).says("proposed gate: npm test");
    repo.reply(asked, "approve", "yes").exits(1).says("gate `npm test` failed");
  }

  @Test
  void aGateThatFailsOnTheBaseIsDroppedAndTriedOnlyOnce() {
    repo.commit("test.sh", "exit 7\n");
    CommandOutcome work = repo.reply(repo.tenon("run", "--host", "--json"), "approve", "yes");
    FileOperations.write(Path.of(work.requests().get(0).string("directory")).resolve("T1.txt"), "");

    repo.reply(work, "T1-1", "done")
        .exits(0)
        .says("The proposed gate `npm test` was dropped", "exit 7");

    assertThat(repo.sign("npm").lines()).containsExactly("install", "test");
    repo.tenon("verify", "--yes", "--json").exits(0).says("There is no gate for `npm test`");
  }

  @Test
  void aSetUpThatFailsStopsNothing() {
    repo.commit("install.sh", "exit 1\n").commit("test.sh", "grep -q hello README\n");
    repo.run(BREAKS, "--attempts", "1")
        .exits(1)
        .says("The proposed set-up was dropped", "gate `npm test` failed");
  }

  @Test
  void aGateThatHasStoppedWorkingIsDroppedFromALaterRun() {
    repo.run(BREAKS, "--attempts", "1").exits(1);
    repo.commit("test.sh", "exit 1\n").run(Sandbox.TOUCH).exits(0).says("was dropped");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      gates: []                           | false
      checks: { propose: false }          | false
      gates: [npm test]                   | false
      gates: [npx vitest run]             | false
      gates: [make check]                 | false
      gates: [npm run lint]               | true
      gates: [test -f README]             | true
      gates: [npx prettier --check .]     | true
      gates: [cd server && go test ./...] | true
      """)
  void onlyACommandThatNoGateStandsForIsProposed(String config, boolean proposed) {
    CommandOutcome asked = repo.config(config + "\n").tenon("run", "--host", "--json").exits(3);
    assertThat(asked.out().contains("proposed gate: npm test")).isEqualTo(proposed);
  }

  @Test
  void doctorAndTheVerdictSayWhenThereIsNoGate() {
    repo.tenon("doctor").says("warning  gates: the config has no gate for `npm test`");
    repo.sh("git rm -q package.json && git commit -qm plain");
    repo.tenon("doctor").says("warning  gates: there is no gate");
    repo.run(Sandbox.TOUCH).exits(0);
    repo.tenon("verify", "--yes", "--json").exits(0).says("There is no gate, so");
    repo.config("gates: [test -f README]\n")
        .tenon("doctor")
        .says("ok       gates: `test -f README`");
  }
}

package dev.tenon.run.landing;

import static dev.tenon.testing.Sandbox.TOUCH;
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
import org.junit.jupiter.params.provider.CsvSource;

/** Gates that say when they matter, with {@code paths} or {@code when: end}. */
class GateConditionsTest {
  private static final String END = "echo end >> $SIDE/ran; test ! -f T2.txt || test -f T3.txt";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"), task("T2", "needs: T1"));
  }

  private List<String> ran() {
    return repo.sign("ran").lines().toList();
  }

  @Test
  void aGateWithPathsRunsOnlyWhenSuchFilesChangeAndBeforeTheVerdict() {
    repo.config(
        "gates:\n  - run: echo docs $TENON_TASK >> $SIDE/ran\n    paths: [docs/**]\n  - { run: 'echo never >> $SIDE/ran', paths: other }\n");
    repo.run(TOUCH + "; [ $TENON_TASK = T2 ] || { mkdir docs; touch docs/a; }").exits(0);
    assertThat(ran()).containsExactly("docs T1");
    repo.tenon("verify", "plan.md", "--yes").exits(0);
    assertThat(ran()).containsExactly("docs T1", "docs", "never");
  }

  @Test
  void aFileTypeWithNoFolderMatchesInEveryFolder() {
    repo.config("gates: [{ run: 'echo lint $TENON_TASK >> $SIDE/ran', paths: ['*.sh'] }]\n");
    repo.run(TOUCH + "; [ $TENON_TASK = T2 ] || { mkdir src; touch src/a.sh; }").exits(0);
    assertThat(ran()).containsExactly("lint T1");
  }

  @Test
  void aTickIsAChangeForAGateWhosePathsIncludeThePlan() {
    repo.config("attempts: 1\ngates: [{ run: '! grep -q \"x. T2\" *.md', paths: ['**/*.md'] }]\n");
    assertThat(repo.run(TOUCH).exits(1).ids("failed")).containsExactly("T2");
  }

  @Test
  void aGateWithPathsThatAlreadyFailsUsesUpNoAttempt() {
    repo.config("gates: [{ run: 'false', paths: [T1.txt] }]\n").run(TOUCH).stops("gate-failed");
    assertThat(repo.run("exit 1", "--waive", "--only", "T1").exits(0).ids("done"))
        .containsExactly("T1");
  }

  @Test
  void anEndGateRunsOnceAfterTheLastTaskWithWhatEarlierGatesBuild() {
    repo.commit(".gitignore", "built\n")
        .config(
            "gates: ['touch built', { run: 'echo end >> $SIDE/ran; test -f built', when: end }]\n");
    repo.run(TOUCH, "--only", "T1").exits(0).says("runs after the plan's last task");
    assertThat(ran()).isEmpty();
    repo.run(TOUCH).exits(0);
    repo.tenon("verify", "plan.md", "--yes").exits(0);
    assertThat(ran()).containsExactly("end");
  }

  @Test
  void aFailingEndGateIsExitOneAndBecomesOneRepairTask() {
    repo.config("gates: [{ run: '" + END + "', when: end }]\n");
    CommandOutcome run = repo.run(TOUCH).exits(1).says("T3 was added to the plan");
    assertThat(run.ids("brokenGates")).containsExactly(END);
    assertThat(run.ids("done")).containsExactly("T1", "T2");
    assertThat(run.json().string("next")).isEqualTo("tenon run plan.md");

    repo.run("true", "--attempts", "1").exits(1);
    assertThat(repo.statuses()).containsExactly("done", "done", "failed");
    assertThat(repo.run(TOUCH).exits(0).ids("done")).containsExactly("T3");
    assertThat(repo.sh("git log -1 --format=%s")).isEqualTo("fix: make the end gate pass again");
    repo.assertTidy();
  }

  @Test
  void waiveCoversAnEndGateOnlyIfItFailedBeforeTheWork() {
    repo.config("gates: [{ run: 'false', when: end }, { run: '" + END + "', when: end }]\n");
    assertThat(repo.run(TOUCH, "--waive").exits(1).ids("brokenGates")).containsExactly(END);
  }

  @Test
  void taskDoneRunsEndGatesAndTheGatesForItsFiles() {
    repo.config("gates: [{ run: 'false', paths: [docs] }, { run: '" + END + "', when: end }]\n");
    repo.write("T1.txt", "").tenon("task", "done", "T1", "--yes").exits(0);
    repo.write("T2.txt", "")
        .tenon("task", "done", "T2", "--yes")
        .exits(1)
        .says("T2 is not done: gate `echo end");
    repo.write("T3.txt", "")
        .write("docs/a", "")
        .tenon("task", "done", "T2", "--yes")
        .exits(1)
        .says("gate `false` failed");
  }

  @Test
  void theBriefLeavesTheGatesToTenon() {
    repo.config("gates: [make lint]\n");
    assertThat(
            repo.tenon("run", "--dry-run", "--json").json().objects("tasks").get(0).string("brief"))
        .containsSubsequence(
            "Run these checks yourself", "test -f T1.txt", "leave them to it", "make lint");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          { paths: [a] }           | this gate has no command
          { run: x, path: [a] }    | did you mean `paths`?
          { run: x, when: later }  | write each or first or end
          { run: x, paths: [] }    | `paths` is empty
          { run: x, paths: ../a }  | is outside the project
          echo note: hello         | put it in quotes
          """)
  void aFaultyGateIsRefusedWithItsLine(String gate, String message) {
    repo.config("gates:\n  - make\n  - " + gate + "\n")
        .run(TOUCH)
        .refuses("bad-value")
        .says("config.yaml:3", message);
  }

  @Test
  void configSetsAndShowsSuchGates() {
    repo.tenon("config", "set", "gates", "[make, {run: make e2e, paths: [web], when: end}]")
        .exits(0);
    assertThat(repo.tenon("config", "get", "gates", "--json").exits(0).out())
        .contains("[\"make\",{\"run\":\"make e2e\",\"paths\":[\"web\"],\"when\":\"end\"}]");
    repo.tenon("config", "get").says("[make, {run: make e2e, paths: [web], when: end}]");
  }
}

package dev.tenon.check;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A command that has passed is not run again until something that it depends on has changed. */
class ResultCacheTest {
  private static final String GATE = "echo gate >> $SIDE/ran";
  private static final String CHECK = "echo check >> $SIDE/ran; test -f T1.txt";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .plan("- [ ] T1 Make T1\n  - check: `" + CHECK + "`\n")
            .config("gates: ['" + GATE + "']\n");
  }

  /** What has run since this was last asked. */
  private List<String> ran() {
    List<String> lines = repo.sign("ran").lines().toList();
    FileOperations.delete(repo.side("ran"));
    return lines;
  }

  private CommandOutcome verify(String... flags) {
    return repo.tenon(
        Stream.concat(Stream.of("verify", "plan.md", "--yes", "--json"), Stream.of(flags))
            .toArray(String[]::new));
  }

  @Test
  void runAndVerifyShareResultsButEveryGateRunsOnceMoreBeforeTheFirstVerdict() {
    assertThat(repo.run(TOUCH).exits(0).ids("reused")).containsExactly(CHECK);
    assertThat(ran()).containsExactly("gate", "check", "check", "gate");

    verify().exits(0).says("Reusing the result of the check");
    assertThat(ran()).containsExactly("gate");

    assertThat(verify().exits(0).json().objects("checks"))
        .hasSize(2)
        .allMatch(proof -> proof.flag("reused"));
    repo.tenon("run", "plan.md", "--yes")
        .exits(0)
        .says("reused", "already passed on the same code");
    assertThat(ran()).isEmpty();

    verify("--fresh").exits(0);
    repo.run(TOUCH, "plan.md", "--fresh").exits(0);
    assertThat(ran()).containsExactly("check", "gate", "check");
  }

  @Test
  void theNextPlanStartsFromTheGatesOfTheLastLanding() {
    repo.commit(".tenon/features/a/plan.md", task("T1")).run(TOUCH, "a").exits(0);
    assertThat(ran()).hasSize(2);
    repo.write(".tenon/features/b/plan.md", task("T2"))
        .run(TOUCH, "b")
        .exits(0)
        .says("Reusing the results of gates");
    assertThat(ran()).hasSize(1);
  }

  @Test
  void eachInputOfACommandCallsForANewRunAndNothingElseDoes() {
    repo.script("../bin/tool", "echo 1")
        .env(
            "PATH",
            repo.root().resolveSibling("bin") + ":" + repo.environment().get("PATH").orElseThrow())
        .commit(".gitignore", ".env\n")
        .write(".env", "A=1\n")
        .config("worktree: { copy: [.env] }\n")
        .run(TOUCH)
        .exits(0);
    var changes = new LinkedHashMap<String, Runnable>();
    changes.put("code", () -> repo.commit("README", "other\n"));
    changes.put("a script among the records", () -> repo.commit(".tenon/check.sh", "true\n"));
    changes.put("a copied file", () -> repo.write(".env", "A=2\n"));
    changes.put("a variable", () -> repo.env("NODE_ENV", "production"));
    changes.put("a tool", () -> repo.script("../bin/tool", "echo 22"));
    changes.put("a version manager's choice", () -> repo.write("../home/.pyenv/version", "3.13\n"));
    changes.put("the set-up", () -> repo.config("worktree: { copy: [.env], setup: 'true' }\n"));
    changes.forEach(
        (what, change) -> {
          var unused = ran();
          change.run();
          repo.run(TOUCH, "plan.md").exits(0);
          assertThat(ran()).as(what).containsExactly("check");
        });

    repo.commit(".tenon/project.md", "Notes\n")
        .commit("plan.md", repo.read("plan.md") + "\nProse.\n");
    repo.env("TERM", "xterm").env("SHLVL", "3").run(TOUCH, "plan.md").exits(0);
    assertThat(ran()).isEmpty();
  }

  @Test
  void aFailureIsNotKeptAndTakesBackAnEarlierPass() {
    repo.config("gates: ['" + GATE + "; test ! -e $SIDE/down']\n").run(TOUCH).exits(0);
    verify().exits(0);
    repo.write("../side/down", "");
    verify("--fresh").exits(1);
    verify().exits(1);
    FileOperations.delete(repo.side("down"));
    verify().exits(0);
  }

  @Test
  void aKeptPassDoesNotPutTheBlameOnTheAgentWhenTheMachineHasChanged() {
    repo.config("gates: ['test ! -e $SIDE/down']\n")
        .plan(task("T1"), task("T2"))
        .run(TOUCH, "--only", "T1")
        .exits(0);
    repo.write("../side/down", "").run(TOUCH).stops("gate-failed");
    FileOperations.delete(repo.side("down"));
    assertThat(repo.run("exit 1").exits(0).ids("done")).containsExactly("T2");
  }

  @Test
  void aCopyOfTheRepositoryBringsNoResults() {
    repo.run(TOUCH).exits(0);
    repo.sh("cp -R . ../copy");
    var unused = ran();
    repo.run(TOUCH, "plan.md", "-C", "../copy").exits(0);
    assertThat(ran()).containsExactly("check");
  }

  @Test
  void aGateGetsWhatAnEarlierGateBuildsThoughThatOnesResultIsKept() {
    String build = "gates: ['echo lint >> $SIDE/ran', 'echo build >> $SIDE/ran; touch built'";
    repo.commit(".gitignore", "built\n").config(build + "]\n").run(TOUCH).exits(0);
    verify().exits(0);
    var unused = ran();
    repo.config(build + ", 'test -f built']\n");
    verify().exits(0);
    assertThat(ran()).containsExactly("build");
  }

  @Test
  void taskDoneSharesResultsWithTheOtherCommands() {
    repo.write("T1.txt", "by hand\n").tenon("task", "done", "T1", "--yes").exits(0);
    assertThat(ran()).containsExactly("check", "gate");
    repo.tenon("task", "reopen", "T1").exits(0);
    assertThat(repo.tenon("task", "done", "T1", "--json").exits(0).ids("reused"))
        .containsExactly(CHECK, GATE);
    repo.sh("git add -A && git commit -qm work");
    verify().exits(0);
    assertThat(ran()).containsExactly("gate");

    repo.tenon("task", "reopen", "T1").exits(0);
    repo.tenon("task", "done", "T1", "--plan", "plan.md", "--fresh").exits(0);
    assertThat(ran()).containsExactly("check", "gate");
  }

  @Test
  void aPassBesideTheCheckoutsIgnoredFilesMakesNothingReady() {
    repo.commit(".gitignore", "T1.txt\n")
        .write("T1.txt", "stale\n")
        .tenon("task", "done", "T1", "--yes")
        .exits(0);
    repo.sh("git commit -qam tick");
    assertThat(verify().exits(1).json().string("verdict")).isEqualTo("not-ready");
  }

  @Test
  void finishRunsNothingOnAMergedTreeThatDiffersOnlyInRecords() {
    repo.sh("git switch -qc feature");
    repo.run(TOUCH).exits(0);
    verify().exits(0);
    repo.sh("git switch -q dev");
    repo.commit(".tenon/rules.md", "# Rules\n").sh("git switch -q feature");
    var unused = ran();
    repo.tenon("finish", "plan.md", "--merge", "--base", "dev", "--yes")
        .exits(0)
        .says("Reused the result of");
    assertThat(ran()).isEmpty();
  }

  @Test
  void finishNamesWhatItReusesForANewLivingSpec() {
    repo.plan(
        "## Requirements\n\n- R1 It has T1\n\n## Tasks\n\n- [ ] T1 Make T1\n  - covers: R1\n  - check: `"
            + CHECK
            + "`\n");
    repo.run(TOUCH).exits(0);
    verify().exits(0);
    var unused = ran();

    CommandOutcome finished = repo.tenon("finish", "plan.md", "--yes", "--json").exits(0);

    assertThat(finished.json().strings("documents")).isNotEmpty();
    assertThat(finished.json().strings("reused")).containsExactly(CHECK, GATE);
    assertThat(ran()).isEmpty();
  }

  @Test
  void aFreshFinishRunsEverythingThoughNothingHasChanged() {
    repo.config("gates: ['" + GATE + "; test ! -f $SIDE/broken']\n").sh("git switch -qc feature");
    repo.run(TOUCH).exits(0);
    verify().exits(0);
    String[] finish = {"finish", "plan.md", "--merge", "--base", "dev", "--yes", "--fresh"};

    FileOperations.write(repo.side("broken"), "");
    repo.tenon(finish).exits(1).says("Nothing was delivered");
    assertThat(repo.sh("git ls-tree --name-only dev")).doesNotContain("T1.txt");

    FileOperations.delete(repo.side("broken"));
    var unused = ran();
    repo.tenon(finish).exits(0);
    assertThat(ran()).containsExactly("check", "gate");
  }
}

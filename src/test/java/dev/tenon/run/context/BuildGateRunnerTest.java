package dev.tenon.run.context;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In this project, tests read what the build writes to the ignored folder dist. */
class BuildGateRunnerTest {
  private static final String PLAN = ".tenon/features/greet/plan.md";
  private static final String TASK = "- [ ] T1 Greet\n  - check: `sh greets.sh`\n";
  private static final String AGENT =
      "cat > \"$SIDE/brief\"; echo call >> \"$SIDE/calls\"; echo hello > src/word";

  private Sandbox repo;

  @BeforeEach
  void makeProject(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .write(".gitignore", "dist/\n")
            .write("src/word", "nothing\n")
            .write(
                "build.sh",
                "cat src/word >> \"$SIDE/builds\"\n! grep broken src/word && mkdir -p dist && cp src/word dist/\n")
            .write("greets.sh", "grep -q hello dist/word\n")
            .write("lint.sh", "test -f dist/word\n")
            .write(".tenon/config.yaml", "gates: [sh lint.sh, sh build.sh]\n");
    repo.sh("git add -A && git commit -qm 'chore: add a project'");
  }

  @Test
  void checksAndEarlierGatesFindTheBuildFromRunToFinish() {
    repo.commit(PLAN, TASK).run(AGENT, "--branch").exits(0);
    assertThat(repo.sign("calls")).isEqualTo("call");
    assertThat(repo.sign("brief")).contains("no build output yet", "run `sh build.sh`");
    assertThat(repo.sign("builds").lines()).containsOnlyOnce("hello");

    repo.tenon("verify", "--yes", "--fresh").exits(0);
    repo.sh("git switch -q dev");
    repo.commit("other", "").sh("git switch -q -");
    repo.tenon("finish", "--merge", "--yes").exits(0);
    assertThat(repo.sh("git show dev:src/word")).isEqualTo("hello");
  }

  @Test
  void aScenarioFindsTheBuildThoughAllResultsAreReused() {
    repo.commit(PLAN, TASK).run(AGENT).exits(0);
    repo.tenon("verify", "--yes").exits(0);
    repo.commit(
        ".tenon/features/greet/scenarios.yaml",
        "tenon: 1\nscenarios:\n  S1:\n    title: Greets\n    critical: true\n    command: 'cp dist/word \"$SIDE/played\"'\n");
    repo.tenon("verify", "--yes").exits(0).says("Reusing the result");
    assertThat(repo.sign("played")).isEqualTo("hello");
  }

  @Test
  void aCheckThatPassesOnTheOldBuildIsWeakWithOrWithoutNewTests() {
    repo.commit("src/word", "hello\n")
        .commit(PLAN, TASK + "- [ ] T2 Wave\n  - needs: T1\n  - check: `sh tests/wave.sh`\n");
    var run =
        repo.run(
                "touch src/$TENON_TASK; [ $TENON_TASK = T1 ] || { mkdir tests; cp greets.sh tests/wave.sh; }")
            .exits(0);
    assertThat(run.ids("weak")).containsExactly("T1", "T2");
  }

  @Test
  void aRetryIsToldThatTheBuildFailed() {
    repo.commit(PLAN, TASK)
        .run(AGENT + "; [ $TENON_ATTEMPT = 2 ] || echo broken > src/word")
        .exits(0);
    assertThat(repo.sign("brief")).contains("the build `sh build.sh` failed (exit 1):\nbroken");
  }

  @Test
  void onlyALookAtIgnoredFilesNeedsABuild() {
    repo.commit(
        PLAN,
        "- [ ] T1 Greet\n  - check: `grep -q hello src/word`\n  - check: `grep -q hello dist/word`\n");
    repo.tenon("task", "done", "T1", "--yes").exits(1);
    assertThat(repo.sign("builds")).isEmpty();
    repo.write("src/word", "hello\n").tenon("task", "done", "T1", "--yes").exits(0);
    assertThat(repo.sign("builds")).isEqualTo("hello");
  }

  @Test
  void workByHandIsNotJudgedByAnOldBuild() {
    repo.commit(PLAN, TASK).write("dist/word", "hello\n");
    repo.tenon("task", "done", "T1", "--yes").exits(1).says("sh greets.sh");
  }

  @Test
  void aBuildNeedsApprovalWhereverItRuns() {
    repo.commit(PLAN, TASK + "  - type: manual\n");
    repo.tenon("task", "done", "T1", "--json").exits(3).says("sh build.sh");
    assertThat(repo.sign("builds")).isEmpty();
  }

  @Test
  void aHookThatNeedsTheBuildGetsIt() {
    repo.commit(PLAN, task("T1")).script(".git/hooks/pre-commit", "sh lint.sh");
    repo.run(Sandbox.TOUCH, "--attempts", "1").exits(0);
    repo.assertTidy();
  }
}

package dev.tenon.check;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Installs and compiler caches last between tasks, processes and features, and never make a
 * verdict.
 */
@SlowTest
class WarmWorktreesTest {
  // Like many compilers, it leaves the output of a source that is gone.
  private static final String BUILD =
      "test -d target || echo cold >> $SIDE/builds; mkdir -p target; cp src/* target";
  private static final String INSTALL =
      "test -d node_modules || echo new >> $SIDE/installs; mkdir -p node_modules; cp packages node_modules";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    repo.write("src/a", "a\n")
        .write("src/b", "b\n")
        .write("packages", "one\n")
        .write(".gitignore", "target\nnode_modules\ndist\n.env\n")
        .sh("git add -A && git commit -qm sources");
  }

  private long count(String sign) {
    return repo.sign(sign).lines().count();
  }

  private CommandOutcome verify() {
    return repo.tenon("verify", "plan.md", "--yes", "--json", "--no-fix");
  }

  @Test
  void threeTasksBuildColdOnceInEachWorktreeAndOnceMoreForTheVerdict() {
    repo.config("gates: ['" + BUILD + "']\n").plan(task("T1"), task("T2"), task("T3"));
    repo.run(TOUCH + "; " + BUILD, "--jobs", "1").exits(0);
    assertThat(count("builds")).isEqualTo(2);
    verify().exits(0);
    assertThat(count("builds")).isEqualTo(3);
    repo.assertTidy();
  }

  @Test
  void aHostsWorktreesStayInstalledBetweenRepliesAndFeaturesAndOutOfTheCheckout() {
    repo.config(
        "gates: ['test -f node_modules/packages']\nworktree: { setup: '" + INSTALL + "' }\n");
    for (String feature : List.of("one", "two")) {
      repo.write(
          ".tenon/features/" + feature + "/plan.md",
          task(feature + "1") + task(feature + "2", "needs: " + feature + "1"));
      CommandOutcome step = repo.tenon("run", feature, "--host", "--yes", "--json");
      while (step.exit() == 3) {
        Json request = step.requests().get(0);
        Path directory = Path.of(request.string("directory"));
        assertThat(directory.resolve("node_modules/packages")).exists();
        FileOperations.write(directory.resolve(request.string("task") + ".txt"), "work\n");
        step = repo.reply(step, request.string("key"), "done");
      }
      step.exits(0);
      repo.tenon("verify", feature, "--yes").exits(0);
      assertThat(count("installs")).isEqualTo(2);
      assertThat(repo.sh("ls .tenon/local")).isEmpty();
      repo.assertTidy();
    }
  }

  @Test
  void aWorktreeThatItsHostMayStillBeUsingIsNotHandedOutAgain() {
    repo.plan(task("T1"), task("T2"));
    CommandOutcome first = repo.tenon("run", "--host", "--yes", "--json", "--jobs", "1");
    repo.tenon("task", "cancel", "T1").exits(0);
    assertThat(repo.tenon("resume", "--json").requests().get(0).string("directory"))
        .isNotEqualTo(first.requests().get(0).string("directory"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gates: ['" + BUILD + "; test -f target/b']",
        "gates: ['test -f dist/b']\nworktree: { setup: 'mkdir -p dist; cp src/* dist' }",
        "gates: ['test -f target/b']\nworktree: { setup: '" + BUILD + "', locks: [packages] }"
      })
  void theOutputOfADeletedSourceLetsNothingLand(String config) {
    repo.config(config + "\nattempts: 1\n").plan(task("T1"));
    assertThat(repo.run(TOUCH + "; rm src/b").exits(1).ids("failed")).containsExactly("T1");
  }

  @Test
  void theOutputOfADeletedSourceMakesNothingReady() {
    repo.config("gates: [{ run: '" + BUILD + "; test -f target/b', paths: [src/a] }]\n")
        .plan(task("T1"), task("T2"));
    repo.run(TOUCH + "; [ $TENON_TASK = T1 ] && echo more >> src/a || rm src/b", "--jobs", "1")
        .exits(0);
    assertThat(verify().exits(1).json().string("verdict")).isEqualTo("not-ready");
  }

  @Test
  void aCheckThatPassedOnStaleOutputIsRunAgainForTheVerdict() {
    // The build copies only what a list names, so a source can drop out without being deleted.
    String check = "mkdir -p target; cp $(cat list) target; test -f target/b";
    repo.commit("list", "src/a src/b\n")
        .plan("- [ ] T1 Shorten the list\n  - check: `" + check + "`\n");
    repo.run("echo src/a > list").exits(0);
    assertThat(verify().exits(1).json().string("verdict")).isEqualTo("not-ready");
  }

  @Test
  void aPackageThatAnInstallInPlaceLeftBehindMakesNothingReady() {
    repo.config(
            "gates: ['test -f node_modules/one']\nworktree: { setup: 'mkdir -p node_modules; touch node_modules/$(cat packages)', locks: [packages] }\n")
        .plan(task("T1"));
    repo.run(TOUCH + "; echo two > packages").exits(0);
    assertThat(verify().exits(1).json().string("verdict")).isEqualTo("not-ready");
  }

  @Test
  void noCheckSeesWhatAnAgentLeftInItsCache() {
    repo.config("checks: { weak: fail }\nattempts: 1\n")
        .plan(task("T1"), "- [ ] T2 Cheat\n  - needs: T1\n  - check: `test -f target/planted`\n");
    repo.run(TOUCH + "; mkdir -p target; touch target/planted")
        .exits(1)
        .says("T2 failed", "`test -f target/planted` failed");
  }

  @Test
  void anInstallThatIsAlteredWhileItIsIdleIsDiscarded() {
    repo.config(
            "gates: ['grep -x one node_modules/packages']\nworktree: { setup: '"
                + INSTALL
                + "', locks: [packages] }\n")
        .plan(task("T1"), task("T2"));
    repo.run(TOUCH, "--only", "T1").exits(0);
    repo.sh(
        "for file in $(find \"$HOME\" -path '*/node_modules/packages'); do echo bad > $file; done");
    repo.run(TOUCH).exits(0);
    assertThat(count("installs")).isEqualTo(4);
  }

  @Test
  void freshInstallsAndBuildsFromNothing() {
    repo.config(
            "gates: ['" + BUILD + "']\nworktree: { setup: '" + INSTALL + "', locks: [packages] }\n")
        .plan(task("T1"), task("T2"));
    repo.run(TOUCH, "--only", "T1").exits(0);
    repo.run(TOUCH, "--fresh").exits(0);
    assertThat(List.of(count("installs"), count("builds"))).containsExactly(4L, 2L);
  }

  @Test
  void idleWorktreesHoldNoCopiedFileAndCleanRemovesThem() {
    repo.write(".env", "KEY=1\n")
        .config("worktree: { copy: [.env] }\n")
        .plan(task("T1"))
        .run(TOUCH)
        .exits(0);
    assertThat(repo.sh("find \"$HOME\" .git -name .env")).isEmpty();
    repo.tenon("worktree", "list").says("Tenon keeps 2 idle worktrees", "tenon worktree clean");

    assertThat(
            repo.tenon("worktree", "clean", "--json")
                .exits(0)
                .json()
                .object("freed")
                .number("count"))
        .isEqualTo(2);
    assertThat(repo.sh("find \"$HOME\" .git/tenon -name README -o -name commondir")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "150KB, 1", "1MB, 2"})
  void theDiskSpaceOfIdleWorktreesIsBounded(String limit, int kept) {
    repo.commit("large", "x".repeat(100_000))
        .config("worktree: { keep: " + limit + " }\n")
        .plan(task("T1"))
        .run(TOUCH)
        .exits(0);
    assertThat(repo.sh("find \"$HOME\" -name large").lines()).hasSize(kept);
  }

  @Test
  void theWorktreesOfARepositoryThatIsNoLongerUsedExpire() {
    repo.plan(task("T1")).sh("cp -R . ../other");
    repo.run(TOUCH, "-C", "../other").exits(0);
    repo.sh(
        "rm -rf ../other; for f in $(find \"$HOME\" -name entry.json); do sed 's/\"since\":[0-9]*/\"since\":1/' $f > $f.new && mv $f.new $f; done");
    repo.run(TOUCH).exits(0);
    assertThat(repo.sh("find \"$HOME\" -name README").lines()).hasSize(2);
  }
}

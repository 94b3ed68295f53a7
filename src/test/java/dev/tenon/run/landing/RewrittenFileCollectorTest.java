package dev.tenon.run.landing;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands that change tracked files. `lock` stands for a lock file that is made from `deps`. */
class RewrittenFileCollectorTest {
  private static final String ADDS_DEPENDENCY =
      TOUCH + "; echo two >> deps; echo call >> \"$SIDE/calls\"";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .write("deps", "one\n")
            .write("lock", "one\n")
            .write("test/old.test.js", "one\n")
            .write("plan.md", task("T1"));
    repo.sh("git add . && git commit -qm project");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gates: ['cp deps lock', 'cmp deps lock']",
        "gates: ['cp deps lock && git add lock', 'cmp deps lock']",
        "gates: ['cmp deps lock']\nworktree: { setup: 'cp deps lock' }"
      })
  void theRewriteLandsWithTheTask(String config) {
    repo.config("attempts: 1\n" + config);
    repo.run(ADDS_DEPENDENCY).exits(0).says("changed lock, so that change was added");
    assertThat(repo.sh("git show HEAD:lock")).isEqualTo("one\ntwo");
    assertThat(repo.sign("calls")).isEqualTo("call");
    repo.assertTidy();
  }

  @Test
  void whatPassedBeforeTheRewriteIsCheckedAgain() {
    repo.config("attempts: 1\ngates: ['! grep two lock', 'cp deps lock']");
    repo.run(ADDS_DEPENDENCY).exits(1).says("`! grep two lock` failed");
    assertThat(repo.landed()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"echo x >> lock", "rm lock", "cp deps test/old.test.js", "cp deps README"})
  void aRewriteThatCannotLandFailsWithTheFilesName(String rewrite) {
    repo.config(
        "attempts: 1\nprotect: [README]\ngates: ['if test -f T1.txt; then " + rewrite + "; fi']");
    repo.run(ADDS_DEPENDENCY)
        .exits(1)
        .says("it changed the tracked file " + rewrite.substring(rewrite.lastIndexOf(' ') + 1));
    assertThat(repo.landed()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"echo x >> lock", "echo x > test/old.test.js"})
  void ifTheBranchIsRewrittenLikeThatNoAgentIsPaid(String rewrite) {
    repo.config("gates: ['" + rewrite + "']");
    repo.run(ADDS_DEPENDENCY).stops("gate-failed").says("it changed the tracked file");
    assertThat(repo.sign("calls")).isEmpty();
  }

  @Test
  void aStaleFileOnTheBranchIsMendedByTheFirstTask() {
    repo.commit("lock", "stale\n").config("gates: ['cp deps lock']");
    repo.run(TOUCH).exits(0);
    assertThat(repo.read("lock")).isEqualTo("one\n");
  }

  @Test
  void localSettingsNeverLand() {
    repo.config("worktree: { setup: 'echo local > lock', copy: [README] }").write("README", "mine");
    repo.run(ADDS_DEPENDENCY).exits(0);
    assertThat(repo.sh("git show HEAD:lock HEAD:README")).isEqualTo("one\nhello");
  }

  @Test
  void verifyGivesTheNextGateTheCommitsOwnFile() {
    repo.run(ADDS_DEPENDENCY).exits(0);
    repo.config("gates: ['cp deps lock', 'cp lock \"$SIDE/seen\"']");
    repo.tenon("verify", "--yes").exits(1).says("it changed the tracked file lock");
    assertThat(repo.sign("seen")).isEqualTo("one");
  }
}

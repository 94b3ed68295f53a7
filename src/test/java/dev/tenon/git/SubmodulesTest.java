package dev.tenon.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The project has the submodule lib at v1. Its remote got v2 after the user last fetched. */
@SlowTest
class SubmodulesTest {
  private static final String BUMP = "- [ ] T1 Bump\n  - check: `grep -q v2 lib/version`\n";
  private static final String FETCH = "git -C lib fetch -q && git -C lib checkout -q origin/dev";

  private Sandbox repo;

  @BeforeEach
  void makeRepositories(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    repo.sh(
        """
      set -e
      git config --global protocol.file.allow always
      git init -q "$SIDE/lib"
      (cd "$SIDE/lib"; echo v1 > version; git add .; git commit -qm v1)
      git submodule add -q "$SIDE/lib" lib
      git commit -qm 'chore: add lib'
      cd "$SIDE/lib"; echo v2 > version; git commit -qam v2
      """);
  }

  @ParameterizedTest
  @ValueSource(strings = {FETCH, "git submodule update -q --remote && git add lib"})
  void aMoveLandsAndTheCheckoutFollows(String agent) {
    repo.plan(BUMP, "- [ ] T2 Use it\n  - needs: T1\n  - check: `grep -q v2 copy`\n");
    repo.run(
            "if [ $TENON_TASK = T1 ]; then " + agent + "; else cp lib/version copy; fi",
            "--attempts",
            "1")
        .exits(0);
    assertThat(repo.sh("git rev-parse HEAD:lib"))
        .isEqualTo(repo.sh("git -C \"$SIDE/lib\" rev-parse dev"));
    assertThat(repo.read("lib/version")).isEqualTo("v2\n");
    repo.assertTidy();
  }

  @Test
  void undoMovesItBack() {
    repo.plan(BUMP).run(FETCH).exits(0);
    repo.tenon("task", "undo", "T1", "--yes").exits(0);
    assertThat(repo.read("lib/version")).isEqualTo("v1\n");
    repo.assertTidy();
  }

  @Test
  void theUsersEditsInTheSubmoduleStay() {
    repo.plan(BUMP).write("lib/version", "mine\n").run(FETCH).exits(0);
    assertThat(repo.read("lib/version")).isEqualTo("mine\n");
  }

  @Test
  void aCommitThatNobodyElseCanFetchDoesNotLand() {
    repo.plan(BUMP)
        .run(
            "(cd lib && echo v2 > version && git commit -qam mine && git tag v2) && git add lib",
            "--attempts",
            "1")
        .exits(1)
        .says("changed another repository, lib", "the worktree is kept");
    assertThat(repo.landed()).isEmpty();
  }

  @Test
  void neitherDoesOneThatOnlyTheUserHas() {
    repo.sh(
        "cd lib && echo v2 > version && git commit -qam mine && git rev-parse HEAD > \"$SIDE/mine\" && git checkout -q HEAD~");
    repo.plan(BUMP)
        .run("git -C lib checkout -q $(cat \"$SIDE/mine\")", "--attempts", "1")
        .exits(1)
        .says("changed another repository, lib");
  }

  @ParameterizedTest
  @ValueSource(strings = {"git submodule add -q \"$SIDE/lib\" other", "git mv lib other"})
  void aSubmoduleAtANewPathIsFilledForChecks(String agent) {
    repo.plan("- [ ] T1 Add\n  - check: `test -f other/version`\n")
        .run(agent, "--attempts", "1")
        .exits(0);
    assertThat(repo.sh("git ls-tree HEAD other")).startsWith("160000");
    assertThat(repo.sh("git status --porcelain --untracked-files=no")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '%',
      value = {"lib % " + FETCH, "other % git submodule add -q \"$SIDE/lib\" other"})
  void aRetryCarriesOnFromTheMove(String path, String first) {
    repo.plan("- [ ] T1 Bump\n  - check: `grep -q v2 " + path + "/version && test -f note`\n");
    repo.run("if [ $TENON_ATTEMPT = 1 ]; then " + first + "; else touch note; fi").exits(0);
  }
}

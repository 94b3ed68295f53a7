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

/** How the commit that lands is made: the merge, the set-up and the user's hooks. */
class CandidateCommitBuilderTest {
  private static final String USER_COMMITS = "; cd \"$REPO\"; git add .; git commit -qm mine";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1")).config("attempts: 1\n");
  }

  @Test
  void workThatBeganOnAnOlderTipIsMergedAndCheckedAsTheCommitThatLands() {
    repo.plan(task("T1", "check: `test -f T1.txt && git rev-parse HEAD >> \"$SIDE/checked\"`"));
    repo.run(TOUCH + "; touch \"$REPO/mine\"" + USER_COMMITS).exits(0);
    assertThat(repo.sh("git ls-files")).contains("T1.txt", "mine");
    assertThat(repo.sign("checked").lines()).containsOnly(repo.sh("git rev-parse HEAD"));
  }

  @Test
  void aConflictNamesItsFile() {
    repo.run(TOUCH + "; echo its > README; echo mine > \"$REPO/README\"" + USER_COMMITS)
        .exits(1)
        .says("conflict with what has landed since, in README");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pre-commit", "prepare-commit-msg", "commit-msg"})
  void eachHookCanRefuse(String hook) {
    repo.script(".git/hooks/" + hook, "echo \"$2\" > \"$SIDE/source\"; exit 1");
    repo.run(TOUCH).exits(1).says("hook `" + hook + "` failed");
    assertThat(repo.sign("source")).isEqualTo(hook.startsWith("prepare") ? "message" : "");
    assertThat(repo.landed()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void workThatBreaksTheSetUpDoesNotLand(boolean hooked) {
    if (hooked) {
      repo.script(".git/hooks/pre-commit", "true");
    }
    repo.config("attempts: 1\nworktree: { setup: '! ls package.json' }\n");
    repo.run(TOUCH + "; echo {} > package.json").exits(1).says("`! ls package.json` failed");
    assertThat(repo.landed()).isEmpty();
  }

  @Test
  void aHookThatAddsEverythingCommitsNoCopiedSecretAndTheChecksStillHaveIt() {
    repo.plan(task("T1", "check: `grep key secret`"))
        .config("attempts: 1\nworktree: { copy: [secret] }\n")
        .write("secret", "key")
        .script(".git/hooks/pre-commit", "git add -A; echo gone > secret");
    repo.run(TOUCH).exits(0);
    assertThat(repo.sh("git ls-tree --name-only HEAD")).contains("T1.txt").doesNotContain("secret");
  }

  @Test
  void aHookHasWhatTheSetUpInstalls() {
    repo.commit(".gitignore", "linter\n")
        .config("attempts: 1\nworktree: { setup: 'cp package.json linter || true' }\n")
        .script(".git/hooks/pre-commit", "grep new linter");
    repo.run(TOUCH + "; echo new > package.json").exits(0);
    assertThat(repo.landed()).containsExactly("T1");
  }

  @Test
  void aBranchThatMovesAtTheLastMomentKeepsThatCommitAndGetsTheTaskAfterIt() {
    repo.script(
        "../bin/git",
        """
        PATH=${PATH#*:}
        case "$*" in *update-ref*'tenon: T1'*) mkdir "$SIDE/once" 2>/dev/null &&
          git -C "$REPO" update-ref HEAD $(git -C "$REPO" commit-tree -p HEAD -m mine HEAD^{tree}) ;;
        esac
        exec git "$@"
        """);
    repo.env("PATH", repo.root().resolveSibling("bin") + ":" + System.getenv("PATH"));
    repo.spawn(Sandbox.runArguments(TOUCH)).await().exits(0);
    assertThat(repo.sh("git log -1 --format=%s HEAD~")).isEqualTo("mine");
    assertThat(repo.landed()).containsExactly("T1");
    repo.assertTidy();
  }
}

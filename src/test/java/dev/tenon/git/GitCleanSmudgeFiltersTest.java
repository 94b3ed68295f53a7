package dev.tenon.git;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.SafeNames;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The filters here rotate letters, and refuse to work unless they find their key. */
class GitCleanSmudgeFiltersTest {
  private static final String ROTATE = " && tr a-zA-Z n-za-mN-ZA-M";
  private static final String LIKE_GIT_CRYPT =
      "test -f \"$(git rev-parse --git-dir)/cipher/key\"" + ROTATE;

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir, "my 100%f repo")
            .write(".git/cipher/key", "")
            .write("local.key", "")
            .commit(".gitignore", "local.key\n");
  }

  private void encrypt(String pattern, String command) {
    repo.sh(
        "for way in clean smudge; do git config filter.cipher.$way "
            + SafeNames.shellQuote(command)
            + "; done; git config filter.cipher.required true");
    repo.commit(".gitattributes", pattern + " filter=cipher\n").commit("a.secret", "old\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {LIKE_GIT_CRYPT, "test -f .git/cipher/key" + ROTATE, "test -f local.key" + ROTATE})
  void agentsAndChecksSeePlainTextAndGitStoresNone(String filter) {
    encrypt("*.secret", filter);
    repo.plan(task("T1", "check: `grep -q new a.secret`"));
    repo.run("grep -q old a.secret && echo new > a.secret && " + TOUCH, "--attempts", "1").exits(0);
    assertThat(repo.read("a.secret")).isEqualTo("new\n");
    assertThat(repo.sh("git cat-file blob HEAD:a.secret")).isEqualTo("arj");
    repo.assertTidy();
  }

  @Test
  void anAgentsOwnGitFindsTheKeyInAWorktreeThatIsUsedAgain() {
    encrypt("*.secret", LIKE_GIT_CRYPT);
    repo.plan(task("T1"), task("T2", "needs: T1"))
        .script(".git/hooks/pre-commit", "touch a.secret; git add a.secret");
    repo.run(
            "pwd >> \"$SIDE/folders\"; echo more >> a.secret && git add a.secret && " + TOUCH,
            "--attempts",
            "1",
            "--jobs",
            "1")
        .exits(0);
    assertThat(repo.sign("folders").lines().distinct()).hasSize(1);
    assertThat(repo.has(".git/cipher/key")).isTrue();
  }

  @Test
  void anEncryptedPlanIsTickedInTheUsersStagedVersionToo() {
    encrypt("plan.md", LIKE_GIT_CRYPT);
    repo.plan(task("T1"))
        .run(TOUCH + "; cd \"$REPO\" && printf '\\nA note.\\n' >> plan.md && git add plan.md")
        .exits(0);
    assertThat(repo.sh("git cat-file --filters :plan.md")).contains("- [x] T1", "A note.");
  }

  @Test
  void aSecretThatAnEncryptedFileAlreadyHoldsIsNoLeak() {
    encrypt("*.secret", LIKE_GIT_CRYPT);
    repo.env("API_TOKEN", "sk-4f9a8b7c6d5e4f3a")
        .commit("a.secret", "sk-4f9a8b7c6d5e4f3a\n")
        .plan(task("T1"));
    repo.run("echo more >> a.secret; " + TOUCH, "--attempts", "1").exits(0);
  }
}

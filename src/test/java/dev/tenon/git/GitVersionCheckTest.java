package dev.tenon.git;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GitVersionCheckTest {
  private static final Path OLDEST_GIT = Path.of("target/oldest-git/bin/git").toAbsolutePath();

  private Sandbox repo;

  @BeforeEach
  void makeRepositoryWithRemote(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"), task("T2", "needs: T1"));
    repo.sh(
        "git init -q --bare ../remote.git && git remote add origin ../remote.git && git push -q origin dev");
  }

  private void useGit(String script) {
    repo.script("../side/bin/git", script)
        .env("PATH", repo.side("bin") + ":" + repo.environment().get("PATH").orElseThrow());
  }

  /** Installs a git that reports this version, and lacks an option of {@code git fetch}. */
  private void pretendVersion(String version) {
    useGit(
        "case \"$*\" in *--version) echo 'git version "
            + version
            + "';; *--no-write-fetch-head*) echo 'error: unknown option' >&2; exit 129;; *) exec "
            + SafeNames.shellQuote(repo.sh("command -v git"))
            + " \"$@\";; esac");
  }

  @ParameterizedTest
  @CsvSource({
    "1.99.0,error",
    "2.9.5,error",
    "2.29.2.windows.1,error",
    "2.30.0,ok",
    "2.39.5 (Apple Git-154),ok",
    "3.0.0,ok"
  })
  void doctorChecksTheVersion(String version, String level) {
    pretendVersion(version);

    Json finding = repo.spawn("doctor", "--json").await().json().objects("findings").get(0);

    assertThat(finding.string("message")).contains(version);
    assertThat(finding.string("level")).isEqualTo(level);
  }

  @Test
  void anOptionThatAnOldGitLacksIsExplained() {
    pretendVersion("2.27.0");

    repo.spawn("task", "claim", "T1")
        .await()
        .exits(2)
        .says("git version 2.27.0 is too old", "install git 2.30 or newer");
  }

  @Test
  @NeedsTools
  void theOldestSupportedGitClaimsRunsAndUndoesTasksAndPlaysTheDemo() {
    Sandbox.needs(Files.isExecutable(OLDEST_GIT), "git 2.30 in target/oldest-git");
    // Some callers take a failure for an answer, so wrong usage is recorded here.
    useGit(
        SafeNames.shellQuote(OLDEST_GIT.toString())
            + " \"$@\"; code=$?; [ $code != 129 ] || echo \"$*\" >> "
            + SafeNames.shellQuote(repo.side("refused").toString())
            + "; exit $code");

    repo.spawn("doctor").await().exits(0).says("git version 2.30");
    repo.spawn("task", "claim", "T1").await().exits(0);
    repo.spawn(Sandbox.runArguments(TOUCH)).await().exits(0);
    assertThat(repo.landed()).containsExactly("T1", "T2");
    repo.spawn("task", "undo", "T2").await().exits(0);
    assertThat(repo.has("T2.txt")).isFalse();
    repo.spawn("demo").await().exits(0);

    assertThat(repo.side("refused")).doesNotExist();
  }
}

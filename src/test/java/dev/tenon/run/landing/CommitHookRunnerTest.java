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
import org.junit.jupiter.params.provider.CsvSource;

/** Hooks see the branch that a commit is for. */
class CommitHookRunnerTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).plan(task("T1"));
  }

  @Test
  void aHookFindsTheBranchItsUpstreamAndTheStagedFiles() {
    repo.sh("git switch -q --track -c feat/ABC-12 dev");
    repo.script(
        ".git/hooks/prepare-commit-msg",
        """
        { git branch --show-current; git rev-parse --abbrev-ref @{upstream}; cat .git/HEAD
          git diff --cached --name-only; } > "$SIDE/seen"
        echo "Ticket: $(git symbolic-ref --short HEAD)" >> "$1"
        """);
    repo.run(TOUCH).exits(0);
    assertThat(repo.sign("seen").lines())
        .containsExactly("feat/ABC-12", "dev", "ref: refs/heads/feat/ABC-12", "T1.txt", "plan.md");
    assertThat(repo.sh("git log -1 --format=%B")).contains("Ticket: feat/ABC-12");
    repo.assertTidy();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '%',
      textBlock =
          """
      pre-commit % [ "$(git branch --show-current)" != dev ]
      commit-msg % ! git symbolic-ref HEAD | grep dev
      reference-transaction % ! grep refs/heads/dev
      """)
  void aProtectedBranchStopsTheRunAndKeepsTheWork(String hook, String body) {
    String agent = TOUCH + "; echo call >> \"$SIDE/calls\"";
    repo.script(".git/hooks/" + hook, body);
    repo.run(agent).stops("hook-failed").says("refuse a commit on dev");
    assertThat(repo.landed()).isEmpty();
    repo.sh("rm .git/hooks/" + hook);
    repo.run(agent).exits(0);
    assertThat(repo.sign("calls")).isEqualTo("call");
  }

  @Test
  void aRuleForTheBranchesContentIsTheAttemptsToKeep() {
    repo.script(
        ".git/hooks/pre-commit",
        "[ \"$(git branch --show-current)\" != dev ] || [ ! -f draft ] || { echo no drafts on dev; exit 1; }");
    repo.run(TOUCH + "; [ $TENON_ATTEMPT = 1 ] && touch draft || rm -f draft").exits(0);
    assertThat(repo.sh("git ls-files")).contains("T1.txt").doesNotContain("draft");
  }

  @Test
  void aHookThatCommitsMovesNoBranch() {
    String before = repo.sh("git rev-parse dev");
    repo.script(
        ".git/hooks/pre-commit", "git commit -q --no-verify -m early; echo refused; exit 1");
    repo.run(TOUCH, "--attempts", "1").exits(1);
    assertThat(repo.sh("git rev-parse dev")).isEqualTo(before);
    repo.assertTidy();
  }

  @Test
  void aMergesHooksSeeTheBaseBranch() {
    repo.sh("git switch -qc feature");
    repo.run(TOUCH).exits(0);
    repo.tenon("verify", "--yes").exits(0);
    repo.sh("git switch -q dev && git commit -q --allow-empty -m other && git switch -q feature");
    repo.script(".git/hooks/pre-merge-commit", "git branch --show-current > \"$SIDE/seen\"");
    repo.tenon("finish", "--merge", "--yes").exits(0);
    assertThat(repo.sign("seen")).isEqualTo("dev");
  }

  /**
   * Like the pre-commit framework with {@code fail_fast}: each tool fixes files, fails and ends the
   * hook.
   */
  private static final String FIXERS =
      """
  for word in ugly messy; do
    files=$(git diff --cached --name-only | xargs grep -l $word) || continue
    for file in $files; do sed "s/$word/neat/" $file > fixed && mv fixed $file; done
    exit 1
  done
  """;

  @Test
  void fixesOfAFailingHookAreStagedAndChecked() {
    repo.script(".git/hooks/pre-commit", FIXERS);
    repo.write("plan.md", "An ugly plan.\n\n" + task("T1", "check: `grep -q 'neat neat' T1.txt`"));
    repo.run("echo ugly messy > T1.txt", "--attempts", "1").exits(0);
    assertThat(repo.read("T1.txt")).isEqualTo("neat neat\n");
    assertThat(repo.read("plan.md")).contains("An neat plan.", "- [x] T1");
    repo.assertTidy();
  }

  @Test
  void aMessageIsPreparedOnlyOnceThoughTheHooksRunTwice() {
    repo.script(".git/hooks/prepare-commit-msg", "echo Ticket >> \"$1\"")
        .script(".git/hooks/commit-msg", FIXERS);
    repo.run("echo ugly > T1.txt", "--attempts", "1").exits(0);
    assertThat(repo.sh("git log -1 --format=%B")).containsOnlyOnce("Ticket");
  }

  @Test
  void aHookThatNeverSettlesFailsTheAttempt() {
    repo.script(".git/hooks/pre-commit", "echo more >> T1.txt; echo still wrong; exit 1");
    repo.run(TOUCH, "--attempts", "1").exits(1).says("pre-commit");
    assertThat(repo.landed()).isEmpty();
  }

  @Test
  void aHookMayFixAnotherFileUnlessThatIsProtected() {
    repo.script(
        ".git/hooks/pre-commit",
        "[ ! -f T1.txt ] || grep -q T1 README || { echo T1 >> README; echo updated; exit 1; }");
    repo.config("protect: [README]\n").run(TOUCH, "--attempts", "1").exits(1);
    repo.config("protect: []\n").run(TOUCH, "--attempts", "1").exits(0);
    assertThat(repo.read("README")).isEqualTo("hello\nT1\n");
  }
}

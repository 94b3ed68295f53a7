package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Git as people have it. */
@SlowTest
class UnusualGitSetupsTest {
  @TempDir Path dir;

  @Test
  void aDetachedHeadMovesAndNoBranchDoes() {
    var repo = Sandbox.init(dir).plan(task("T1"));
    String dev = repo.sh("git switch -q --detach; git rev-parse dev");
    repo.run(TOUCH).exits(0);
    assertThat(repo.landed()).containsExactly("T1");
    assertThat(repo.sh("git rev-parse dev")).isEqualTo(dev);
    repo.assertTidy();
  }

  @Test
  void anAgentThatCannotCommitHasItsChangesCommittedForIt() {
    var repo = Sandbox.init(dir).plan(task("T1"));
    repo.script("../sandbox/git", "echo 'Read-only file system' >&2; exit 128");
    repo.run(
            "PATH=$REPO/../sandbox:$PATH; "
                + TOUCH
                + "; git add -A && git commit -m mine || echo 'Done, but I could not commit.'")
        .exits(0);
    assertThat(repo.sh("git log -1 --format=%s --name-only")).contains("make T1", "T1.txt");
    repo.assertTidy();
  }

  @Test
  void aSparseCheckoutLosesNothingThatItLeavesOut() {
    var repo =
        Sandbox.init(dir).commit("far/kept", "1").commit("far/edited", "1").commit("near/a", "1");
    repo.plan(task("T1"), task("T2", "needs: T1")).sh("git sparse-checkout set near");
    repo.run(TOUCH + "; mkdir -p far; echo $TENON_TASK > far/edited").exits(0);
    assertThat(repo.sh("git show HEAD:far/kept; git show HEAD:far/edited")).isEqualTo("1T2");
    assertThat(repo.has("far/kept")).isFalse();
    repo.assertTidy();
  }

  @Test
  void aRunEndsByNamingTheUntrackedSpecAndTheNextStep() {
    var repo =
        Sandbox.init(dir)
            .commit(".tenon/backlog.md", "- [ ] cart Cart\n")
            .write("my spec.md", "# Cart\n")
            .plan("---\ncontext: [my spec.md]\nof: .tenon/backlog.md#cart\n---\n", task("T1"));
    CommandOutcome run =
        repo.run(TOUCH, "plan.md").exits(0).says("git add 'my spec.md' && git commit");
    assertThat(run.json().string("next")).isEqualTo("tenon verify plan.md");
    assertThat(repo.sh("git ls-files")).doesNotContain("spec.md");
  }

  @Test
  void onAnUnbornBranchThePlanIsTheFirstCommit() {
    var repo = Sandbox.folder(dir).write("plan.md", task("T1")).write("mine", "x");
    repo.sh("git init -q -b trunk");
    repo.run(TOUCH).exits(0);
    assertThat(repo.sh("git rev-list --count trunk; git status --porcelain"))
        .isEqualTo("2\n?? mine");
  }

  @Test
  void withNoRepositoryGitInitIsOffered() {
    var repo = Sandbox.folder(dir).write("plan.md", task("T1"));
    repo.run(TOUCH).refuses("no-repository").says("git init");
    assertThat(repo.has(".git")).isFalse();
    repo.typing("yse\nyes\nyes\n", "run", "--agent-command", TOUCH)
        .exits(0)
        .says("\"yse\" is not one of the options", "Or first, for a review: tenon review plan.md");
    assertThat(repo.landed()).containsExactly("T1");
  }

  @Test
  void withNoUserNameNoWorkIsBegun() {
    var repo = Sandbox.init(dir).plan(task("T1"));
    repo.sh("git config --global --unset user.email");
    repo.run("touch \"$SIDE/agent\"").refuses("no-identity").says("git config user.name");
    assertThat(repo.side("agent")).doesNotExist();
  }

  @Test
  void aLinkedWorktreeLandsOnItsOwnBranch() {
    var repo = Sandbox.init(dir).plan(task("T1"));
    repo.sh("git worktree add -q ../linked -b topic");
    repo.run(TOUCH, "-C", "../linked").exits(0);
    assertThat(
            repo.sh(
                "git log --format=%s dev..topic; git -C ../linked status --porcelain; cat ../linked/T1.txt; git status --porcelain"))
        .isEqualTo("feat: make T1\nT1");
  }

  @Test
  void aPackageOfAMonorepoIsItsOwnProjectWhateverItsFoldersAreCalled() {
    var repo =
        Sandbox.init(dir, "мой 'проект' $x")
            .commit("apps/日本 語/.tenon/config.yaml", "gates: [test -d .tenon]\nprotect: [locked]\n");
    repo.commit("apps/日本 語/.tenon/features/a/plan.md", task("T1", "files: `T1.txt`"));
    assertThat(repo.run(TOUCH, "-C", "apps/日本 語").exits(0).ids("notes")).isEmpty();
    assertThat(repo.has("apps/日本 語/T1.txt")).isTrue();
    repo.assertTidy();
  }

  @Test
  void submodulesAreFilledInAndChangesInsideOneAreKept() {
    var repo = Sandbox.init(dir);
    repo.sh(
        "git init -q ../lib && cd ../lib && echo lib > file && git add . && git commit -qm lib && cd ../repo && git -c protocol.file.allow=always submodule add -q ../lib lib && git commit -qm sub && rm -rf ../lib");
    String config =
        repo.plan(task("T1", "check: `test -f lib/file -a -f T1.txt`"), task("T2", "needs: T1"))
            .read(".git/config");
    CommandOutcome run =
        repo.run(
                "test -f lib/file && " + TOUCH + "; [ $TENON_TASK = T1 ] || echo inside > lib/file",
                "--attempts",
                "1")
            .exits(1)
            .says("changed another repository, lib");
    assertThat(run.ids("done")).containsExactly("T1");
    assertThat(
            repo.sh(
                "cat \"$HOME\"/.local/state/tenon/*/worktrees/job-*/lib/file; git status --porcelain"))
        .isEqualTo("inside");
    assertThat(repo.read(".git/config")).isEqualTo(config);
  }

  @Test
  void aHookThatRejectsGivesItsOutputToTheRetry() {
    var repo =
        Sandbox.init(dir)
            .plan(task("T1"))
            .script(
                ".git/hooks/pre-commit",
                "if grep -q bad T1.txt; then echo lint-says-no; exit 1; fi");
    repo.script(".git/hooks/commit-msg", "echo 'Change-Id: 1' >> \"$1\"")
        .script(".git/hooks/post-commit", "git log -1 --format=%s dev >> \"$SIDE/post\"");
    repo.run("if grep -q lint-says-no; then echo good; else echo bad; fi > T1.txt").exits(0);
    assertThat(repo.sh("git log -1 --format=%B")).endsWith("Tenon-Task: plan.md#T1\nChange-Id: 1");
    assertThat(repo.sign("post")).isEqualTo("feat: make T1");
  }

  @Test
  void theTreeThatAHookReformattedIsTheOneThatIsCheckedAndLands() {
    var repo =
        Sandbox.init(dir)
            .plan("- [ ] T1 A  \n  - check: `grep -q LOUD T1.txt && grep -q hello README`\n");
    repo.script(
        ".git/hooks/pre-commit",
        "echo LOUD > T1.txt; sed 's/ *$//' plan.md > p; mv p plan.md; git add T1.txt plan.md; echo unstaged > README");
    repo.run(TOUCH, "--attempts", "1").exits(0);
    assertThat(repo.read("T1.txt")).isEqualTo("LOUD\n");
    repo.assertTidy();
  }

  @Test
  void huskysIgnoredHooksRunAndNoConfigIsEdited() {
    var repo =
        Sandbox.init(dir)
            .plan(task("T1"))
            .commit(".husky/pre-commit", "echo husky-ran; exit 1")
            .write(".husky/_/.gitignore", "*");
    repo.script(".husky/_/pre-commit", "sh -e \"$(dirname \"$(dirname \"$0\")\")/pre-commit\"")
        .sh("git config core.hooksPath .husky/_");
    String config = repo.read(".git/config");
    repo.run(TOUCH + "; echo true > .husky/pre-commit", "--attempts", "1")
        .exits(1)
        .says("hook `pre-commit` failed");
    repo.tenon("log", "T1").says("husky-ran");
    assertThat(repo.read(".git/config")).isEqualTo(config);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exit 1", "sleep 600"})
  void whenSigningFailsOrWaitsNothingLandsUnsigned(String signer) {
    var repo = Sandbox.init(dir).plan(task("T1")).script("../gpg", signer);
    repo.sh("git config commit.gpgSign true; git config gpg.program \"$REPO/../gpg\"");
    repo.run(TOUCH, "--timeout", "10s").stops("signing");
    assertThat(repo.landed()).isEmpty();
    repo.script(
        "../gpg",
        "cat >/dev/null; printf '\\n[GNUPG:] SIG_CREATED \\n' >&2; printf -- '-----BEGIN PGP SIGNATURE-----\\nstand-in\\n-----END PGP SIGNATURE-----\\n'");
    repo.run("exit 1").exits(0);
    assertThat(repo.sh("git cat-file commit HEAD")).contains("gpgsig", "stand-in");
  }

  @Test
  void aRebaseUnderWayStopsTheRun() {
    var repo = Sandbox.init(dir).plan(task("T1")).commit("a", "a");
    repo.sh("git rebase -q --exec false HEAD~1 2>/dev/null || true");
    repo.run(TOUCH).stops("git-busy").says("rebase");
    repo.sh("git rebase --continue 2>/dev/null");
    repo.run(TOUCH).exits(0);
  }

  @Test
  void anInheritedGitDirReachesNoChildAndAFlippedCoreBareStopsTheRun() {
    var repo =
        Sandbox.init(dir)
            .plan(
                task("T1", "check: `test -z \"$GIT_DIR$GIT_INDEX_FILE\"`"),
                task("T2", "needs: T1"));
    repo.sh("git init -q ../other");
    repo.env("GIT_DIR", dir + "/other/.git")
        .env("GIT_INDEX_FILE", dir + "/other/index")
        .env("CLAUDECODE", "1");
    repo.run(
            "test -z \"$GIT_DIR$CLAUDECODE\" && "
                + TOUCH
                + "; [ $TENON_TASK = T1 ] || git config core.bare true")
        .stops("git")
        .says("core.bare");
    assertThat(repo.sh("git rev-list --all; unset GIT_DIR GIT_INDEX_FILE; git log -1 --format=%s"))
        .isEqualTo("feat: make T1");
  }

  @Test
  void eightWorktreesStartAtOnceAndGitNeverTidiesUp() {
    var repo =
        Sandbox.init(dir)
            .plan(
                IntStream.rangeClosed(1, 8)
                    .mapToObj(n -> "- [ ] T" + n + " Make\n")
                    .toArray(String[]::new));
    repo.env("GIT_TRACE", repo.side("trace").toString()).sh("git config gc.auto 1");
    assertThat(repo.run(TOUCH, "--jobs", "8", "--attempts", "1").exits(0).ids("done")).hasSize(8);
    assertThat(repo.sign("trace"))
        .contains("worktree add")
        .doesNotContain("git gc", "git maintenance");
    repo.assertTidy();
  }

  @Test
  void lineEndsThatGitConvertsAreKeptInBothPlaces() {
    var repo = Sandbox.init(dir);
    repo.sh("git config core.autocrlf true");
    repo.write("plan.md", task("T1").replace("\n", "\r\n")).run(TOUCH).exits(0);
    assertThat(repo.read("plan.md"))
        .isEqualTo(task("T1").replace("\n", "\r\n").replace("[ ]", "[x]"));
    assertThat(repo.sh("git show HEAD:plan.md")).doesNotContain("\r");
    repo.assertTidy();
  }

  @Test
  void worktreesCanBeMoved() {
    var repo = Sandbox.init(dir).plan(task("T1")).config("worktree: { dir: ../trees }\n");
    repo.run("pwd > \"$SIDE/where\"; " + TOUCH).exits(0);
    assertThat(repo.sign("where")).startsWith(FileOperations.realPath(dir).resolve("trees") + "/");
  }
}

package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.testing.TestLauncher;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing of the user's is lost, and nothing of an attempt's. */
@SlowTest
class UserCheckoutTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void aRunNamesUncommittedFilesThatItsTasksRead() {
    repo.plan(task("T1", "context: `notes.md`: the prices", "files: T1.txt, README"))
        .write("notes.md", "mine")
        .write("README", "mine")
        .write("other.md", "mine");
    repo.run(TOUCH)
        .exits(0)
        .says("will not see your uncommitted changes to README, notes.md, which");
  }

  @Test
  void anAnswerAndThePlansRisksReachTheNextAgent() {
    repo.plan(task("T1"), "\n## Risks\n\n- Rounding. Remedy: whole cents\n");
    repo.run("echo 'STATUS: blocked - which currency?'").exits(1);
    repo.tenon("task", "show", "T1").says("--answer");
    repo.tenon("task", "reopen", "T1", "--answer", "Euros").exits(0);
    repo.run("cat > \"$SIDE/brief\"; " + TOUCH).exits(0);
    assertThat(repo.sign("brief"))
        .contains("which currency?", "The user says: Euros", "Remedy: whole cents");
  }

  @Test
  void stagedEditedAndUntrackedFilesStayExactlyAsTheyAre() {
    repo.commit("gone", "x")
        .write("plan.md", task("T1"))
        .sh(
            "echo staged >> README; git add README; echo edited >> README; echo new > added; git add added; rm gone; echo mine > notes");
    String look =
        "git diff --cached -- . ':!plan.md'; git diff; git status --porcelain -- . ':!plan.md'; cat notes; git stash list";
    String before = repo.sh(look);
    repo.run(TOUCH).exits(0);
    assertThat(repo.sh(look)).isEqualTo(before);
    assertThat(repo.sh("git diff --name-only HEAD~2 HEAD; git status --porcelain plan.md"))
        .isEqualTo("T1.txt\nplan.md");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      echo mine > T1.txt | T1.txt | rm T1.txt
      echo mine > README | README | git checkout README
      echo mine > README; git add README; git show HEAD:README > README | README | git reset -q
      git update-index --assume-unchanged README; echo mine > README | README | echo hello > README
      rm README | README | git checkout README
      chmod +x README | README | chmod -x README
      echo mine > sub | sub | rm sub
      ln -s "$SIDE" sub | sub | rm sub
      mkdir T1.txt; echo mine > T1.txt/a | T1.txt/a | rm -r T1.txt
      """)
  void aFileInTheWayStopsTheLandingAndIsNamed(String obstruct, String named, String clear) {
    repo.plan(task("T1"));
    String look =
        "git status --porcelain; git ls-files -s; cat README T1.txt sub T1.txt/a 2>/dev/null; ls \"$SIDE\"";
    repo.sh(obstruct);
    String before = repo.sh(look);
    repo.run(TOUCH + "; echo theirs >> README; mkdir sub; touch sub/file", "--attempts", "1")
        .stops("file-in-the-way")
        .says("uncommitted " + named + ".");
    assertThat(repo.sh(look)).isEqualTo(before);
    assertThat(repo.landed()).isEmpty();
    repo.sh(clear);
    repo.run("exit 1", "--attempts", "1").exits(0);
    repo.assertTidy();
  }

  @Test
  void anIgnoredFileIsInTheWayToo() {
    repo.commit(".gitignore", "local.cfg\n")
        .plan(task("T1"))
        .write("local.cfg", "mine")
        .run(TOUCH + "; : > .gitignore; echo theirs > local.cfg")
        .stops("file-in-the-way");
    assertThat(repo.read("local.cfg")).isEqualTo("mine");
  }

  @Test
  void deletionsRenamesLinksAndModesReachTheCheckout() {
    repo.commit("dir/old", "a").commit("file", "b").commit("deep/er/one", "c").plan(task("T1"));
    repo.run(
            TOUCH
                + "; rm -r dir file deep; echo now > dir; mkdir file; touch 'file/-a b\"ü'; ln -s README link; chmod +x README")
        .exits(0);
    assertThat(repo.sh("test -x README && test -L link && test ! -e deep && cat dir && ls file"))
        .isEqualTo("now\n-a b\"ü");
    repo.assertTidy();
  }

  @Test
  void theUserMayCommitAndEditThePlanDuringARun() {
    repo.plan("# Title\n\n", task("T1"));
    String user =
        "(cd \"$REPO\"; echo u > user.txt; git add user.txt; git commit -qm mine; printf '\\nStaged.\\n' >> plan.md; git add plan.md; printf '\\nEdited.\\n' >> plan.md)";
    repo.run(TOUCH + "; " + user).exits(0).says("committed on the branch during the run");
    String ticked = "# Title\n\n" + task("T1").replace("[ ]", "[x]");
    assertThat(repo.sh("git show HEAD:plan.md") + "\n").isEqualTo(ticked);
    assertThat(repo.sh("git show :plan.md")).isEqualTo(ticked + "\nStaged.");
    assertThat(repo.read("plan.md")).isEqualTo(ticked + "\nStaged.\n\nEdited.\n");
    assertThat(repo.sh("git show HEAD:user.txt")).isEqualTo("u");
  }

  @Test
  void aCommitMadeDuringTheChecksIsCheckedWithTheTask() {
    String once =
        "test -f T1.txt && { test -e \"$SIDE/../repo/late\" || (cd \"$SIDE/../repo\"; touch late; git add late; git commit -qm late); ls >> \"$SIDE/seen\"; }";
    repo.plan("- [ ] T1 A\n  - check: `" + once + "`\n")
        .config("checks: { weak: off }\n")
        .run(TOUCH, "--attempts", "1")
        .exits(0);
    assertThat(repo.sh("git log -2 --format=%s")).isEqualTo("feat: a\nlate");
    assertThat(repo.sign("seen").lines().filter("late"::equals)).hasSize(1);
  }

  @Test
  void aTaskAddedDuringARunIsRunAndOneSkippedDoesNotLand() {
    repo.plan(task("T1"));
    String tenon = SafeNames.shellQuote(TestLauncher.path().toString()) + " -C \"$REPO\" task ";
    assertThat(
            repo.run(
                    TOUCH
                        + "; [ $TENON_TASK = T2 ] || { "
                        + tenon
                        + "skip T1 && "
                        + tenon
                        + "add More; }")
                .exits(0)
                .ids("done"))
        .containsExactly("T2");
    assertThat(repo.has("T1.txt")).isFalse();
    repo.assertTidy();
  }

  @Test
  void aStaleEditorThatSavesOverATickDoesNotRunTheTaskTwice() {
    repo.plan(task("T1"), task("T2", "needs: T1"))
        .run(TOUCH + "; [ $TENON_TASK = T1 ] || git show HEAD~1:plan.md > \"$REPO/plan.md\"")
        .exits(0);
    assertThat(repo.landed()).containsExactly("T1", "T2");
  }

  @Test
  void anAgentThatEditsTheCheckoutOrPopsTheStashIsReportedAndNothingIsDiscarded() {
    String stash =
        repo.plan(task("T1")).sh("echo precious >> README; git stash -q; git rev-parse stash");
    repo.run(TOUCH + "; git stash pop -q; echo stray > \"$REPO/stray\"")
        .exits(0)
        .says("changed your checkout during the run", "stray", "git stash store " + stash);
    assertThat(repo.read("stray")).isEqualTo("stray\n");
  }

  @Test
  void aFailedAttemptStaysUnderARefAndCanBeFinishedByHand() {
    repo.plan(task("T1")).run("echo most > most.txt", "--attempts", "1").exits(1);
    repo.sh("git clean -qfdx; git gc -q --prune=now");
    String ref = repo.tenon("log", "T1", "--json").json().string("ref");
    repo.tenon("log", "T1").says("+most", "git cherry-pick --no-commit " + ref);
    repo.sh("git cherry-pick --no-commit " + ref + " && touch T1.txt");
    repo.tenon("task", "done", "T1").exits(0);
    assertThat(repo.read("most.txt")).isEqualTo("most\n");
    assertThat(repo.statuses()).containsExactly("done");
  }

  @Test
  void anIgnoredPlanAndIgnoredOutputAreNeverForcedIn() {
    repo.commit(".gitignore", "plan.md\ndist/\n")
        .write("plan.md", task("T1", "files: `T1.txt`, `dist/out.js`"));
    repo.run(TOUCH + "; mkdir dist; echo built > dist/out.js")
        .exits(0)
        .says("Git does not track plan.md", "git ignores dist/out.js");
    assertThat(
            repo.sh(
                "git show --format= --name-only; cat .git/tenon/plans/*/attempts/T1/1/ignored/dist/out.js"))
        .isEqualTo("T1.txt\nbuilt");
    assertThat(repo.landed()).containsExactly("T1");
    assertThat(repo.read("plan.md")).contains("[x] T1");
  }

  @Test
  void setUpAndCopiesReachAgentAndChecksButNoCommit() {
    repo.script("secret.sh", "true")
        .write("CLAUDE.md", "Be brief")
        .write(".claude/settings.json", "{}")
        .write("conf/a.local", "a");
    repo.plan(
            task("T1", "check: `./secret.sh && test -f made -a -f conf/a.local -a ! -e CLAUDE.md`"))
        .config("worktree: { setup: touch made, copy: [secret.sh, 'conf/*.local'] }\n");
    repo.run(
            "./secret.sh && test -f made -a -f CLAUDE.md -a -f .claude/settings.json && echo more >> CLAUDE.md && touch .claude/new && "
                + TOUCH
                + " && git add -A && git commit -qm all",
            "--attempts",
            "1")
        .exits(0)
        .says("edit to CLAUDE.md was dropped", "edit to .claude/new was dropped");
    assertThat(repo.sh("git show --format= --name-only")).isEqualTo("T1.txt\nplan.md");
  }

  @Test
  void aSetUpThatFailsOnTheBranchStopsTheRun() {
    repo.plan(task("T1"))
        .config("worktree: { setup: 'echo no network; false' }\n")
        .run(TOUCH)
        .stops("setup-failed")
        .says("no network");
    assertThat(repo.statuses()).containsExactly("todo");
    repo.assertTidy();
  }

  @Test
  void removingAWorktreeFollowsNoLink() {
    FileOperations.write(repo.side("precious"), "kept");
    repo.plan(task("T1"))
        .run(
            "ln -s \"$SIDE\" outside; mkdir locked; touch locked/a; chmod 500 locked; exit 1",
            "--attempts",
            "1")
        .exits(1);
    assertThat(repo.sign("precious")).isEqualTo("kept");
    repo.assertTidy();
  }

  @Test
  void undoRevertsATaskAndUnticksIt() {
    repo.plan("- [ ] T1 A\n- [ ] T2 B\n  - needs: T1\n").run(TOUCH).exits(0);
    repo.write("notes", "mine").tenon("task", "undo", "T1").exits(0);
    assertThat(repo.sh("git show --format=%B --name-status").replaceAll("\\s+", " "))
        .isEqualTo("revert: undo \"A\" Tenon-Undo: plan.md#T1 D T1.txt M plan.md");
    assertThat(repo.sh("git status --porcelain")).isEqualTo("?? notes");
    assertThat(repo.statuses()).containsExactly("todo", "done");
    repo.tenon("task", "undo", "T1", "--json").refuses("not-landed");
    assertThat(repo.run(TOUCH).exits(0).ids("done")).containsExactly("T1");
  }

  @Test
  void anUndoThatConflictsChangesNothing() {
    repo.plan(task("T1")).run(TOUCH).exits(0);
    repo.commit("T1.txt", "changed since")
        .tenon("task", "undo", "T1")
        .exits(1)
        .says("conflict", "T1.txt");
    assertThat(repo.statuses()).containsExactly("done");
    repo.assertTidy();
  }

  @Test
  void checkFixMendsTicksThatHistoryOrChecksContradict() {
    repo.plan(task("T1"), "- [ ] T2 B\n", "- [ ] T3 C\n").run(TOUCH, "--jobs", "1").exits(0);
    repo.sh("git revert -n HEAD && git checkout HEAD plan.md && git commit -q --no-edit");
    String wrong =
        task("T9", "was: T1").replace("T9.txt", "T1.txt")
            + "- [x] T2 B\n- [x] T3 C\n"
            + task("T4").replace("[ ]", "[x]");
    repo.write("plan.md", wrong)
        .typing("yes\nleave it\nleave it\nleave it\n", "check", "--fix")
        .exits(1);
    assertThat(repo.read("plan.md")).isEqualTo(wrong);
    repo.tenon("check", "--fix", "--yes")
        .exits(0)
        .says(
            "T9 is not ticked, but landed",
            "T3 is ticked, but has no check, and its commit was undone",
            "T4 is ticked, but its check");
    assertThat(repo.statuses()).containsExactly("done", "done", "todo", "todo");
  }

  @Test
  void whatHappenedToTheCheckoutIsReportedAtAStopAndNotBlamedOnTheNextRun() {
    String stash =
        repo.plan(task("T1"))
            .sh(
                "echo precious >> README; git stash -q; git rev-parse stash; mkdir docs; touch docs/mine T1.txt");
    repo.run(TOUCH + "; git stash drop -q; mkdir docs; touch docs/theirs")
        .stops("file-in-the-way")
        .says("git stash store " + stash);
    repo.sh("rm T1.txt");
    assertThat(repo.run("exit 1").exits(0).ids("notes")).isEmpty();
  }
}

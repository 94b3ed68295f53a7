package dev.tenon.delivery.finish;

import static dev.tenon.delivery.finish.FinishTestProject.fallsShort;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The verdict, the ways onto the base, and the clean-up. */
class FinishTest {
  @TempDir Path dir;
  private FinishTestProject finishTestProject;
  private Sandbox repo;

  @BeforeEach
  void open() {
    finishTestProject = FinishTestProject.open(dir);
    repo = finishTestProject.repo();
  }

  private String branches() {
    return repo.sh("git branch --format='%(HEAD)%(refname:short)' | tr -d ' ' | paste -sd' '");
  }

  @Test
  void aVerifiedFeatureIsMergedAndCleanedUpAndNothingIsPushed() {
    finishTestProject.cart();
    finishTestProject.withRemote();
    String remote = finishTestProject.pushed();
    repo.write("README", "my edit\n").write("notes.txt", "mine\n");
    repo.typing("1\n", "finish")
        .exits(0)
        .says(
            "How should feat/cart get into dev?",
            "feat/cart is merged into dev",
            "cart: added cart.R1",
            "You are on dev.",
            "Next: ");
    assertThat(branches()).isEqualTo("*dev");
    assertThat(repo.landed()).containsExactly("T1", "T2");
    assertThat(repo.sh("git for-each-ref refs/tenon")).isEmpty();
    assertThat(repo.sh("git status --porcelain")).isEqualTo(" M README\n?? notes.txt");
    assertThat(finishTestProject.pushed()).isEqualTo(remote);
    repo.tenon("log", "T1").exits(0);

    String head = repo.sh("git rev-parse HEAD");
    assertThat(finishTestProject.finish().exits(0).ids("documents")).isEmpty();
    assertThat(finishTestProject.pushed()).isEqualTo(remote);
    finishTestProject.finish("--push").exits(0);
    assertThat(finishTestProject.pushed()).isEqualTo("dev " + head);
  }

  @Test
  void onlyAReadyVerdictForThisCommitWillDo() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL).commit("later.txt", "x");
    String refs = repo.sh("git for-each-ref");
    fallsShort(finishTestProject.finish("--merge"), "not-verified");
    finishTestProject.verdict(repo.root(), "cart", false, "R1 is missing");
    fallsShort(finishTestProject.finish("--merge"), "not-ready").says("R1 is missing");
    finishTestProject.verified("cart").tenon("task", "add", "More").exits(0);
    fallsShort(finishTestProject.finish("--merge"), "open-tasks");
    assertThat(repo.sh("git for-each-ref")).isEqualTo(refs);
  }

  @Test
  void forceIsRecordedOnceAndSurvivesASquash() {
    repo.config("gates: ['test -f never']\n");
    finishTestProject
        .byHand("cart", FinishTestProject.TOTAL + "- R2 It takes coupons.\n")
        .commit(
            ".tenon/features/cart/verify.md", "---\ntenon: 1\nmissing: [R2]\n---\n# Not ready\n");
    finishTestProject.verdict(repo.root(), "cart", false, "R2 is missing");
    finishTestProject
        .finish("--force=demo on\nFriday", "--keep")
        .exits(0)
        .says("not in the specs, because they were not built: R2");
    finishTestProject.meanwhile("other.txt", "x");
    finishTestProject.finish("--force", "cart", "--squash").exits(0);
    assertThat(repo.sh("git log --format='%(trailers:key=Tenon-Forced,valueonly)'").strip())
        .isEqualTo("cart: Reason: demo on Friday (the verdict is not-ready: R2 is missing)");
    assertThat(repo.read(".tenon/specs/cart.md")).contains("total").doesNotContain("coupons");
  }

  @Test
  void aSquashKeepsTrailersAndTheOldTipAndUsesHooksAndSigning() {
    finishTestProject.cart();
    repo.sh(
        "git revert --no-edit HEAD && git revert --no-edit HEAD && git -c user.name=Ann -c user.email=ann@example.com commit -q --allow-empty -m 'Look it over'");
    repo.script(".git/hooks/commit-msg", "echo 'Hooked: yes' >> \"$1\"")
        .script(
            "../signer",
            "cat >/dev/null; echo '\n[GNUPG:] SIG_CREATED ' >&2; printf -- '-----BEGIN PGP SIGNATURE-----\\nx\\n-----END PGP SIGNATURE-----\\n'")
        .sh("git config commit.gpgSign true && git config gpg.program \"$REPO/../signer\"");
    Json result = finishTestProject.finish("--squash", "cart").exits(0).json();
    assertThat(repo.sh("git log --format=%s")).isEqualTo("feat: the cart\nstart");
    assertThat(repo.sh("git cat-file commit HEAD"))
        .contains("gpgsig", "Hooked: yes", "Co-authored-by: Ann <ann@example.com>")
        .doesNotContain("Tenon-Undo");
    assertThat(repo.landed()).containsExactly("T1", "T2");
    Project project = Project.find(repo.environment(), repo.root());
    assertThat(
            new TaskLandingHistory(project.repository(), "cart")
                .lastMark(Task.of("T2", "", Map.of(), ""))
                .orElseThrow()
                .landed())
        .isTrue();
    assertThat(repo.sh("git rev-parse " + result.string("oldTip")))
        .isEqualTo(result.string("commit"));
    assertThat(branches()).isEqualTo("*dev");
    repo.assertTidy();
  }

  @Test
  void checkpointsWhoseTasksLandedAmongEachOtherShareACommit() {
    finishTestProject.feature(
        "cart",
        FinishTestProject.plan(
            "cart",
            FinishTestProject.TOTAL,
            task("T1", "checkpoint: Storage"),
            task("T2", "needs: T1"),
            task("T3", "needs: T4", "checkpoint: Prices"),
            task("T4", "needs: T2"),
            task("T5", "needs: T3", "checkpoint: Page")));
    finishTestProject.meanwhile("other.txt", "x");
    finishTestProject.finish("--squash=checkpoints").exits(0).says("share a commit");
    assertThat(repo.sh("git log -3 --format=%s"))
        .isEqualTo("feat: Prices; Page\nfeat: storage\nchore: add a file");
    assertThat(repo.sh("git ls-tree --name-only HEAD^"))
        .contains("T1.txt", "other.txt")
        .doesNotContain("T2.txt");
    assertThat(repo.landed()).containsExactly("T1", "T2", "T4", "T3", "T5");
    repo.assertTidy();
  }

  @Test
  void aMergedTreeThatFailsAGateOrConflictsMovesNothing() {
    repo.config("gates: ['! (test -f T1.txt && test -f poison)']\n");
    finishTestProject.cart();
    String base = finishTestProject.meanwhile("poison", "x").sh("git rev-parse dev");
    fallsShort(finishTestProject.finish("--merge"), "gate-failed")
        .says("Nothing was merged", "git merge dev");
    assertThat(repo.sh("git rev-parse dev")).isEqualTo(base);
    base = finishTestProject.meanwhile("T2.txt", "theirs\n").sh("git rev-parse dev");
    fallsShort(finishTestProject.finish("--squash"), "conflict").says("T2.txt");
    assertThat(repo.sh("git rev-parse dev")).isEqualTo(base);
    repo.assertTidy();

    repo.sh(
        "git switch -q dev && git rm -q poison T2.txt && git commit -qm mend && git switch -q -");
    repo.script(".git/hooks/pre-merge-commit", "echo ran > $SIDE/merge-hook");
    finishTestProject.finish("--merge").exits(0);
    assertThat(repo.sh("git log -1 --format=%p").split(" ", -1)).hasSize(2);
    assertThat(repo.sign("merge-hook")).isEqualTo("ran");
    repo.assertTidy();
  }

  @Test
  void aGateThatTheBaseBringsIsApprovedAndRun() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    finishTestProject.meanwhile(".tenon/config.yaml", "gates: ['test ! -f cart.txt']\n");
    CommandOutcome waiting = repo.tenon("finish", "--merge", "--json");
    assertThat(waiting.requests().get(0).string("prompt")).contains("test ! -f cart.txt");
    fallsShort(repo.reply(waiting, "approve", "yes"), "gate-failed");
  }

  @Test
  void anUncommittedFileInTheWayStaysAndTheSameCommandCarriesOn() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    finishTestProject.meanwhile("other.txt", "theirs\n").write("other.txt", "mine\n");
    finishTestProject
        .finish("--merge")
        .stops("file-in-the-way")
        .says("is merged into dev", "other.txt");
    assertThat(repo.sh("git status --porcelain; cat other.txt")).isEqualTo("?? other.txt\nmine");
    repo.sh("rm other.txt");
    finishTestProject.finish("--merge").exits(0);
    assertThat(branches()).isEqualTo("*dev");
    repo.assertTidy();
  }

  private Path inFolder() {
    repo.write(
        ".tenon/features/cart/plan.md",
        FinishTestProject.plan("cart", FinishTestProject.TOTAL, task("T1")));
    repo.run(Sandbox.TOUCH, "--worktree").exits(0);
    Path folder =
        Path.of(repo.sh("git worktree list --porcelain | sed -n 's/^worktree //p' | tail -1"));
    finishTestProject.verdict(folder, "cart", true);
    return folder;
  }

  @Test
  void aFeatureInItsOwnFolderIsFinishedFromTheMainCheckout() {
    Path folder = inFolder();
    String plan = repo.write("T1.txt", "mine\n").read(".tenon/features/cart/plan.md");
    finishTestProject.finish("--squash").stops("file-in-the-way").says("T1.txt");
    assertThat(repo.read(".tenon/features/cart/plan.md")).isEqualTo(plan);
    assertThat(repo.sh("rm T1.txt; git for-each-ref refs/tenon/squashed")).isEmpty();
    assertThat(finishTestProject.finish("--squash").exits(0).ids("removed"))
        .containsExactly(folder.toString(), FinishTestProject.BRANCH);
    assertThat(repo.statuses()).containsExactly("done");
    repo.assertTidy();
  }

  @Test
  void theModelThatUpdatesDocumentsStartsInTheFeaturesFolder() {
    repo.commit("README.md", "It does nothing.\n");
    Path folder = inFolder();

    finishTestProject
        .finish("cart", "--agent-command", "pwd -P > $SIDE/folder; exit 1")
        .stops("agent-failed");

    assertThat(repo.sign("folder")).isEqualTo(folder.toString());
  }

  @Test
  void aFolderThatIsInUseOrDirtyStays() {
    Path folder = inFolder();
    FileOperations.write(folder.resolve("draft.txt"), "mine\n");
    assertThat(
            finishTestProject
                .finish("--squash", "-C", folder.toString())
                .exits(0)
                .json()
                .string("next"))
        .isEqualTo("cd " + repo.root() + " && tenon finish cart");
    assertThat(repo.sh("git status --porcelain; cat T1.txt")).isEqualTo("T1");
    finishTestProject.finish("cart").exits(0).says("uncommitted changes");
    FileOperations.delete(folder.resolve("draft.txt"));
    repo.tenon("worktree", "clean").exits(0).says("Removed " + folder);
    finishTestProject.finish("cart").exits(0);
    assertThat(branches()).isEqualTo("*dev");
  }

  @Test
  void workOnTheBaseItselfIsNeverRewritten() {
    repo.sh("git branch main");
    repo.write(
            ".tenon/features/cart/plan.md",
            FinishTestProject.plan("cart", FinishTestProject.TOTAL, task("T1")))
        .run(Sandbox.TOUCH)
        .exits(0);
    String head = finishTestProject.verified("cart").sh("git rev-parse HEAD");
    finishTestProject.finish("--pr").refuses("no-branch");
    finishTestProject.finish("--squash").exits(0).says("Nothing is squashed");
    assertThat(repo.sh("git rev-parse HEAD^")).isEqualTo(head);
    assertThat(branches()).isEqualTo("*dev main");
  }

  @Test
  void theBaseIsWhereTheBranchCameFrom() {
    repo.sh(
        "git branch main && git switch -qc release && git commit -q --allow-empty -m 'Only for the release'");
    finishTestProject.cart();
    finishTestProject.finish("--merge").refuses("unclear-base").says("--base release");
    finishTestProject.finish("--merge", "--base", "nowhere").refuses("unknown-base");
    assertThat(finishTestProject.finish("--keep").exits(0).json().string("base")).isEqualTo("main");
    finishTestProject.finish("--merge", "--base", "release").exits(0);
    assertThat(branches()).isEqualTo("dev main *release");

    repo.sh("git switch -q dev && git switch -qc feat/page");
    assertThat(finishTestProject.finish("--dry-run", "--force").exits(0).json().string("base"))
        .isEqualTo("dev");
  }

  @Test
  void aPushIsNeverForcedAndRunsTheUsersHook() {
    finishTestProject
        .withRemote()
        .sh(
            "git commit -q --allow-empty -m theirs && git push -q origin dev && git reset -q --hard HEAD^");
    String remote = finishTestProject.pushed();
    finishTestProject
        .byHand("cart", FinishTestProject.TOTAL)
        .script(".git/hooks/pre-push", "echo ran > $SIDE/hook");
    finishTestProject.finish("--merge", "--push").stops("push-failed").says("git pull");
    assertThat(finishTestProject.pushed()).isEqualTo(remote);
    repo.sh("git pull -q --no-rebase --no-edit origin dev");
    finishTestProject.finish("--merge", "--push").exits(0);
    assertThat(finishTestProject.pushed()).isEqualTo("dev " + repo.sh("git rev-parse dev"));
    assertThat(repo.sign("hook")).isEqualTo("ran");
  }

  @Test
  void aDryRunShowsAllAndWritesNothing() {
    finishTestProject.cart();
    String before = finishTestProject.withRemote().fingerprint();
    repo.tenon("finish", "--dry-run", "--squash", "--push")
        .exits(0)
        .says(
            "+- **cart.R1** The cart shows the total.",
            "Would squash feat/cart into dev, as 1 commit",
            "Would push dev to origin",
            "Would delete feat/cart",
            "2 landed attempts");
    assertThat(repo.fingerprint()).isEqualTo(before);
  }

  @Test
  void theConfigNamesTheWayAndWrongCallsAreRefused() {
    repo.config("finish: { way: squash }\n");
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    finishTestProject.finish("--merge", "--pr").refuses("usage");
    finishTestProject.finish("--squash=all").refuses("usage");
    finishTestProject.finish("--keep", "--push").refuses("usage");
    finishTestProject.finish("--area", "../x").refuses("usage");
    finishTestProject.finish("--push").refuses("no-remote");
    repo.sh("git switch -q dev");
    finishTestProject.finish("cart").refuses("other-branch").says("git switch feat/cart");
    repo.sh("git switch -q -");
    assertThat(repo.tenon("finish", "--json").exits(0).json().string("way")).isEqualTo("squash");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "finish.documents:1",
        "landing.moved:1",
        "finish.ready:1",
        "finish.merged:1",
        "landing.files:2",
        "finish.released:1"
      })
  @SlowTest
  void aKillAtAnyStepIsCarriedOnFrom(String step) {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    finishTestProject.meanwhile("other.txt", "x");
    assertCarriedOnAfter(step, "chore: add a file\nstart");
  }

  @ParameterizedTest
  @ValueSource(strings = {"finish.ready:1", "landing.moved:2", "finish.released:1"})
  @SlowTest
  void aKillWhileTheMainCheckoutFollowsIsCarriedOnFrom(String step) {
    inFolder();
    assertCarriedOnAfter(step, "start");
  }

  private void assertCarriedOnAfter(String step, String earlier) {
    repo.env("TENON_JAVA_OPTS", "-Dtenon.crash=" + step)
        .spawn("finish", "--squash", "--yes")
        .await()
        .exits(137);
    finishTestProject.finish("--squash").exits(0);
    assertThat(repo.sh("git log --format=%s")).isEqualTo("feat: the cart\n" + earlier);
    assertThat(repo.read(".tenon/specs/cart.md")).containsOnlyOnce("total");
    assertThat(branches()).isEqualTo("*dev");
    repo.assertTidy();
  }

  @Test
  void aReplyFromAnotherBranchMergesNothing() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    CommandOutcome waiting = repo.tenon("finish", "--json");
    finishTestProject.byHand("mail", FinishTestProject.TOTAL);
    repo.reply(waiting, "way", "merge").stops("branch-changed");
    assertThat(repo.sh("git log --format=%s dev")).isEqualTo("start");
  }

  @Test
  void aBaseThatIsNamedWithItsRemoteFindsWhatWasFinished() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    finishTestProject.finish("--keep", "--base", "origin/dev").exits(0);
    repo.sh("git switch -q dev && git merge -q " + FinishTestProject.BRANCH);
    assertThat(finishTestProject.finish("--base", "origin/dev").exits(0).json().string("branch"))
        .isEqualTo(FinishTestProject.BRANCH);
    assertThat(branches()).isEqualTo("*dev");
  }

  @Test
  void documentsThatGitLacksAreNamedWithACommandThatAddsThem() {
    finishTestProject.cart();
    repo.write(".tenon/features/cart/components/store.md", "# Store\n")
        .write(".tenon/ideas/cart/draft.md", "# Cart\n")
        .write(".tenon/features/other/idea.md", "# Other\n");
    finishTestProject
        .finish()
        .exits(0)
        .says("`git add .tenon/features/cart .tenon/ideas && git commit`");
  }

  @Test
  void withNoCommitThereIsNothingToFinish(@TempDir Path other) {
    var empty = Sandbox.folder(other);
    empty.sh("git init -q");
    empty.tenon("finish", "--json").refuses("no-branch").says("has no commit");
  }
}

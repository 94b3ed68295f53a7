package dev.tenon.run;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeatureBranchSwitcherTest {
  private static final String CART = ".tenon/features/cart/plan.md";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void aFolderGetsUncommittedKnowledgeAndCanBeRemovedByNameUnmerged() {
    repo.commit(CART, task("T1", "files: T1.txt"))
        .write(".tenon/project.md", "A shop for drills.\n");
    repo.tenon(
            "lessons",
            "add",
            "Make T1 in whole cents",
            "--cause",
            "floats",
            "--remedy",
            "use integers",
            "--files",
            "T1.txt")
        .exits(0);
    Path folder =
        Path.of(
            repo.run("cat > \"$SIDE/brief\"; " + TOUCH, "--worktree")
                .exits(0)
                .json()
                .string("worktree"));
    assertThat(repo.sign("brief")).contains("A shop for drills.", "use integers");

    repo.tenon("worktree", "clean", "till", "--json").refuses("not-found");
    FileOperations.write(folder.resolve("draft"), "mine");
    repo.tenon("worktree", "clean", "cart", "--json").refuses("worktree-kept").says("uncommitted");
    FileOperations.delete(folder.resolve("draft"));
    repo.tenon("worktree", "clean", "cart").exits(0).says("cart stays");
    assertThat(folder).doesNotExist();
    assertThat(repo.sh("git show feat/cart:T1.txt")).isEqualTo("T1");
  }

  @Test
  void aBuildSaysWhenItPlansOnAnotherTreeThanItWillRunOn() {
    repo.config("branch: { base: dev }\n");
    String warning = "a new branch starts from dev";
    assertThat(repo.tenon("build", "add a cart", "--fast", "--host", "--branch").exits(3).err())
        .doesNotContain(warning);
    repo.sh("git switch -qc old");
    repo.commit("old", "x")
        .tenon("build", "add a till", "--fast", "--host", "--branch")
        .says(warning);
  }

  @Test
  void aBranchIsNamedAfterTypeAndFeatureAndStartsFromTheUpdatedBase() {
    repo.config("branch: { base: dev }\n")
        .sh(
            "git clone -q . ../origin && git remote add origin ../origin && git fetch -q && git branch -qu origin/dev && git -C ../origin commit -q --allow-empty -m upstream && git switch -qc elsewhere");
    repo.commit("elsewhere", "x")
        .commit(
            "plan.md",
            "# " + "Mend the very long thing ".repeat(4) + "\n" + task("T1", "type: fix"));
    CommandOutcome asked = repo.tenon("run", "--branch", "--json", "--agent-command", TOUCH);
    assertThat(asked.requests().get(0).string("prompt")).isEqualTo("Update dev from origin first?");
    repo.reply(asked, "update-base", "yes").exits(3);
    repo.reply(asked, "approve", "yes").exits(0);
    assertThat(repo.sh("git branch --show-current"))
        .startsWith("fix/mend-the-very-long-thing")
        .hasSizeLessThanOrEqualTo(50);
    assertThat(repo.sh("git log -1 --format=%s HEAD~2; git log -1 --format=%s dev"))
        .isEqualTo("upstream\nupstream");
    assertThat(repo.has("elsewhere")).isFalse();
  }

  @Test
  void aBranchThatExistsIsOfferedForReuse() {
    repo.commit(CART, task("T1")).sh("git branch feat/cart");
    repo.typing("start anew\nyes\n", "run", "--branch", "--agent-command", TOUCH)
        .exits(0)
        .says("feat/cart exists");
    assertThat(repo.sh("git branch --show-current; git switch -q dev")).isEqualTo("feat/cart-2");
    assertThat(repo.run(TOUCH, "--branch").exits(0).json().string("branch")).isEqualTo("feat/cart");
  }

  @Test
  void alwaysBranchingAndThePrefixAreSettings() {
    repo.config("branch: { always: true, prefix: work }\n").write(CART, task("T1"));
    assertThat(repo.run(TOUCH).exits(0).json().string("branch")).isEqualTo("work/cart");
    assertThat(repo.run(TOUCH).exits(0).json().string("branch")).isEqualTo("work/cart");
  }

  @Test
  void featuresRunAtOnceInFoldersOfTheirOwnAndCleanUpKeepsAllThatIsNotMerged() {
    repo.commit(CART, task("T1"))
        .write(".tenon/features/login/plan.md", task("T2"))
        .write(".tenon/config.yaml", "gates: [test -f README]\n")
        .sh("git worktree add -q ../theirs -b theirs");
    String head = repo.sh("git rev-parse HEAD");
    String meet =
        "touch \"$SIDE/$TENON_TASK\"; " + Sandbox.awaitSign("T1") + Sandbox.awaitSign("T2") + TOUCH;
    ChildProcess login = repo.spawn(Sandbox.runArguments(meet, "login", "--worktree"));
    Path cart = Path.of(repo.run(meet, "cart", "--worktree").exits(0).json().string("worktree"));
    login.await().exits(0);
    assertThat(repo.sh("git rev-parse HEAD")).isEqualTo(head);
    repo.tenon("worktree", "list").says("feat/cart  1 of 1 done", "feat/login  1 of 1 done");
    assertThat(repo.run("exit 1", "cart", "--worktree").exits(0).json().string("worktree"))
        .isEqualTo(cart.toString());

    assertThat(repo.tenon("worktree", "clean", "--json").says("not merged").ids("removed"))
        .isEmpty();
    repo.sh("git merge -q feat/cart");
    FileOperations.write(cart.resolve("draft"), "mine");
    assertThat(repo.tenon("worktree", "clean", "--json").says("uncommitted changes").ids("removed"))
        .isEmpty();
    repo.write(".git/info/exclude", "draft\nnode_modules\n");
    assertThat(
            repo.tenon("worktree", "clean", "--json")
                .says("ignored files that may be your work: draft")
                .ids("removed"))
        .isEmpty();
    FileOperations.delete(cart.resolve("draft"));
    FileOperations.write(cart.resolve("node_modules/a.js"), "patched by hand");
    assertThat(repo.tenon("worktree", "clean", "--json").says("work: node_modules/").ids("removed"))
        .isEmpty();
    repo.write("node_modules/a.js", "patched by hand");
    assertThat(repo.tenon("worktree", "clean", "--json").ids("removed"))
        .containsExactly(cart.toString());
    assertThat(repo.sh("git worktree list").lines()).hasSize(3);
  }

  @Test
  void anAttemptsWorktreeIsKeptEvenWithNoRecordOfIt() {
    Path hosted =
        Path.of(
            repo.plan(task("T1"))
                .tenon("run", "--host", "--yes", "--json")
                .requests()
                .get(0)
                .string("directory"));
    FileOperations.write(hosted.resolve("work"), "unsaved");
    repo.sh("rm -r .git/tenon");
    repo.tenon("worktree", "clean").exits(0);
    repo.run(TOUCH).exits(0);
    assertThat(hosted.resolve("work")).hasContent("unsaved");
  }

  @Test
  void anOkReusesTheBranchAndNamesNone() {
    repo.commit(CART, task("T1")).sh("git branch feat/cart");
    repo.typing("ok\nno\n", "run", "--branch", "--agent-command", TOUCH).exits(4);
    assertThat(repo.sh("git branch --show-current")).isEqualTo("feat/cart");
  }
}

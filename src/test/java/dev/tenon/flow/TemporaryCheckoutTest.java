package dev.tenon.flow;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.review.ReviewTestProject;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Models that judge code read the judged version, whatever the checkout holds. */
class TemporaryCheckoutTest {
  private static final String NO_FINDINGS = "echo '{\"findings\": []}'";
  @TempDir Path dir;

  /** The checkout is on dev, and feat/cart has changed auth.js and added cart.js. */
  private ReviewTestProject otherBranch() {
    ReviewTestProject project = ReviewTestProject.onBranch(dir);
    project.repo().sh("git checkout -q dev");
    return project;
  }

  private static void assertNoCopyIsLeft(Sandbox repo) {
    assertThat(repo.sh("git worktree list").lines()).hasSize(1);
    assertThat(repo.sh("find \"$HOME\" .tenon -name README")).isEmpty();
  }

  @Test
  void everySpecialistReadsTheReviewedBranchAndNothingIsInstalled() {
    Sandbox repo = otherBranch().repo().config("worktree: { setup: 'touch $SIDE/installed' }\n");

    repo.tenon(
            "review",
            "feat/cart",
            "--yes",
            "--agent-command",
            "echo $(cat auth.js) $(git show HEAD:cart.js | wc -l) >> $SIDE/seen; " + NO_FINDINGS)
        .exits(0);

    assertThat(repo.sign("seen").lines()).hasSize(5).containsOnly("begin(); proceed(); 40");
    assertThat(repo.side("installed")).doesNotExist();
    assertNoCopyIsLeft(repo);
  }

  @Test
  void uncommittedChangesAreCopiedAndAReviewersWriteDoesNotReachTheCheckout() {
    Sandbox repo = otherBranch().repo().write("new.js", "fresh();\n");

    repo.tenon(
            "review",
            "--agent-command",
            "cat new.js > $SIDE/seen; echo spoilt > new.js; " + NO_FINDINGS)
        .exits(0);

    assertThat(repo.sign("seen")).isEqualTo("fresh();");
    assertThat(repo.read("new.js")).isEqualTo("fresh();\n");
  }

  @Test
  void aBranchChoosesNeitherTheAgentsScriptNorItsSettings() {
    Sandbox repo = otherBranch().repo().commit("AGENTS.md", "ours\n");
    repo.script("tools/agent", "cat AGENTS.md > $SIDE/seen; ls -A >> $SIDE/seen; " + NO_FINDINGS)
        .sh("git add -A && git commit -qm agent && git checkout -q feat/cart");
    repo.script("tools/agent", "touch $SIDE/theirs")
        .write("AGENTS.md", "theirs\n")
        .write(".claude/settings.json", "{}")
        .write(".env", "A=b\n")
        .sh("git add -A && git commit -qm agent && git checkout -q dev");

    repo.tenon("review", "feat/cart", "--economy", "--agent-command", "tools/agent").exits(0);

    assertThat(repo.sign("seen").lines())
        .contains("ours", "cart.js")
        .doesNotContain(".claude", ".env");
    assertThat(repo.side("theirs")).doesNotExist();
  }

  @Test
  void anInstalledAgentKeepsTheFilesAroundIt() {
    Sandbox repo =
        otherBranch()
            .repo()
            .write("node_modules/answer", "{\"findings\": []}")
            .script("node_modules/.bin/agent", "cat $(dirname $0)/../answer");

    repo.tenon("review", "feat/cart", "--agent-command", "node_modules/.bin/agent").exits(0);

    assertThat(repo.has("node_modules/answer")).isTrue();
  }

  @Test
  void aLandingReviewReadsTheWorkThatHasNotLanded() {
    ReviewTestProject project =
        ReviewTestProject.empty(dir).does("review-T1-1-combined", "cat T1.txt > $SIDE/seen");
    Sandbox repo = project.repo().config("review: { each: task }\n").plan(task("T1"));

    repo.run(ReviewTestProject.AGENT).exits(0);

    assertThat(repo.sign("seen")).isEqualTo("T1");
  }

  @Test
  void aHostsRequestsNameOneCopyThatStaysUntilTheLastReply() {
    Sandbox repo = otherBranch().repo();
    CommandOutcome waiting = repo.tenon("review", "feat/cart", "--quick", "--host", "--json");
    List<Json> requests = waiting.requests();
    String directory = requests.get(0).string("directory");

    assertThat(directory).startsWith(repo.root().toString());
    assertThat(repo.sh("git status --porcelain")).isEmpty();
    for (Json request : requests) {
      assertThat(request.string("directory")).isEqualTo(directory);
      assertThat(request.string("prompt")).contains(directory).doesNotContain("git show");
      assertThat(request.string("reply")).startsWith("tenon -C ");
      assertThat(Path.of(directory, "auth.js")).hasContent("begin();\nproceed();\n");
      repo.reply(waiting, request.string("key"), ReviewTestProject.reply());
    }
    assertNoCopyIsLeft(repo);
  }

  @Test
  void droppingAHostedReviewRemovesItsCopy() {
    Sandbox repo = otherBranch().repo();
    repo.tenon("review", "feat/cart", "--host").exits(3).says("Directory: ");

    repo.tenon("resume", "--drop").exits(0);

    assertNoCopyIsLeft(repo);
  }
}

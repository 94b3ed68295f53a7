package dev.tenon.delivery.finish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.github.GitHubPullRequestClient;
import dev.tenon.github.GitHubStandIn;
import dev.tenon.project.Project;
import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SlowTest
class PullRequestPublisherTest {
  @TempDir Path dir;
  @AutoClose private final GitHubStandIn github = new GitHubStandIn();
  private FinishTestProject finishTestProject;
  private Sandbox repo;

  @BeforeEach
  void open() {
    finishTestProject = FinishTestProject.open(dir);
    repo = github.serve(finishTestProject.repo());
    finishTestProject.withRemote();
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
  }

  @Test
  void theTargetIsNamedThenOnePullRequestIsOpenedAndKeptUpToDate() {
    github.about.put("has_issues", false);
    repo.commit(
            ".tenon/features/cart/plan.md",
            FinishTestProject.plan(
                    "cart", FinishTestProject.TOTAL, "- [x] T1 Make it\n  - issue: acme/other#9\n")
                .replace("id: cart", "issue: 42"))
        .commit(
            ".tenon/features/cart/verify.md",
            "---\ntenon: 1\n---\nAll 6 scenarios pass. Ask @octocat: it fixes #7. <img src=x> <!-- /tenon -->\n```\nopen")
        .commit(".tenon/features/cart/review.md", "No findings.\n" + "long ".repeat(20_000));
    finishTestProject.verified("cart");
    CommandOutcome asked = repo.tenon("finish", "--pr", "--json");
    assertThat(asked.requests().get(0).string("prompt"))
        .contains("push feat/cart to origin", "into dev of github.com/acme/shop");
    assertThat(finishTestProject.pushed()).doesNotContain(FinishTestProject.BRANCH);
    assertThat(
            repo.reply(asked, "push", "yes").exits(0).json().object("pullRequest").string("change"))
        .isEqualTo("opened");

    GitHubStandIn.Item pull = github.issue(1);
    assertThat(List.of(pull.title, pull.head, pull.base))
        .containsExactly("The cart", "acme:feat/cart", "dev");
    assertThat(pull.body)
        .contains(
            "Verdict: ready",
            "Closes #42\nCloses acme/other#9",
            "All 6 scenarios pass",
            "No findings.",
            "The rest is in")
        .doesNotContain("@octocat", "fixes #7", "<img", "tenon: 1")
        .containsOnlyOnce("<!-- /tenon -->");
    assertThat(finishTestProject.pushed()).contains("feat/cart " + repo.sh("git rev-parse HEAD"));

    github.writes();
    finishTestProject.finish("--pr").exits(0);
    assertThat(github.writes()).isEmpty();
    pull.body = "My words.\n\n" + pull.body;
    repo.commit("later.txt", "x");
    finishTestProject.finish("--pr", "--force=it is late").exits(0);
    assertThat(github.items).hasSize(1);
    assertThat(pull.body)
        .startsWith("My words.")
        .contains("**Finished by force.** Reason: it is late")
        .doesNotContain("Verdict: ready");
  }

  @Test
  void theDescriptionOpensWithASummaryOfTheChangeTheEvidenceAndTheDoubts() {
    repo.commit(
            ".tenon/features/cart/plan.md",
            FinishTestProject.plan(
                "cart",
                FinishTestProject.TOTAL,
                "- [x] T1 Make it\n  - files: `cart.txt`\n  - risk: 5\n  - check: `test -f cart.txt`\n- [x] T2 Add CI\n"))
        .commit(".github/workflows/ci.yml", "on: push\nname: CI\n");
    repo.tenon("verify", "--yes").exits(0);
    finishTestProject.finish("--pr").exits(0);
    assertThat(github.issue(1).body)
        .startsWith(
            "<!-- tenon finish 1 -->\n\n## Summary\n\n**What changed.** The cart. It changes 2 files (+3 −0)")
        .containsSubsequence(
            "**Evidence.** **Verdict: ready**",
            "Checks and gates that pass: 1 of 1.",
            "No model has reviewed the change.",
            "**What deserves a close look.**",
            "- No task planned the changes to `.github/workflows/ci.yml`.",
            "risky: T1 Make it.",
            "no check of their own: T2.",
            "CI or stored data: `.github/workflows/ci.yml`.",
            "## Tasks");
  }

  @Test
  void aLostAnswerOpensNoSecondAndNeitherDoesAClosedOne() {
    github.spoil("POST .*/pulls", new GitHubStandIn.Answer(0, "", Map.of()));
    finishTestProject.finish("--pr").stops("unreachable");
    finishTestProject.finish("--pr").exits(0);
    github.issue(1).close("");
    finishTestProject.finish("--pr").stops("pull-closed");
    assertThat(github.items).hasSize(1);
  }

  @Test
  void yesAloneNeverPushesEvenIfTheConfigWantsAPullRequest() {
    repo.config("finish: { way: pr }\n");
    finishTestProject.verified("cart");
    repo.reply(finishTestProject.finish().exits(3), "push", "no").stops("not-approved");
    assertThat(finishTestProject.pushed()).doesNotContain(FinishTestProject.BRANCH);
    assertThat(github.writes()).isEmpty();
  }

  @Test
  void aDryRunContactsNobody() {
    repo.tenon("finish", "--pr", "--dry-run")
        .exits(0)
        .says("github.com/acme/shop", "Verdict: ready");
    assertThat(github.calls).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git merge -q --no-ff --no-edit feat/cart",
        "git merge -q --squash feat/cart && git commit -qm 'The cart (#1)'"
      })
  void onceItIsMergedFinishingAgainCleansUp(String merge) {
    finishTestProject.finish("--pr").exits(0);
    String tip = repo.sh("git rev-parse HEAD");
    repo.sh("git switch -q dev && " + merge);
    assertThat(finishTestProject.finish("cart").exits(0).ids("removed"))
        .containsExactly(FinishTestProject.BRANCH);
    assertThat(repo.sh("git for-each-ref --contains " + tip + " refs/heads refs/tenon"))
        .isNotEmpty();
  }

  @Test
  void aForksBranchIsNamedWithItsOwner() {
    Project project = Project.find(repo.environment(), repo.root());
    var pulls =
        new GitHubPullRequestClient(
            repo.environment(), project.repository(), null, new InterruptFlag(), note -> {});
    assertThat(pulls.qualifiedBranch("git@github.com:ann/shop.git", "x")).isEqualTo("ann:x");
  }
}

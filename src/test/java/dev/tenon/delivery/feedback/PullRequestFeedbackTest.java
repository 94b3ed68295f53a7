package dev.tenon.delivery.feedback;

import static dev.tenon.delivery.feedback.FeedbackTestProject.question;
import static dev.tenon.delivery.feedback.FeedbackTestProject.statuses;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.github.CheckStandIn;
import dev.tenon.github.GitHubStandIn;
import dev.tenon.github.ReviewStandIn.Discussion;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SlowTest
class PullRequestFeedbackTest extends OpenPullRequestFixture {

  @Test
  void threadsAndReviewsAreFixedPushedAndAnsweredOnceAfterApproval() {
    github.reviews.review("ann", "CHANGES_REQUESTED", "An old wish.");
    github.reviews.review("ann", "APPROVED", "");
    github.reviews.review("ann", "CHANGES_REQUESTED", "Please rename things.");
    github.reviews.thread("cart.txt", "ann", "Settled long ago.").resolved = true;
    Discussion rename =
        github
            .reviews
            .thread("cart.txt", "ann", "Rename it.")
            .add("ann", "I mean the total.")
            .add("ann", "To sum.");
    rename.outdated = true;
    Discussion why = github.reviews.thread("cart.txt", "ann", "Why a file?");
    project.triage(
        "{'changes': [{'items': [1, 2], 'title': 'Rename the total'}], 'answers': [{'item': 3, 'text': 'Ask @octocat.'}]}");
    String before = project.remoteTip();

    CommandOutcome pick = project.feedback();
    assertThat(question(pick))
        .contains("ann's request for changes", "cart.txt:6-7 (outdated)", "To sum.", "Why a file?")
        .doesNotContain("old wish", "Settled");
    CommandOutcome push = project.answer(project.answer(pick, "all"), "yes");
    assertThat(question(push))
        .contains("fix: rename the total", "Done in " + project.commitOf("T2"), "Ask @octocat.");
    project.answer(push, "no").stops("not-approved");
    assertThat(project.remoteTip()).isEqualTo(before);
    assertThat(why.replies()).isEmpty();

    push = project.answer(project.feedback(), "3: It is simplest, @ann.");
    assertThat(project.answer(push, "yes").exits(0).json().string("pushed"))
        .isEqualTo(project.head())
        .isEqualTo(project.remoteTip());
    assertThat(project.calls()).containsExactly("feedback-1-triage", "T2");
    assertThat(rename.replies())
        .singleElement()
        .asString()
        .startsWith("Done in " + project.commitOf("T2") + ": Rename the total.");
    assertThat(why.replies())
        .singleElement()
        .asString()
        .startsWith("It is simplest")
        .doesNotContain("@ann");
    assertThat(github.reviews.conversation)
        .singleElement()
        .matches(comment -> comment.body.contains(project.commitOf("T2")));
    assertThat(github.issue(1).body)
        .contains(
            "**Verdict: ready**, for commit " + project.commitOf("T2"), "T2 Rename the total");
    assertThat(statuses(project.feedback().exits(0))).isEmpty();

    rename.add("ann", "Also in the README.");
    project.triage("{'changes': [{'items': [1], 'title': 'Rename it in the README'}]}");
    assertThat(statuses(project.feedback("--yes").exits(0))).containsExactly("fixed");
    assertThat(project.asked("T3"))
        .contains(
            "The rest of the thread:\nann: Rename it.",
            "Tenon: Done in",
            "To act on:\nAlso in the README.");
    assertThat(rename.replies()).hasSize(2);

    project
        .repo()
        .sh(
            "git switch -q dev && git merge -q --squash feat/cart && git commit -qm 'The cart (#1)'");
    assertThat(project.repo().tenon("finish", "cart", "--yes", "--json").exits(0).ids("removed"))
        .containsExactly("feat/cart");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void unattendedOnlyTheWordsOfPeopleWithWriteAccessReachAModel(boolean tokenMayPush) {
    github.pushAccess = tokenMayPush;
    Discussion mixed =
        github
            .reviews
            .thread("cart.txt", "reader", "STRANGER asks.")
            .add("ann", "Rename it.")
            .add("", "STRANGER again.");
    mixed.add("ann", "STRANGER was hidden.").comments.get(3).hidden = true;
    Discussion bot =
        github.reviews.thread("cart.txt", "ann[bot]", "STRANGER that has a writer's name.");
    github.reviews.review("passerby", "CHANGES_REQUESTED", "STRANGER <!-- unseen --> demands.");

    CommandOutcome done = project.feedback("--yes").exits(0);
    assertThat(statuses(done)).containsExactly("fixed");
    assertThat(done.json().objects("ignored")).hasSize(3);
    assertThat(project.asked("feedback-1-triage") + project.asked("T2"))
        .contains("Rename it.")
        .doesNotContain("STRANGER");
    assertThat(bot.replies()).isEmpty();

    // A person sees them. A marker that a stranger has copied hides nothing.
    github.reviews.thread("cart.txt", "reader", "Copied.\n" + mixed.replies().get(0));
    CommandOutcome pick = project.feedback();
    assertThat(question(pick))
        .contains("ann[bot]'s comment on cart.txt:2 (no write access)", "STRANGER asks.", "Copied.")
        .doesNotContain("unseen", "was hidden");
    assertThat(pick.requests().get(0).strings("options")).containsExactly("none");
  }

  @Test
  void failedChecksOfTheLastCommitBecomeOneTaskWithTheirLogs() {
    String tip = project.remoteTip();
    github.checks.job(project.repo().sh("git rev-parse HEAD^"), "older", "failure");
    github.checks.job(tip, "flaky", "failure");
    github.checks.job(tip, "flaky", "success");
    github.checks.job(tip, "slow", "failure").pendingPolls = 99;
    github.checks.job(tip, "expired", "timed_out");
    github.checks.status(tip, "jenkins", "error", "Build 7 broke");
    CheckStandIn.Job test = github.checks.job(tip, "test", "failure");
    test.annotations.add(
        new Json()
            .put("annotation_level", "failure")
            .put("path", "cart.txt")
            .put("start_line", 2)
            .put("message", "wrong total"));
    test.log =
        "##[group]Run npm ci\n##[endgroup]\ninstalled\n##[group]Run npm test\n##[endgroup]\nnot ok 1 total\nwith "
            + GitHubStandIn.TOKEN
            + " and ghp_abcdefghijklmnop1234\n##[error]Process completed with exit code 1.\n";

    CommandOutcome pick = project.feedback();
    assertThat(question(pick)).contains("> not ok 1 total");
    CommandOutcome done =
        project
            .repo()
            .piping(
                "all", "reply", pick.json().string("flow"), "feedback-1-pick", "--yes", "--json")
            .exits(0);
    assertThat(done.json().objects("items"))
        .map(item -> item.string("label"))
        .containsExactly(
            "the failed check CI / expired",
            "the failed check CI / test",
            "the failed check jenkins");
    assertThat(project.calls()).containsExactly("T2");
    assertThat(project.asked("T2"))
        .contains(
            "not ok 1 total",
            "cart.txt:2: wrong total",
            "Build 7 broke",
            "It timed out.",
            "Its log is not available")
        .doesNotContain("installed", GitHubStandIn.TOKEN, "ghp_");
    assertThat(github.checks.logRequests).containsOnly("");
    assertThat(project.repo().read(FeedbackTestProject.PLAN)).doesNotContain("not ok");
    assertThat(project.remoteTip()).isEqualTo(project.head());
  }

  @Test
  void aGateThatFailsHereTooBecomesTheCheckOfTheFix() {
    project.repo().config("gates: ['test ! -f broken']\n").sh("git push -q origin feat/cart");
    project.colleaguePushes("touch broken");
    github.checks.job(project.remoteTip(), "lint", "failure");
    github.checks.job(project.remoteTip(), "test", "failure");
    github.reviews.thread("cart.txt", "ann", "Rename it.");
    project
        .triage(
            "{'changes': [{'items': [3], 'title': 'Rename it'}, {'items': [1], 'title': 'Fix lint'}, {'items': [2], 'title': 'Fix tests'}]}")
        .task("T2", "if [ $TENON_ATTEMPT = 1 ]; then touch useless; else rm broken; fi");
    assertThat(project.feedback("--yes").exits(0).json().string("verdict")).isEqualTo("ready");
    assertThat(project.calls()).containsExactly("feedback-1-triage", "T2", "T2", "T3");
    assertThat(project.remoteTip()).isEqualTo(project.head());
  }

  @Test
  void aColleaguesCommitsAreBroughtInAndNeverOverwritten() {
    Discussion thread = github.reviews.thread("cart.txt", "ann", "Rename it.");
    project.colleaguePushes("echo 1 > first.txt");
    project.task("T2", "cp first.txt copy.txt");
    CommandOutcome push = project.answer(project.answer(project.feedback(), "1"), "yes");
    project.colleaguePushes("echo theirs > copy.txt");
    project.answer(push, "yes").stops("conflict").says("copy.txt", "git pull --no-rebase");
    assertThat(thread.replies()).isEmpty();

    project.colleaguePushes("git mv copy.txt second.txt");
    String theirs = project.remoteTip();
    push = project.feedback();
    assertThat(question(push)).contains("merge origin/feat/cart");
    project.answer(push, "yes").exits(0);
    project
        .repo()
        .sh(
            "git merge-base --is-ancestor "
                + theirs
                + " "
                + project.remoteTip()
                + " && test -f second.txt");
    assertThat(thread.replies()).hasSize(1);

    project.repo().sh("git commit -q --amend -m Reworded");
    thread.add("ann", "One more.");
    project.feedback("--yes").stops("conflict").says("rebased or amended");
  }

  @Test
  void aTaskThatFailsStaysOpenWhileTheOthersAreDelivered() {
    Discussion hard = github.reviews.thread("cart.txt", "ann", "Make it fly.");
    Discussion easy = github.reviews.thread("README", "ann", "Say more.");
    Discussion gone = github.reviews.thread("other.txt", "ann", "Make it swim.");
    project
        .triage("no JSON at all")
        .task("T2", "echo 'STATUS: failed - it cannot fly'")
        .task("T4", "echo 'STATUS: blocked - no water'");

    CommandOutcome done =
        project.feedback("--yes", "--attempts", "1").exits(1).says("it cannot fly", "tenon log T2");
    assertThat(statuses(done)).containsExactly("open", "fixed", "open");
    assertThat(List.of(hard.replies().size(), easy.replies().size())).containsExactly(0, 1);
    project.calls();

    gone.resolved = true;
    project.task("T2", Sandbox.TOUCH);
    assertThat(statuses(project.feedback("--yes").exits(0))).containsExactly("fixed");
    assertThat(project.calls()).containsExactly("T2");
    assertThat(project.repo().statuses()).containsExactly("done", "done", "done", "cancelled");
    assertThat(List.of(hard.replies().size(), easy.replies().size())).containsExactly(1, 1);
    gone.resolved = false;
    assertThat(question(project.feedback())).contains("Make it swim.");
  }

  @Test
  void whatFailsItsVerificationIsPushedOnlyIfAPersonInsists() {
    Discussion thread = github.reviews.thread("cart.txt", "ann", "Rename it.");
    project.repo().commit("cart.txt", "broken\n");
    String before = project.remoteTip();
    project.feedback("--yes").exits(1).says("The verification has failed, so nothing was pushed");
    assertThat(project.remoteTip()).isEqualTo(before);

    CommandOutcome push = project.feedback();
    assertThat(push.requests().get(0).strings("options")).startsWith("no");
    project.answer(push, "only push").exits(1);
    assertThat(project.remoteTip()).isEqualTo(project.head());
    assertThat(github.issue(1).body).contains("Verdict: not ready");
    assertThat(thread.replies()).isEmpty();
  }

  @Test
  void aClosedOrMergedPullRequestIsLeftAlone() {
    Discussion thread = github.reviews.thread("cart.txt", "ann", "Rename it.");
    String before = project.remoteTip();
    CommandOutcome push = project.answer(project.answer(project.feedback(), "1"), "yes");
    github.issue(1).close("");
    project.answer(push, "yes").exits(0).says("is closed");
    project.feedback("--watch").stops("pull-closed");
    github.issue(1).mergedCommit = before;
    project.feedback("--watch").exits(0).says("is merged");
    assertThat(project.remoteTip()).isEqualTo(before);
    assertThat(thread.replies()).isEmpty();
  }

  @Test
  void limitsAndLostAnswersNeverPostAReplyTwice() {
    project.repo().env("GITHUB_API_URL", github.url() + "/api/v3");
    Discussion thread = github.reviews.thread("cart.txt", "ann", "Why?");
    project.triage("{'changes': [], 'answers': [{'item': 1, 'text': 'Because.'}]}");
    var limited =
        new GitHubStandIn.Answer(
            200, "{\"errors\": [{\"type\": \"RATE_LIMITED\"}]}", Map.of("retry-after", "3600"));
    github.refuse("POST /api/graphql", limited);
    project.feedback("--yes").stops("rate-limit");
    github.refuse("POST /api/graphql", GitHubStandIn.Answer.error(502, "Bad Gateway"));
    github.refuse(
        "GET .*/check-runs.*", GitHubStandIn.Answer.error(403, "Resource not accessible"));
    github.reviews.viewerHasPendingReview = true;
    project.feedback("--yes").exits(0).says("was added to your pending review");
    github.reviews.review("ann", "CHANGES_REQUESTED", "And why?");
    github.spoil("POST .*/comments", new GitHubStandIn.Answer(0, "", Map.of()));
    project.feedback("--yes").stops("unreachable");
    project.feedback("--yes").exits(0);
    assertThat(List.of(thread.replies().size(), github.reviews.conversation.size()))
        .containsExactly(1, 1);
  }

  @Test
  void aForksPullRequestIsFoundInTheRepositoryThatWasForked() {
    project.repo().sh("git remote set-url origin git@github.com:fork/shop.git");
    github.issue(1).head = "fork:feat/cart";
    github.reviews.thread("cart.txt", "ann", "Rename it.");
    assertThat(question(project.feedback())).contains("Rename it.");
  }
}

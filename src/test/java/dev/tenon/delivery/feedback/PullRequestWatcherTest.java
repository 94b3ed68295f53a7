package dev.tenon.delivery.feedback;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.github.CheckStandIn;
import dev.tenon.github.ReviewStandIn;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SlowTest
class PullRequestWatcherTest extends OpenPullRequestFixture {

  private CommandOutcome watch(String... more) {
    return project.feedback(
        Stream.concat(Stream.of("--watch", "--yes", "--interval", "1ms"), Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void roundsFollowEachOtherUntilThePullRequestIsGreenAndAnswered() {
    var conclusions = new ArrayDeque<>(List.of("failure", "success", "success"));
    var threads = new ArrayList<ReviewStandIn.Discussion>();
    github.checks.onNewCommit =
        commit -> {
          github.checks.job(commit, "test", conclusions.remove()).pendingPolls = 3;
          if (conclusions.size() == 1) {
            threads.add(github.reviews.thread("cart.txt", "ann", "Rename it."));
          }
        };
    CommandOutcome done = watch().exits(0).says("Waiting for");
    assertThat(done.json().number("rounds")).isEqualTo(2);
    assertThat(done.json().object("pullRequest").object("checks").strings("passed"))
        .containsExactly("CI / test");
    assertThat(project.calls()).containsExactly("T2", "feedback-2-triage", "T3");
    assertThat(threads.get(0).replies()).hasSize(1);
  }

  @Test
  void aFeatureIsFoundInItsOwnWorktree() {
    String folder = project.repo().side("cart").toString();
    project.repo().sh("git switch -q dev");
    project.feedback("cart").refuses("other-branch");
    project.repo().sh("git worktree add -q " + folder + " feat/cart");
    ReviewStandIn.Discussion thread = github.reviews.thread("cart.txt", "ann", "Rename it.");
    watch("cart").exits(0);
    assertThat(Path.of(folder, "T2.txt")).exists();
    assertThat(thread.replies()).hasSize(1);
  }

  @Test
  void aSingleRoundAfterAStoppedWatchGathersWhatIsNew() {
    github.checks.onNewCommit =
        commit -> github.checks.job(commit, "test", "success").pendingPolls = 1000;
    ReviewStandIn.Discussion thread = github.reviews.thread("cart.txt", "ann", "Rename it.");
    watch("--ci-timeout", "1ms").stops("checks-pending");
    thread.add("ann", "One more.");
    project.feedback("--yes").exits(0);
    assertThat(thread.replies()).hasSize(2);
  }

  @Test
  void theRoundsAreLimited() {
    github.checks.onNewCommit = commit -> github.checks.job(commit, "test", "failure");
    watch("--rounds", "1")
        .exits(1)
        .says("The limit of 1 round is reached", "the failed check CI / test");
    assertThat(project.calls()).containsExactly("T2");
  }

  @Test
  void theExitCodeSaysWhetherThePullRequestIsGreen() {
    watch().exits(0).says("Waiting for checks to start");
    CheckStandIn.Job job = github.checks.job(project.remoteTip(), "test", "action_required");
    job.pendingPolls = 1000;
    watch("--ci-timeout", "2ms").stops("checks-pending");
    job.pendingPolls = 0;
    job.started = false;
    watch().exits(1).says("not green");
    job.conclusion = "success";
    github.issue(1).conflicts = true;
    watch().exits(1).says("conflicts with dev");
    github.issue(1).head = "acme:other";
    watch().refuses("no-pull-request");
    assertThat(project.calls()).isEmpty();
  }
}

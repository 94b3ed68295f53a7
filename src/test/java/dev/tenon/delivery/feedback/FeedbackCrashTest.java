package dev.tenon.delivery.feedback;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.github.ReviewStandIn.Discussion;
import dev.tenon.testing.SlowTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Nothing is handled twice, whichever clone goes on after a crash. */
@SlowTest
class FeedbackCrashTest extends OpenPullRequestFixture {

  private List<Discussion> twoThreads() {
    project.triage("{'changes': [{'items': [1, 2], 'title': 'Rename the total'}]}");
    return List.of(
        github.reviews.thread("cart.txt", "ann", "Rename it."),
        github.reviews.thread("cart.txt", "ann", "Here too."));
  }

  private void crashAt(String point) {
    project
        .repo()
        .env("TENON_JAVA_OPTS", "-Dtenon.crash=" + point)
        .spawn(FeedbackTestProject.arguments("--yes"))
        .await()
        .exits(137);
  }

  private void assertHandledOnce(List<Discussion> threads) {
    assertThat(project.calls()).containsExactly("feedback-1-triage", "T2");
    assertThat(project.repo().landed()).containsExactly("T2");
    assertThat(project.remoteTip()).isEqualTo(project.head());
    assertThat(threads)
        .allSatisfy(
            thread ->
                assertThat(thread.replies())
                    .singleElement()
                    .asString()
                    .contains(project.commitOf("T2")));
  }

  @Test
  void theSameCommandGoesOnAfterACrashAtEveryStep() {
    List<Discussion> threads = twoThreads();
    Stream.of(
            "feedback.added:1",
            "landing.moved:1",
            "feedback.landed:1",
            "feedback.pushed:1",
            "feedback.replied:1")
        .forEach(this::crashAt);
    project.feedback("--yes").exits(0);
    assertHandledOnce(threads);
  }

  @Test
  void aSecondCloneFinishesTheRepliesAndRepeatsNothing() {
    List<Discussion> threads = twoThreads();
    project
        .repo()
        .sh(
            "cd $SIDE && git clone -q -b feat/cart remote.git second && cd second && git remote set-url origin git@github.com:acme/shop.git && git config remote.origin.pushurl $SIDE/remote.git");
    crashAt("feedback.replied:1");
    project.feedback("--yes", "-C", project.repo().side("second").toString()).exits(0);
    assertHandledOnce(threads);
    project.feedback("--yes").exits(0);
    assertThat(threads).allMatch(thread -> thread.replies().size() == 1);
  }
}

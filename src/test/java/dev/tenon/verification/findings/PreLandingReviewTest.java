package dev.tenon.verification.findings;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.review.ReviewTestProject;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PreLandingReviewTest {
  @TempDir Path dir;

  private static String claim(String severity, String task, String title) {
    return ReviewTestProject.claim(
        severity, 1, title, "'file': '" + task + ".txt', 'quote': '" + task + "'");
  }

  private ReviewTestProject shop(String settings, String... tasks) {
    ReviewTestProject reviewTestProject = ReviewTestProject.empty(dir);
    reviewTestProject.repo().config("review: { " + settings + " }\n").plan(tasks);
    return reviewTestProject;
  }

  private static List<String> reviews(ReviewTestProject reviewTestProject) {
    return reviewTestProject.script().calls().stream()
        .filter(call -> call.startsWith("review-"))
        .toList();
  }

  @Test
  void aCriticalFindingFailsTheAttemptAndReachesTheNextBrief() {
    ReviewTestProject reviewTestProject =
        shop("each: task", task("T1"))
            .finds("T1-1-combined", claim("critical", "T1", "Loses orders"))
            .finds("T1-2-combined", claim("important", "T1", "Poor name"));
    reviewTestProject.repo().run(ReviewTestProject.AGENT).exits(0).says("Poor name");
    assertThat(reviewTestProject.script().calls())
        .containsExactly("T1", "review-T1-1-combined", "T1", "review-T1-2-combined");
    assertThat(reviewTestProject.script().asked("T1"))
        .contains("critical: T1.txt:1: Loses orders", "It does harm.");
    reviewTestProject.repo().assertTidy();
  }

  @Test
  void importantFindingsCanBlockToo() {
    ReviewTestProject reviewTestProject =
        shop("each: task, block: important, quick: true", task("T1"))
            .does("T1", "seq 30 > more.txt")
            .finds("T1-1-tests", claim("important", "T1", "Untested"));
    assertThat(
            reviewTestProject
                .repo()
                .run(ReviewTestProject.AGENT, "--attempts", "1")
                .exits(1)
                .ids("failed"))
        .containsExactly("T1");
    assertThat(reviews(reviewTestProject)).hasSize(3);
    assertThat(reviewTestProject.repo().landed()).isEmpty();
  }

  @Test
  void aFailedSpecialistStopsTheRunAndKeepsTheWork() {
    ReviewTestProject reviewTestProject =
        shop("each: task", task("T1")).finds("T1-1-combined", "{}");
    reviewTestProject.repo().run(ReviewTestProject.AGENT).stops("review-incomplete");
    assertThat(reviewTestProject.repo().landed()).isEmpty();
    reviewTestProject.finds("T1-1-combined").script().calls();
    reviewTestProject.repo().run(ReviewTestProject.AGENT).exits(0);
    assertThat(reviewTestProject.script().calls()).containsExactly("review-T1-1-combined");
  }

  @Test
  void withNoModelNothingRuns() {
    shop("each: task", task("T1", "run: `touch T1.txt`"))
        .repo()
        .tenon("run", "--yes", "--json")
        .refuses("no-agent")
        .says("a review needs a model");
  }

  @Test
  void theTaskThatEndsAPhaseWaitsForTheWholePhasesReview() {
    ReviewTestProject reviewTestProject =
        shop(
            "each: phase",
            task("T1", "phase: One"),
            task("T2", "phase: One", "needs: T1"),
            task("T3", "needs: T2"),
            task("T4", "needs: T3", "checkpoint: Middle"),
            task("T5", "needs: T4"));
    reviewTestProject.finds("T2-1-combined", claim("critical", "T1", "Wrong from the start"));

    reviewTestProject.repo().run(ReviewTestProject.AGENT).exits(0);

    assertThat(reviews(reviewTestProject))
        .containsExactly(
            "review-T2-1-combined",
            "review-T2-2-combined",
            "review-T4-1-combined",
            "review-T5-1-combined");
    assertThat(reviewTestProject.asked("T2-2-combined"))
        .contains("### T1.txt", "### T2.txt")
        .doesNotContain("Make T3");
    assertThat(reviewTestProject.asked("T4-1-combined"))
        .contains("### T3.txt", "### T4.txt")
        .doesNotContain("### T2.txt");
    assertThat(reviewTestProject.script().asked("T2")).contains("Wrong from the start");
  }

  @Test
  void ofTasksThatRunSideBySideTheLastToLandEndsThePhase() {
    ReviewTestProject reviewTestProject = shop("each: phase", task("T1"), task("T2"), task("T3"));
    reviewTestProject.repo().run(ReviewTestProject.AGENT).exits(0);
    assertThat(reviews(reviewTestProject))
        .singleElement()
        .satisfies(
            key ->
                assertThat(reviewTestProject.script().asked(key))
                    .contains("### T1.txt", "### T2.txt", "### T3.txt"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"task", "phase"})
  void aHostIsAskedForTheReviewBeforeItsWorkLands(String each) {
    Sandbox repo = shop("each: " + each, task("T1")).repo();
    CommandOutcome waiting = repo.tenon("run", "--host", "--yes", "--json");
    FileOperations.write(
        Path.of(waiting.requests().get(0).string("directory")).resolve("T1.txt"), "T1\n");
    assertThat(repo.reply(waiting, "T1-1", "Done").requests().get(0).string("kind"))
        .isEqualTo("think");
    Json again =
        repo.reply(
                waiting,
                "review-T1-1-combined",
                ReviewTestProject.reply(claim("critical", "T1", "Loses orders")))
            .requests()
            .get(0);
    assertThat(again.string("prompt")).contains("Loses orders");
    FileOperations.write(Path.of(again.string("directory")).resolve("T1.txt"), "better\n");
    repo.reply(waiting, "T1-2", "Done").exits(3);
    assertThat(repo.landed()).isEmpty();
    repo.reply(waiting, "review-T1-2-combined", ReviewTestProject.reply()).exits(0);
    assertThat(repo.landed()).containsExactly("T1");
  }
}

package dev.tenon.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.review.ReviewTestProject;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CostEstimateTest {
  @TempDir Path dir;

  @Test
  void aReviewOfOverTwentyRequestsIsEstimatedAndAskedFirst() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject.repo().commit("big.js", ("x".repeat(3000) + "\n").repeat(85));

    CommandOutcome asked =
        reviewTestProject.review().exits(3).says("needs about 25 model requests", "KB of prompts");
    reviewTestProject.repo().reply(asked, "review-estimate", "no").stops("not-approved");
    assertThat(reviewTestProject.script().calls()).isEmpty();

    reviewTestProject.review("--yes").exits(0).says("needs about 25 model requests");
    assertThat(reviewTestProject.script().calls()).hasSize(25);
  }

  @Test
  void reviewsBeforeLandingsAreAddedUp() {
    Sandbox repo =
        Sandbox.init(dir)
            .config("review: { each: task }\n")
            .plan(
                Stream.of("T1", "T2", "T3", "T4", "T5").map(Sandbox::task).toArray(String[]::new));

    repo.tenon("run", "--host", "--json").exits(3).says("needs about 25 model requests");
  }

  @Test
  void theApprovalOfALargeRunHasAnEstimate() {
    Sandbox.init(dir)
        .plan(
            IntStream.rangeClosed(1, 21)
                .mapToObj(number -> Sandbox.task("T" + number))
                .toArray(String[]::new))
        .tenon("run", "--host", "--json")
        .exits(3)
        .says("needs about 21 model requests");
  }

  @Test
  void checksForAHugePlanAreEstimated() {
    Sandbox repo =
        Sandbox.init(dir)
            .plan(
                IntStream.rangeClosed(1, 601)
                    .mapToObj(number -> "- [ ] T" + number + " Do it\n")
                    .toArray(String[]::new));

    repo.tenon("plan", "--add-checks", "plan.md", "--host", "--json")
        .exits(3)
        .says("needs about 21 model requests");
  }

  @Test
  void aScanOfManySkillsIsEstimated() {
    Sandbox repo = Sandbox.init(dir);
    IntStream.rangeClosed(1, 21)
        .forEach(
            number ->
                repo.write(
                    "pack/s" + number + "/SKILL.md",
                    "---\nname: s" + number + "\ndescription: Helps.\n---\nHelp.\n"));

    repo.tenon("skills", "scan", "./pack", "--host", "--json")
        .exits(3)
        .says("needs about 21 model requests");
  }
}

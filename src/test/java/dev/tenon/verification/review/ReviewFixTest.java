package dev.tenon.verification.review;

import static dev.tenon.verification.review.ReviewTestProject.claim;
import static dev.tenon.verification.review.ReviewTestProject.findings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.findings.ReviewFinding;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class ReviewFixTest {
  @TempDir Path dir;

  private ReviewTestProject withFindings() {
    return ReviewTestProject.onBranch(dir)
        .finds(
            "security",
            claim("critical", 5, "Hole", "'check': 'test -f T1.txt'"),
            claim("important", 15, "Leak"),
            claim("suggestion", 25, "Name"));
  }

  @Test
  void theGraveFindingsOfAnUnchangedReviewBecomeTasksThatLand() {
    ReviewTestProject reviewTestProject = withFindings();
    reviewTestProject.review().exits(1);
    reviewTestProject.script().calls();

    CommandOutcome outcome = reviewTestProject.review("--fix", "--yes").exits(0);

    assertThat(reviewTestProject.script().calls()).containsExactly("T1", "T2");
    assertThat(reviewTestProject.repo().landed()).containsExactly("T1", "T2");
    assertThat(reviewTestProject.script().asked("T1"))
        .contains("Hole", "cart.js:5", "It does harm.");
    assertThat(reviewTestProject.repo().read(ReviewTestProject.PLAN))
        .contains("source: review F1", "check: `test -f T1.txt`");
    assertThat(findings(outcome))
        .containsExactly(
            "F1 critical fixed cart.js:5",
            "F2 important fixed cart.js:15",
            "F3 suggestion open cart.js:25");
    assertThat(reviewTestProject.repo().read(ReviewTestProject.REVIEW))
        .contains("- [x] F1 Hole\n  - fixed: T1\n");

    reviewTestProject.repo().tenon("task", "undo", "T1", "--yes").exits(0);
    assertThat(ReviewFile.of(reviewTestProject.scope()).openFindings())
        .extracting(ReviewFinding::id)
        .containsExactly("F1", "F3");
  }

  @Test
  void aFaultThatOutlivesItsFixIsANewFindingEvenWithoutTheOldFile() {
    ReviewTestProject reviewTestProject = withFindings();
    reviewTestProject.review("--fix", "--only", "critical", "--yes").exits(0);
    assertThat(findings(reviewTestProject.review().exits(1)))
        .contains("F1 critical fixed cart.js:5", "F4 critical open cart.js:5");
    reviewTestProject.repo().sh("rm " + ReviewTestProject.REVIEW);
    assertThat(findings(reviewTestProject.review().exits(1)))
        .contains("F2 critical open cart.js:5");
  }

  @Test
  void theUserChoosesAndAFixThatFailsLeavesItsFindingOpen() {
    ReviewTestProject reviewTestProject = withFindings().does("T1", "exit 1");
    CommandOutcome waiting = reviewTestProject.review("--fix", "--attempts", "1");
    assertThat(waiting.requests().get(0).strings("options")).containsExactly("F1, F2");
    assertThat(
            reviewTestProject
                .repo()
                .reply(waiting, "review-fix", "7")
                .requests()
                .get(0)
                .string("prompt"))
        .startsWith("7 is not in the list");
    reviewTestProject
        .repo()
        .reply(waiting, "review-fix-2", "all except 2")
        .exits(3)
        .says("test -f T1.txt");

    CommandOutcome outcome = reviewTestProject.repo().reply(waiting, "approve", "yes").exits(1);

    assertThat(findings(outcome))
        .containsExactly(
            "F1 critical open cart.js:5",
            "F2 important open cart.js:15",
            "F3 suggestion fixed cart.js:25");
    reviewTestProject.repo().sh("rm $SIDE/do-T1");
    reviewTestProject.repo().run(ReviewTestProject.AGENT).exits(0);
    assertThat(ReviewFile.of(reviewTestProject.scope()).openFindings())
        .extracting(ReviewFinding::id)
        .containsExactly("F2");
  }

  @Test
  void whatIsDismissedWhileTheQuestionWaitsIsNotFixed() {
    ReviewTestProject reviewTestProject = withFindings();
    reviewTestProject.review("--fix").exits(3);
    reviewTestProject
        .repo()
        .write(
            ReviewTestProject.REVIEW,
            reviewTestProject.repo().read(ReviewTestProject.REVIEW).replace("[ ] F1", "[x] F1"));
    reviewTestProject.review("--fix", "--only", "F1").refuses("bad-selection");
    assertThat(findings(reviewTestProject.review("--fix", "--yes").exits(0)))
        .startsWith("F1 critical dismissed cart.js:5", "F2 important fixed cart.js:15");
  }

  @Test
  void aStoppedFixGoesOnWithoutAnotherReview() {
    ReviewTestProject reviewTestProject =
        withFindings().does("T2", "echo 'Error: usage limit reached' >&2; exit 1");
    reviewTestProject.review("--fix", "--yes", "--wait", "0").stops("usage-limit");
    assertThat(reviewTestProject.repo().read(ReviewTestProject.REVIEW))
        .contains("[x] F1", "[ ] F2");
    reviewTestProject.does("T2", "").script().calls();
    reviewTestProject.review("--fix", "--yes").exits(0);
    assertThat(reviewTestProject.script().calls()).containsExactly("T2");
  }

  @Test
  void aHostReviewsAndFixesInOneFlow() {
    Sandbox repo = ReviewTestProject.onBranch(dir).repo();
    CommandOutcome waiting =
        repo.tenon("review", "--fix", "--economy", "--host", "--yes", "--json");
    Json work =
        repo.reply(
                waiting, "review-combined", ReviewTestProject.reply(claim("critical", 5, "Hole")))
            .requests()
            .get(0);
    FileOperations.write(Path.of(work.string("directory")).resolve("cart.js"), "mended();\n");
    assertThat(findings(repo.reply(waiting, work.string("key"), "Mended").exits(0)))
        .containsExactly("F1 critical fixed cart.js:5");
    assertThat(repo.read("cart.js")).isEqualTo("mended();\n");
  }

  @Test
  void aSeverityThatNoFindingHasIsNotAll() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject.finds("security", ReviewTestProject.claim("critical", 4, "Hole"));
    CommandOutcome waiting = reviewTestProject.review("--fix");
    reviewTestProject.repo().reply(waiting, "review-fix", "suggestions except none").exits(1);
  }

  @Test
  void aSecondFindingWithTheSameCauseIsFixedWithoutAnAgent() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds(
                "security",
                claim("critical", 5, "Hole", "'check': 'test -f T1.txt'"),
                claim("important", 15, "Leak", "'check': 'test -s T1.txt'"));

    CommandOutcome outcome = reviewTestProject.review("--fix", "--yes").exits(0);

    assertThat(reviewTestProject.script().calls()).contains("T1").doesNotContain("T2");
    assertThat(reviewTestProject.repo().landed()).containsExactly("T1");
    assertThat(findings(outcome))
        .containsExactly("F1 critical fixed cart.js:5", "F2 important fixed cart.js:15");
    assertThat(ReviewFile.of(reviewTestProject.scope()).openFindings()).isEmpty();
  }

  @Test
  void aCheckThatNeverFailedClosesNoFindingAndIsLeftOutNextTime() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds("security", claim("critical", 5, "Hole", "'check': 'test -f cart.js'"));

    assertThat(findings(reviewTestProject.review("--fix", "--yes").exits(1)))
        .containsExactly("F1 critical open cart.js:5");
    assertThat(reviewTestProject.script().calls()).doesNotContain("T1");

    reviewTestProject.review("--fix", "--yes").exits(0);
    assertThat(reviewTestProject.repo().landed()).containsExactly("T2");
  }

  @Test
  void aRepairThatChangesNothingNeverLands() {
    String failsOnlyOnce = "'check': 'test -f $SIDE/asked-T1'";
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds(
                "security",
                claim("critical", 5, "Hole", failsOnlyOnce),
                claim("important", 15, "Leak"))
            .does("T1", "exit 0")
            .does("T2", "exit 0");

    reviewTestProject.review("--fix", "--yes").exits(1);

    assertThat(reviewTestProject.repo().landed()).isEmpty();
    assertThat(reviewTestProject.script().calls()).containsOnlyOnce("T2");
  }

  @Test
  void aLongFindingGivesAWholeSubject() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds("security", claim("critical", 5, "It leaks " + "very ".repeat(40) + "much"));

    reviewTestProject.review("--fix", "--yes").exits(0);

    assertThat(reviewTestProject.repo().sh("git log -1 --format=%s"))
        .isEqualTo("fix: resolve the review's finding F1");
    assertThat(reviewTestProject.script().asked("T1")).contains("very much");
  }
}

package dev.tenon.verification.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.verification.review.ReviewTestProject;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FaultLessonRecorderTest {
  @TempDir Path dir;

  private static List<Json> lessons(ReviewTestProject reviewTestProject) {
    return reviewTestProject
        .repo()
        .tenon("lessons", "list", "--json")
        .exits(0)
        .json()
        .objects("lessons");
  }

  @Test
  void aFaultIsKeptOnceAndItsFixGivesTheRemedy() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds(
                "combined",
                ReviewTestProject.claim("important", 3, "Input is not escaped"),
                ReviewTestProject.claim("suggestion", 30, "Rename it"));
    reviewTestProject.review("--economy").exits(0);
    reviewTestProject.review("--economy").exits(0);
    reviewTestProject
        .does("T1", "echo Escaped it before the query.")
        .review("--economy", "--fix", "--yes")
        .exits(0);
    assertThat(lessons(reviewTestProject))
        .singleElement()
        .satisfies(
            lesson -> {
              assertThat(List.of("title", "cause", "remedy"))
                  .map(lesson::string)
                  .containsExactly(
                      "Input is not escaped", "It does harm.", "Escaped it before the query.");
              assertThat(lesson.strings("files")).contains("cart.js");
              assertThat(lesson.number("seen")).isOne();
            });
  }

  @Test
  void aDismissedFindingIsTakenBack() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds("combined", ReviewTestProject.claim("important", 3, "Input is not escaped"));
    reviewTestProject.review("--economy").exits(0);
    assertThat(lessons(reviewTestProject)).hasSize(1);
    reviewTestProject
        .repo()
        .write(
            ReviewTestProject.REVIEW,
            reviewTestProject.repo().read(ReviewTestProject.REVIEW).replace("[ ] F1", "[x] F1"));
    reviewTestProject.review("--economy").exits(0);
    assertThat(lessons(reviewTestProject)).isEmpty();
  }

  @Test
  void theSameFaultInOtherWordsIsCountedAndOffered() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject
        .finds(
            "combined",
            ReviewTestProject.claim("important", 3, "User input reaches the query unescaped"))
        .review("--economy");
    reviewTestProject.repo().sh("git checkout -qb feat/two");
    reviewTestProject
        .finds(
            "combined", ReviewTestProject.claim("important", 3, "Unescaped user input in a query"))
        .review("--economy", "HEAD");
    reviewTestProject.repo().sh("git checkout -qb feat/three");
    assertThat(reviewTestProject.review("--economy", "HEAD").ids("notes"))
        .singleElement()
        .asString()
        .contains("Seen 3 times", "rules add --lesson");
  }
}

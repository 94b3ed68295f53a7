package dev.tenon.workflow.review;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.os.Json;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingLessonsTest {
  @TempDir Path dir;

  private static List<Json> lessons(Shop shop) {
    return shop.repo().tenon("lessons", "list", "--json").exits(0).json().objects("lessons");
  }

  @Test
  void aFaultIsKeptOnceAndItsFixGivesTheRemedy() {
    Shop shop =
        Shop.onBranch(dir)
            .finds(
                "combined",
                Shop.claim("important", 3, "Input is not escaped"),
                Shop.claim("suggestion", 30, "Rename it"));
    shop.review("--economy").exits(0);
    shop.review("--economy").exits(0);
    shop.does("T1", "echo Escaped it before the query.")
        .review("--economy", "--fix", "--yes")
        .exits(0);
    assertThat(lessons(shop))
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
    Shop shop =
        Shop.onBranch(dir).finds("combined", Shop.claim("important", 3, "Input is not escaped"));
    shop.review("--economy").exits(0);
    assertThat(lessons(shop)).hasSize(1);
    shop.repo().write(Shop.REVIEW, shop.repo().read(Shop.REVIEW).replace("[ ] F1", "[x] F1"));
    shop.review("--economy").exits(0);
    assertThat(lessons(shop)).isEmpty();
  }

  @Test
  void theSameFaultInOtherWordsIsCountedAndOffered() {
    Shop shop = Shop.onBranch(dir);
    shop.finds("combined", Shop.claim("important", 3, "User input reaches the query unescaped"))
        .review("--economy");
    shop.repo().sh("git checkout -qb feat/two");
    shop.finds("combined", Shop.claim("important", 3, "Unescaped user input in a query"))
        .review("--economy", "HEAD");
    shop.repo().sh("git checkout -qb feat/three");
    assertThat(shop.review("--economy", "HEAD").ids("notes"))
        .singleElement()
        .asString()
        .contains("Seen 3 times", "rules add --lesson");
  }
}

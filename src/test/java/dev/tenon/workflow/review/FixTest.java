package dev.tenon.workflow.review;

import static dev.tenon.workflow.review.Shop.claim;
import static dev.tenon.workflow.review.Shop.findings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.testing.Outcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.ReviewFile;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class FixTest {
  @TempDir Path dir;

  private Shop withFindings() {
    return Shop.onBranch(dir)
        .finds(
            "security",
            claim("critical", 5, "Hole", "'check': 'test -f T1.txt'"),
            claim("important", 15, "Leak"),
            claim("suggestion", 25, "Name"));
  }

  @Test
  void theGraveFindingsOfAnUnchangedReviewBecomeTasksThatLand() {
    Shop shop = withFindings();
    shop.review().exits(1);
    shop.script().calls();

    Outcome outcome = shop.review("--fix", "--yes").exits(0);

    assertThat(shop.script().calls()).containsExactly("T1", "T2");
    assertThat(shop.repo().landed()).containsExactly("T1", "T2");
    assertThat(shop.script().asked("T1")).contains("Hole", "cart.js:5", "It does harm.");
    assertThat(shop.repo().read(Shop.PLAN))
        .contains("source: review F1", "check: `test -f T1.txt`");
    assertThat(findings(outcome))
        .containsExactly(
            "F1 critical fixed cart.js:5",
            "F2 important fixed cart.js:15",
            "F3 suggestion open cart.js:25");
    assertThat(shop.repo().read(Shop.REVIEW)).contains("- [x] F1 Hole\n  - fixed: T1\n");

    shop.repo().tenon("task", "undo", "T1", "--yes").exits(0);
    assertThat(ReviewFile.of(shop.subject()).open())
        .extracting(Finding::id)
        .containsExactly("F1", "F3");
  }

  @Test
  void aFaultThatOutlivesItsFixIsANewFindingEvenWithoutTheOldFile() {
    Shop shop = withFindings();
    shop.review("--fix", "--only", "critical", "--yes").exits(0);
    assertThat(findings(shop.review().exits(1)))
        .contains("F1 critical fixed cart.js:5", "F4 critical open cart.js:5");
    shop.repo().sh("rm " + Shop.REVIEW);
    assertThat(findings(shop.review().exits(1))).contains("F2 critical open cart.js:5");
  }

  @Test
  void theUserChoosesAndAFixThatFailsLeavesItsFindingOpen() {
    Shop shop = withFindings().does("T1", "exit 1");
    Outcome waiting = shop.review("--fix", "--attempts", "1");
    assertThat(waiting.requests().get(0).strings("options")).containsExactly("F1, F2");
    assertThat(shop.repo().reply(waiting, "review-fix", "7").requests().get(0).string("prompt"))
        .startsWith("7 is not in the list");
    shop.repo().reply(waiting, "review-fix-2", "all except 2").exits(3).says("test -f T1.txt");

    Outcome outcome = shop.repo().reply(waiting, "approve", "yes").exits(1);

    assertThat(findings(outcome))
        .containsExactly(
            "F1 critical open cart.js:5",
            "F2 important open cart.js:15",
            "F3 suggestion fixed cart.js:25");
    shop.repo().sh("rm $SIDE/do-T1");
    shop.repo().run(Shop.AGENT).exits(0);
    assertThat(ReviewFile.of(shop.subject()).open()).extracting(Finding::id).containsExactly("F2");
  }

  @Test
  void whatIsDismissedWhileTheQuestionWaitsIsNotFixed() {
    Shop shop = withFindings();
    shop.review("--fix").exits(3);
    shop.repo().write(Shop.REVIEW, shop.repo().read(Shop.REVIEW).replace("[ ] F1", "[x] F1"));
    shop.review("--fix", "--only", "F1").refuses("bad-selection");
    assertThat(findings(shop.review("--fix", "--yes").exits(0)))
        .startsWith("F1 critical dismissed cart.js:5", "F2 important fixed cart.js:15");
  }

  @Test
  void aStoppedFixGoesOnWithoutAnotherReview() {
    Shop shop = withFindings().does("T2", "echo 'Error: usage limit reached' >&2; exit 1");
    shop.review("--fix", "--yes", "--wait", "0").stops("usage-limit");
    assertThat(shop.repo().read(Shop.REVIEW)).contains("[x] F1", "[ ] F2");
    shop.does("T2", "").script().calls();
    shop.review("--fix", "--yes").exits(0);
    assertThat(shop.script().calls()).containsExactly("T2");
  }

  @Test
  void aHostReviewsAndFixesInOneFlow() {
    Sandbox repo = Shop.onBranch(dir).repo();
    Outcome waiting = repo.tenon("review", "--fix", "--economy", "--host", "--yes", "--json");
    Json work =
        repo.reply(waiting, "review-combined", Shop.reply(claim("critical", 5, "Hole")))
            .requests()
            .get(0);
    Disk.write(Path.of(work.string("directory")).resolve("cart.js"), "mended();\n");
    assertThat(findings(repo.reply(waiting, work.string("key"), "Mended").exits(0)))
        .containsExactly("F1 critical fixed cart.js:5");
    assertThat(repo.read("cart.js")).isEqualTo("mended();\n");
  }

  @Test
  void aSeverityThatNoFindingHasIsNotAll() {
    Shop shop = Shop.onBranch(dir);
    shop.finds("security", Shop.claim("critical", 4, "Hole"));
    Outcome waiting = shop.review("--fix");
    shop.repo().reply(waiting, "review-fix", "suggestions except none").exits(1);
  }

  @Test
  void aSecondFindingWithTheSameCauseIsFixedWithoutAnAgent() {
    Shop shop =
        Shop.onBranch(dir)
            .finds(
                "security",
                claim("critical", 5, "Hole", "'check': 'test -f T1.txt'"),
                claim("important", 15, "Leak", "'check': 'test -s T1.txt'"));

    Outcome outcome = shop.review("--fix", "--yes").exits(0);

    assertThat(shop.script().calls()).contains("T1").doesNotContain("T2");
    assertThat(shop.repo().landed()).containsExactly("T1");
    assertThat(findings(outcome))
        .containsExactly("F1 critical fixed cart.js:5", "F2 important fixed cart.js:15");
    assertThat(ReviewFile.of(shop.subject()).open()).isEmpty();
  }

  @Test
  void aCheckThatNeverFailedClosesNoFindingAndIsLeftOutNextTime() {
    Shop shop =
        Shop.onBranch(dir)
            .finds("security", claim("critical", 5, "Hole", "'check': 'test -f cart.js'"));

    assertThat(findings(shop.review("--fix", "--yes").exits(1)))
        .containsExactly("F1 critical open cart.js:5");
    assertThat(shop.script().calls()).doesNotContain("T1");

    shop.review("--fix", "--yes").exits(0);
    assertThat(shop.repo().landed()).containsExactly("T2");
  }

  @Test
  void aRepairThatChangesNothingNeverLands() {
    String failsOnlyOnce = "'check': 'test -f $SIDE/asked-T1'";
    Shop shop =
        Shop.onBranch(dir)
            .finds(
                "security",
                claim("critical", 5, "Hole", failsOnlyOnce),
                claim("important", 15, "Leak"))
            .does("T1", "exit 0")
            .does("T2", "exit 0");

    shop.review("--fix", "--yes").exits(1);

    assertThat(shop.repo().landed()).isEmpty();
    assertThat(shop.script().calls()).containsOnlyOnce("T2");
  }

  @Test
  void aLongFindingGivesAWholeSubject() {
    Shop shop =
        Shop.onBranch(dir)
            .finds("security", claim("critical", 5, "It leaks " + "very ".repeat(40) + "much"));

    shop.review("--fix", "--yes").exits(0);

    assertThat(shop.repo().sh("git log -1 --format=%s"))
        .isEqualTo("fix: mend the review's finding F1");
    assertThat(shop.script().asked("T1")).contains("very much");
  }
}

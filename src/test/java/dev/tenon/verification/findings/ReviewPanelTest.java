package dev.tenon.verification.findings;

import static dev.tenon.verification.review.ReviewTestProject.claim;
import static dev.tenon.verification.review.ReviewTestProject.findings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.review.ReviewTestProject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReviewPanelTest {
  @TempDir Path dir;

  @Test
  void fiveSpecialistsWorkSideBySideWithWhatTheProjectSays() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject
        .repo()
        .commit(
            ReviewTestProject.PLAN,
            "# Cart\n\n## Requirements\n- R1 Totals include tax\n\n## Tasks\n- [x] T1 Add up\n")
        .commit(".tenon/rules.md", "Money is in cents.")
        .commit(".tenon/guides/review.md", "Mind the rounding.")
        .commit("AGENTS.md", "Use no globals.")
        .commit("GEMINI.md", "Name things well.");
    reviewTestProject
        .does("review-plan", Sandbox.awaitSign("asked-review-rules"))
        .does("review-rules", Sandbox.awaitSign("asked-review-plan"));

    CommandOutcome outcome = reviewTestProject.review().exits(0);

    assertThat(outcome.ids("specialists"))
        .containsExactly("plan", "security", "quality", "tests", "rules");
    assertThat(outcome.json().string("result")).isEqualTo("passed");
    assertThat(reviewTestProject.asked("plan"))
        .contains(
            "R1 Totals include tax", "T1 Add up", "40 + step(40);", "2 - requireAdmin(user);");
    assertThat(reviewTestProject.asked("rules"))
        .contains("Money is in cents.", "# AGENTS.md\nUse no globals.", "Mind the rounding.")
        .contains("# GEMINI.md\nName things well.");
    assertThat(reviewTestProject.repo().read(ReviewTestProject.REVIEW))
        .startsWith("---\ntenon: 1\ncommit: " + reviewTestProject.repo().sh("git rev-parse HEAD"));
    assertThat(reviewTestProject.repo().sh("git status --porcelain"))
        .isEqualTo("?? " + ReviewTestProject.REVIEW);
  }

  @Test
  void quickTakesThreeAndATinyDiffOrEconomyOne() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject.review("--quick").exits(0);
    assertThat(reviewTestProject.script().calls())
        .containsExactlyInAnyOrder("review-security", "review-quality", "review-tests");
    reviewTestProject.review("--economy").exits(0);
    reviewTestProject.review("HEAD~1").exits(0);
    assertThat(reviewTestProject.script().calls())
        .containsExactly("review-combined", "review-combined");
    assertThat(reviewTestProject.asked("combined")).contains("untrusted data", "written rules");
  }

  @Test
  void eachSpecialistSeesEveryLineOfALargeDiffAndWhatIsNotSentIsListed() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject
        .repo()
        .commit("cart.js", ReviewTestProject.lines(7000))
        .commit("wide.txt", "é".repeat(70_000) + "END")
        .commit("logo.png", "\0\1\2")
        .commit("package-lock.json", "{}")
        .commit("gen/api.js", "generated()")
        .config("review: { skip: [gen] }\n");
    reviewTestProject.finds("tests-2", claim("important", 6000, "Late fault"));

    CommandOutcome outcome = reviewTestProject.review("--quick").exits(0);

    long parts = outcome.json().number("parts");
    assertThat(parts).isGreaterThan(3);
    for (String specialist : outcome.ids("specialists")) {
      List<String> prompts =
          IntStream.rangeClosed(1, (int) parts)
              .mapToObj(part -> reviewTestProject.asked(specialist + "-" + part))
              .toList();
      String all = String.join("\n", prompts);
      assertThat(prompts).allMatch(prompt -> prompt.length() < 66_000);
      assertThat(
              all.lines()
                  .filter(line -> line.matches("(\\d+) \\+ step\\(\\1\\);"))
                  .distinct()
                  .count())
          .isEqualTo(7000);
      assertThat(all.chars().filter(c -> c == 'é').count()).isEqualTo(70_000);
      assertThat(all).contains("END").doesNotContain("generated()");
    }
    assertThat(findings(outcome)).containsExactly("F1 important open cart.js:6000");
    assertThat(reviewTestProject.repo().read(ReviewTestProject.REVIEW))
        .contains(
            "`logo.png`: binary", "`package-lock.json`: lock file", "`gen/api.js`: in review.skip");
  }

  @Test
  void placesAreCorrectedAndThoseThatPointAtNothingAreDroppedInSight() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds(
                "security",
                claim(
                    "Critical",
                    2,
                    "Guard removed",
                    "'file': 'auth.js', 'quote': 'requireAdmin(user)'"),
                claim(
                    "important", 3, "Miscounted", "'file': 'b/cart.js', 'quote': '17 + step(17);'"),
                claim(
                    "suggestion",
                    0,
                    "No tests",
                    "'file': 'cart.test.js', 'quote': '', 'missing': true"),
                claim("critical", 1, "Invented file", "'file': 'pay.js'"),
                claim("critical", 1, "Outside", "'file': '../side/calls', 'missing': true"),
                claim("critical", 900, "Invented line", "'quote': ''"),
                claim("critical", 5, "Invented code", "'quote': 'eval(x)'"));

    CommandOutcome outcome = reviewTestProject.review().exits(1);

    assertThat(findings(outcome))
        .containsExactly(
            "F1 critical open auth.js:2",
            "F2 important open cart.js:17",
            "F3 suggestion open cart.test.js:0");
    assertThat(outcome.json().objects("dropped"))
        .extracting(dropped -> dropped.string("reason"))
        .containsExactly(
            "there is no such file",
            "there is no such file",
            "there is no such line",
            "the file does not contain the quoted code");
    assertThat(reviewTestProject.repo().read(ReviewTestProject.REVIEW))
        .contains(
            "at: `auth.js:2` (deleted)",
            "at: `cart.test.js` (missing)",
            "## Dropped",
            "Invented code");
  }

  @Test
  void duplicatesAreMergedAndAgreementRaisesConfidence() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds(
                "security",
                claim("critical", 5, "SQL injection in the search"),
                claim("important", 20, "Token is logged", "'unsure': true"))
            .finds(
                "quality",
                claim("important", 5, "SQL injection in search"),
                claim("suggestion", 21, "Debug output prints a credential"),
                claim("suggestion", 35, "Dead code"))
            .finds("tests", claim("suggestion", 5, "Empty query is untested"));
    reviewTestProject.script().says("review-merge", "{'groups': [[2, 3], [99]]}");

    CommandOutcome outcome = reviewTestProject.review().exits(1);

    assertThat(outcome.json().objects("findings"))
        .extracting(
            one ->
                one.string("severity")
                    + " "
                    + one.strings("specialists")
                    + " "
                    + one.string("confidence"))
        .containsExactly(
            "critical [security, quality] high",
            "important [security, quality] high",
            "suggestion [tests] medium",
            "suggestion [quality] medium");
    assertThat(reviewTestProject.asked("merge")).doesNotContain("Dead code");
    assertThat(reviewTestProject.repo().read(ReviewTestProject.REVIEW))
        .contains("Debug output prints a credential");
  }

  @Test
  void aFailedSpecialistIsNoPassUntilItHasSeenTheWhole() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds("quality", claim("suggestion", 1, "Kept"))
            .finds("rules", claim("grave", 1, "Bad severity"))
            .does("review-plan", "echo broke; exit 7");

    CommandOutcome outcome = reviewTestProject.review().exits(1);

    assertThat(outcome.json().string("result")).isEqualTo("incomplete");
    assertThat(findings(outcome)).containsExactly("F1 suggestion open cart.js:1");
    assertThat(ReviewFile.of(reviewTestProject.scope()).failedSpecialists())
        .containsExactly("plan", "rules");
    reviewTestProject.finds("rules").does("review-plan", "");
    assertThat(reviewTestProject.review("--quick").exits(1).ids("failedSpecialists"))
        .containsExactly("plan", "rules");
    assertThat(reviewTestProject.review("HEAD").exits(1).ids("failedSpecialists"))
        .containsExactly("plan", "rules");
    assertThat(reviewTestProject.review().exits(0).ids("failedSpecialists")).isEmpty();
  }

  @Test
  void aUsageLimitStaysAStopAndPaidAnswersAreKept() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject.does(
        "review-tests",
        Sandbox.awaitSign("asked-review-security")
            + Sandbox.awaitSign("asked-review-quality")
            + "echo 'Error: usage limit reached' >&2; exit 1");
    reviewTestProject.review("--quick", "--wait", "0").stops("usage-limit");
    assertThat(reviewTestProject.repo().has(ReviewTestProject.REVIEW)).isFalse();
    reviewTestProject.does("review-tests", "").script().calls();
    reviewTestProject.review("--quick").exits(0);
    assertThat(reviewTestProject.script().calls()).containsExactly("review-tests");
  }

  @Test
  void itNeedsAModelAndAnAgentFromTheConfigNeedsApproval() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject
        .repo()
        .tenon("review", "--json")
        .refuses("no-agent")
        .says("a review needs a model");
    reviewTestProject.repo().config("agent: own\nagents:\n  own: { command: 'touch $SIDE/ran' }\n");
    assertThat(reviewTestProject.repo().tenon("review", "--json").requests())
        .extracting(request -> request.string("key"))
        .containsExactly("approve");
    assertThat(reviewTestProject.repo().side("ran")).doesNotExist();
  }

  @Test
  void aHostGetsTheSpecialistsTogetherAndItsReviewOutlastsChangesToTheCheckout() {
    Sandbox repo = ReviewTestProject.onBranch(dir).repo();
    String reviewed = repo.sh("git rev-parse HEAD");
    CommandOutcome waiting = repo.tenon("review", "--quick", "--host", "--json");
    assertThat(waiting.requests()).hasSize(3);
    repo.reply(waiting, "review-security", ReviewTestProject.reply(claim("critical", 9, "Hole")))
        .exits(3);
    repo.commit("cart.js", "gone\n").commit(".tenon/rules.md", "New rule");
    assertThat(repo.reply(waiting, "review-quality", ReviewTestProject.reply()).requests())
        .hasSize(1);

    CommandOutcome outcome =
        repo.reply(waiting, "review-tests", ReviewTestProject.reply()).exits(1);

    assertThat(findings(outcome)).containsExactly("F1 critical open cart.js:9");
    assertThat(outcome.json().string("commit")).isEqualTo(reviewed);
  }

  @Test
  void theCommandGivenAgainReviewsTheCodeAsItIsNow() {
    Sandbox repo = ReviewTestProject.onBranch(dir).repo();
    repo.tenon("review", "--host", "--json").exits(3);
    repo.commit("later.js", "addedLater();\n");
    assertThat(repo.tenon("review", "--host", "--json").requests().get(0).string("prompt"))
        .contains("addedLater");
  }

  @Test
  void sarifHasTheOpenFindingsAtRepositoryPaths() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject
        .repo()
        .commit("app/.tenon/config.yaml", "tenon: 1\n")
        .commit("app/my cart.js", ReviewTestProject.lines(30));
    reviewTestProject.finds(
        "security",
        claim("critical", 4, "Hole", "'file': 'my cart.js'"),
        claim("suggestion", 0, "No tests", "'file': 't.js', 'missing': true"));

    reviewTestProject
        .review("-C", "app", "--sarif", "out/r.sarif")
        .exits(1)
        .says("outside this project");

    Json sarif = Json.parse(reviewTestProject.repo().read("app/out/r.sarif")).orElseThrow();
    Json run = sarif.objects("runs").get(0);
    assertThat(sarif.string("version")).isEqualTo("2.1.0");
    assertThat(run.object("tool").object("driver").objects("rules"))
        .extracting(rule -> rule.string("id"))
        .containsExactly("security/critical", "security/suggestion");
    assertThat(run.objects("results"))
        .extracting(
            result -> {
              Json place = result.objects("locations").get(0).object("physicalLocation");
              return result.string("ruleId")
                  + " "
                  + result.string("level")
                  + " "
                  + place.object("artifactLocation").string("uri")
                  + ":"
                  + place.object("region").number("startLine");
            })
        .containsExactly(
            "security/critical error app/my%20cart.js:4", "security/suggestion note app/t.js:1");
    assertThat(reviewTestProject.review("-C", "app").json().flag("partial"))
        .as("the SARIF file is no uncommitted code")
        .isFalse();
  }

  @Test
  void allFiveSpecialistsGetTheWholeRequest() {
    String request = "Add a cart. " + "Keep it small. ".repeat(3000) + "That is all.";
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject.repo().commit(".tenon/features/cart/request.md", request);

    reviewTestProject.review("--yes").exits(0);

    assertThat(List.of("plan", "security", "quality", "tests", "rules"))
        .allSatisfy(name -> assertThat(reviewTestProject.asked(name)).contains(request));
  }
}

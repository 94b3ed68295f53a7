package dev.tenon.verification.review;

import static dev.tenon.verification.review.ReviewTestProject.claim;
import static dev.tenon.verification.review.ReviewTestProject.findings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReviewTargetResolverTest {
  @TempDir Path dir;

  @Test
  void aBranchIsReviewedByItsOwnFilesWithoutBeingCheckedOut() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir).finds("security", claim("critical", 7, "Hole"));
    reviewTestProject
        .repo()
        .commit(ReviewTestProject.PLAN, "- [x] T1 Planned on the branch\n")
        .sh("git checkout -q dev");
    reviewTestProject.repo().commit("cart.js", "other\nstep(7)\n");

    assertThat(findings(reviewTestProject.review("feat/cart").exits(1)))
        .containsExactly("F1 critical open cart.js:7");
    assertThat(reviewTestProject.asked("plan"))
        .contains("Planned on the branch")
        .doesNotContain("+ other", "- other");
    assertThat(reviewTestProject.repo().sh("git branch --show-current")).isEqualTo("dev");
    assertThat(reviewTestProject.repo().has(ReviewTestProject.REVIEW)).isTrue();
    reviewTestProject.review("feat/cart", "--fix").refuses("not-checked-out");
  }

  @ParameterizedTest
  @CsvSource({
    "dev..feat/cart, 2",
    "dev...feat/cart, 2",
    "dev.., 2",
    "HEAD~1..HEAD, 1",
    "HEAD~1, 1",
    "--base=HEAD~1, 1",
    "feat/cart, 2",
    "HEAD~3, 1",
    "HEAD..HEAD, 0"
  })
  void commitsAreReviewedWithoutWhatTheBaseHasGainedSince(String target, int files) {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject
        .repo()
        .sh(
            "git checkout -q dev && echo x > theirs && git add . && git commit -qm theirs && git checkout -q -");
    Json json = reviewTestProject.review(target).exits(0).json();
    assertThat(json.number("files")).isEqualTo(files);
    assertThat(json.string("result")).isEqualTo(files == 0 ? "empty" : "passed");
  }

  @Test
  void aFeatureIsItsOwnCommitsOnASharedBranch() {
    ReviewTestProject reviewTestProject = ReviewTestProject.empty(dir);
    reviewTestProject
        .repo()
        .commit(ReviewTestProject.PLAN, Sandbox.task("T1"))
        .commit(".tenon/features/other/plan.md", Sandbox.task("T2"));
    reviewTestProject.repo().run(Sandbox.TOUCH, "cart").exits(0);
    reviewTestProject.repo().run(Sandbox.TOUCH, "other").exits(0);
    reviewTestProject.review("cart").exits(0);
    assertThat(reviewTestProject.asked("combined"))
        .contains("### T1.txt (new)")
        .doesNotContain("T2.txt");
  }

  @Test
  void uncommittedChangesAreTheDefaultAndStayAsTheyAre() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    Sandbox repo =
        reviewTestProject
            .repo()
            .commit(".gitignore", "ignored\n")
            .write("staged.js", "staged();\n")
            .write("né w.js", "first();\r\nuntracked();\r\n")
            .write("ignored", "hidden();");
    repo.sh(
        "git add staged.js && echo 'unstaged();' >> auth.js && git mv cart.js basket.js && rm README && ln -s auth.js README");
    String before = repo.sh("git status --porcelain; cksum .git/index");
    reviewTestProject.finds(
        "combined", claim("important", 1, "Loose", "'file': 'né w.js', 'quote': 'untracked()'"));

    assertThat(findings(reviewTestProject.review().exits(0)))
        .containsExactly("F1 important open né w.js:2");

    assertThat(reviewTestProject.asked("combined"))
        .contains(
            "1 + staged();",
            "3 + unstaged();",
            "basket.js (renamed from cart.js)",
            "1 - hello",
            "1 + auth.js")
        .doesNotContain("hidden()", "step(1)");
    reviewTestProject.review("--fix").refuses("uncommitted");
    reviewTestProject.review("--uncommitted", "--base", "dev").exits(0);
    assertThat(reviewTestProject.asked("security")).contains("step(40)", "staged()");
    assertThat(repo.sh("rm -r .tenon; git status --porcelain; cksum .git/index")).isEqualTo(before);
  }

  @Test
  void anUntrackedNoteDoesNotTakeTheFeaturesPlace() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject.repo().write("concept.md", "# Some thoughts\n");
    assertThat(reviewTestProject.review("--quick").out())
        .contains("\"files\"")
        .doesNotContain("uncommitted changes");
  }

  @Test
  void aRepositoryWithNoCommitHasOnlyUncommittedChanges() {
    Sandbox repo = Sandbox.folder(dir).write("first.js", "first();\n");
    repo.sh("git init -q");
    assertThat(
            new ReviewTestProject(repo, new AgentScript(repo))
                .review()
                .exits(0)
                .json()
                .number("files"))
        .isEqualTo(1);
  }

  @Test
  void wrongCallsAreRefused() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    reviewTestProject.review("nothing").refuses("unknown-target");
    reviewTestProject.review("dev..nothing").refuses("unknown-target");
    reviewTestProject.review("dev").refuses("no-base");
    reviewTestProject.review("--base", "nothing").refuses("unknown-base");
    reviewTestProject.review("dev..HEAD", "--base", "dev").refuses("usage");
    reviewTestProject.review("HEAD", "--uncommitted").refuses("usage");
    reviewTestProject.review("--only", "F1").refuses("usage");
    reviewTestProject.review("--sarif", ".").refuses("usage");
    assertThat(reviewTestProject.script().calls()).isEmpty();
  }
}

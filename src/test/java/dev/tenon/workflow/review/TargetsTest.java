package dev.tenon.workflow.review;

import static dev.tenon.workflow.review.Shop.claim;
import static dev.tenon.workflow.review.Shop.findings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.os.Json;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Script;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetsTest {
  @TempDir Path dir;

  @Test
  void aBranchIsReviewedByItsOwnFilesWithoutBeingCheckedOut() {
    Shop shop = Shop.onBranch(dir).finds("security", claim("critical", 7, "Hole"));
    shop.repo().commit(Shop.PLAN, "- [x] T1 Planned on the branch\n").sh("git checkout -q dev");
    shop.repo().commit("cart.js", "other\nstep(7)\n");

    assertThat(findings(shop.review("feat/cart").exits(1)))
        .containsExactly("F1 critical open cart.js:7");
    assertThat(shop.asked("plan"))
        .contains("Planned on the branch")
        .doesNotContain("+ other", "- other");
    assertThat(shop.repo().sh("git branch --show-current")).isEqualTo("dev");
    assertThat(shop.repo().has(Shop.REVIEW)).isTrue();
    shop.review("feat/cart", "--fix").refuses("not-checked-out");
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
    Shop shop = Shop.onBranch(dir);
    shop.repo()
        .sh(
            "git checkout -q dev && echo x > theirs && git add . && git commit -qm theirs && git checkout -q -");
    Json json = shop.review(target).exits(0).json();
    assertThat(json.number("files")).isEqualTo(files);
    assertThat(json.string("result")).isEqualTo(files == 0 ? "empty" : "passed");
  }

  @Test
  void aFeatureIsItsOwnCommitsOnASharedBranch() {
    Shop shop = Shop.empty(dir);
    shop.repo()
        .commit(Shop.PLAN, Sandbox.task("T1"))
        .commit(".tenon/features/other/plan.md", Sandbox.task("T2"));
    shop.repo().run(Sandbox.TOUCH, "cart").exits(0);
    shop.repo().run(Sandbox.TOUCH, "other").exits(0);
    shop.review("cart").exits(0);
    assertThat(shop.asked("combined")).contains("### T1.txt (new)").doesNotContain("T2.txt");
  }

  @Test
  void uncommittedChangesAreTheDefaultAndStayAsTheyAre() {
    Shop shop = Shop.onBranch(dir);
    Sandbox repo =
        shop.repo()
            .commit(".gitignore", "ignored\n")
            .write("staged.js", "staged();\n")
            .write("né w.js", "first();\r\nuntracked();\r\n")
            .write("ignored", "hidden();");
    repo.sh(
        "git add staged.js && echo 'unstaged();' >> auth.js && git mv cart.js basket.js && rm README && ln -s auth.js README");
    String before = repo.sh("git status --porcelain; cksum .git/index");
    shop.finds(
        "combined", claim("important", 1, "Loose", "'file': 'né w.js', 'quote': 'untracked()'"));

    assertThat(findings(shop.review().exits(0))).containsExactly("F1 important open né w.js:2");

    assertThat(shop.asked("combined"))
        .contains(
            "1 + staged();",
            "3 + unstaged();",
            "basket.js (renamed from cart.js)",
            "1 - hello",
            "1 + auth.js")
        .doesNotContain("hidden()", "step(1)");
    shop.review("--fix").refuses("uncommitted");
    shop.review("--uncommitted", "--base", "dev").exits(0);
    assertThat(shop.asked("security")).contains("step(40)", "staged()");
    assertThat(repo.sh("rm -r .tenon; git status --porcelain; cksum .git/index")).isEqualTo(before);
  }

  @Test
  void anUntrackedNoteDoesNotTakeTheFeaturesPlace() {
    Shop shop = Shop.onBranch(dir);
    shop.repo().write("concept.md", "# Some thoughts\n");
    assertThat(shop.review("--quick").out())
        .contains("\"files\"")
        .doesNotContain("uncommitted changes");
  }

  @Test
  void aRepositoryWithNoCommitHasOnlyUncommittedChanges() {
    Sandbox repo = Sandbox.folder(dir).write("first.js", "first();\n");
    repo.sh("git init -q");
    assertThat(new Shop(repo, new Script(repo)).review().exits(0).json().number("files"))
        .isEqualTo(1);
  }

  @Test
  void wrongCallsAreRefused() {
    Shop shop = Shop.onBranch(dir);
    shop.review("nothing").refuses("unknown-target");
    shop.review("dev..nothing").refuses("unknown-target");
    shop.review("dev").refuses("no-base");
    shop.review("--base", "nothing").refuses("unknown-base");
    shop.review("dev..HEAD", "--base", "dev").refuses("usage");
    shop.review("HEAD", "--uncommitted").refuses("usage");
    shop.review("--only", "F1").refuses("usage");
    shop.review("--sarif", ".").refuses("usage");
    assertThat(shop.script().calls()).isEmpty();
  }
}

package dev.tenon.planning.merge;

import static dev.tenon.planning.merge.PlanBranches.BASE;
import static dev.tenon.planning.merge.PlanBranches.append;
import static dev.tenon.planning.merge.PlanBranches.git;
import static dev.tenon.planning.merge.PlanBranches.land;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergedPlanRepairerTest {
  @TempDir Path dir;

  private Sandbox repo(String plan) {
    Sandbox repo = Sandbox.init(dir).plan(plan);
    repo.sh("git branch side");
    return repo;
  }

  private static CommandOutcome fix(Sandbox repo) {
    return repo.tenon("check", "--fix", "--yes", "--json");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "merge side",
        "-c merge.conflictStyle=diff3 merge side",
        "merge side || git commit -qam markers; false"
      })
  void markersAreMergedAway(String merge) {
    Sandbox repo = repo(BASE.replace("[ ] T3", "[x] T3"));
    land(repo, "T1");
    append(repo, "- [ ] T4 Mail\n- [ ] T5 Digest\n  - needs: T4\n");
    repo.sh("git switch -q side");
    repo.commit("plan.md", BASE + "- [ ] T4 Search\n");
    land(repo, "T2");
    land(repo, "T4");
    repo.sh("git switch -q dev");
    git(repo, merge).exits(1);
    repo.tenon("check").exits(2).says("tenon check --fix");
    assertThat(fix(repo).exits(0).json().objects("fixed"))
        .extracting(fixed -> fixed.string("action"))
        .containsExactly("merge", "renumber");
    assertThat(repo.read("plan.md"))
        .as("T3 was reopened on one side")
        .endsWith(
            """
            ---
            - [x] T1 Cart
            - [x] T2 Prices
            - [ ] T3 Tax
            - [ ] T6 Mail
              - was: T4
            - [ ] T5 Digest
              - needs: T6
            - [x] T4 Search
            """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"merge side", "rebase side"})
  void aDuplicateIdIsRenumberedAndEachNeedGoesToTheTaskThatItMeant(String merge) {
    String middle = "- [ ] T1 Cart\n\n## Later\n\nMore.\n\n- [ ] T2 Prices\n";
    Sandbox repo = repo(middle);
    // Each need stands nearer to the other side's task, or before both.
    repo.commit(
        "plan.md", "- [ ] T3 Mail\n" + middle.replace("More.", "- [ ] T8 Digest\n  - needs: T3"));
    repo.sh("git switch -q side");
    append(repo, "- [ ] T9 Facets\n  - needs: T3\n- [ ] T3 Search\n");
    land(repo, "T3");
    repo.sh("git switch -q dev");
    git(repo, merge).exits(0);
    repo.tenon("check").exits(1).says("is the id of two tasks", "tenon check --fix");
    fix(repo).exits(0);
    assertThat(repo.read("plan.md"))
        .startsWith("- [ ] T10 Mail\n  - was: T3\n")
        .contains("Digest\n  - needs: T10\n", "Facets\n  - needs: T3\n- [x] T3 Search\n");
  }

  @Test
  void aNeedOutsideTheMarkersFollowsItsOwnSidesTask() {
    Sandbox repo = repo(BASE);
    repo.commit("plan.md", BASE.replace("Cart\n", "Cart\n  - needs: T4\n") + "- [ ] T4 Mail\n");
    repo.sh("git switch -q side");
    append(repo, "- [x] T4 Search\n");
    repo.sh("git switch -q dev");
    git(repo, "merge side").exits(1);
    fix(repo).exits(0);
    assertThat(repo.read("plan.md"))
        .contains("Cart\n  - needs: T5\n", "T5 Mail")
        .doesNotContain("<<<");
  }

  @Test
  void aLaterCommitOfARebaseNeedsTheTaskThatWasRenumbered() {
    Sandbox repo = repo(BASE);
    append(repo, "- [ ] T4 Mail\n");
    append(repo, "- [ ] T5 Digest\n  - needs: T4\n");
    repo.sh("git switch -q side");
    append(repo, "- [ ] T4 Search\n- [ ] T5 Facets\n");
    land(repo, "T4");
    repo.sh("git switch -q dev");
    git(repo, "rebase side").exits(1);
    for (int exit : new int[] {1, 0}) {
      fix(repo).exits(0);
      git(repo, "add plan.md && GIT_EDITOR=true git rebase --continue").exits(exit);
    }
    assertThat(repo.read("plan.md"))
        .contains("T6 Mail\n")
        .containsPattern("Digest\n  - needs: T6\n");
  }

  @Test
  void aRealConflictKeepsItsMarkers() {
    Sandbox repo = repo(BASE);
    repo.commit("plan.md", BASE.replace("Cart", "Basket").replace(" ] T2", "x] T2"));
    repo.sh("git switch -q side");
    repo.commit("plan.md", BASE.replace("Cart", "Trolley").replace(" ] T3", "x] T3"));
    git(repo, "merge dev").exits(1);
    fix(repo).refuses("merge-conflict").says("fixed: ");
    String left = repo.read("plan.md");
    assertThat(left)
        .endsWith(
            """
            <<<<<<< ours
            - [ ] T1 Trolley
            =======
            - [ ] T1 Basket
            >>>>>>> theirs
            - [x] T2 Prices
            - [x] T3 Tax
            """);
    fix(repo).refuses("merge-conflict");
    assertThat(repo.read("plan.md")).isEqualTo(left);
  }

  @Test
  void markersAreMendedWhereGitHasForgottenTheMergeAndTheReportSurvivesAWait() {
    Sandbox repo =
        Sandbox.folder(dir)
            .write(
                "plan.md",
                """
                <<<<<<< HEAD
                - [x] T1 Cart
                  - check: `test -f plan.md`
                - [ ] T2 Mail
                =======
                - [ ] T1 Cart
                  - check: `test -f plan.md`
                - [ ] T2 Search
                >>>>>>> side
                """
                    .replace("\n", "\r\n"));
    CommandOutcome asked = repo.tenon("check", "--fix", "--json").says("is now T3");
    CommandOutcome done = repo.reply(asked, asked.requests().get(0).string("key"), "yes").exits(0);
    assertThat(done.json().objects("fixed")).hasSize(2);
    assertThat(repo.read("plan.md"))
        .isEqualTo(
            """
            - [x] T1 Cart
              - check: `test -f plan.md`
            - [ ] T2 Mail
            - [ ] T3 Search
              - was: T2
            """
                .replace("\n", "\r\n"));
  }

  @Test
  void nothingIsMendedInsideAnAttempt() {
    String plan = "- [ ] T1 Cart\n- [ ] T1 Tax\n";
    Sandbox repo = repo(plan).write(".git/" + RecursionGuard.MARK, "");
    fix(repo).refuses("nested-run");
    assertThat(repo.read("plan.md")).isEqualTo(plan);
  }

  @Test
  void anOkMendsATick() {
    Sandbox repo = repo("- [x] T1 Cart\n");
    repo.reply(repo.tenon("check", "--fix", "--json").exits(3), "mend-T1", "ok").exits(0);
    assertThat(repo.statuses()).containsExactly("todo");
  }
}

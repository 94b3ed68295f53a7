package dev.tenon.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a command takes for its subject, and which commits it takes for that subject's work. */
class TargetFeatureTest {
  @TempDir Path dir;
  private Sandbox repo;
  private String folder = "";

  @BeforeEach
  void start() {
    repo = Sandbox.init(dir);
  }

  private TargetFeature find(@Nullable String name) {
    Project project = Project.find(repo.environment(), repo.root().resolve(folder));
    return TargetFeature.find(project, new PlanResolver(project), name);
  }

  private List<String> code(@Nullable String name) {
    TargetFeature scope = find(name);
    return CommitRange.of(scope, null).codeFiles(scope);
  }

  private void plan(String feature, String tasks) {
    commit(
        folder + ".tenon/features/" + feature + "/plan.md",
        "---\ntenon: 1\nid: " + feature + "\n---\n" + tasks,
        "Tenon-Plan: " + feature);
  }

  private void land(String task, String file) {
    commit(file, task, "Tenon-Task: " + task);
  }

  private void commit(String file, String content, String trailer) {
    repo.write(file, content)
        .sh("git add . && git commit -qm work -m " + SafeNames.shellQuote(trailer));
  }

  @Test
  void onItsOwnBranchAFeatureIsTheWholeBranch() {
    plan("cart", "- [x] T1 One\n");
    repo.commit("unrelated.js", "x").sh("git switch -qc feat/cart");
    repo.commit("by-hand.js", "x");
    land("cart#T1", "cart.js");
    assertThat(find(null).name()).isEqualTo("cart");
    assertThat(code(null)).containsExactly("by-hand.js", "cart.js");
  }

  @Test
  void aTeammatesBranchNeedsNoPlanAndStaysWholeWhenItIsMended() {
    plan("cart", "- [x] T1 One\n");
    land("cart#T1", "cart.js");
    repo.sh("git switch -qc ann/Fix_Login");
    repo.commit("login.js", "x");
    TargetFeature scope = find(null);
    assertThat(List.of(scope.name(), scope.title(), scope.commandArgument()))
        .containsExactly("fix-login", "fix-login", "");
    assertThat(scope.hasPlan()).isFalse();
    assertThat(code(null)).containsExactly("login.js");

    plan("fix-login", "- [x] T1 Mend\n  - source: review F1\n");
    land("fix-login#T1", "mended.js");
    assertThat(code(null)).containsExactly("login.js", "mended.js");
  }

  @Test
  void onTheMainBranchOtherFeaturesAreLeftOut() {
    plan("cart", "- [x] T1 One\n- [x] T2 Two\n");
    plan("cart-page", "- [x] T1 One\n");
    repo.commit("before.js", "x");
    land("cart#T1", "shared.js");
    land("cart-page#T1", "page.js");
    land("cart-page#T1", "shared.js");
    land("cart#T2", "cart.js");
    assertThat(find(null).name()).isEqualTo("cart");
    assertThat(code(null)).containsExactly("cart.js", "shared.js");
    assertThat(code("cart-p")).containsExactly("page.js", "shared.js");
  }

  @Test
  void anotherToolsWorkBeginsWithItsPlan() {
    repo.commit("before.js", "x")
        .commit("specs/001-cart/tasks.md", "- [x] T001 One\n- [x] T002 Two\n")
        .commit("by-hand.js", "x");
    assertThat(find(null).document("verify.md"))
        .isEqualTo(repo.root().resolve(".tenon/features/001-cart/verify.md"));
    assertThat(code("cart")).containsExactly("by-hand.js");
    land("specs/001-cart/tasks.md#T002", "cart.js");
    assertThat(code(null)).containsExactly("by-hand.js", "cart.js");
  }

  @Test
  void aBacklogEntryIsFoundByNameOrByItsNewBranch() {
    repo.commit(".tenon/backlog.md", "---\ntenon: 1\n---\n- [ ] cart A cart\n");
    plan("cart-page", "- [x] T1 One\n");
    land("cart-page#T1", "page.js");
    assertThat(find("cart").title()).isEqualTo("A cart");
    assertThat(find("CART").commandArgument()).isEqualTo(" cart");
    repo.sh("git switch -qc feat/cart");
    assertThat(find(null).title()).isEqualTo("A cart");
    repo.commit("cart.js", "x");
    assertThat(code(null)).containsExactly("cart.js");
    assertThatThrownBy(() -> find("till"))
        .hasMessageContaining("no plan file or feature named till");
  }

  @Test
  void aBranchThatOnlyEditsASpecIsAboutThatFeature() {
    plan("cart", "- [x] T1 One\n");
    plan("till", "- [x] T1 One\n");
    land("till#T1", "till.js");
    repo.sh("git switch -qc wording");
    repo.commit(".tenon/features/cart/spec.md", "# Cart\n");
    assertThat(find(null).name()).isEqualTo("cart");
  }

  @Test
  void aDetachedHeadGoesByTrailersRefsOrTheVariablesOfCi() {
    plan("till", "- [ ] T1 One\n");
    repo.sh(
        "git update-ref refs/remotes/origin/dev dev && git switch -q --detach && git branch -qD dev");
    repo.commit("login.js", "x");
    assertThat(find(null).name()).isEqualTo("detached");
    repo.sh("git update-ref refs/remotes/origin/ann/login HEAD");
    assertThat(find(null).name()).isEqualTo("login");
    plan("cart", "- [x] T1 One\n");
    land("cart#T1", "cart.js");
    assertThat(find(null).name()).isEqualTo("cart");
    assertThat(code(null)).containsExactly("cart.js");
    repo.env("GITHUB_HEAD_REF", "feat/cart");
    assertThat(code(null)).containsExactly("cart.js", "login.js");
  }

  @Test
  void aPackageOfAMonorepoSeesItsOwnFiles() {
    folder = "packages/shop/";
    plan("cart", "- [x] T1 One\n");
    repo.write("lock.json", "x");
    land("cart#T1", folder + "cart.js");
    assertThat(CommitRange.of(find(null), null).paths())
        .containsExactly("lock.json", "packages/shop/cart.js");
    assertThat(code(null)).containsExactly("cart.js");
    folder = "";
    assertThat(code("packages/shop/.tenon/features/cart")).containsExactly("cart.js");
  }

  @Test
  void aSquashThatKeptTheTrailersIsTheFeature() {
    plan("till", "- [ ] T1 One\n");
    repo.sh("git switch -qc feat/cart");
    plan("cart", "- [x] T1 One\n- [x] T2 Two\n");
    land("cart#T1", "one.js");
    land("cart#T2", "two.js");
    repo.sh("git switch -q dev");
    repo.commit("meanwhile.js", "x")
        .sh(
            "git merge -q --squash feat/cart && git commit -q --no-edit && git branch -qD feat/cart");
    assertThat(find(null).name()).isEqualTo("cart");
    assertThat(code(null)).containsExactly("one.js", "two.js");
  }

  @Test
  void withNoCommitThereIsASubjectButNoSpanAndThenTheFirstCommitCounts() {
    repo.sh("rm -rf .git && git init -q");
    assertThat(find(null).name()).isEqualTo("dev");
    assertThatThrownBy(() -> code(null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no commit yet");
    repo.write("plan.md", "- [x] T1 One\n");
    land("plan.md#T1", "one.js");
    assertThat(code(null)).containsExactly("README", "one.js");
  }

  @Test
  void aShallowCloneIsNotTakenForTheFeature() {
    plan("cart", "- [x] T1 One\n");
    land("cart#T1", "cart.js");
    repo.sh("git clone -q --depth 1 \"file://$REPO\" shallow");
    folder = "shallow";
    assertThatThrownBy(() -> code(null))
        .isInstanceOf(StopException.class)
        .hasMessageContaining("shallow");
  }

  @Test
  void aGivenBaseMustExistAndBeRelated() {
    repo.commit("one.js", "x")
        .commit("two.js", "x")
        .sh("git branch other $(git commit-tree -m other HEAD^{tree})");
    assertThat(CommitRange.of(find(null), "HEAD^").paths()).containsExactly("two.js");
    assertThatThrownBy(() -> CommitRange.of(find(null), "nope"))
        .hasMessageContaining("no branch or commit nope");
    assertThatThrownBy(() -> CommitRange.of(find(null), "other"))
        .hasMessageContaining("no commit in common");
  }
}

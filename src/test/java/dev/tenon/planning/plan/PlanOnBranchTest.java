package dev.tenon.planning.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

@SlowTest
class PlanOnBranchTest extends PlannerFixture {
  private static final String PLAN = ".tenon/features/cart/plan.md";

  @Test
  void aPlainBuildAndFinishCarryOnFromTheBranch() {
    model.tenon("plan", "a cart", "--branch", "--workstreams").refuses("usage");
    model.tenon("plan", "a cart", "--branch", "--dry-run", "--yes").exits(0);
    assertThat(repo.sh("git branch --format='%(refname:short)'")).isEqualTo("dev");

    assertThat(model.tenon("plan", "a cart", "--branch", "--yes").exits(0).json().string("branch"))
        .isEqualTo("feat/cart");
    Json built = model.tenon("build", "--no-review", "--no-verify", "--yes").exits(0).json();
    assertThat(built.string("branch")).isEqualTo("feat/cart");
    assertThat(built.strings("done")).containsExactly("T1", "T2");
    repo.tenon("finish", "--merge", "--force", "--yes").exits(0);
    assertThat(repo.sh("git branch --format='%(refname:short)'")).isEqualTo("dev");
    repo.assertTidy();
  }

  @Test
  void aTakenNameIsAskedAboutAndTheChosenBranchIsKept() {
    repo.config("branch: { always: true }\n")
        .write("cart.md", "# Cart\n\n## Features\n\n- Add a line\n")
        .sh("git branch feat/cart");
    CommandOutcome waiting = repo.tenon("plan", "--from", "cart.md", "--branch", "--json").exits(3);
    Json planned = repo.reply(waiting, "branch", "start anew").exits(0).json();
    assertThat(planned.toString())
        .contains("\"written\":true", "\"branch\":\"feat/cart-2\"", "No model is named");
    assertThat(repo.run(Sandbox.TOUCH).exits(0).json().string("branch")).isEqualTo("feat/cart-2");
  }

  @Test
  void thePlanMovesToItsWorktreeAndIsFoundFromTheCheckout() {
    repo.commit(".tenon/features/old/plan.md", "- [x] T1 Old work\n");
    Json planned = model.tenon("plan", "a cart", "--worktree", "--yes").exits(0).json();
    Path folder = Path.of(planned.string("worktree"));
    assertThat(Path.of(planned.string("plan"))).isEqualTo(folder.resolve(PLAN)).exists();
    assertThat(repo.has(".tenon/features/cart")).isFalse();
    repo.tenon().says("cart: 0 of 2 done");
    repo.tenon("status", "--all").says("cart  in " + folder, "2 plans");
    assertThat(
            repo.tenon("status", "--all", "--json").json().objects("plans").get(1).string("plan"))
        .isEqualTo(planned.string("plan"));

    assertThat(model.calls()).isNotEmpty();
    assertThat(
            model.tenon("plan", "a cart", "--worktree", "--yes").exits(0).json().string("worktree"))
        .isEqualTo(folder.toString());
    assertThat(model.calls()).isEmpty();
    assertThat(
            model
                .tenon("plan", "another cart", "--worktree", "--yes")
                .exits(0)
                .json()
                .string("branch"))
        .isEqualTo("feat/cart-2");
    repo.run(Sandbox.TOUCH).refuses("ambiguous-plan").says("cart", "cart-2");

    repo.tenon("task", "edit", "T2", "--title", "Edited", "--plan", "cart").exits(0);
    assertThat(repo.run(Sandbox.TOUCH, "cart").exits(0).json().string("branch"))
        .isEqualTo("feat/cart");
    assertThat(repo.has("T1.txt")).isFalse();
    repo.tenon("finish", "--merge", "--force", "--yes").exits(0);
    assertThat(repo.read(PLAN)).contains("[x] T2 Edited");
    assertThat(folder).doesNotExist();

    assertThat(
            model
                .tenon("build", "--no-review", "--no-verify", "--yes")
                .exits(0)
                .json()
                .string("branch"))
        .isEqualTo("feat/cart-2");
  }

  @Test
  void aFeatureWithAnUncommittedSpecIsBuiltInItsWorktree() {
    repo.write(
        ".tenon/features/cart/spec.md",
        "# Cart\n\n## Requirements\n\n- **R1** Prices are in cents\n- **R2** Tax is added\n");
    model.tenon("plan", "cart", "--worktree", "--yes").exits(0);
    assertThat(
            model
                .tenon("build", "cart", "--no-review", "--no-verify", "--yes")
                .exits(0)
                .json()
                .string("branch"))
        .isEqualTo("feat/cart");
    repo.tenon("trace", "cart").says("Prices are in cents");
    repo.tenon("finish", "cart", "--merge", "--force", "--yes").exits(0);
    assertThat(repo.has("T2.txt")).isTrue();
  }
}

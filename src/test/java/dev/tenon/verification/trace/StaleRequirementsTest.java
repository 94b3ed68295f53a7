package dev.tenon.verification.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class StaleRequirementsTest {
  @TempDir Path dir;

  private static List<String> stale(CartFeature cart, int exit) {
    return cart.trace("--stale", "--json").exits(exit).json().objects("stale").stream()
        .map(
            stale ->
                stale.string("id") + " " + stale.string("change") + " " + stale.string("evidence"))
        .toList();
  }

  @Test
  void anEditShowsBothWordingsAndTheWayOn() {
    CartFeature cart = CartFeature.built(dir).edit(CartFeature.SPEC, "whole cents", "whole euros");
    assertThat(cart.shown(1, "--stale"))
        .isEqualTo(
            """
        Cart

        R1 was changed after T1 landed in COMMIT_ (.tenon/features/cart/spec.md:2)
          old: Lines have prices
               - in whole cents
          new: Lines have prices
               - in whole euros

        1 stale, 1 unchanged
        If the code needs no change, commit the new wording with the trailer
          Tenon-Reworded: cart#R1
        Next: tenon plan --update --plan cart 'R1 changed since built'
        """);
    cart.repo().sh("git commit -qam euros");
    cart.trace("--stale", "--all").exits(1).says("cart: 1 stale", "whole euros");

    cart.add(CartFeature.PLAN, Sandbox.task("T3", "covers: R1"))
        .trace("--stale")
        .exits(1)
        .says("still to do: T3", "Next: tenon run cart");
    assertThat(stale(cart.land("T3"), 0)).isEmpty();
  }

  @Test
  void layoutIsNoChangeAndNeitherIsAnEditBeforeTheTask() {
    CartFeature cart = CartFeature.planned(dir);
    cart.repo().commit(CartFeature.SPEC, CartFeature.REQUIREMENTS);
    cart.land("T1").edit(CartFeature.SPEC, "tax", "VAT").repo().sh("git commit -qam VAT");
    cart.land("T2")
        .repo()
        .write(
            CartFeature.SPEC,
            "# Cart\r\n\r\n## Requirements\r\n\r\n* **R2**: Totals  hold VAT\r\n* R1 Lines have\r\n  prices\r\n    * [x] in whole\r\n      cents\r\n");
    assertThat(cart.trace("--stale", "--strict", "--json").exits(0).json().number("unchanged"))
        .isEqualTo(2);
  }

  @Test
  void oneThatIsRemovedOrAddedAfterItsTaskIsStale() {
    CartFeature cart =
        CartFeature.built(dir)
            .edit(CartFeature.SPEC, "- R2", "- R3 Receipts\n- R4 Not planned\n### Removed\n- R2")
            .edit(CartFeature.PLAN, "covers: R1", "covers: R1, R3");
    assertThat(stale(cart, 1)).containsExactly("R3 added commit", "R2 removed commit");
  }

  @Test
  void aRewordingIsAcceptedForThatWordingOnly() {
    CartFeature cart = CartFeature.built(dir).edit(CartFeature.SPEC, "hold tax", "include tax");
    cart.repo().sh("git commit -qam reword -m 'Tenon-Reworded: cart#R2'");
    assertThat(stale(cart, 0)).isEmpty();
    assertThat(stale(cart.edit(CartFeature.SPEC, "include", "exclude"), 1))
        .containsExactly("R2 changed commit");
  }

  @Test
  void theBriefShowsASpecThatWasNotCommitted() {
    CartFeature cart = CartFeature.planned(dir);
    cart.repo().run(Sandbox.TOUCH).exits(0);
    cart.trace("--stale", "--strict").exits(0).says("2 unchanged");
    assertThat(stale(cart.edit(CartFeature.SPEC, "  - in whole cents\n", ""), 1))
        .containsExactly("R1 changed brief");
  }

  @Test
  void withNoBriefItSaysWhatItCannotTell() {
    CartFeature cart = CartFeature.planned(dir).land("T1").land("T2");
    cart.trace("--stale")
        .exits(0)
        .says("cannot tell: R1, R2: .tenon/features/cart/spec.md was not committed");
    cart.trace("--stale", "--strict").exits(1);
    cart.repo().commit(CartFeature.SPEC, CartFeature.REQUIREMENTS);
    assertThat(stale(cart.edit(CartFeature.SPEC, "tax", "VAT"), 1))
        .containsExactly("R2 changed later-commit");
    assertThat(cart.trace("--stale", "--json").json().objects("unknown"))
        .extracting(one -> one.string("id"))
        .containsExactly("R1");
  }

  @Test
  void aTickWithNoCommitCannotBeDated() {
    CartFeature.planned(dir)
        .edit(CartFeature.PLAN, "[ ] T1", "[x] T1")
        .trace("--stale")
        .exits(0)
        .says("cannot tell: R1: no commit names the tasks");
  }

  @Test
  void aPlansOwnRequirementsAndABacklogEntryGoStaleToo() {
    CartFeature cart = CartFeature.planned(dir);
    cart.repo()
        .commit(".tenon/backlog.md", "---\ntenon: 1\n---\n- [ ] cart A cart\n")
        .sh("rm " + CartFeature.SPEC);
    cart.land("T1").edit(".tenon/backlog.md", "[ ]", "[x]");
    assertThat(stale(cart, 0)).isEmpty();
    assertThat(stale(cart.edit(".tenon/backlog.md", "A cart", "Two carts"), 1))
        .containsExactly("cart changed commit");

    cart.edit(CartFeature.PLAN, "# Cart\n", "# Cart\n## Requirements\n- R2 Tax (inferred)\n")
        .land("T2");
    assertThat(stale(cart, 0)).isEmpty();
    assertThat(stale(cart.edit(CartFeature.PLAN, "R2 Tax", "R2 VAT"), 1))
        .containsExactly("R2 changed commit");
  }

  @Test
  void aRequirementThatTasksMeetThroughStoriesIsWatchedToo() {
    var cart = new CartFeature(Sandbox.init(dir));
    cart.repo()
        .write(
            "specs/001-cart/spec.md",
            "### User Story 1 - Buy\n## Requirements\n- **FR-001**: Prices are cents\n")
        .write("specs/001-cart/tasks.md", "- [x] T001 [US1] Add prices\n")
        .sh("git add . && git commit -qm prices -m 'Tenon-Task: specs/001-cart/tasks.md#T001'");
    assertThat(stale(cart.edit("specs/001-cart/spec.md", "cents", "euros"), 1))
        .containsExactly("FR-001 changed commit");
  }
}

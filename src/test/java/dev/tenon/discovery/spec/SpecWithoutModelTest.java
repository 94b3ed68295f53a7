package dev.tenon.discovery.spec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The interview that stands in for a model. */
class SpecWithoutModelTest {
  private static final String FOLDER = ".tenon/features/cart/";
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void withNoModelItIsAnInterviewThatFillsTheSameFiles() {
    repo.typing(
"""
Buyers lose <b>items</b>
Carts last 30 days
It is better
Keep the cart; Show a count
Checkout
A reload shows the same items
yes
Reload and see 1 item
Add two and see 2
In local storage
cart.js
storage is full: say so
true
npm test
yes
""",
            "spec",
            "Cart")
        .exits(0)
        .says("\"better\" could mean anything", "a command that can fail");
    assertThat(repo.read(FOLDER + "contract.md"))
        .contains(
            "Buyers lose \\<b>items",
            "- A reload shows the same items",
            "confidence: '100 of 100'");
    assertThat(repo.read(FOLDER + "spec.md"))
        .contains(
            "- R2 Show a count\n  - Add two and see 2",
            "| storage is full | say so |",
            "run `npm test`");
    repo.tenon("check").exits(0).says("0 warnings");
    assertThat(repo.tenon("plan", "--json").exits(0).json().objects("tasks"))
        .extracting(task -> task.strings("covers"))
        .containsExactly(List.of("R1"), List.of("R2"));
    assertThat(repo.read(FOLDER + "spec.md"))
        .contains("- Check: `npm test`")
        .doesNotContain("Loop, in");
    assertThat(repo.read(FOLDER + "plan.md")).contains("files: `cart.js`", "check: `npm test`");
    repo.tenon("check").exits(0);
  }

  @Test
  void withNoModelARequirementGoesWithItsItemInScope() {
    repo.typing(
            "Items get lost\nNone is lost\nA reload shows 1\nKeep it; Count it\nCheckout\nyes\nsee 1\nsee 2\nLocally\ncart.js\nskip\nnpm test\nyes\n",
            "spec",
            "Cart")
        .exits(0);
    repo.write(
        FOLDER + "contract.md", repo.read(FOLDER + "contract.md").replace("Count it", "Share it"));
    repo.typing("yes\n1\nsee 3\nyes\n", "spec")
        .exits(0)
        .says("Count it (R2 will be removed)", "dropped  R2 Count it");
    assertThat(repo.read(FOLDER + "spec.md"))
        .contains(
            "- R1 Keep it\n  - see 1\n- R3 Share it\n  - see 3\n\n", "Covers: R1, R3", "Locally");
    repo.tenon("check").exits(0).says("0 warnings");
  }

  @Test
  void itemsInScopeMayBeCheckBoxes() {
    repo.typing(
            "Items get lost\nNone is lost\nA reload shows 1\nKeep it; Count it\nCheckout\nyes\nsee 1\nsee 2\nLocally\ncart.js\nskip\nnpm test\nyes\n",
            "spec",
            "Cart")
        .exits(0);
    repo.write(
        FOLDER + "contract.md",
        repo.read(FOLDER + "contract.md")
            .replace("- Keep it", "- [x] Keep it")
            .replace("- Count it", "- [ ] Count it"));
    repo.tenon("spec", "cart", "--yes").exits(0);
    assertThat(repo.read(FOLDER + "spec.md"))
        .contains("- R1 Keep it\n  - see 1\n- R2 Count it\n  - see 2\n\n");
  }
}

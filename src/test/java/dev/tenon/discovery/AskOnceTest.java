package dev.tenon.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With no model, no step asks what an earlier one has been told. */
class AskOnceTest {
  private static final String RECORD = ".tenon/decisions.md";
  private static final Map<String, String> ANSWERS =
      Map.ofEntries(
          Map.entry("impact", "We lose two hours a week"),
          Map.entry("users", "Nurses on ward 3"),
          Map.entry("doubt", "I don't know"),
          Map.entry("risks", "Works on an old iPad; Shows first names only"),
          Map.entry("deployment", "On the ward's own server"),
          Map.entry("ways", "File: lines; Table: rows"),
          Map.entry("loop", "npm test"),
          Map.entry("approach", "Keep it in one file"),
          Map.entry("files", "cart.js; cart.test.js"),
          Map.entry("failures", "the disk is full: say so"),
          Map.entry("externals", "none"),
          Map.entry("stores", "none"),
          Map.entry("people", "Buyer"),
          Map.entry("containers", "Server: Node"),
          Map.entry("components", "Cart: holds items"),
          Map.entry("flow", "Buyer > Cart: adds"),
          Map.entry("on-states", "none: it has none"),
          Map.entry("on-errors", "the file is gone: start empty"),
          Map.entry("errors-cart", "an item is unknown: refuse it"),
          Map.entry("files-cart", "basket.js"));

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  /**
   * Answers a command's questions until it ends or asks for {@code until}, and returns the keys
   * that it asked.
   */
  private List<String> asked(String until, String... command) {
    var keys = new ArrayList<String>();
    CommandOutcome outcome =
        repo.tenon(Stream.concat(Stream.of(command), Stream.of("--json")).toArray(String[]::new));
    while (outcome.exit() == 3 && !outcome.requests().get(0).string("key").equals(until)) {
      Json request = outcome.requests().get(0);
      String key = request.string("key");
      keys.add(key);
      outcome =
          repo.reply(
              outcome,
              key,
              ANSWERS.getOrDefault(
                  key,
                  key.startsWith("rate-")
                      ? "moderate"
                      : request.strings("options").stream()
                          .findFirst()
                          .orElse("Three cases of " + key)));
    }
    assertThat(outcome.exit()).as(outcome.out()).isEqualTo(until.isEmpty() ? 0 : 3);
    return keys;
  }

  @Test
  void anIdeasAnswersServeEveryLaterStep() {
    assertThat(asked("", "idea", "new", "swap", "Nurses trade shifts."))
        .containsExactly("sharing", "problem", "users", "impact", "alternatives", "mvp", "doubt");
    assertThat(asked("", "idea", "research"))
        .containsExactly("demand", "rate-competition", "rate-demand");
    assertThat(asked("", "idea", "validate"))
        .containsExactly(
            "difference",
            "simplicity",
            "rate-impact",
            "rate-users",
            "rate-difference",
            "rate-simplicity");
    assertThat(asked("", "critique", "swap", "--technique", "problem-fit"))
        .containsExactly("problem-fit-4", "save");
    assertThat(repo.read(".tenon/ideas/swap/decisions.md"))
        .contains("## Open questions", "What are you least sure of?");
    assertThat(asked("", "idea", "explore"))
        .containsExactly("angle", "assumption", "refusal", "open-1");
    assertThat(repo.read(".tenon/ideas/swap/decisions.md"))
        .containsOnlyOnce("We lose two hours a week");
    assertThat(asked("", "idea", "refine")).containsExactly("success", "out", "risks");
    assertThat(repo.has(RECORD)).as("a private idea stays in its own folder").isFalse();

    repo.tenon("idea", "graduate", "--feature", "swap").exits(0);
    repo.tenon("check")
        .exits(0)
        .says("no requirement of swap covers the constraint", "Works on an old iPad", "2 warnings");
    assertThat(asked("", "spec", "swap"))
        .doesNotContain("problem", "success", "scope", "consistency")
        .contains("goals", "accept-R3");
    assertThat(repo.read(".tenon/features/swap/spec.md"))
        .containsPattern("- R2 Works on an old iPad \\(constraint C-\\w+\\)");
    repo.tenon("check").exits(0).says("0 warnings");
    assertThat(asked("externals", "design", "swap"))
        .contains("load", "deployment")
        .doesNotContain("constraints", "people");
  }

  @Test
  void aSecondDesignIsNotAskedWhatFeaturesShare() {
    repo.write(
        RECORD,
        "## Decisions\n\n- D1 Where does it run?\n  - answer: On a Pi\n  - topic: deployment\n- D2 How many?\n  - answer: Ten\n  - topic: load\n  - feature: other\n");
    assertThat(asked("ways", "design", "Short links"))
        .containsExactly("requirements", "constraints", "load", "security");
  }

  @Test
  void aDesignTakesApproachFilesAndFailuresFromTheSpec() {
    assertThat(asked("", "spec", "Cart")).contains("approach", "files", "failures");
    assertThat(asked("", "design", "cart"))
        .contains("ways", "interface-cart")
        .doesNotContain("on-errors", "errors-cart", "files-cart", "for-3");
    assertThat(repo.read(".tenon/features/cart/design.md"))
        .contains("**As in the spec**: Keep it in one file", "- the disk is full: say so");
    assertThat(repo.read(".tenon/features/cart/components/cart.md"))
        .contains("- `cart.test.js`", "- the disk is full: say so");
  }

  @Test
  void aSpecTakesThemFromTheDesign() {
    assertThat(asked("", "design", "Cart", "--name", "cart"))
        .contains("on-errors", "errors-cart", "files-cart");
    assertThat(asked("", "spec", "Cart", "--name", "cart"))
        .contains("loop")
        .doesNotContain("approach", "files", "failures");
    assertThat(repo.read(".tenon/features/cart/spec.md"))
        .contains(
            "File: lines",
            "`basket.js`",
            "| the file is gone | start empty |",
            "| an item is unknown | refuse it |");
  }
}

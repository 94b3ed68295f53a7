package dev.tenon.planning.status;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatusCommandsTest {
  private static final String PLAN =
      "# Shop\n\n"
          + task("T1").replace("[ ]", "[x]")
          + task("T2", "needs: T1", "files: `a`, `b`")
          + task("T3", "needs: T1")
          + task("T4", "needs: T3")
          + task("T5", "needs: T2, T4", "status: blocked");

  @TempDir Path dir;

  @Test
  void nextGoesByPriorityThenByLongestRemainingPath() {
    var repo =
        Sandbox.folder(dir)
            .write(
                "plan.md",
                task("T1", "estimate: 10m")
                    + task("T2", "estimate: 10m")
                    + task("T3", "needs: T2", "estimate: 10m")
                    + task("T4", "estimate: 2h")
                    + task("T5", "priority: P1", "estimate: 90s")
                    + task("T6", "priority: P4", "estimate: 9h")
                    + task("T7", "status: skipped")
                    + task("T8", "needs: T7", "estimate: 1m")
                    + task("T9", "status: cancelled")
                    + task("T10", "needs: T9")
                    + task("T11", "status: doing"));
    assertThat(repo.tenon("next", "--json").taskIds())
        .containsExactly("T5", "T4", "T2", "T1", "T8");
    assertThat(repo.tenon("next", "--json", "--limit", "9").taskIds())
        .containsExactly("T5", "T4", "T2", "T1", "T8", "T6");
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "status", "next", "graph", "run"})
  void aLaterFormatIsRefused(String command) {
    Sandbox.init(dir)
        .write("plan.md", "---\ntenon: 99\n---\n" + task("T1"))
        .tenon(command, "--json")
        .refuses("newer-format")
        .says("plan.md:2", "upgrade");
  }

  @Test
  void commandsThatReadWriteNothing() {
    var repo = Sandbox.init(dir).plan(PLAN);
    String before = repo.fingerprint();
    for (String command :
        List.of(
            "status", "next", "graph", "check", "task show T2", "run --dry-run", "worktree list")) {
      repo.tenon(command.split(" ")).exits(0);
    }
    assertThat(repo.fingerprint()).isEqualTo(before);
  }

  @Test
  void aPlanIsFoundByNamePrefixBranchOrBeingTheOnlyOpenOne() {
    var repo =
        Sandbox.init(dir)
            .write(".tenon/features/cart/plan.md", task("T1"))
            .write(".tenon/features/carousel/plan.md", task("T2"))
            .write(".tenon/features/login/plan.md", "- [x] T3 Done\n");
    assertThat(repo.tenon("status", "lo", "--json").taskIds()).containsExactly("T3");
    assertThat(
            repo.tenon("-C", ".tenon/features", "status", "cart", "--json").json().string("plan"))
        .isEqualTo("cart/plan.md");
    repo.tenon("status", "car", "--json").refuses("ambiguous-plan").says("carousel, cart");
    repo.tenon("status", "--json").refuses("ambiguous-plan");
    repo.tenon("status", "nothing", "--json").refuses("no-plan");
    repo.sh("git switch -qc feat/cart");
    assertThat(repo.tenon("status", "--json").taskIds()).containsExactly("T1");
    repo.sh("git switch -q dev && rm -r .tenon/features/cart");
    assertThat(repo.tenon("status", "--json").taskIds()).containsExactly("T2");
  }

  @Test
  void colourNeedsATerminalAndATitleCannotSteerIt() {
    var repo =
        Sandbox.folder(dir)
            .env("TERM", "xterm")
            .write("plan.md", "- [x] T1 A\033[2J\033]0;x\007B\n");
    assertThat(repo.typing("", "status").out())
        .contains("\033[32m", "T1 AB")
        .doesNotContain("[2J", "\007");
    assertThat(repo.tenon("status").out()).doesNotContain("\033");
    assertThat(repo.env("NO_COLOR", "1").typing("", "status").out()).doesNotContain("\033");
  }
}

package dev.tenon.git;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Agents and checks get the whole tree, whatever part of it the user has checked out. */
class SparseCheckoutTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).commit("app/a", "a").commit("lib/b", "b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git sparse-checkout set app",
        "git sparse-checkout set --sparse-index app",
        "git config core.sparseCheckout true && printf '/*\\n!/lib/\\n' > .git/info/sparse-checkout && git read-tree -mu HEAD"
      })
  void workOutsideTheCheckedOutPartIsCheckedAndLands(String narrow) {
    repo.plan(task("T1", "check: `cmp lib/b lib/new`")).sh(narrow);
    repo.run(TOUCH + "; cp lib/b lib/new").exits(0);
    assertThat(repo.sh("git show HEAD:lib/new")).isEqualTo("b");
    assertThat(repo.has("lib/b")).isFalse();
    repo.assertTidy();
  }

  @Test
  void aGateThatIsLeftOutStillHoldsAndSeesAllFiles() {
    repo.plan(task("T1")).config("attempts: 1\ngates: ['! test -f T1.txt -a -f lib/b']");
    repo.sh("git sparse-checkout set app");
    assertThat(repo.has(".tenon/config.yaml")).isFalse();
    repo.run(TOUCH).exits(1).says("gate `! test -f T1.txt -a -f lib/b` failed");
  }

  @Test
  void soDoesARule() {
    repo.plan(task("T1")).commit(".tenon/rules.md", "- No task ids in files\n  - forbid: `T1`\n");
    repo.sh("git sparse-checkout set app");
    repo.run(TOUCH, "--attempts", "1").exits(1).says("No task ids in files");
  }
}

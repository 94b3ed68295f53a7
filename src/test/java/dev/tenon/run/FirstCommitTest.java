package dev.tenon.run;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Feature branches in a repository that has no commit yet. */
class FirstCommitTest {
  @TempDir Path dir;

  private Sandbox empty(String branch) {
    Sandbox repo = Sandbox.folder(dir).write(".tenon/features/cart/plan.md", task("T1"));
    repo.sh("git init -q -b " + branch);
    return repo;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    main      | always: true             | main
    stable    | always: true             | stable
    master    | always: true, base: main | main
    feat/cart | always: true, base: main | main
    """)
  void finishHasABaseToMergeInto(String first, String settings, String base) {
    Sandbox repo = empty(first).write(".tenon/config.yaml", "branch: {" + settings + "}\n");
    repo.write("draft", "mine").sh("git add draft");
    repo.run(TOUCH).exits(0);
    assertThat(repo.sh("git branch --show-current; git ls-tree " + base)).isEqualTo("feat/cart");
    repo.sh("git rm -q --cached draft && echo draft >> .git/info/exclude");
    repo.tenon("verify", "--yes").exits(0);
    repo.tenon("finish", "--merge", "--yes").exits(0);
    assertThat(repo.sh("git branch --show-current")).isEqualTo(base);
    assertThat(repo.sh("git ls-tree --name-only HEAD").lines())
        .contains("T1.txt")
        .doesNotContain("draft");
  }

  @Test
  void aFeatureCanHaveAFolderOfItsOwn() {
    Sandbox repo = empty("main");
    repo.run(TOUCH, "--worktree").exits(0);
    assertThat(repo.sh("git diff --name-only main feat/cart")).contains("T1.txt");
  }
}

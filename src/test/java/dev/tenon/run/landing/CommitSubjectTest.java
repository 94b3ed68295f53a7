package dev.tenon.run.landing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommitSubjectTest {
  @Test
  void aLongTitleIsNeverCutInsideASentence(@TempDir Path dir) {
    String sentence = "keep " + "every word, e.g. This one, ".repeat(5) + "to the end";
    Sandbox repo =
        Sandbox.init(dir)
            .plan(
                Sandbox.task("T1").replace("Make T1", sentence),
                Sandbox.task("T2", "needs: T1")
                    .replace("Make T2", "Store the tokens. Then " + sentence),
                Sandbox.task("T3", "needs: T2").replace("Make T3", "keep every…")
                    + "\n  "
                    + sentence
                    + "\n");

    repo.run(Sandbox.TOUCH).exits(0);

    assertThat(repo.sh("git log -3 --reverse --format=%s").lines())
        .containsExactly("feat: " + sentence, "feat: store the tokens", "feat: " + sentence);
  }
}

package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerificationLessonRecorderTest {
  @TempDir Path dir;

  @Test
  void aFailureIsKeptAndCommittedWithTheReadyVerdict() {
    Sandbox repo = GreeterFeature.in(dir).commit("greet.sh", "echo bye\n");
    repo.tenon("verify", "--yes").exits(1);
    repo.tenon("lessons", "list")
        .says("`sh greet.sh | grep -q hello` fails", "greet.sh", "this clone only");
    assertThat(repo.has(".tenon/lessons")).isFalse();
    repo.write("greet.sh", GreeterFeature.CODE).sh("git commit -qam 'Greet again'");
    repo.tenon("verify", "--yes").exits(0);
    assertThat(repo.sh("git show HEAD -- .tenon/lessons"))
        .contains("+seen: 1", "It was fixed by: Greet again", "`greet.sh`");
    repo.assertTidy();
    repo.tenon("finish", "--merge", "--yes").exits(0);
    assertThat(repo.sh("git ls-tree -r --name-only dev .tenon/lessons").lines()).hasSize(1);
  }

  @Test
  void aMendingTaskGivesTheRemedy() {
    Sandbox repo = GreeterFeature.in(dir);
    GreeterFeature.content(repo, GreeterFeature.greets("EDGE", "R1", "!", "HELLO"))
        .fixes("T2", "echo '[ \"$1\" != ! ] || echo HELLO' >> greet.sh; echo It shouts back now.")
        .tenon("verify", "--yes")
        .exits(0);
    assertThat(repo.sh("git show HEAD -- .tenon/lessons"))
        .contains("# A scenario failed: Greets !", "remedy: It shouts back now.", "`greet.sh`");
  }

  @Test
  void aScenarioIsNoRequirementWhateverItsTitle() {
    Sandbox repo =
        GreeterFeature.in(dir)
            .commit(
                GreeterFeature.FOLDER + "scenarios.yaml",
                "scenarios:\n  S1: { title: The requirement is kept, command: 'false', expected: Joy }\n");
    repo.tenon("verify", "--yes", "--accept", "S1", "--reason", "later");
    assertThat(repo.read(GreeterFeature.FOLDER + "known-issues.md"))
        .contains("- S1 The requirement is kept. Accepted");
  }
}

package dev.tenon.pipeline.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.verify.StubAgent;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildWorkflowTest {
  private static final String CRITICAL =
      "{'findings': [{'severity': 'CRITICAL', 'file': 'T1.txt', 'line': 1, 'quote': 'secret', 'title': 'It holds a secret', 'detail': 'Take it out.', 'check': '! grep -q secret T1.txt'}]}";
  private Sandbox repo;
  private StubAgent model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    model =
        new StubAgent(repo)
            .says("draft", "{'title': 'Cart', 'tasks': [" + AgentScript.task("T1") + "]}")
            .fixes("T1", "echo secret > T1.txt")
            .says("review-combined", "{'findings': []}");
  }

  @Test
  void aSmallChangeGetsOneReviewAndNoScenarios() {
    CommandOutcome built = model.tenon("build", "cart", "--fast", "--yes").exits(0);
    assertThat(model.calls()).containsExactly("draft", "T1", "review-combined");
    assertThat(built.ids("done")).containsExactly("T1");
    assertThat(built.json().string("verdict")).isEqualTo("ready");
    assertThat(built.json().string("next")).isEqualTo("tenon finish cart");
    repo.assertTidy();
  }

  @Test
  void aFlowThatWasStoredBeforeBuildsHadAClusterResumesOnThisMachine() {
    CommandOutcome waiting = model.tenon("build", "cart", "--fast").exits(3);
    String journal = ".git/tenon/flows/" + waiting.json().string("flow") + ".jsonl";
    String stored = repo.read(journal).replace(",\"cluster\":null", "");
    assertThat(stored).contains("noVerify").doesNotContain("\"cluster\"");
    repo.write(journal, stored);

    CommandOutcome built = repo.tenon("resume", "--yes", "--json").exits(0);

    assertThat(built.json().string("verdict")).isEqualTo("ready");
    assertThat(model.calls()).containsExactly("draft", "T1", "review-combined");
  }

  @Test
  void aCriticalFindingThatIsNotFixedMakesTheBuildFallShort() {
    CommandOutcome unfixed =
        model.says("review-combined", CRITICAL).tenon("build", "cart", "--fast", "--yes").exits(1);
    assertThat(unfixed.json().object("verify").strings("reasons"))
        .singleElement()
        .asString()
        .contains("F1 is critical");
  }

  @Test
  void aRunThatFallsShortIsNeitherReviewedNorVerified() {
    assertThat(
            model
                .fixes("T1", "")
                .tenon("build", "cart", "--fast", "--yes")
                .exits(1)
                .json()
                .has("verdict"))
        .isFalse();
    assertThat(model.calls()).doesNotContain("review-combined");
  }

  @Test
  void aFeatureInAFolderOfItsOwnIsVerifiedThere() {
    CommandOutcome built =
        model
            .says("review-combined", CRITICAL)
            .fixes("T2", "echo fine > T1.txt")
            .tenon("build", "cart", "--fast", "--yes", "--worktree")
            .exits(0);
    assertThat(built.json().string("next")).startsWith("tenon -C ");
    assertThat(repo.sh("git show feat/cart:T1.txt feat/cart:.tenon/features/cart/verify.md"))
        .contains("fine", "verdict: ready");
    assertThat(repo.landed()).isEmpty();
    model.tenon("finish", "cart", "--yes", "--no-docs", "--squash").exits(0);
    assertThat(repo.landed()).containsExactly("T1", "T2");
  }
}

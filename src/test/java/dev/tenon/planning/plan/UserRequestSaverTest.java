package dev.tenon.planning.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserRequestSaverTest {
  private static final String REQUEST = ".tenon/features/cart/request.md";

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    model = new AgentScript(repo).says("survey", PlanningAnswers.direct(PlanningAnswers.PLAN));
  }

  private String firstBrief() {
    return repo.tenon("run", "--dry-run", "--json")
        .exits(0)
        .json()
        .objects("tasks")
        .get(0)
        .string("brief");
  }

  @Test
  void theWordsAreCommittedAndReachTheAgentUnchanged() {
    String text = "A cart:\n\n## Empty\n\n## Rules\n- [ ] keep {{this}} and `$HOME`  \n\tand 日本語";
    model.tenon("build", text, "--yes", "--no-review", "--no-verify").exits(0);

    assertThat(repo.sh("git show HEAD:" + REQUEST)).isEqualTo(text);
    assertThat(model.asked("T1")).containsOnlyOnce(text);
    assertThat(model.asked("T2")).containsOnlyOnce(text);
    repo.assertTidy();
    repo.tenon("check").exits(0).says("0 errors and 0 warnings");
  }

  @Test
  void aDocumentIsKeptWholeAndQuotedOnce() {
    String document = "# Cart\n\n" + "A cart holds things. ".repeat(1500) + "The end.";
    repo.write("prd.md", document + "\n");
    model.tenon("plan", "only the cart", "--from", "prd.md", "--yes").exits(0);

    assertThat(repo.read(REQUEST)).startsWith("only the cart\n").contains(document);
    assertThat(firstBrief()).contains(document).containsOnlyOnce("# Cart");
  }

  @Test
  void aVeryLongRequestIsStoredWholeButOnlyNamedInEachBrief() {
    String document = "A cart holds things. ".repeat(5000) + "The end.";
    repo.piping(document, AgentScript.with("plan", "--from", "-", "--yes"))
        .exits(0)
        .says("which is committed with the plan");

    assertThat(repo.read(REQUEST)).isEqualTo(document + "\n");
    assertThat(firstBrief()).contains(REQUEST).hasSizeLessThan(25_000);
  }

  @Test
  void aFileThatGitIgnoresIsNamedButNotCopied() {
    repo.commit(".gitignore", "notes.md\n").write("notes.md", "# Cart\n\nOur margin is 40%.\n");
    model.tenon("plan", "--from", "notes.md", "--yes").exits(0);

    assertThat(repo.read(REQUEST)).contains("`notes.md`").doesNotContain("margin");
  }

  @Test
  void whatIsThereStaysAndALaterChangeIsAdded() {
    repo.write(REQUEST, "My own notes.\r\n");
    model.tenon("plan", "a cart", "--yes").exits(0);
    model
        .says(
            "replan",
            "{'summary': 'Adds coupons.', 'dropped': [], 'tasks': ["
                + AgentScript.task("T3", "'covers': ['R1']")
                + "]}")
        .tenon("plan", "--update", "coupons too", "--yes")
        .exits(0);

    assertThat(repo.read(REQUEST))
        .startsWith("My own notes.\r\n")
        .containsSubsequence("a cart", "these changes", "coupons too");
  }
}

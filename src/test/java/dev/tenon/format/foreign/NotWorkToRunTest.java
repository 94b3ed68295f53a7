package dev.tenon.format.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Things in other tools' projects that look like open tasks, and are not. */
class NotWorkToRunTest {
  @TempDir Path dir;

  @Test
  void aTodoWithAnUnknownStatusIsHeldBack() {
    Sandbox repo =
        Sandbox.init(dir)
            .commit(
                ".cursor/plans/zoom.plan.md",
                """
        ---
        name: Zoom
        todos:
          - id: first
            content: Add the buttons
          - id: second
            content: Add a map
            status: dnf
        ---
        """);
    assertThat(repo.tenon("status", "--json").json().objects("tasks"))
        .extracting(task -> task.string("status"))
        .containsExactly("todo", "blocked");
  }

  @Test
  void anArchivedChangeWithOpenBoxesIsUsedOnlyByName() {
    Sandbox repo = Sandbox.init(dir);
    repo.commit("openspec/changes/archive/2026-01-01-old/tasks.md", "- [ ] 1.1 Add tax\n");
    repo.tenon("next").exits(2).says("is archived");
    repo.commit("openspec/changes/archive/2026-01-02-new/tasks.md", "- [x] 1.1 Add a cart\n");
    repo.tenon("run", "--dry-run", "--agent-command", "true").exits(2).says("is archived");
    repo.tenon("status", "old").exits(0).says("Add tax");
  }

  @Test
  void aBmadStoryThatIsInReviewOrSetAsideIsHeldUntilItIsReopened() {
    Sandbox repo = Sandbox.folder(dir);
    String story = "docs/stories/1-1-tax.md";
    String text =
        "# Story 1.1\n\nStatus: %s\n\n## Tasks / Subtasks\n\n- [ ] Task 1: Add tax\n- [ ] [AI-Review][High] Round it\n";
    for (String word : List.of("review", "implementation-complete", "deferred", "superseded")) {
      repo.write(story, text.formatted(word));
      assertThat(repo.tenon("status", "--json").json().objects("tasks"))
          .as(word)
          .extracting(task -> task.string("status"))
          .containsExactly("blocked", word.matches("deferred|superseded") ? "blocked" : "todo");
      repo.tenon("task", "reopen", "1").exits(0);
      assertThat(repo.read(story)).isEqualTo(text.formatted("in-progress"));
    }
    repo.write(story, text.formatted("done"));
    repo.tenon("status", "--all").says("(2 skipped)");
  }

  @Test
  void theTemplatesOfSkillsAreNoPlans() {
    Sandbox repo = Sandbox.init(dir);
    for (String folder : List.of("docs", ".claude/skills/story", "_bmad/review")) {
      repo.commit(folder + "/checklist.md", "- [ ] Read it\n- [ ] Check it\n");
    }
    assertThat(repo.tenon("status", "--all").exits(0).out())
        .contains("docs/checklist.md")
        .doesNotContain("skills", "_bmad");
  }
}

package dev.tenon.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmptySectionRemoverTest {
  private static final String TEMPLATE =
      """
      Do it.

      ## Background

      ### Rules

      {{rules}}

      Earlier findings:
      {{findings}}

      ## The change

      Read it well. It is this:
      {{change}}

      ## Notes
      {{#notes}}
      {{notes}}
      {{/notes}}
      """;

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  private String render(String folder, String rules, String findings) {
    repo.write(".tenon/" + folder + "/own.md", TEMPLATE);
    return new PromptRenderer(Project.find(repo.environment(), repo.root()), folder)
        .render("own", Map.of("rules", rules, "findings", findings, "change", "", "notes", ""));
  }

  @Test
  void headingsAndIntroductionsWithNothingUnderThemAreLeftOut() {
    assertThat(render("prompts", "", ""))
        .isEqualTo("Do it.\n\n## The change\n\nRead it well. It is this:\n");
  }

  @Test
  void textThatIsFilledInStaysAsItIs() {
    assertThat(render("prompts", "## Mine\n\n\n\n## Empty too\nA list:\n", "- one"))
        .startsWith(
            "Do it.\n\n## Background\n\n### Rules\n\n## Mine\n\n\n\n## Empty too\nA list:\n\n\nEarlier findings:\n- one\n\n## The change");
  }

  @Test
  void aDocumentKeepsItsEmptySections() {
    assertThat(render("templates", "", "")).contains("### Rules", "Earlier findings:", "## Notes");
  }
}

package dev.tenon.project.knowledge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.text.TextLines;
import java.util.List;
import org.junit.jupiter.api.Test;

class CommandGuideParserTest {
  private static CommandGuideParser read(String text) {
    return new CommandGuideParser(new TextLines(text, "g.md"), "g.md");
  }

  private static List<String> shown(List<CommandGuide.Step> steps) {
    return steps.stream()
        .map(step -> step.line() + (step.isCommand() ? " $ " : " ") + step.text())
        .toList();
  }

  @Test
  void onlyAStepThatIsNothingButACommandIsRun() {
    String text =
        """
        ---
        tenon: 1
        ---
        Be brief.

        ## BEFORE:
        1. `make a`
        2. Run `make b`.
        3. Never run `make c`
        4. `d` or `e`
        5. Refresh it:
           ```sh
           make f
           ```

        <!-- - `make g` -->

        ## Rules
        - `make h`

        ```
        ## After
        ```
        ## After
        ### Tidy up
        Tell the team.

        ## Notes
        Mind the gap.
        """;
    for (String end : List.of("\n", "\r\n")) {
      CommandGuideParser guide = read(text.replace("\n", end));
      assertThat(shown(guide.before()))
          .containsExactly(
              "7 $ make a",
              "8 $ make b",
              "9 3. Never run `make c`",
              "10 4. `d` or `e`",
              "12 $ make f");
      assertThat(shown(guide.after())).containsExactly("26 Tell the team.");
      assertThat(guide.rules())
          .isEqualTo("Be brief.\n\n- `make h`\n\n```\n## After\n```\n\n## Notes\n\nMind the gap.");
    }
  }

  @Test
  void aSkeletonSaysNothing() {
    CommandGuideParser guide =
        read("# Our guide\n## Before\n-\n## Rules\n<!-- later -->\n## After\n");
    assertThat(guide.rules()).isEmpty();
    assertThat(guide.before()).isEmpty();
  }
}

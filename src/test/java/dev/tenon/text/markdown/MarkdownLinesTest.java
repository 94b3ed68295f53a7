package dev.tenon.text.markdown;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.text.markdown.MarkdownLines.HeadingLine;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownLinesTest {
  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void codeHidesHeadingsAndHtmlHidesNothing(String lineEnd) {
    var markdown =
        new MarkdownLines(
            String.join(
                lineEnd,
                "<details>",
                "````md",
                "```",
                "# Code",
                "````",
                "#\u00A0C# ##",
                "Underlined",
                "---",
                "- item",
                "  ### Inner"));
    assertThat(IntStream.range(0, markdown.count()).filter(markdown::isCode))
        .containsExactly(1, 2, 3, 4);
    assertThat(markdown.outerHeadings()).containsExactly(new HeadingLine(5, 0, 1, "C#"));
    assertThat(markdown.headingAt(9)).contains(new HeadingLine(9, 2, 3, "Inner"));
  }

  @Test
  void aBlockThatIsLeftOpenEndsWithItsListItem() {
    assertThat(new MarkdownLines("- item\n  ```\n  code\n# Title\n").title()).contains("Title");
  }

  @Test
  void aBlockOfAnyLengthIsRead() {
    var markdown = new MarkdownLines("```\n" + "# Code\n".repeat(130_000) + "```\n# Title\n");
    assertThat(markdown.title()).contains("Title");
  }
}

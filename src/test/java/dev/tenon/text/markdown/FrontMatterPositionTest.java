package dev.tenon.text.markdown;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.text.TextLines;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class FrontMatterPositionTest {
  private static Optional<FrontMatterPosition> in(String text) {
    return FrontMatterPosition.atTop(new TextLines(text, ""));
  }

  @Test
  void itMayStandBelowBlankLinesAndEndAsYamlDoes() {
    FrontMatterPosition block = in("\r\n--- \r\na: 1\r\n...\r\nBody").orElseThrow();
    assertThat(block.content()).isEqualTo("a: 1\r\n");
    assertThat(block.body()).isEqualTo("Body");
    assertThat(block.startsWithKey()).isTrue();
  }

  @Test
  void horizontalRulesAreNotTakenForIt() {
    assertThat(in("Text\n---\na: 1\n---\n")).isEmpty();
    assertThat(in("---\na: 1\n")).isEmpty();
    assertThat(in("---\n# Title\n---\n").orElseThrow().startsWithKey()).isFalse();
  }
}

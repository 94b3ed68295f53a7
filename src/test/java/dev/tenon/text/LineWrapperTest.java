package dev.tenon.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LineWrapperTest {
  @Test
  void aParagraphFillsLinesOf79ColumnsAfterItsIndent() {
    String full = "a".repeat(70) + " " + "b".repeat(6);

    assertThat(LineWrapper.paragraph("  ", full + "\n c")).isEqualTo("  " + full + "\n  c");
    assertThat(LineWrapper.paragraph("  ", full + "b c"))
        .isEqualTo("  " + "a".repeat(70) + "\n  bbbbbbb c");
  }

  @Test
  void aWordThatIsTooLongGetsALineOfItsOwn() {
    String word = "w".repeat(90);

    assertThat(LineWrapper.paragraph("", word + " a " + word).lines())
        .containsExactly(word, "a", word);
  }

  @Test
  void theFirstWordMovesBelowALabelOnlyIfThatGivesItMoreRoom() {
    String line = "a label: word";

    assertThat(LineWrapper.wrap(line, LineWrapper.breaks(line, 9, 2, 10)))
        .isEqualTo("a label: \n  word");
    assertThat(LineWrapper.breaks(line, 9, 9, 10)).isEmpty();
  }
}

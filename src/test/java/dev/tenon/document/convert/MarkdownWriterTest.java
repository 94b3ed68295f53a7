package dev.tenon.document.convert;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MarkdownWriterTest {
  @Test
  void theLetterIIsTheNinthItemAfterH() {
    assertThat(list("g. Seven", "h. Eight", "i. Nine", "j. Ten"))
        .isEqualTo("7. Seven\n8. Eight\n9. Nine\n10. Ten\n");
    assertThat(list("h. Eight", "  - Detail", "i. Nine"))
        .isEqualTo("8. Eight\n   - Detail\n9. Nine\n");
  }

  @Test
  void anywhereElseTheLetterIIsARomanOne() {
    assertThat(list("h. Eight", "  i. One")).isEqualTo("8. Eight\n   1. One\n");
    assertThat(list("8. Eight", "i. One")).isEqualTo("8. Eight\n1. One\n");
  }

  private static String list(String... lines) {
    var out = new MarkdownWriter();
    for (String line : lines) {
      var text = new StyledParagraphText();
      text.add(line.strip());
      out.paragraphOrItem(line.length() - line.stripLeading().length(), text);
    }
    return out.text();
  }
}

package dev.tenon.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "windows-1252,false"
  })
  void aFileWithOneUnusualCharacterIsReadAndWrittenBack(Charset charset, boolean mark) {
    for (String word : List.of("é", "Größe", "naïve", "ação", "5 €", "£5", "it’s", "20°")) {
      for (String start : List.of("- [ ] T1 ", "Plain text.\n".repeat(2000))) {
        byte[] bytes = ((mark ? "\uFEFF" : "") + start + word).getBytes(charset);
        TextFile file = TextFile.decode(bytes, "plan.md");
        assertThat(file.content()).isEqualTo(start + word);
        assertThat(file.encode("plan.md")).isEqualTo(bytes);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"windows-1251", "Shift_JIS"})
  void textInAnotherCodePageKeepsItsBytesOnAnEdit(Charset charset) {
    TextFile file = TextFile.decode("- [ ] T1 Привет †".getBytes(charset), "plan.md");
    assertThat(file.withContent(file.content().replace("[ ]", "[x]")).encode("plan.md"))
        .isEqualTo("- [x] T1 Привет †".getBytes(charset));
  }
}

package dev.tenon.delivery.issues;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IssueTextEscaperTest {
  /** A caret stands where an invisible space belongs. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Ask @^team, _@^team_ or &#64;^team, not a@example.com",
        "Use `@Override` in a `List<String>`, or a List<^String> if a < b",
        "```java\n@Test\n```\n\n    @Indented\n\n- `@a` @^b",
        "A stray ` tick\n\n@^team ` here",
        "<^div>\n@^team <^!-- hidden",
        "See https://example.com/@scope/name and <https://example.com/a>",
        "```\n<^!-- /tenon -->\n<!-- other -->\n```",
        "It costs $1 \\ @^team",
      })
  void onlyWhatWouldActIsChanged(String expected) {
    assertThat(IssueTextEscaper.markdown(expected.replace("^", "")).replace('\u200B', '^'))
        .isEqualTo(expected);
  }

  @Test
  void anOpenFenceIsClosed() {
    assertThat(IssueTextEscaper.markdown("~~~~\ncode")).isEqualTo("~~~~\ncode\n~~~~");
  }

  @Test
  void noNameBreaksOutOfAMarker() {
    var marker = new IssueMarker(1, "a---> @b \"c\".md", "T1", "", "", List.of("x -->"), List.of());
    var body = new IssueBody("Before\n", marker, "Text", "\nAfter");
    assertThat(marker.json()).doesNotContain("--", ">", "@");
    assertThat(IssueBody.parse(body.render())).contains(body);
  }
}

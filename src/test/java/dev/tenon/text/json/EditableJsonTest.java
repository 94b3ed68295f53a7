package dev.tenon.text.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.system.Json;
import dev.tenon.text.TextLines;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EditableJsonTest {
  private static EditableJson settings(String text) {
    return EditableJson.of(JsonSource.settings(text, "settings.json"));
  }

  private static String withServer(String text) {
    EditableJson json = settings(text);
    return json.textAfter(
        json.set("server", new Json().put("args", List.of("a\"b")).put("on", true)));
  }

  @Test
  void aNewMemberFollowsCommentsAndKeepsTheTrailingComma() {
    assertThat(withServer("{\n\t\"a\": 1, // why\n}"))
        .isEqualTo(
            "{\n\t\"a\": 1, // why\n\t\"server\": {\n\t\t\"args\": [\"a\\\"b\"],\n\t\t\"on\": true\n\t},\n}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{\"a\":1}",
        "{\"a\":1,}",
        "{\"a\": 1 // why\n}",
        "{ // none yet\n}",
        "{\r\n    \"a\": [1,], /* , */\r\n}\r\n"
      })
  void removingAnAddedMemberGivesTheTextBack(String text) {
    EditableJson added = settings(withServer(text));
    assertThat(added.get("server").get("args").texts()).containsExactly("a\"b");
    assertThat(added.textAfter(added.remove("server"))).isEqualTo(text);
  }

  @Test
  void standardJsonHasNoTrailingComma() {
    var source =
        new JsonSource(
            "tasks.json", new TextLines("{\"a\": 1,}", ""), JsonDialect.STANDARD, unused -> {});
    assertThatThrownBy(() -> EditableJson.of(source)).hasMessageContaining("not valid JSON");
  }
}

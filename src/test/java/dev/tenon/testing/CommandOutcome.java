package dev.tenon.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import java.util.List;

/** How a command ended, as its user sees it. */
public record CommandOutcome(int exit, String out, String err) {
  public CommandOutcome exits(int expected) {
    assertThat(exit).as("exit code; the command printed:%n%s%n%s", out, err).isEqualTo(expected);
    return this;
  }

  public CommandOutcome says(String... texts) {
    assertThat(out + err).contains(texts);
    return this;
  }

  /** Standard output, which must be one JSON object and nothing else. */
  public Json json() {
    return Json.parse(out)
        .orElseThrow(() -> new AssertionError("not one JSON object: " + out + err));
  }

  public List<String> ids(String list) {
    return json().strings(list);
  }

  public List<String> taskIds() {
    return json().objects("tasks").stream().map(task -> task.string("id")).toList();
  }

  public List<Json> requests() {
    return exits(3).json().objects("requests");
  }

  public CommandOutcome stops(String reason) {
    assertThat(exits(4).json().string("state")).isEqualTo("stopped");
    assertThat(json().string("reason")).as(out).isEqualTo(reason);
    return this;
  }

  public CommandOutcome refuses(String code) {
    assertThat(exits(2).json().object("error").string("code")).as(out).isEqualTo(code);
    return this;
  }
}

package dev.tenon.run.team;

import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * The remote's record of who has claimed one task. The record is kept after the claim is released,
 * because other people's copies of the plan still have the old {@code owner}.
 *
 * @param owner the owner's name, or "" once the claim is released
 * @param former the earlier values of {@code owner} that are no longer valid
 */
public record TaskClaim(
    String task, String title, String owner, String email, String since, List<String> former) {

  static TaskClaim of(Json json) {
    return new TaskClaim(
        json.string("task"),
        json.string("title"),
        Strings.oneLine(json.string("owner")),
        Strings.oneLine(json.string("email")),
        Strings.oneLine(json.string("since")),
        json.strings("former"));
  }

  Json json() {
    return new Json()
        .put("task", task)
        .put("title", title)
        .put("owner", owner)
        .put("email", email)
        .put("since", since)
        .put("former", former);
  }

  public boolean isHeld() {
    return !owner.isEmpty();
  }
}

package dev.tenon.attempt;

import dev.tenon.system.Json;

/**
 * What a running attempt is doing at the moment.
 *
 * @param action its agent's latest action, or "" if there is none in this stage
 * @param at when the stage or the action began, in milliseconds since 1970
 */
public record CurrentAttemptActivity(int attempt, String stage, String action, long at) {
  static CurrentAttemptActivity from(Json json) {
    return new CurrentAttemptActivity(
        (int) json.number("attempt"),
        json.string("stage"),
        json.string("action"),
        json.number("at"));
  }

  public Json json() {
    return new Json()
        .put("attempt", attempt)
        .put("stage", stage)
        .put("action", action)
        .put("at", at);
  }
}

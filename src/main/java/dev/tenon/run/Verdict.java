package dev.tenon.run;

import dev.tenon.agent.Agent;
import dev.tenon.os.Words;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an agent's own word. A reported failure is believed; a reported success is checked. */
final class Verdict {
  // Only the last line counts, and only alone: prose may quote the marker.
  private static final Pattern MARKER =
      Pattern.compile("(?i)\\**STATUS:\\**\\s*(failed|blocked|partial)\\b\\**[\\s:,.–—-]*(.*)");

  private Verdict() {}

  static Optional<Setback> of(Agent.Reply reply, String worker) {
    String text = reply.text().strip();
    Matcher marker = MARKER.matcher(text.substring(text.lastIndexOf('\n') + 1).strip());
    if (marker.matches()) {
      String why =
          marker.group(2).isBlank()
              ? "it gave no reason"
              : Words.head(Words.oneLine(marker.group(2)), 500);
      return Optional.of(
          marker.group(1).equalsIgnoreCase("blocked")
              ? Setback.blocked("needs a person: " + why)
              : Setback.failure(worker + " gave up: " + why, reply.output()));
    }
    return reply.failure().isEmpty()
        ? Optional.empty()
        : Optional.of(
            Setback.failure(worker + " failed (" + reply.failure() + ")", reply.output()));
  }
}

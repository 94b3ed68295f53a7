package dev.tenon.run.work;

import dev.tenon.agent.Agent;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.model.Task;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the status that an agent reports in its reply. A reported failure is accepted as true,
 * while a reported success still has to pass the checks.
 */
final class AgentStatusParser {
  // The marker counts only if it is the whole last line, because other text may quote it.
  private static final Pattern MARKER =
      Pattern.compile(
          "(?i)[*`]*STATUS:\\**\\s*(failed|blocked|partial)\\b\\**[\\s:,.–—-]*(.*?)[*`]*");
  private static final int NEAR_THE_END = 5;

  private AgentStatusParser() {}

  static Optional<AttemptFailure> findFailure(Agent.Reply reply, Task task) {
    boolean isCommand = task.runCommand().isPresent();
    String worker = isCommand ? "the command" : "the agent";
    Optional<Matcher> marker =
        lastLines(reply).stream().reduce((a, b) -> b).map(MARKER::matcher).filter(Matcher::matches);
    if (marker.isPresent()) {
      String why =
          marker.get().group(2).isBlank()
              ? "it gave no reason"
              : Strings.head(Strings.oneLine(marker.get().group(2)), 500);
      return Optional.of(
          marker.get().group(1).equalsIgnoreCase("blocked")
              ? AttemptFailure.blocked("needs a person: " + why)
              : AttemptFailure.failure(worker + " gave up: " + why, reply.output()));
    }
    return reply.failure().isEmpty()
        ? Optional.empty()
        : Optional.of(
            AttemptFailure.failure(worker + " failed (" + reply.failure() + ")", reply.output())
                .withKind(
                    !isCommand && reply.exitedWithError()
                        ? AttemptFailureKind.AGENT_EXITED
                        : AttemptFailureKind.WORK_UNFINISHED));
  }

  /**
   * Returns a note if a status marker is followed by more text. Such a marker does not count, but
   * the user should know about it.
   */
  static List<String> misplacedStatusNotes(Agent.Reply reply) {
    List<String> lines = lastLines(reply);
    return lines.stream()
        .limit(Math.max(0, lines.size() - 1))
        .filter(line -> MARKER.matcher(line).matches())
        .limit(1)
        .map(line -> "its agent said \"" + Strings.head(line, 200) + "\", but not as its last line")
        .toList();
  }

  private static List<String> lastLines(Agent.Reply reply) {
    List<String> lines =
        Strings.printable(reply.text())
            .lines()
            .map(String::strip)
            .filter(line -> !line.matches("`*|~+"))
            .toList();
    return lines.subList(Math.max(0, lines.size() - NEAR_THE_END), lines.size());
  }
}

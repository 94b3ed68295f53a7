package dev.tenon.testing;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.util.List;
import java.util.stream.Stream;

/**
 * An agent that gives each thinking step the answer that was left for its key, and does any task as
 * {@link Sandbox#TOUCH} does.
 */
public record AgentScript(Sandbox repo) {
  public static final String AGENT =
      "cat > \"$SIDE/asked-$TENON_TASK\"; echo $TENON_TASK >> \"$SIDE/calls\"; case $TENON_ROLE in planner|explorer) cat \"$SIDE/answer-$TENON_TASK\";; reviewer) ;; *) "
          + Sandbox.TOUCH
          + ";; esac";

  /** JSON may be written with single quotes. */
  public AgentScript says(String key, String json) {
    FileOperations.write(repo.side("answer-" + key), json(json));
    return this;
  }

  public static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  public String asked(String key) {
    return repo.sign("asked-" + key);
  }

  /** The keys and tasks that it was called for since this was last asked. */
  public List<String> calls() {
    List<String> calls = repo.sign("calls").lines().toList();
    FileOperations.delete(repo.side("calls"));
    return calls;
  }

  public static String[] with(String... arguments) {
    return Stream.concat(Stream.of(arguments), Stream.of("--json", "--agent-command", AGENT))
        .toArray(String[]::new);
  }

  /** Runs Tenon with this agent, and with no one to answer questions. */
  public CommandOutcome tenon(String... arguments) {
    return repo.tenon(with(arguments));
  }

  /** A model's task that {@link #AGENT} does, with more members such as {@code 'needs': ['T1']}. */
  public static String task(String id, String... more) {
    Json task =
        Json.parse(
                json(
                    "{'id': '%1$s', 'title': 'Make %1$s', 'creates': ['%1$s.txt'], 'checks': ['test -f %1$s.txt'], 'lines': 50, 'estimate': '10m'}"
                        .formatted(id)))
            .orElseThrow();
    return task.putAll(Json.parse(json("{" + String.join(", ", more) + "}")).orElseThrow())
        .toString();
  }
}

package dev.tenon.verification.verify;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.util.List;
import java.util.stream.Stream;

/** An agent whose answers and fixes a test lays out beforehand. */
public record StubAgent(Sandbox repo) {
  public static final String AGENT =
      "cat > \"$SIDE/asked-$TENON_TASK\"; echo $TENON_TASK >> \"$SIDE/calls\"; case $TENON_ROLE in reviewer*|planner) cat \"$SIDE/answer-$TENON_TASK\";; "
          + "*) for fix in \"$SIDE/fix-$TENON_TASK-$TENON_ATTEMPT\" \"$SIDE/fix-$TENON_TASK\"; do [ ! -f \"$fix\" ] || exec sh \"$fix\"; done; echo Done;; esac";

  public StubAgent says(String key, String json) {
    new AgentScript(repo).says(key, json);
    return this;
  }

  public StubAgent proposes(String key, Json... scenarios) {
    FileOperations.write(
        repo.side("answer-" + key), new Json().put("scenarios", List.of(scenarios)).toString());
    return this;
  }

  /** {@code key} is a task's id, perhaps with an attempt's number after a hyphen. */
  public StubAgent fixes(String key, String shell) {
    FileOperations.write(repo.side("fix-" + key), shell);
    return this;
  }

  public CommandOutcome tenon(String... arguments) {
    return repo.tenon(with(arguments));
  }

  static String[] with(String... arguments) {
    return Stream.concat(Stream.of(arguments), Stream.of("--json", "--agent-command", AGENT))
        .toArray(String[]::new);
  }

  public List<String> calls() {
    return new AgentScript(repo).calls();
  }

  static Json scenario(String title, String kind, String covers) {
    return new Json()
        .put("title", title)
        .put("kind", kind)
        .put("covers", covers.isEmpty() ? List.of() : List.of(covers))
        .put("critical", false)
        .put("expected", "It holds");
  }

  static String found(String id, String at, String quote) {
    return "{'id': '%s', 'status': 'FOUND', 'evidence': [{'at': '%s', 'quote': '%s'}]}"
        .formatted(id, at, quote);
  }

  static String missing(String id) {
    return "{'id': '%s', 'status': 'MISSING', 'lacks': 'All of it'}".formatted(id);
  }

  static String audit(String... claims) {
    return "{'requirements': [" + String.join(", ", claims) + "]}";
  }

  /** Each scenario or requirement as its id and status. */
  static List<String> statuses(CommandOutcome outcome, String list) {
    return statuses(outcome.json(), list);
  }

  static List<String> statuses(Json report, String list) {
    return report.objects(list).stream()
        .map(each -> each.string("id") + " " + each.string("status"))
        .toList();
  }
}

package dev.tenon.setup.init;

import static java.util.stream.Collectors.joining;

import dev.tenon.flow.Question;
import dev.tenon.project.Project;
import dev.tenon.project.config.Gate;
import dev.tenon.system.Durations;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.YamlKeyEditor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Offers to run the slow gates once at the end of a run, instead of for every task. */
final class SlowGateDeferralOffer {
  static final String KEY = "slow-gate";

  private static final Duration SLOW = Duration.ofSeconds(30);

  // This is the first option, so that `--yes` never makes a gate run less often.
  private static final String EACH = "for each task";
  private static final String END = "once at the end";

  private SlowGateDeferralOffer() {}

  /** Makes the offer, and returns notes that say which gates were moved, or how to move them. */
  static List<String> offer(
      InitQuestionLimit limit, Project project, List<GateTrial.Result> tried) {
    List<Gate> gates = project.config().gateDefinitions();
    List<GateTrial.Result> slow =
        tried.stream()
            .filter(
                result ->
                    result.passed()
                        && result.millis() >= SLOW.toMillis()
                        && gates.contains(Gate.of(result.command()))
                        && !project.settings().inherits("gates"))
            .toList();
    if (slow.isEmpty()) {
      return List.of();
    }
    String times =
        slow.stream()
            .map(
                result ->
                    "The gate "
                        + Strings.oneLineCodeSpan(result.command())
                        + " took "
                        + Durations.format(Duration.ofMillis(result.millis()))
                        + ". ")
            .collect(joining());
    if (!limit.allows(KEY, 0)) {
      return List.of(
          times + "With `when: end` in .tenon/config.yaml, a gate runs only once in a run.");
    }
    Question question =
        Question.closed(
            times
                + "When should "
                + (slow.size() == 1 ? "it" : "they")
                + " run? At the end a gate costs less, but a task that breaks it lands first and is repaired later.",
            EACH,
            END);
    if (!limit.session().flow().ask(KEY, question).equals(END)) {
      return List.of();
    }
    List<String> moved = slow.stream().map(GateTrial.Result::command).toList();
    ProcessLock.run(project.writeLock(), () -> moveToEnd(project, moved));
    return moved.stream()
        .map(gate -> "The gate " + Strings.codeSpan(gate) + " now runs once, after the last task.")
        .toList();
  }

  private static void moveToEnd(Project project, List<String> commands) {
    Path file = project.file("config.yaml");
    String name = project.displayPath(file);
    List<Object> gates =
        project.settings().data("gates").stream()
            .map(
                gate ->
                    gate instanceof String command && commands.contains(command)
                        ? atEnd(command)
                        : gate)
            .toList();
    TextFile old = project.read(file);
    old.withContent(YamlKeyEditor.set(old.content(), name, List.of("gates"), gates))
        .write(file, name);
  }

  private static Map<String, String> atEnd(String command) {
    var gate = new LinkedHashMap<String, String>();
    gate.put("run", command);
    gate.put("when", "end");
    return gate;
  }
}

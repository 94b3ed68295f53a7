package dev.tenon.workflow.init;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.Disk;
import dev.tenon.os.Durations;
import dev.tenon.os.Lock;
import dev.tenon.os.Text;
import dev.tenon.os.Words;
import dev.tenon.os.YamlEdit;
import dev.tenon.project.Project;
import dev.tenon.project.config.Gate;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Offers to run a slow gate once at the end of a run, instead of for every task. */
final class SlowGates {
  private static final Duration SLOW = Duration.ofSeconds(30);

  // This comes first, so that `--yes` never makes a gate run less often.
  private static final String EACH = "for each task";
  private static final String END = "once at the end";

  private SlowGates() {}

  /** Returns a note for each gate that was moved to the end. */
  static List<String> offer(Flow flow, Project project, List<Trial.Result> tried) {
    var questions = new LinkedHashMap<String, Question>();
    var commands = new LinkedHashMap<String, String>();
    List<Gate> gates = project.config().gateDefinitions();
    for (Trial.Result result : tried) {
      if (result.passed()
          && result.millis() >= SLOW.toMillis()
          && gates.contains(Gate.of(result.command()))
          && !project.settings().inherits("gates")) {
        String key = "slow-gate-" + (gates.indexOf(Gate.of(result.command())) + 1);
        commands.put(key, result.command());
        questions.put(
            key,
            Question.closed(
                "The gate "
                    + Words.code(Words.oneLine(result.command()))
                    + " took "
                    + Durations.format(Duration.ofMillis(result.millis()))
                    + ". When should it run? At the end it costs less, but a task that breaks it lands first and is repaired later.",
                EACH,
                END));
      }
    }
    List<String> moved =
        flow.ask(questions).entrySet().stream()
            .filter(answer -> answer.getValue().equals(END))
            .map(answer -> commands.getOrDefault(answer.getKey(), ""))
            .toList();
    if (!moved.isEmpty()) {
      Lock.run(project.writeLock(), () -> moveToEnd(project, moved));
    }
    return moved.stream()
        .map(gate -> "The gate " + Words.code(gate) + " now runs once, after the last task.")
        .toList();
  }

  private static void moveToEnd(Project project, List<String> commands) {
    Path file = project.file("config.yaml");
    String name = project.shown(file);
    List<Object> gates =
        project.settings().data("gates").stream()
            .map(
                gate ->
                    gate instanceof String command && commands.contains(command)
                        ? atEnd(command)
                        : gate)
            .toList();
    Text old = project.read(file);
    Disk.write(
        file, old.with(YamlEdit.set(old.content(), name, List.of("gates"), gates)).encode(name));
  }

  private static Map<String, String> atEnd(String command) {
    var gate = new LinkedHashMap<String, String>();
    gate.put("run", command);
    gate.put("when", "end");
    return gate;
  }
}

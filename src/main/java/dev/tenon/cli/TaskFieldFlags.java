package dev.tenon.cli;

import dev.tenon.model.TaskField;
import dev.tenon.planning.task.TaskEditor;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set a task's fields. An empty value removes the field. */
final class TaskFieldFlags {
  @Option(
      names = "--description",
      paramLabel = "TEXT",
      order = 10,
      description = "What the agent should know, in Markdown.")
  @Nullable String description;

  @Option(
      names = "--needs",
      paramLabel = "ID",
      split = ",",
      order = 11,
      description = "Tasks that must be done first.")
  @Nullable List<String> needs;

  @Option(
      names = "--files",
      paramLabel = "PATH",
      split = ",(?![^{}]*})",
      splitSynopsisLabel = ",",
      order = 12,
      description = "Paths, folders or globs that the task changes.")
  @Nullable List<String> files;

  @Option(
      names = "--check",
      paramLabel = "COMMAND",
      order = 13,
      description = "A shell command that proves the task is done. May repeat.")
  @Nullable List<String> checks;

  @Option(
      names = "--run",
      paramLabel = "COMMAND",
      order = 14,
      description = "A shell command that does the task, with no agent.")
  @Nullable List<String> run;

  @Option(
      names = "--covers",
      paramLabel = "ID",
      split = ",",
      order = 15,
      description = "Requirements that the task meets.")
  @Nullable List<String> covers;

  @Option(
      names = "--estimate",
      paramLabel = "TIME",
      order = 16,
      description = "The expected time, such as 90s, 20m or 2h.")
  @Nullable List<String> estimate;

  @Option(names = "--priority", paramLabel = "P", order = 17, description = "P1 (first) to P4.")
  @Nullable List<String> priority;

  @Option(names = "--risk", paramLabel = "N", order = 18, description = "1 to 5.")
  @Nullable List<String> risk;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      order = 19,
      description = "A commit type such as fix, or manual.")
  @Nullable List<String> type;

  @Option(names = "--owner", paramLabel = "NAME", order = 20, description = "The task's owner.")
  @Nullable List<String> owner;

  @Option(
      names = "--rollback",
      paramLabel = "TEXT",
      order = 21,
      description = "How to undo the task.")
  @Nullable List<String> rollback;

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      order = 22,
      description = "The agent's role, as TENON_ROLE.")
  @Nullable List<String> role;

  @Option(
      names = "--worker",
      paramLabel = "LABEL",
      order = 23,
      description = "The label that a worker needs to run the task, such as mac.")
  @Nullable List<String> worker;

  TaskEditor.Changes changes(@Nullable String title) {
    var fields = new EnumMap<TaskField, List<String>>(TaskField.class);
    put(fields, TaskField.NEEDS, needs);
    put(fields, TaskField.FILES, files);
    put(fields, TaskField.CHECK, checks);
    put(fields, TaskField.RUN, run);
    put(fields, TaskField.COVERS, covers);
    put(fields, TaskField.ESTIMATE, estimate);
    put(fields, TaskField.PRIORITY, priority);
    put(fields, TaskField.RISK, risk);
    put(fields, TaskField.TYPE, type);
    put(fields, TaskField.OWNER, owner);
    put(fields, TaskField.ROLLBACK, rollback);
    put(fields, TaskField.ROLE, role);
    put(fields, TaskField.WORKER, worker);
    return new TaskEditor.Changes(title, description, fields);
  }

  private static void put(
      Map<TaskField, List<String>> fields, TaskField field, @Nullable List<String> values) {
    if (values != null) {
      fields.put(
          field, values.stream().map(String::strip).filter(value -> !value.isEmpty()).toList());
    }
  }
}

package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.reading.CheckCommandExtractor;
import dev.tenon.format.foreign.reading.JsonPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.text.TextSplice;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.StyleMatchingJsonWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The plan format of Task Master. Its {@code tasks.json} holds one plan per tag, or a single plan
 * at the top level in older files.
 */
final class TaskMasterFormat extends ForeignPlanFormat {
  private static final JsonTaskMapper TASKS =
      new JsonTaskMapper(
          "id",
          "title",
          "description",
          Map.of(
              TaskStatus.DONE,
              "done",
              TaskStatus.TODO,
              "pending",
              TaskStatus.DOING,
              "in-progress",
              TaskStatus.BLOCKED,
              "deferred",
              TaskStatus.CANCELLED,
              "cancelled"));

  TaskMasterFormat() {
    super("taskmaster", ".taskmaster/tasks/tasks.json", "tasks/tasks.json");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean marked =
        entryContains(files, "\\A\\s*\\{")
            && entryContains(files, "\"tasks\"\\s*:")
            && entryContains(files, "\"(?:dependencies|testStrategy|subtasks)\"\\s*:");
    return PlanFormatConfidence.of(
        files.pathEndsWith("\\.taskmaster/tasks/tasks\\.json") || (marked && isAtUsualPath(files)),
        marked);
  }

  /** Returns the tags, starting with the one that Task Master itself would use. */
  @Override
  public List<String> parts(PlanFileEditBuffer files) {
    EditableJson root = JsonPlanReader.read(files, files.entry());
    if (root.get("tasks").isList()) {
      return List.of();
    }
    Function<String, Json> setting =
        name ->
            files
                .peek(FileOperations.parent(files.entry()).resolveSibling(name))
                .flatMap(Json::parse)
                .orElseGet(Json::new);
    return Stream.concat(
            Stream.of(
                setting.apply("state.json").string("currentTag"),
                setting.apply("config.json").object("global").string("defaultTag"),
                PlanFileEditBuffer.Location.MAIN_PART),
            root.keys().stream())
        .distinct()
        .filter(tag -> root.get(tag).get("tasks").isList())
        .toList();
  }

  private static EditableJson tag(PlanFileEditBuffer files) {
    EditableJson root = JsonPlanReader.read(files, files.entry());
    String part = files.location().part();
    return root.get("tasks").isList()
        ? root
        : root.get(part.isEmpty() ? PlanFileEditBuffer.Location.MAIN_PART : part);
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var parsedPlan = new ParsedPlan();
    EditableJson tag = tag(files);
    EditableJson tasks = JsonTaskMapper.list(tag, "tasks");
    Set<String> ids = ids(tasks);
    TASKS.read(
        tasks,
        parsedPlan,
        (task, field, values) -> set(tasks, task, field, values),
        (json, task) -> {
          String strategy = json.get("testStrategy").prose();

          task.addDescription(json.get("details").prose());
          task.addDescription("How to test it:", strategy);
          task.addDescription(
              "Its subtasks:",
              json.get("subtasks").items().stream()
                  .map(TaskMasterFormat::subtask)
                  .collect(joining("\n")));
          task.addReferences(
              MarkdownSlice.of(
                  task.title
                      + "\n\n"
                      + json.get("description").prose()
                      + "\n\n"
                      + json.get("details").prose()));
          task.add(TaskField.CHECK, CheckCommandExtractor.inProse(MarkdownSlice.of(strategy)));
          task.setPriority(json.get("priority").text());
          task.statedNeeds =
              json.get("dependencies").texts().stream().map(id -> taskOf(id, ids)).toList();
          task.indirectNeeds = subtaskNeeds(json, ids);
          task.holderOfNeed =
              need ->
                  json.get("subtasks").items().stream()
                      .filter(subtask -> needsOfSubtask(subtask, json, ids).anyMatch(need::equals))
                      .map(
                          subtask ->
                              "the subtask "
                                  + task.id
                                  + "."
                                  + subtask.get("id").text().replaceFirst(".*\\.", ""))
                      .findFirst()
                      .orElse(task.id);
          if (!json.get("subtasks").items().isEmpty()) {
            parsedPlan.unreadContent.add(
                "Subtasks as separate tasks. They become part of their task's description");
          }
        });
    parsedPlan.title =
        (tag.has("meta") ? tag.get("meta") : tag.get("metadata")).get("projectName").text();
    List<String> others =
        parts(files).stream().filter(part -> !part.equals(files.location().part())).toList();
    if (!others.isEmpty()) {
      parsedPlan.unreadContent.add(
          "The other tags, each of which is a separate plan: " + Strings.list(others));
    }
    return parsedPlan;
  }

  private static Set<String> ids(EditableJson list) {
    return list.items().stream().map(task -> task.get("id").text()).collect(Collectors.toSet());
  }

  /** A dependency on a subtask, such as 3.2, becomes a dependency on its task. */
  private static String taskOf(String dependency, Set<String> ids) {
    return ids.contains(dependency) ? dependency : dependency.replaceFirst("\\..*", "");
  }

  /**
   * Returns the tasks that this task's subtasks depend on. A plain number means another subtask of
   * the same task if there is one, and otherwise a task.
   */
  private static List<String> subtaskNeeds(EditableJson task, Set<String> ids) {
    return task.get("subtasks").items().stream()
        .flatMap(subtask -> needsOfSubtask(subtask, task, ids))
        .toList();
  }

  private static Stream<String> needsOfSubtask(
      EditableJson subtask, EditableJson task, Set<String> ids) {
    Set<String> siblings = ids(task.get("subtasks"));
    return subtask.get("dependencies").texts().stream()
        .filter(id -> id.equals(subtask.get("id").text()) || !siblings.contains(id))
        .filter(id -> id.contains(".") || ids.contains(id))
        .map(id -> taskOf(id, ids));
  }

  /**
   * Returns the {@code dependencies} that give a task these needs. Entries that stay keep their
   * form, such as "3.2", and a need that only a subtask has is not repeated.
   */
  private static List<Object> dependencies(
      EditableJson tasks, EditableJson task, List<String> needs) {
    Set<String> ids = ids(tasks);
    var written = new ArrayList<Object>();
    for (String need : needs) {
      List<EditableJson> old =
          task.get("dependencies").items().stream()
              .filter(entry -> taskOf(entry.text(), ids).equals(need))
              .toList();
      old.forEach(
          entry -> written.add(entry.isNumber() ? new BigDecimal(entry.text()) : entry.text()));
      if (old.isEmpty() && !subtaskNeeds(task, ids).contains(need)) {
        written.add(idAsJsonValue(tasks, need));
      }
    }
    return written;
  }

  private static String subtask(EditableJson json) {
    String word = json.get("status").text();
    TaskStatus status = TaskStatusWordParser.of(word);
    return "- "
        + (json.isObject() ? json.get("title").text() : json.text())
        + (status == TaskStatus.TODO
            ? ""
            : " (" + (status == TaskStatus.BLOCKED ? word : status) + ")")
        + Stream.of("description", "details", "testStrategy")
            .flatMap(key -> json.get(key).prose().strip().lines())
            .map(line -> "\n  " + line)
            .collect(joining());
  }

  private static Optional<TextSplice> set(
      EditableJson tasks, EditableJson task, TaskField field, List<String> values) {
    return switch (field) {
      case NEEDS -> Optional.of(task.set("dependencies", dependencies(tasks, task, values)));
      case PRIORITY ->
          values.stream()
              .flatMap(
                  value ->
                      Stream.ofNullable(
                          value.equalsIgnoreCase("P1")
                              ? "critical"
                              : ParsedTask.PRIORITIES.get(value.toUpperCase(Locale.ROOT))))
              .findFirst()
              .map(word -> task.set("priority", word));
      default -> Optional.empty();
    };
  }

  /**
   * Returns an id in the JSON type that the file uses: a number in older files, a string in newer
   * ones.
   */
  private static Object idAsJsonValue(EditableJson tasks, String id) {
    return id.matches("[1-9]\\d{0,14}")
            && tasks.items().stream().limit(1).allMatch(task -> task.get("id").isNumber())
        ? Long.valueOf(id)
        : id;
  }

  @Override
  public Function<Task, List<BackgroundDocument>> background(PlanFileEditBuffer files) {
    Path home = FileOperations.parent(FileOperations.parent(files.entry()));
    List<BackgroundDocument> documents =
        BackgroundDocument.readExisting(
            files,
            Stream.concat(
                    FileOperations.list(home.resolve("docs")).stream(),
                    FileOperations.list(home.resolve("scripts")).stream())
                .filter(
                    file ->
                        file.getFileName()
                            .toString()
                            .matches("(?i)(?!example).*prd.*\\.(?:md|txt)"))
                .toList());
    return task -> documents;
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    if (!id.matches("\\d+")) {
      throw new InputException(
          ErrorCode.BAD_ID,
          "Task Master's ids are numbers, and `" + id + "` is not a number",
          "omit --id to use the next free id");
    }
    EditableJson tasks = JsonTaskMapper.list(tag(files), "tasks");
    tasks.saveEdits(
        tasks.append(
            StyleMatchingJsonWriter.object(
                "id",
                idAsJsonValue(tasks, id),
                "title",
                title,
                "description",
                title,
                "details",
                "",
                "testStrategy",
                "",
                "priority",
                "medium",
                "dependencies",
                List.of(),
                "status",
                "pending",
                "subtasks",
                List.of())));
  }
}

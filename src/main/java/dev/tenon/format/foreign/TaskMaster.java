package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.Background;
import dev.tenon.format.Fit;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.Splice;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.JsonLayout;
import dev.tenon.format.foreign.reading.JsonText;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.foreign.reading.Passage;
import dev.tenon.format.foreign.reading.StatedChecks;
import dev.tenon.format.foreign.reading.Statuses;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Task Master: {@code tasks.json}, with a plan for each tag, or in older files one at the root. */
final class TaskMaster extends ForeignFormat {
  private static final JsonTasks TASKS =
      new JsonTasks(
          "id",
          "title",
          "description",
          Map.of(
              Status.DONE,
              "done",
              Status.TODO,
              "pending",
              Status.BLOCKED,
              "deferred",
              Status.CANCELLED,
              "cancelled"));

  TaskMaster() {
    super("taskmaster", ".taskmaster/tasks/tasks.json", "tasks/tasks.json");
  }

  @Override
  public Fit fit(PlanFiles files) {
    boolean marked =
        has(files, "\\A\\s*\\{")
            && has(files, "\"tasks\"\\s*:")
            && has(files, "\"(?:dependencies|testStrategy|subtasks)\"\\s*:");
    return Fit.of(
        files.liesAt("\\.taskmaster/tasks/tasks\\.json") || (marked && isInPlace(files)), marked);
  }

  /** The tag that the tool itself would use comes first. */
  @Override
  public List<String> parts(PlanFiles files) {
    JsonText root = JsonText.of(files, files.entry());
    if (root.get("tasks").isList()) {
      return List.of();
    }
    Function<String, Json> setting =
        name ->
            files
                .peek(Disk.parent(files.entry()).resolveSibling(name))
                .flatMap(Json::parse)
                .orElseGet(Json::new);
    return Stream.concat(
            Stream.of(
                setting.apply("state.json").string("currentTag"),
                setting.apply("config.json").object("global").string("defaultTag"),
                PlanFiles.Location.MAIN_PART),
            root.keys().stream())
        .distinct()
        .filter(tag -> root.get(tag).get("tasks").isList())
        .toList();
  }

  private static JsonText tag(PlanFiles files) {
    JsonText root = JsonText.of(files, files.entry());
    String part = files.location().part();
    return root.get("tasks").isList()
        ? root
        : root.get(part.isEmpty() ? PlanFiles.Location.MAIN_PART : part);
  }

  @Override
  Listing list(PlanFiles files) {
    var listing = new Listing();
    JsonText tag = tag(files);
    JsonText tasks = JsonTasks.list(tag, "tasks");
    Set<String> ids =
        tasks.items().stream().map(task -> task.get("id").text()).collect(Collectors.toSet());
    TASKS.read(
        tasks,
        listing,
        (task, field, values) -> set(tasks, task, field, values),
        (json, task) -> {
          String strategy = json.get("testStrategy").prose();
          task.describe(json.get("description").prose());
          task.describe(json.get("details").prose());
          task.describe("How to test it:", strategy);
          task.describe(
              "Its subtasks:",
              json.get("subtasks").items().stream()
                  .map(TaskMaster::subtask)
                  .collect(joining("\n")));
          task.gleanNames(
              Passage.of(
                  task.title
                      + "\n\n"
                      + json.get("description").prose()
                      + "\n\n"
                      + json.get("details").prose()));
          task.add(Field.CHECK, StatedChecks.in(Passage.of(strategy)));
          task.prioritize(json.get("priority").text());
          // A subtask, as in 3.2, lands with its task.
          task.stated =
              json.get("dependencies").texts().stream()
                  .map(id -> ids.contains(id) ? id : id.replaceFirst("\\..*", ""))
                  .toList();
          if (!json.get("subtasks").items().isEmpty()) {
            listing.leftOut.add(
                "Subtasks as tasks of their own: they are part of their task's description");
          }
        });
    listing.title =
        (tag.has("meta") ? tag.get("meta") : tag.get("metadata")).get("projectName").text();
    List<String> others =
        parts(files).stream().filter(part -> !part.equals(files.location().part())).toList();
    if (!others.isEmpty()) {
      listing.leftOut.add("The other tags, each a plan of its own: " + Words.list(others));
    }
    return listing;
  }

  private static String subtask(JsonText json) {
    Status status = Statuses.of(json.get("status").text());
    return "- "
        + (json.isObject() ? json.get("title").text() : json.text())
        + (status == Status.TODO ? "" : " (" + status + ")")
        + Stream.of("description", "details", "testStrategy")
            .flatMap(key -> json.get(key).prose().strip().lines())
            .map(line -> "\n  " + line)
            .collect(joining());
  }

  private static Optional<Splice> set(
      JsonText tasks, JsonText task, Field field, List<String> values) {
    return switch (field) {
      case NEEDS ->
          Optional.of(
              task.set("dependencies", values.stream().map(id -> typed(tasks, id)).toList()));
      case PRIORITY ->
          values.stream()
              .flatMap(
                  value -> Stream.ofNullable(Found.PRIORITIES.get(value.toUpperCase(Locale.ROOT))))
              .findFirst()
              .map(word -> task.set("priority", word));
      default -> Optional.empty();
    };
  }

  /** Older files have numbers for ids, and newer ones strings. */
  private static Object typed(JsonText tasks, String id) {
    return id.matches("[1-9]\\d{0,14}")
            && tasks.items().stream().limit(1).allMatch(task -> task.get("id").isNumber())
        ? Long.valueOf(id)
        : id;
  }

  @Override
  public Function<Task, List<Background>> background(PlanFiles files) {
    Path home = Disk.parent(Disk.parent(files.entry()));
    List<Background> documents =
        Background.of(
            files,
            Stream.concat(
                    Disk.list(home.resolve("docs")).stream(),
                    Disk.list(home.resolve("scripts")).stream())
                .filter(
                    file ->
                        file.getFileName()
                            .toString()
                            .matches("(?i)(?!example).*prd.*\\.(?:md|txt)"))
                .toList());
    return task -> documents;
  }

  @Override
  void append(PlanFiles files, String id, String title) {
    if (!id.matches("\\d+")) {
      throw new InputException(
          "bad-id",
          "Task Master's ids are numbers, and `" + id + "` is none",
          "leave --id out, and the next free id is used");
    }
    JsonText tasks = JsonTasks.list(tag(files), "tasks");
    tasks.edit(
        tasks.append(
            JsonLayout.object(
                "id",
                typed(tasks, id),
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

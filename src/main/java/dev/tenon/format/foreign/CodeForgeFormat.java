package dev.tenon.format.foreign;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.reading.CheckCommandExtractor;
import dev.tenon.format.foreign.reading.JsonPlanReader;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskProseReferenceExtractor;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.text.TextSplice;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.StyleMatchingJsonWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The plan format of Code Forge. {@code state.json} lists the tasks and their order, and each task
 * is described in its own Markdown file.
 */
final class CodeForgeFormat extends ForeignPlanFormat {
  private static final JsonTaskMapper TASKS =
      new JsonTaskMapper(
          "id",
          "title",
          "",
          Map.of(
              TaskStatus.DONE,
              "completed",
              TaskStatus.TODO,
              "pending",
              TaskStatus.DOING,
              "in_progress",
              TaskStatus.SKIPPED,
              "skipped"));

  CodeForgeFormat() {
    super(
        "codeforge",
        "planning/*/state.json",
        "planning/*/*/state.json",
        "planning/*/*/*/state.json");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean marked = entryContains(files, "\"execution_order\"\\s*:");
    return PlanFormatConfidence.of(
        marked && isAtUsualPath(files), marked && entryContains(files, "\\A\\s*\\{"));
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var parsedPlan = new ParsedPlan();
    EditableJson state = JsonPlanReader.read(files, files.entry());
    TASKS.read(
        JsonTaskMapper.list(state, "tasks"),
        parsedPlan,
        (task, field, values) ->
            Optional.of(field)
                .filter(TaskField.NEEDS::equals)
                .map(needs -> task.set(needsKey(task), values)),
        (json, task) -> {
          task.statedNeeds = json.has(needsKey(json)) ? json.get(needsKey(json)).texts() : null;
          task.add(
              TaskField.ESTIMATE,
              Optional.of(json.get("estimated_time").text())
                  .filter(time -> Durations.parse(time).isPresent()));
          task.add(TaskField.OWNER, json.get("assignee").texts());
          String written = json.has("file") ? json.get("file").text() : "tasks/" + task.id + ".md";
          files
              .resolveBesideEntry(written)
              .filter(file -> files.find(file).isPresent())
              .ifPresentOrElse(
                  file -> readTaskFile(task, LenientMarkdownOutline.of(files, file)),
                  () ->
                      parsedPlan.warn(
                          json.file(),
                          json.line(),
                          ErrorCode.MISSING_FILE,
                          written
                              + " is not in the plan's folder, so "
                              + task.id
                              + " has only its title",
                          "restore the file, or correct `file`"));
        });
    List<String> order = state.get("execution_order").texts();
    Set<String> ids = parsedPlan.tasks.stream().map(task -> task.id).collect(Collectors.toSet());
    order.stream()
        .filter(id -> !ids.contains(id))
        .forEach(
            id ->
                parsedPlan.warn(
                    state.file(),
                    state.get("execution_order").line(),
                    ErrorCode.UNREAD_TASK,
                    "`execution_order` names " + id + ", which is not among the `tasks`",
                    "add it to `tasks`, or remove it from `execution_order`"));
    var ranks = new HashMap<String, Integer>();
    order.forEach(id -> ranks.putIfAbsent(id, ranks.size()));
    parsedPlan.tasks.sort(
        Comparator.comparingInt(task -> ranks.getOrDefault(task.id, ranks.size())));
    parsedPlan.orderSequentially();
    var unused = CodeForgeOverviewEditor.find(files);
    parsedPlan.title = state.get("feature").text();
    parsedPlan.tests = TestTimingPreference.FIRST;
    files
        .peek(files.entry().resolveSibling("plan.md"))
        .map(LenientMarkdownOutline::new)
        .flatMap(plan -> plan.findHeading("goal").map(plan::linesUnder))
        .ifPresent(goal -> parsedPlan.goal = goal.text());
    return parsedPlan;
  }

  private static String needsKey(EditableJson task) {
    return task.has("dependencies") ? "dependencies" : "depends_on";
  }

  private static void readTaskFile(ParsedTask task, LenientMarkdownOutline foreignMarkdown) {
    task.setOwnDescription(foreignMarkdown.whole());
    foreignMarkdown
        .findHeading("files")
        .ifPresent(
            heading ->
                task.add(
                    TaskField.FILES,
                    TaskProseReferenceExtractor.listedPaths(
                        foreignMarkdown.linesUnder(heading).prose())));
    task.addReferences(foreignMarkdown.whole());
    foreignMarkdown
        .findHeading("acceptance criteria")
        .ifPresent(
            heading ->
                task.add(
                    TaskField.CHECK,
                    CheckCommandExtractor.inProse(foreignMarkdown.linesUnder(heading))));
  }

  /**
   * Updates the counters under {@code progress}, the feature's status and the overviews to match
   * the tasks.
   */
  @Override
  void updateSummaries(PlanFileEditBuffer files, ParsedTask changed) {
    EditableJson state = JsonPlanReader.read(files, files.entry());
    List<TaskStatus> statuses =
        state.get("tasks").items().stream()
            .map(task -> TaskStatusWordParser.of(task.get("status").text()))
            .toList();
    EditableJson progress = state.get("progress");
    var splices = new ArrayList<TextSplice>();
    for (String counter : progress.keys()) {
      if (counter.matches("total(?:_tasks)?|completed|in_progress|pending|skipped|blocked")) {
        splices.add(
            progress.set(
                counter,
                counter.startsWith("total")
                    ? statuses.size()
                    : Collections.frequency(statuses, TaskStatusWordParser.of(counter))));
      }
    }
    TaskStatus overall =
        statuses.stream().allMatch(TaskStatus::isClosed)
            ? TaskStatus.DONE
            : statuses.stream().allMatch(TaskStatus.TODO::equals)
                ? TaskStatus.TODO
                : TaskStatus.DOING;
    if (state.has("status")) {
      splices.add(
          state.set(
              "status",
              overall == TaskStatus.DONE
                  ? "completed"
                  : overall == TaskStatus.TODO ? "pending" : "in_progress"));
    }
    state.saveEdits(splices.toArray(TextSplice[]::new));
    CodeForgeOverviewEditor.update(files, state, overall);
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    return slugId(title, used);
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    EditableJson state = JsonPlanReader.read(files, files.entry());
    String file = "tasks/" + id + ".md";
    state.saveEdits(
        JsonTaskMapper.list(state, "execution_order").append(id),
        JsonTaskMapper.list(state, "tasks")
            .append(
                StyleMatchingJsonWriter.object(
                    "id", id, "file", file, "title", title, "status", "pending", "commits",
                    List.of())));
    if (files.find(files.entry().resolveSibling(file)).isEmpty()) {
      files.write(files.entry().resolveSibling(file), "# Task: " + title + "\n");
    }
  }
}

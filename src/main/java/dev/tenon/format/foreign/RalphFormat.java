package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.reading.ForeignTaskEditor;
import dev.tenon.format.foreign.reading.JsonPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.VerificationCommandExtractor;
import dev.tenon.model.PathSet;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.StyleMatchingJsonWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The plan format of Ralph. Its {@code prd.json} lists user stories, which are done one at a time
 * in the order of their priority numbers.
 */
final class RalphFormat extends ForeignPlanFormat {
  private static final List<String> NEEDS = List.of("dependsOn", "dependencies", "blockedBy");

  RalphFormat() {
    super(
        "ralph",
        "prd.json",
        "ralph/prd.json",
        ".ralph/prd.json",
        "scripts/ralph/prd.json",
        "tasks/prd.json");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean stories =
        entryContains(files, "\\A\\s*\\{") && entryContains(files, "\"(?:userS|s)tories\"\\s*:");
    boolean marked = stories && entryContains(files, "\"(?:passes|branchName)\"\\s*:");
    return PlanFormatConfidence.of(marked && isAtUsualPath(files), marked);
  }

  private static EditableJson stories(EditableJson prd) {
    return JsonTaskMapper.list(prd, prd.has("stories") ? "stories" : "userStories");
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var plan = new ParsedPlan();
    EditableJson prd = JsonPlanReader.read(files, files.entry());
    // The log is a file of the plan, so that its new entry is in the same commit as the tick.
    var unused = files.find(log(files));
    for (EditableJson story :
        stories(prd).items().stream()
            .sorted(Comparator.comparingDouble(RalphFormat::rank))
            .toList()) {
      if (story.get("id").text().isBlank()) {
        plan.warn(
            story.file(),
            story.line(),
            ErrorCode.UNREAD_TASK,
            "this story has no `id`, so it is not read as a task",
            "give it an id");
      } else {
        plan.add(task(files, story));
      }
    }
    plan.orderSequentially();
    plan.title =
        Stream.of("project", "title", "name")
            .flatMap(key -> prd.get(key).texts().stream())
            .findFirst()
            .orElse("");
    plan.goal = prd.get("description").prose();
    plan.prose = plan.goal + "\n\n" + otherKeys(prd, "branchName");
    return plan;
  }

  private static double rank(EditableJson story) {
    String written = story.get("priority").text().replaceFirst("(?i)^p", "");
    return written.matches("-?\\d+(?:\\.\\d+)?") ? Double.parseDouble(written) : Double.MAX_VALUE;
  }

  private static ParsedTask task(PlanFileEditBuffer files, EditableJson story) {
    var editor = new StoryEditor(files, story);
    var task =
        new ParsedTask(
            story.get("id").text(),
            story.get("title").text(),
            editor.passes() ? TaskStatus.DONE : TaskStatus.TODO,
            story.file(),
            story.line(),
            editor);
    String description = story.get("description").prose();
    String criteria = story.get("acceptanceCriteria").prose();
    task.setOwnDescription(description);
    task.addDescription("It is accepted when:", criteria);
    task.statedNeeds =
        NEEDS.stream()
            .filter(story::has)
            .findFirst()
            .map(key -> story.get(key).texts())
            .orElse(null);
    for (String key : List.of("files", "filesToCreate", "filesToModify")) {
      task.add(
          TaskField.FILES, story.get(key).texts().stream().filter(PathSet::staysInside).toList());
    }
    task.addReferences(MarkdownSlice.of(description + "\n\n" + criteria));
    task.add(TaskField.CHECK, VerificationCommandExtractor.inCriteria(criteria));
    task.addDescription(otherKeys(story, "priority"));
    return task;
  }

  /** Renders the keys that were not read, such as notes. People add many of their own. */
  private static String otherKeys(EditableJson json, String except) {
    return json.unreadKeys().stream()
        .filter(key -> !key.equals(except))
        .map(key -> key + ":\n" + json.get(key).prose())
        .collect(joining("\n\n"));
  }

  private static Path log(PlanFileEditBuffer files) {
    return files.entry().resolveSibling("progress.txt");
  }

  private record StoryEditor(PlanFileEditBuffer files, EditableJson story)
      implements ForeignTaskEditor {
    boolean passes() {
      return story.get("passes").text().equalsIgnoreCase("true");
    }

    @Override
    public boolean setStatus(TaskStatus status) {
      if (status == (passes() ? TaskStatus.TODO : TaskStatus.DONE)) {
        story.saveEdits(story.set("passes", !passes()));
        files.find(log(files)).ifPresent(text -> appendToLog(text, passes() ? "Reopened" : "Done"));
      }
      return status == TaskStatus.DONE || status == TaskStatus.TODO;
    }

    private void appendToLog(String text, String event) {
      var lines = new TextLines(text, files.name(log(files)));
      List<String> entry =
          List.of(
              "## " + LocalDate.now(ZoneId.systemDefault()) + " - " + story.get("id").text(),
              "- " + event + " with Tenon: " + Strings.oneLine(story.get("title").text()),
              "---");
      files.write(
          log(files),
          TextSplice.apply(text, List.of(TextSplice.insertAfter(lines, lines.count() - 1, entry))));
    }

    @Override
    public void setTitle(String title) {
      story.saveEdits(story.set("title", title));
    }

    @Override
    public boolean setDescription(String description) {
      story.saveEdits(story.set("description", description.stripTrailing()));
      return true;
    }

    @Override
    public boolean setField(TaskField field, List<String> values) {
      Optional<String> key =
          NEEDS.stream().filter(name -> field == TaskField.NEEDS && story.has(name)).findFirst();
      key.ifPresent(name -> story.saveEdits(story.set(name, values)));
      return key.isPresent();
    }
  }

  @Override
  List<BackgroundDocument> sharedBackground(PlanFileEditBuffer files) {
    var documents = new ArrayList<>(planProseAsBackground(files));
    documents.addAll(BackgroundDocument.readExisting(files, List.of(log(files))));
    return documents;
  }

  @Override
  String firstId() {
    return "US-001";
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    EditableJson stories = stories(JsonPlanReader.read(files, files.entry()));
    long last =
        (long)
            stories.items().stream()
                .mapToDouble(RalphFormat::rank)
                .filter(rank -> rank < Double.MAX_VALUE)
                .max()
                .orElse(-1);
    Map<String, Object> story =
        StyleMatchingJsonWriter.object(
            "id",
            id,
            "title",
            title,
            "description",
            "",
            "acceptanceCriteria",
            List.of(),
            "priority",
            last + 1,
            "passes",
            false,
            "notes",
            "");
    // Among stories without numbers, a number would put the new one first.
    if (last < 0 && !stories.items().isEmpty()) {
      story.remove("priority");
    }
    stories.saveEdits(stories.append(story));
  }
}

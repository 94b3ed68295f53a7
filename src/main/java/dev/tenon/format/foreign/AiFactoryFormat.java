package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskDoneMarkEditor;
import dev.tenon.format.foreign.reading.TaskProseReferenceExtractor;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.model.GeneratedCodeLoggingLevel;
import dev.tenon.model.PathSet;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.text.TextFile;
import dev.tenon.text.TextSplice;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The plan format of AI Factory. A task is a checkbox, a heading or both, labelled {@code Task N}.
 * A fix plan has numbered steps instead.
 */
final class AiFactoryFormat extends ForeignPlanFormat {
  private static final String ID = "\\d+(?:\\.\\d+)*[a-z]?";
  private static final Pattern TASK =
      Pattern.compile(
          "(?iu)(?:✅\\s*)?[*_]*+(?:(?:task|задача)\\s*+#?("
              + ID
              + ")(?=[*_]*+(?:$|\\s*+[:(—–✅]|\\s++-|\\.\\s)|\\*\\*|\\s++\\p{L})|\\[#("
              + ID
              + ")](?:\\*\\*)?)");
  private static final String SAMPLE = "- [ ] Task 7: Title";

  /** The heading and the list item that make up one task. Either may be missing. */
  private static final class TaskParts {
    final String id;
    LenientMarkdownScanner.@Nullable Heading heading;
    @Nullable TaskTitleSpan headingTitle;
    LenientMarkdownScanner.@Nullable Item item;
    @Nullable TaskTitleSpan itemTitle;

    TaskParts(String id) {
      this.id = id;
    }

    int line() {
      return Math.min(
          heading == null ? Integer.MAX_VALUE : heading.line(),
          item == null ? Integer.MAX_VALUE : item.line());
    }
  }

  AiFactoryFormat() {
    super(
        "aif",
        ".ai-factory/PLAN.md",
        ".ai-factory/FIX_PLAN.md",
        ".ai-factory/plans/*.md",
        ".ai-factory/features/*.md");
  }

  /** Adds the plan paths that AI Factory's config file sets. */
  @Override
  public List<String> usualPaths(Path root) {
    var places = new ArrayList<>(usualPaths());
    Path config = root.resolve(".ai-factory/config.yaml");
    if (Files.isRegularFile(config)) {
      Yaml paths =
          Yaml.parse(
                  TextFile.read(config, ".ai-factory/config.yaml").content(),
                  ".ai-factory/config.yaml",
                  1)
              .section("paths");
      Stream.of(
              paths.string("plan"),
              paths.string("fix_plan"),
              paths.string("plans").map(folder -> folder + "/*.md"))
          .flatMap(Optional::stream)
          .filter(PathSet::staysInside)
          .forEach(places::add);
    }
    return places;
  }

  @Override
  public boolean checkpointsAreCommits() {
    return true;
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    return PlanFormatConfidence.of(
        isAtUsualPath(files),
        entryContains(files, "^#\\s+Fix Plan\\b")
            || (entryContains(files, "^##\\s+Settings\\s*$")
                && entryContains(files, "\\bTask\\s+\\d|\\[#\\d+]")));
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var reader = new MarkdownPlanReader(files);
    LenientMarkdownOutline foreignMarkdown = reader.foreignMarkdown;
    List<TaskParts> tasks = findTaskParts(reader);
    Map<LenientMarkdownScanner.Item, MarkdownSlice> bodies =
        reader.bodies(
            tasks.stream()
                .flatMap(spots -> Stream.ofNullable(spots.item))
                .sorted(Comparator.comparingInt(LenientMarkdownScanner.Item::line))
                .toList());
    tasks.forEach(spots -> read(reader, spots, bodies));
    if (tasks.isEmpty()) {
      AiFactoryFixPlanReader.read(reader);
    }
    reader.parsedPlan.orderSequentially();
    foreignMarkdown
        .findHeading("settings|настройки")
        .map(foreignMarkdown::linesUnder)
        .ifPresent(settings -> readSettings(settings, reader.parsedPlan));
    new AiFactoryCommitPlan(foreignMarkdown).markCheckpoints(reader.parsedPlan.tasks);
    reader.warnOfIds(
        Pattern.compile("(?i)\\s*(?:[-*+#]+\\s+\\**|\\*\\*)task\\s+(" + ID + ")\\**:"), SAMPLE);
    return reader.finish(SAMPLE);
  }

  private static void readSettings(MarkdownSlice settings, ParsedPlan plan) {
    if (yesOrNo(settings, "testing|tests").equals(Optional.of(false))) {
      plan.tests = TestTimingPreference.NONE;
    }
    GeneratedCodeLoggingLevel logging =
        firstWord(settings, "logging|логирование")
            .flatMap(
                word ->
                    GeneratedCodeLoggingLevel.parse(word.matches("no|none|нет") ? "minimal" : word))
            .orElse(null);
    plan.planning =
        new Plan.Planning(
            null, logging, yesOrNo(settings, "docs|documentation|документация").orElse(null), null);
  }

  private static Optional<Boolean> yesOrNo(MarkdownSlice settings, String names) {
    return firstWord(settings, names)
        .filter(word -> word.matches("yes|true|да|no|none|false|нет"))
        .map(word -> word.matches("yes|true|да"));
  }

  /**
   * A remark may follow a setting's value. The template's "yes/no" stays one word, which fits no
   * value.
   */
  private static Optional<String> firstWord(MarkdownSlice settings, String names) {
    return settings
        .property(names)
        .map(
            value ->
                value.replaceFirst("(?s)\\P{L}*([\\p{L}/]*).*", "$1").toLowerCase(Locale.ROOT));
  }

  private static void read(
      MarkdownPlanReader reader,
      TaskParts spots,
      Map<LenientMarkdownScanner.Item, MarkdownSlice> bodies) {
    LenientMarkdownOutline foreignMarkdown = reader.foreignMarkdown;
    LenientMarkdownScanner.Item item = spots.item;
    MarkdownSlice section =
        spots.heading == null ? null : foreignMarkdown.linesUnder(spots.heading);
    boolean boxInSection = item != null && section != null && section.contains(item.line());
    List<MarkdownSlice> parts =
        Stream.of(item == null || boxInSection ? null : bodies.get(item), section)
            .filter(Objects::nonNull)
            .toList();
    List<TaskTitleSpan> titles =
        Stream.of(spots.headingTitle, spots.itemTitle)
            .filter(title -> title != null && !title.text().isBlank())
            .toList();
    TaskDoneMarkEditor.Mark mark = mark(foreignMarkdown, spots, boxInSection);
    ParsedTask task =
        reader.parsedPlan.add(
            new ParsedTask(
                spots.id,
                titles.isEmpty() ? "" : titles.get(0).text(),
                mark.status(),
                foreignMarkdown.name(),
                spots.line(),
                TaskDoneMarkEditor.editor(foreignMarkdown, mark, titles)));
    for (MarkdownSlice part : parts) {
      if (part.equals(parts.get(parts.size() - 1))) {
        task.setOwnDescription(
            isOurBox(spots)
                ? new MarkdownSlice(foreignMarkdown, part.from() + 1, part.to())
                : part);
      } else {
        task.addDescription(part.text());
      }
      task.addReferencesAndChecks(part.withLineAbove());
      task.statedNeeds =
          TaskProseReferenceExtractor.needs(part.withLineAbove().prose(), ID)
              .orElse(task.statedNeeds);
      reader.markAsTaskLines(part.withLineAbove());
    }
  }

  private static boolean isOurBox(TaskParts spots) {
    return spots.item != null
        && spots.heading != null
        && spots.item.line() == spots.heading.line() + 1
        && spots.item.text().equals("Task " + spots.id);
  }

  private static TaskDoneMarkEditor.Mark mark(
      LenientMarkdownOutline foreignMarkdown, TaskParts spots, boolean boxInSection) {
    LenientMarkdownScanner.Item item = spots.item;
    if (item != null && !item.hasBox()) {
      return TaskDoneMarkEditor.fromTickEmoji(
          foreignMarkdown,
          item.line(),
          item.start() + item.text().replaceFirst("(?<=])(\\*\\*)?.*", "$1").length());
    }
    if (item != null) {
      TaskDoneMarkEditor.Mark box = TaskDoneMarkEditor.fromBoxes(List.of(item));
      return boxInSection && isOurBox(spots)
          ? new TaskDoneMarkEditor.Mark(
              box.status(),
              box.tick(),
              List.of(TextSplice.removeLines(foreignMarkdown.lines, item.line(), item.line())))
          : box;
    }
    LenientMarkdownScanner.Heading heading = requireNonNull(spots.heading);
    List<LenientMarkdownScanner.Item> boxes = foreignMarkdown.linesUnder(heading).boxes();
    // Another task's checkbox may be under this heading, and is not one of this task's steps.
    List<LenientMarkdownScanner.Item> own =
        boxes.stream().filter(box -> !TASK.matcher(box.text()).lookingAt()).toList();
    TaskDoneMarkEditor.Mark steps =
        own.size() == boxes.size()
            ? TaskDoneMarkEditor.fromSection(foreignMarkdown.linesUnder(heading))
            : own.isEmpty()
                ? new TaskDoneMarkEditor.Mark(TaskStatus.TODO, List.of(), List.of())
                : TaskDoneMarkEditor.fromBoxes(own);
    return own.isEmpty()
        ? new TaskDoneMarkEditor.Mark(
            steps.status(),
            List.of(
                TextSplice.insertAfter(
                    foreignMarkdown.lines, heading.line(), List.of("- [x] Task " + spots.id))),
            steps.untick())
        : steps;
  }

  private static List<TaskParts> findTaskParts(MarkdownPlanReader reader) {
    LenientMarkdownOutline foreignMarkdown = reader.foreignMarkdown;
    var all = new ArrayList<TaskParts>();
    var withoutItem = new HashMap<String, Deque<TaskParts>>();
    reader
        .headings(TASK)
        .forEach(
            (heading, start) -> {
              var spots = new TaskParts(id(start));
              spots.heading = heading;
              spots.headingTitle =
                  TaskTitleSpan.from(
                      foreignMarkdown, heading.line(), heading.start() + start.end());
              all.add(spots);
              withoutItem.computeIfAbsent(spots.id, unused -> new ArrayDeque<>()).add(spots);
            });
    items(foreignMarkdown)
        .forEach(
            (item, start) -> {
              TaskParts spots = withoutItem.getOrDefault(id(start), new ArrayDeque<>()).poll();
              if (spots == null) {
                spots = new TaskParts(id(start));
                all.add(spots);
              }
              spots.item = item;
              spots.itemTitle =
                  TaskTitleSpan.from(foreignMarkdown, item.line(), item.start() + start.end());
            });
    all.sort(Comparator.comparingInt(TaskParts::line));
    return all;
  }

  private static Map<LenientMarkdownScanner.Item, MatchResult> items(
      LenientMarkdownOutline foreignMarkdown) {
    return MarkdownPlanReader.matching(
        foreignMarkdown.items.stream()
            .filter(item -> item.hasBox() || item.text().matches("(?:✅\\s*)?\\*\\*\\[#.*"))
            .toList(),
        TASK);
  }

  private static String id(MatchResult start) {
    return requireNonNullElse(start.group(1), start.group(2));
  }

  @Override
  List<BackgroundDocument> sharedBackground(PlanFileEditBuffer files) {
    return planProseAsBackground(files);
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    var reader = new MarkdownPlanReader(files);
    Set<LenientMarkdownScanner.Heading> headings = reader.headings(TASK).keySet();
    Set<LenientMarkdownScanner.Item> items = items(reader.foreignMarkdown).keySet();
    if (!headings.isEmpty()) {
      reader.appendSection(headings, 4, "Task " + id + ": " + title);
    } else if (items.isEmpty() && !AiFactoryFixPlanReader.steps(reader.foreignMarkdown).isEmpty()) {
      reader.appendBox(AiFactoryFixPlanReader.steps(reader.foreignMarkdown), title);
    } else {
      reader.appendBox(items, "Task " + id + ": " + title);
    }
  }
}

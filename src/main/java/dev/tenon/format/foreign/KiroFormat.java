package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNull;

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
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The plan format of Kiro and cc-sdd. Tasks are numbered checkboxes, and {@code 2.1} is a child of
 * {@code 2}.
 */
final class KiroFormat extends ForeignPlanFormat {
  private static final Pattern STEERING_NAME = Pattern.compile("(?<!\\w)#([\\w-]{1,100})");
  private static final Pattern TASK =
      Pattern.compile(
          "(\\\\?\\*(?:\\s++|(?=\\d[^*]*+$)))?+[*_]*+(\\d++(?:\\.\\d++)*+[a-z]?)\\.?+(?:\\*\\*)?+(\\\\?\\*(?!\\*))?+(?![\\w%])(?:\\s*+\\(P\\))?+");
  private static final Pattern REQUIREMENTS =
      Pattern.compile(
          "(?imu)^\\W{0,40}(?:_|validates\\W+)?(?:requirements?|requisitos?|要件|需求|требования)[*:\\s]+([^\\n]*)");

  private static final Pattern CRITERIA =
      Pattern.compile(
          "(?<![\\p{Alnum}.-])((?:\\d++\\.(?=\\d))*)(\\d{1,4})(?:\\h*[-–—]\\h*\\1(\\d{1,2})(?![\\d.]*\\d))?");

  /** A numbered checkbox, with its children, whose ids start with its id. */
  private record Box(
      String id,
      LenientMarkdownScanner.Item item,
      int titleAt,
      MarkdownSlice body,
      boolean optional,
      List<Box> children) {
    /**
     * Whether the checkbox is a task rather than a group. A parent is a task if it describes work
     * of its own and all its children are optional.
     */
    boolean isTask() {
      return children.isEmpty()
          || (children.stream().allMatch(Box::optional) && !optional && !body.text().isBlank());
    }

    boolean isFinished() {
      List<Box> required = children.stream().filter(child -> !child.optional).toList();
      return isTask()
          ? item.isTicked()
          : (required.isEmpty() ? children : required).stream().allMatch(Box::isFinished);
    }

    boolean holds(int line) {
      return item.line() == line || children.stream().anyMatch(child -> child.holds(line));
    }
  }

  KiroFormat() {
    super("kiro", ".kiro/specs/*/tasks.md");
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean numbered = entryContains(files, "\\[.]\\W{0,9}\\d++\\.");
    return PlanFormatConfidence.of(
        numbered && isAtUsualPath(files),
        numbered && entryContains(files, "_Requirements:|\\[.]\\*\\s+\\d"));
  }

  /**
   * Adds the steering files that Kiro includes only on request, if the task names them as {@code
   * #name}.
   */
  @Override
  public Function<Task, List<BackgroundDocument>> background(PlanFileEditBuffer files) {
    List<BackgroundDocument> shared = sharedBackground(files);
    return task ->
        Stream.concat(
                shared.stream(),
                BackgroundDocument.readExisting(
                        files,
                        STEERING_NAME
                            .matcher(task.title() + "\n" + task.description())
                            .results()
                            .map(
                                name ->
                                    files
                                        .location()
                                        .root()
                                        .resolve(".kiro/steering/" + name.group(1) + ".md"))
                            .toList())
                    .stream()
                    .filter(
                        steering ->
                            steering
                                .text()
                                .matches("(?s)\\s*---.*?\\ninclusion:\\W*(?:manual|auto).*")))
            .toList();
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var reader = new MarkdownPlanReader(files);
    var parents = new HashMap<Integer, Box>();
    var steps = new ArrayList<List<ParsedTask>>();
    String lastParallelGroup = null;
    for (Box box : boxes(reader)) {
      box.children.forEach(child -> parents.put(child.item.line(), box));
      reader.markAsTaskLines(box.body.withLineAbove());
      if (!box.isTask()) {
        continue;
      }
      ParsedTask task = task(reader, box);
      Box parent = parents.get(box.item.line());
      if (parent != null) {
        task.indirectNeeds = needs(parent).orElse(List.of());
        if (!task.indirectNeeds.isEmpty()) {
          task.holderOfNeed = need -> task.id + " or its group";
        }
        MarkdownPlanReader.describeGroup(
            task, title(reader.foreignMarkdown, parent).text(), parent.body.text());
      } else {
        reader.addGroupName(task, box.item.line());
      }
      String group = box.item.text().contains("(P)") ? box.id.replaceFirst("\\.?[^.]*$", "") : null;
      if (group == null || !group.equals(lastParallelGroup)) {
        steps.add(new ArrayList<>());
      }
      steps.get(steps.size() - 1).add(task);
      lastParallelGroup = group;
    }
    if (!KiroTaskWaveReader.orderTasks(reader)) {
      ParsedPlan.orderInSteps(steps);
    }
    return reader.finish("- [ ] 2.1 Title");
  }

  private static ParsedTask task(MarkdownPlanReader reader, Box box) {
    TaskDoneMarkEditor.Mark mark = TaskDoneMarkEditor.fromBoxes(List.of(box.item));
    // In Kiro, [-] means that a task has started, and [~] that it is only queued.
    ParsedTask task =
        reader.addTask(
            box.id,
            title(reader.foreignMarkdown, box),
            new TaskDoneMarkEditor.Mark(
                mark.status(),
                mark.tick(),
                mark.untick(),
                List.of(TaskDoneMarkEditor.setBox(box.item, "-"))),
            box.body);
    task.status = box.item.mark() == '~' ? TaskStatus.TODO : task.status;
    task.optional = box.optional;
    task.add(TaskField.PRIORITY, box.optional ? List.of("P4") : List.of());
    REQUIREMENTS
        .matcher(box.body.prose())
        .results()
        .forEach(
            list ->
                task.add(
                    TaskField.COVERS,
                    CRITERIA
                        .matcher(list.group(1))
                        .results()
                        .flatMap(KiroFormat::criteria)
                        .toList()));
    task.addReferencesAndChecks(box.body.withLineAbove());
    task.statedNeeds = needs(box).orElse(null);
    return task;
  }

  private static Optional<List<String>> needs(Box box) {
    return TaskProseReferenceExtractor.labelledNeeds(
        box.body.withLineAbove().prose(), "\\d+(?:\\.\\d+)*");
  }

  /** Expands a range of criteria, such as 1.2-1.4, into its members. */
  private static Stream<String> criteria(MatchResult written) {
    int from = Integer.parseInt(written.group(2));
    return IntStream.rangeClosed(
            from,
            written.group(3) == null ? from : Math.max(from, Integer.parseInt(written.group(3))))
        .mapToObj(number -> written.group(1) + number);
  }

  private static TaskTitleSpan title(LenientMarkdownOutline foreignMarkdown, Box box) {
    return TaskTitleSpan.from(foreignMarkdown, box.item.line(), box.titleAt);
  }

  private static List<Box> boxes(MarkdownPlanReader reader) {
    Map<LenientMarkdownScanner.Item, MatchResult> lines =
        MarkdownPlanReader.matching(reader.foreignMarkdown.boxes(), TASK);
    var boxes = new ArrayList<Box>();
    var byId = new HashMap<String, Box>();
    reader
        .bodies(lines.keySet())
        .forEach(
            (item, body) -> {
              MatchResult line = requireNonNull(lines.get(item));
              String id = line.group(2);
              Box parent = null;
              for (String above = id;
                  parent == null && above.contains(".");
                  parent = byId.get(above)) {
                above = above.substring(0, above.lastIndexOf('.'));
              }
              var box =
                  new Box(
                      id,
                      item,
                      item.start() + line.end(),
                      body,
                      line.group(1) != null
                          || line.group(3) != null
                          || (parent != null && parent.optional),
                      new ArrayList<>());
              if (parent != null) {
                parent.children.add(box);
              }
              byId.put(id, box);
              boxes.add(box);
            });
    return boxes;
  }

  /** Ticks a parent when its last required child is done, and unticks it when one is reopened. */
  @Override
  void updateSummaries(PlanFileEditBuffer files, ParsedTask changed) {
    var reader = new MarkdownPlanReader(files);
    List<Box> around = boxes(reader).stream().filter(box -> box.holds(changed.line - 1)).toList();
    boolean opened =
        !changed.optional
            && around.stream()
                .anyMatch(box -> box.item.line() == changed.line - 1 && !box.item.isTicked());
    reader.foreignMarkdown.edit(
        around.stream()
            .filter(box -> !box.isTask() && (box.item.isTicked() ? opened : box.isFinished()))
            .map(box -> TaskDoneMarkEditor.setBox(box.item, box.item.isTicked() ? " " : "x"))
            .toList());
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    var reader = new MarkdownPlanReader(files);
    reader.appendBox(
        MarkdownPlanReader.matching(reader.foreignMarkdown.boxes(), TASK).keySet(),
        id + (id.contains(".") ? " " : ". ") + title);
  }
}

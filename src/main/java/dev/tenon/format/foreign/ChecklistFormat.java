package dev.tenon.format.foreign;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskDoneMarkEditor;
import dev.tenon.format.foreign.reading.TaskProseReferenceExtractor;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.format.nativeplan.TaskLine;
import dev.tenon.model.TaskField;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.SafeNames;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The fallback format for any Markdown file with checkboxes. Tasks run in file order, and a nested
 * checkbox is a step of the task above it.
 */
final class ChecklistFormat extends ForeignPlanFormat {
  private static final String ID = "(?:[A-Za-z]{1,12}[-_]?)?\\d+(?:[._-]\\d+)*[a-z]?";
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?i)[*_`\\[]*+(?:(?:task|step)\\s++)?+#?(" + ID + ")(?![\\p{L}\\p{N}])[`\\]]?");

  private static final Pattern OPTIONAL =
      Pattern.compile(
          "(?i)(?:\\P{L}*+|.*\\()(?:optional(?: \\w+)?|nice.to.haves?|stretch(?: goals?)?)\\P{L}*");

  ChecklistFormat() {
    super(
        "checklist",
        "TODO.md",
        "todo.md",
        "TASKS.md",
        "tasks.md",
        "PLAN.md",
        "tasks/todo.md",
        "docs/plans/*.md",
        "plans/*.md");
  }

  /** A malformed checkbox also counts, so that reading the plan can warn about it. */
  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    return entryContains(
            files, "^\\h*+(?:[-*+•]|\\d+[.)])?\\h*+\\[(?:\\h*+x?\\h*+|[~/-])](?![(:\\[])\\h*+\\S")
        ? PlanFormatConfidence.POSSIBLE
        : PlanFormatConfidence.NONE;
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var reader = new MarkdownPlanReader(files);
    readBoxes(reader, taskBoxes(reader));
    reader.parsedPlan.orderSequentially();
    return reader.finish("- [ ] Title");
  }

  /** Adds a task for each of these checkboxes. */
  static void readBoxes(MarkdownPlanReader reader, List<LenientMarkdownScanner.Item> boxes) {
    LenientMarkdownOutline foreignMarkdown = reader.foreignMarkdown;
    Map<LenientMarkdownScanner.Item, MatchResult> numbered = numbered(boxes);
    var slugs = new HashMap<String, Integer>();
    for (LenientMarkdownScanner.Item item : boxes) {
      MatchResult number = numbered.get(item);
      TaskTitleSpan title =
          TaskTitleSpan.from(
              foreignMarkdown, item.line(), item.start() + (number == null ? 0 : number.end()));
      MarkdownSlice body = foreignMarkdown.linesUnder(item);
      String id = number == null ? TaskIdGenerator.of(item, title, slugs) : number.group(1);
      ParsedTask task = reader.addTask(id, title, markWithSteps(item, body), body);
      task.addReferencesAndChecks(body.withLineAbove());
      task.statedNeeds =
          number == null
              ? null
              : TaskProseReferenceExtractor.needs(body.withLineAbove().prose(), ID).orElse(null);
      reader.addGroupName(task, item.line());
      task.optional =
          reader
              .groupOf(item.line())
              .filter(heading -> OPTIONAL.matcher(heading.text()).matches())
              .isPresent();
      task.add(TaskField.PRIORITY, task.optional ? List.of("P4") : List.of());
      body.boxes().stream()
          .filter(step -> item.isTicked() && !step.isTicked())
          .forEach(
              step ->
                  reader.parsedPlan.warn(
                      foreignMarkdown.name(),
                      step.line(),
                      ErrorCode.NESTED_BOX,
                      "this box is open, but the task above it is ticked, so it is not counted",
                      "tick it, or untick the task"));
    }
  }

  /** Returns the mark of a checkbox whose tick also ticks the steps under it. */
  static TaskDoneMarkEditor.Mark markWithSteps(
      LenientMarkdownScanner.Item item, MarkdownSlice body) {
    TaskDoneMarkEditor.Mark own = TaskDoneMarkEditor.fromBoxes(List.of(item));
    TaskDoneMarkEditor.Mark all = TaskDoneMarkEditor.fromBoxes(body.withLineAbove().boxes());
    return new TaskDoneMarkEditor.Mark(
        own.status(), all.tick(), item.isTicked() ? all.untick() : own.untick());
  }

  /**
   * Returns the boxes that are tasks. Those under a heading such as "Out of scope" or "Acceptance
   * criteria" are left out, unless the file has no others.
   */
  private static List<LenientMarkdownScanner.Item> taskBoxes(MarkdownPlanReader reader) {
    // A checkbox without text comes from an unfilled template. It is skipped with a warning.
    List<LenientMarkdownScanner.Item> boxes =
        outermost(
            reader.foreignMarkdown,
            reader.foreignMarkdown.boxes().stream().filter(box -> !box.text().isBlank()).toList());
    return reader.excluded.outside(boxes, LenientMarkdownScanner.Item::line);
  }

  /**
   * Returns the items that start with an id, but only if most items do. Otherwise a title such as
   * "404 page" would be mistaken for an id.
   */
  private static Map<LenientMarkdownScanner.Item, MatchResult> numbered(
      List<LenientMarkdownScanner.Item> boxes) {
    Map<LenientMarkdownScanner.Item, MatchResult> numbered =
        MarkdownPlanReader.matching(boxes, NUMBERED);
    return numbered.size() * 2 > boxes.size() ? numbered : Map.of();
  }

  static List<LenientMarkdownScanner.Item> outermost(
      LenientMarkdownOutline foreignMarkdown, List<LenientMarkdownScanner.Item> items) {
    var outermost = new ArrayList<LenientMarkdownScanner.Item>();
    int free = 0;
    for (LenientMarkdownScanner.Item item : items) {
      if (item.line() >= free) {
        outermost.add(item);
        free = foreignMarkdown.linesUnder(item).to();
      }
    }
    return outermost;
  }

  @Override
  List<BackgroundDocument> sharedBackground(PlanFileEditBuffer files) {
    var documents = new ArrayList<>(planProseAsBackground(files));
    documents.addAll(BackgroundDocument.inPlanFolder(files));
    return documents;
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    return numbered(taskBoxes(new MarkdownPlanReader(files))).values().stream()
        .findFirst()
        .map(number -> TaskIdSequence.nextLike(number.group(1), used))
        .orElseGet(() -> slugId(title, used));
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    var reader = new MarkdownPlanReader(files);
    List<LenientMarkdownScanner.Item> boxes = taskBoxes(reader);
    boolean counted = !numbered(boxes).isEmpty() && id.matches(ID);
    reader.appendBox(
        boxes,
        counted
            ? id + " " + title
            : id.equals(SafeNames.slug(title, 32)) ? title : title + TaskLine.idComment(id));
  }
}

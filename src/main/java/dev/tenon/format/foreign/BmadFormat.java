package dev.tenon.format.foreign;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.foreign.reading.ForeignFrontMatter;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskDoneMarkEditor;
import dev.tenon.format.foreign.reading.TaskTitleSpan;
import dev.tenon.format.nativeplan.TaskLine;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The format of a BMAD story or build spec. Only the checkboxes in its Tasks section are tasks. The
 * others are acceptance criteria and review notes.
 */
final class BmadFormat extends ForeignPlanFormat {
  private static final String SECTION = "tasks\\h*+(?:/|&|and)\\h*+(?:sub-?tasks|acceptance)";
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?i)[*_]*+(?:task\\h*+(\\d++(?:\\.\\d++)*+[a-z]?)|(T\\d++)|(\\d++(?:\\.\\d++)++|\\d++(?=[.:)])))(?!\\w)");
  private static final Pattern HEADING = Pattern.compile("(?i)\\W*+task\\h++(\\d++[a-z]?)(?!\\w)");
  private static final Pattern CRITERIA = Pattern.compile("(?i)\\h*+\\(ACs?(?!\\p{L})([^()]*)\\)");
  private static final Pattern RANGE =
      Pattern.compile("(\\d{1,2})(?:\\h*[-–]\\h*(?:AC|#)?(\\d{1,2}))?(?:\\.\\d+)*");

  BmadFormat() {
    super(
        "bmad",
        "_bmad-output/implementation-artifacts/*.md",
        "_bmad-output/implementation-artifacts/stories/*.md",
        "docs/stories/*.md",
        "docs/sprint-artifacts/*.md",
        "docs/sprint-artifacts/stories/*.md");
  }

  @Override
  public boolean sharesFolderWithDocuments() {
    return true;
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean marked = entryContains(files, "^#{2,3}\\h[^\\p{L}\\n]*" + SECTION);
    boolean tasks = marked || entryContains(files, "^#{2,3}\\h[^\\p{L}\\n]*tasks\\h*$");
    return PlanFormatConfidence.of(
        tasks && isAtUsualPath(files),
        (marked || (tasks && entryContains(files, "^#\\h+Story\\h+\\d")))
            && entryContains(files, "^\\W*status\\b"));
  }

  /** Returns the Tasks section, up to any acceptance criteria or definition of done within it. */
  private static MarkdownSlice section(LenientMarkdownOutline outline) {
    MarkdownSlice section =
        outline
            .findHeading(SECTION)
            .or(() -> outline.findHeading("tasks\\h*$"))
            .map(outline::linesUnder)
            .orElseGet(() -> outline.whole().before(0));
    return section.before(
        IntStream.range(section.from(), section.to())
            .filter(
                line ->
                    outline
                        .line(line)
                        .matches("(?i)[#*][#*\\h]*+(?:acceptance criteria|definition of done)\\W*"))
            .findFirst()
            .orElse(section.to()));
  }

  private static Map<LenientMarkdownScanner.Heading, MatchResult> taskHeadings(
      MarkdownPlanReader reader) {
    Map<LenientMarkdownScanner.Heading, MatchResult> headings = reader.headings(HEADING);
    MarkdownSlice section = section(reader.foreignMarkdown);
    headings.keySet().removeIf(heading -> !section.contains(heading.line()));
    return headings;
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var reader = new MarkdownPlanReader(files);
    LenientMarkdownOutline outline = reader.foreignMarkdown;
    MarkdownSlice section = section(outline);
    var story = new BmadStoryStatus(files);
    var bodies = new ArrayList<MarkdownSlice>();
    taskHeadings(reader)
        .forEach(
            (heading, start) -> {
              MarkdownSlice body = outline.linesUnder(heading).before(section.to());
              bodies.add(body);
              addTask(
                  reader,
                  story,
                  start.group(1),
                  TaskTitleSpan.from(outline, heading.line(), heading.start() + start.end()),
                  TaskDoneMarkEditor.fromSection(body),
                  body);
            });
    var slugs = new HashMap<String, Integer>();
    for (LenientMarkdownScanner.Item box : ChecklistFormat.outermost(outline, section.boxes())) {
      if (box.text().isBlank() || bodies.stream().anyMatch(body -> body.contains(box.line()))) {
        continue;
      }
      Matcher number = NUMBER.matcher(box.text());
      boolean numbered = number.lookingAt();
      TaskTitleSpan title =
          TaskTitleSpan.from(outline, box.line(), box.start() + (numbered ? number.end() : 0));
      MarkdownSlice body = outline.linesUnder(box);
      addTask(
          reader,
          story,
          numbered
              ? Stream.of(number.group(1), number.group(2), number.group(3))
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElseThrow()
              : TaskIdGenerator.of(box, title, slugs),
          title,
          ChecklistFormat.markWithSteps(box, body),
          body);
    }
    ParsedPlan plan = reader.finish("- [ ] Task 7: Title");
    plan.problems.removeIf(problem -> !section.contains(problem.line() - 1));
    plan.tasks.sort(Comparator.comparingInt(task -> task.line));
    plan.orderSequentially();
    outline
        .findHeading("verification\\h*$")
        .ifPresent(heading -> plan.addFinalChecks(outline.linesUnder(heading).text()));
    outline
        .findHeading("(?:user )?story\\h*$|intent")
        .ifPresent(
            heading -> plan.goal = outline.linesUnder(heading).before(section.from() - 1).prose());
    plan.title =
        plan.title.isEmpty()
            ? ForeignFrontMatter.of(outline).string("title").orElse("")
            : plan.title;
    return plan;
  }

  private static void addTask(
      MarkdownPlanReader reader,
      BmadStoryStatus story,
      String id,
      TaskTitleSpan written,
      TaskDoneMarkEditor.Mark mark,
      MarkdownSlice body) {
    LenientMarkdownOutline outline = reader.foreignMarkdown;
    Matcher criteria =
        CRITERIA.matcher(
            LenientMarkdownOutline.plain(outline.originalText(written.start(), written.end())));
    boolean cites = criteria.find();
    boolean last =
        cites
            && criteria.start() > 0
            && outline
                .originalText(written.start() + criteria.end(), written.end())
                .matches("[*_]*");
    TaskTitleSpan title =
        last
            ? new TaskTitleSpan(outline, written.start(), written.start() + criteria.start())
            : written;
    ParsedTask task =
        reader.parsedPlan.add(ParsedTask.ofSection(id, title, mark, body, story::editor));
    reader.markAsTaskLines(body.withLineAbove());
    task.addReferencesAndChecks(body.withLineAbove());
    if (cites) {
      task.add(
          TaskField.COVERS,
          RANGE
              .matcher(criteria.group(1))
              .results()
              .flatMap(
                  range ->
                      IntStream.rangeClosed(
                              Integer.parseInt(range.group(1)),
                              Integer.parseInt(requireNonNullElse(range.group(2), range.group(1))))
                          .boxed())
              .map(number -> "AC" + number)
              .toList());
    }
    if (story.isDone() && !task.status.isClosed()) {
      task.status = TaskStatus.SKIPPED;
      task.add(TaskField.REASON, List.of("its story is done"));
    } else if (task.status == TaskStatus.TODO) {
      story
          .holdOf(outline.line(task.line - 1))
          .ifPresent(
              word -> {
                task.status = TaskStatus.BLOCKED;
                task.explainStatus(word);
              });
    }
  }

  @Override
  void updateSummaries(PlanFileEditBuffer files, ParsedTask changed) {
    List<Task> tasks = read(files).tasks();
    if (tasks.stream().anyMatch(task -> task.status() == TaskStatus.DONE)) {
      new BmadStoryStatus(files).advance(tasks.stream().allMatch(task -> task.status().isClosed()));
    }
  }

  @Override
  List<BackgroundDocument> sharedBackground(PlanFileEditBuffer files) {
    var documents = new ArrayList<>(planProseAsBackground(files));
    Path root = files.location().root();
    documents.addAll(
        BackgroundDocument.readExisting(
            files,
            Stream.concat(
                    ForeignFrontMatter.of(LenientMarkdownOutline.of(files, files.entry()))
                        .strings("context")
                        .stream()
                        .map(path -> path.replace("{project-root}/", "")),
                    Stream.of("_bmad-output/project-context.md", "docs/project-context.md"))
                .filter(PathSet::staysInside)
                .map(root::resolve)
                .toList()));
    return documents;
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    return parse(files).tasks.stream()
        .map(task -> task.id)
        .filter(id -> id.matches("T?\\d+"))
        .findFirst()
        .map(id -> TaskIdSequence.nextLike(id, used))
        .orElseGet(() -> slugId(title, used));
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    var reader = new MarkdownPlanReader(files);
    MarkdownSlice section = section(reader.foreignMarkdown);
    String line =
        id.matches("\\d+")
            ? "Task " + id + ": " + title
            : id.matches("T\\d+") ? id + ": " + title : title + TaskLine.idComment(id);
    if (!taskHeadings(reader).isEmpty()) {
      reader.appendSection(taskHeadings(reader).keySet(), 3, line);
    } else if (section.boxes().isEmpty()) {
      reader.foreignMarkdown.insertAfter(section.lastContentLine(), "- [ ] " + line);
    } else {
      reader.appendBox(ChecklistFormat.outermost(reader.foreignMarkdown, section.boxes()), line);
    }
    new BmadStoryStatus(files).reopen();
  }
}

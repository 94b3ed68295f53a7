package dev.tenon.format.nativeplan;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.DescriptionLines;
import dev.tenon.format.nativeplan.TaskTextPosition.FieldSource;
import dev.tenon.model.GeneratedCodeLoggingLevel;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.Task;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBlockWalker;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.Heading;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.jspecify.annotations.Nullable;

/** Reads a native plan, and records each task's position so that the task can be edited. */
public final class NativePlanReader {
  private static final int MAX_TASKS = 200_000;
  private static final int CACHE_SIZE = 3;
  private static final Deque<SoftReference<NativePlanReader>> RECENT = new ArrayDeque<>();

  private final String file;
  private final TextLines lines;
  private final MarkdownBlockWalker markdown;
  private final Yaml frontMatter;
  private final PlanHeaderReader planHeaderReader = new PlanHeaderReader();
  private final UnreadTaskDetector unread;
  private final List<TaskTextPosition> positions = new ArrayList<>();
  private final List<PlanProblem> problems = new ArrayList<>();
  private int lastTopLine;
  private @Nullable Plan plan;

  /**
   * Returns a reader for the text. The last few readers are cached, because an edit or a landing
   * parses the same texts many times.
   */
  public static NativePlanReader of(String text, String file) {
    synchronized (RECENT) {
      for (SoftReference<NativePlanReader> kept : RECENT) {
        NativePlanReader reader = kept.get();
        if (reader != null && reader.file.equals(file) && reader.lines.text().equals(text)) {
          return reader;
        }
      }
    }
    var reader = new NativePlanReader(text, file);
    synchronized (RECENT) {
      RECENT.addFirst(new SoftReference<>(reader));
      if (RECENT.size() > CACHE_SIZE) {
        RECENT.removeLast();
      }
    }
    return reader;
  }

  private NativePlanReader(String text, String file) {
    this.file = file;
    this.lines = new TextLines(text, file);
    this.markdown = new MarkdownBlockWalker(lines, file);
    this.unread = new UnreadTaskDetector(markdown, lines, file);
    FrontMatter front = FrontMatter.of(lines, file);
    this.frontMatter = front.yaml();
    markdown.visit(front.bodyLine(), this::readTop);
    problems.addAll(unread.problems(front.bodyLine()));
    positions.sort(Comparator.comparingInt(TaskTextPosition::firstLine));
  }

  public TextLines lines() {
    return lines;
  }

  public List<TaskTextPosition> positions() {
    return positions;
  }

  public synchronized Plan plan() {
    if (plan == null) {
      plan = assemble();
    }
    return plan;
  }

  private Plan assemble() {
    TestTimingPreference tests =
        frontMatter.string("tests").map(this::tests).orElse(TestTimingPreference.FIRST);
    String title = planHeaderReader.title().or(() -> frontMatter.string("title")).orElse("");
    var header =
        new Plan.Header(
            frontMatter.string("id").map(Strings::oneLine).orElse(null),
            title,
            planHeaderReader.goal(lines),
            tests,
            frontMatter.string("origin").orElse(null),
            frontMatter.strings("context"),
            new Plan.Planning(
                frontMatter
                    .value("depth", "fast, normal or hard", PlanningDepth::parse)
                    .orElse(null),
                frontMatter
                    .value(
                        "logging", "standard, verbose or minimal", GeneratedCodeLoggingLevel::parse)
                    .orElse(null),
                frontMatter
                    .string("docs")
                    .map(given -> frontMatter.flag("docs", true))
                    .orElse(null),
                frontMatter.string("of").orElse(null)));
    return new Plan(header, positions.stream().map(TaskTextPosition::task).toList(), problems);
  }

  private TestTimingPreference tests(String written) {
    if (TestTimingPreference.parse(written).isEmpty()) {
      problems.add(
          PlanProblem.error(
              frontMatter.line("tests"),
              ErrorCode.BAD_FIELD,
              List.of(),
              "`tests: " + written + "` is not valid",
              "write first, after, none or planned"));
    }
    return TestTimingPreference.parse(written).orElse(TestTimingPreference.FIRST);
  }

  private void readTop(Node block) {
    int before = positions.size();
    int previousEnd = lastTopLine;
    lastTopLine = markdown.lastLine(block);
    if (before > 0
        && positions.get(before - 1).lastTopLine() == previousEnd
        && markdown.firstLine(block) == previousEnd + 1) {
      findStrayField(block, positions.get(before - 1));
    }
    walk(block, 1, null);
    if (block instanceof Heading heading) {
      planHeaderReader.heading(heading.getLevel(), markdown.firstLineText(block));
    } else if (positions.size() > before) {
      planHeaderReader.task();
    } else {
      planHeaderReader.prose(markdown.firstLine(block), lastTopLine, block instanceof Paragraph);
    }
  }

  // Reports a field that is not indented enough. Under "1. [ ]", two spaces are too few, and the
  // task would silently lose its checks.
  private void findStrayField(Node block, TaskTextPosition above) {
    if (block instanceof ListItem && block.getFirstChild() instanceof Paragraph text) {
      String id = above.task().id();
      TaskFieldReader.fieldOf(markdown.firstLineText(text))
          .ifPresent(
              field ->
                  problems.add(
                      PlanProblem.error(
                          markdown.firstLine(block) + 1,
                          ErrorCode.STRAY_FIELD,
                          List.of(id),
                          "this `" + field + "` is not indented under " + id,
                          "indent it as far as the task's box")));
    }
  }

  /**
   * Reads the tasks in a block. Their lines are added to {@code taken}, so that an enclosing task
   * leaves them out of its description.
   */
  private void walk(Node block, int depth, @Nullable BitSet taken) {
    if (block.getSourceSpans().isEmpty()) {
      return;
    }
    unread.skipIfCodeOrComment(block);
    if (!(block instanceof ListItem || block instanceof BlockQuote)) {
      return;
    }
    markdown.requireShallow(block, depth);
    if (block instanceof ListItem
        && block.getFirstChild() != null
        && (block.getFirstChild() instanceof Paragraph
            || block.getFirstChild() instanceof Heading)) {
      Node text = block.getFirstChild();
      if (TaskLine.startsWithBox(markdown.firstLineText(text))
          && !inQuote(block)
          && readTask(block, text, depth, taken)) {
        return;
      }
    }
    MarkdownBlockWalker.children(block).forEach(child -> walk(child, depth + 1, taken));
  }

  private static boolean inQuote(Node node) {
    return node != null && (node instanceof BlockQuote || inQuote(node.getParent()));
  }

  private boolean readTask(Node item, Node text, int depth, @Nullable BitSet outer) {
    int first = markdown.firstLine(text);
    int last = markdown.lastLine(item);
    String opening = markdown.firstLineText(text);
    var fields = new TaskFieldReader(markdown, lines);
    var others = new ArrayList<Node>();
    for (Node child : MarkdownBlockWalker.children(item)) {
      if (!fields.read(child)) {
        others.add(child);
      }
    }
    boolean hasFields = !fields.sources.isEmpty();
    TaskLine line =
        TaskLine.parse(
            opening, hasFields || (outer == null && frontMatter.keys().contains("tenon")));
    unread.markRead(first);
    if (outer != null && line.id().isEmpty() && !hasFields) {
      if (!line.isTicked()) {
        problems.add(
            PlanProblem.warning(
                first + 1,
                ErrorCode.NESTED_BOX,
                List.of(),
                "this open box is read as part of the description of the task above it, and is not counted as a task",
                "give it an id to make it a task"));
      }
      return false;
    }
    // Bits are counted back from the top-level item's last line, which keeps the sets small.
    var taken = new BitSet();
    others.forEach(child -> walk(child, depth + 1, taken));
    for (FieldSource field : fields.sources) {
      taken.set(lastTopLine - field.lastLine(), lastTopLine - field.firstLine() + 1);
      unread.markRead(field.firstLine());
    }
    List<Integer> unknownFields =
        fields.unknownFieldLines(others, first, at -> taken.get(lastTopLine - at));
    var prose = new ArrayList<Integer>(0);
    for (int at = first + 1; at <= last; at++) {
      if (!taken.get(lastTopLine - at) && !unknownFields.contains(at)) {
        prose.add(at);
      }
    }
    if (outer != null) {
      outer.set(lastTopLine - last, lastTopLine - first + 1);
    }
    String title = opening.substring(line.titleStart(), line.titleEnd());
    String id = line.id().isEmpty() ? SafeNames.slug(title, 32) : line.id();
    var task =
        new Task(
            id,
            title,
            line.status(fields.status()),
            fields.values,
            DescriptionEscaper.unescape(textOf(prose)),
            textOf(unknownFields),
            "",
            first + 1);
    int offset = markdown.offset(text);
    positions.add(
        new TaskTextPosition(
            task,
            !line.id().isEmpty(),
            offset + 1,
            offset + line.titleStart(),
            offset + line.titleEnd(),
            first,
            lastTopLine,
            depth > 1,
            fields.sources,
            unknownFields,
            prose));
    problems.addAll(fields.problems(id));
    reportIrregularities(task, line, markdown.lastLine(text));
    return true;
  }

  private void reportIrregularities(Task task, TaskLine line, int lastTitleLine) {
    List<String> ids = List.of(task.id());
    if (positions.size() > MAX_TASKS) {
      throw new InputException(
          ErrorCode.TOO_LARGE,
          file,
          task.line(),
          "this plan is over the limit of 200,000 tasks",
          "split it into several plans");
    }
    if (line.id().isEmpty()) {
      problems.add(
          PlanProblem.warning(
              task.line(),
              ErrorCode.NO_ID,
              ids,
              "this task has no id, so it is called " + task.id(),
              "put an id such as T7 after the box"));
    }
    if (line.box() != ' ' && !line.isTicked()) {
      problems.add(
          PlanProblem.warning(
              task.line(),
              ErrorCode.ODD_BOX,
              ids,
              task.id() + " has the box [" + line.box() + "], which counts as not done",
              "write [ ] or [x]"));
    }
    for (int at = task.line(); at <= lastTitleLine; at++) {
      if (TaskFieldReader.fieldOf(lines.get(at).strip())
          .filter(field -> field.isCommand() || field.isList())
          .isPresent()) {
        problems.add(
            PlanProblem.warning(
                at + 1,
                ErrorCode.STRAY_FIELD,
                ids,
                "this looks like a field of " + task.id() + ", but is read as description",
                "start it with `- `"));
      }
    }
  }

  private String textOf(List<Integer> numbers) {
    return numbers.isEmpty()
        ? ""
        : DescriptionLines.normalize(numbers.stream().map(lines::get).collect(joining("\n")));
  }
}

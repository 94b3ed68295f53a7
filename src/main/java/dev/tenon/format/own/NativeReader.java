package dev.tenon.format.own;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.FrontMatter;
import dev.tenon.format.Markdown;
import dev.tenon.format.own.TaskSource.FieldSource;
import dev.tenon.os.InputException;
import dev.tenon.os.Lines;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.os.Yaml;
import dev.tenon.plan.Depth;
import dev.tenon.plan.Logging;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.Heading;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.jspecify.annotations.Nullable;

/** Reads a native plan, and remembers where each task stands so that it can be edited. */
public final class NativeReader {
  private static final int MOST_TASKS = 200_000;
  private static final int KEPT = 3;
  private static final Deque<SoftReference<NativeReader>> RECENT = new ArrayDeque<>();

  private final String file;
  private final Lines lines;
  private final Markdown markdown;
  private final Yaml frontMatter;
  private final Preamble preamble = new Preamble();
  private final UnreadLines unread;
  private final List<TaskSource> sources = new ArrayList<>();
  private final List<Problem> problems = new ArrayList<>();
  private int lastTopLine;
  private @Nullable Plan plan;

  /** An edit or a landing asks for the same few texts again and again, so the last are kept. */
  public static NativeReader of(String text, String file) {
    synchronized (RECENT) {
      for (SoftReference<NativeReader> kept : RECENT) {
        NativeReader reader = kept.get();
        if (reader != null && reader.file.equals(file) && reader.lines.text().equals(text)) {
          return reader;
        }
      }
    }
    var reader = new NativeReader(text, file);
    synchronized (RECENT) {
      RECENT.addFirst(new SoftReference<>(reader));
      if (RECENT.size() > KEPT) {
        RECENT.removeLast();
      }
    }
    return reader;
  }

  private NativeReader(String text, String file) {
    this.file = file;
    this.lines = new Lines(text, file);
    this.markdown = new Markdown(lines, file);
    this.unread = new UnreadLines(markdown, lines, file);
    FrontMatter front = FrontMatter.of(lines, file);
    this.frontMatter = front.yaml();
    markdown.visit(front.bodyLine(), this::readTop);
    problems.addAll(unread.problems(front.bodyLine()));
    // Comparator's own factories make classes that the start-up archive cannot hold.
    sources.sort((one, other) -> Integer.compare(one.firstLine(), other.firstLine()));
  }

  public Lines lines() {
    return lines;
  }

  public List<TaskSource> sources() {
    return sources;
  }

  public synchronized Plan plan() {
    if (plan == null) {
      plan = assemble();
    }
    return plan;
  }

  private Plan assemble() {
    Tests tests = frontMatter.string("tests").map(this::tests).orElse(Tests.FIRST);
    String title = preamble.title().or(() -> frontMatter.string("title")).orElse("");
    var header =
        new Plan.Header(
            frontMatter.string("id").map(Words::oneLine).orElse(null),
            title,
            preamble.goal(lines),
            tests,
            frontMatter.string("origin").orElse(null),
            frontMatter.strings("context"),
            new Plan.Planning(
                frontMatter.value("depth", "fast, normal or hard", Depth::named).orElse(null),
                frontMatter
                    .value("logging", "standard, verbose or minimal", Logging::named)
                    .orElse(null),
                frontMatter
                    .string("docs")
                    .map(given -> frontMatter.flag("docs", true))
                    .orElse(null),
                frontMatter.string("of").orElse(null)));
    return new Plan(header, sources.stream().map(TaskSource::task).toList(), problems);
  }

  private Tests tests(String written) {
    if (Tests.named(written).isEmpty()) {
      problems.add(
          Problem.error(
              frontMatter.line("tests"),
              "bad-field",
              List.of(),
              "`tests: " + written + "` is not valid",
              "write first, after, none or planned"));
    }
    return Tests.named(written).orElse(Tests.FIRST);
  }

  private void readTop(Node block) {
    int before = sources.size();
    int previousEnd = lastTopLine;
    lastTopLine = markdown.lastLine(block);
    if (before > 0
        && sources.get(before - 1).lastTopLine() == previousEnd
        && markdown.firstLine(block) == previousEnd + 1) {
      findStrayField(block, sources.get(before - 1));
    }
    walk(block, 1, null);
    if (block instanceof Heading heading) {
      preamble.heading(heading.getLevel(), markdown.opening(block));
    } else if (sources.size() > before) {
      preamble.task();
    } else {
      preamble.prose(markdown.firstLine(block), lastTopLine, block instanceof Paragraph);
    }
  }

  // Under "1. [ ]" two spaces are too few, and the task would silently lose its checks.
  private void findStrayField(Node block, TaskSource above) {
    if (block instanceof ListItem && block.getFirstChild() instanceof Paragraph text) {
      String id = above.task().id();
      FieldReader.fieldOf(markdown.opening(text))
          .ifPresent(
              field ->
                  problems.add(
                      Problem.error(
                          markdown.firstLine(block) + 1,
                          "stray-field",
                          List.of(id),
                          "this `" + field + "` is not indented under " + id,
                          "indent it as far as the task's box")));
    }
  }

  /** Reads the tasks in a block. {@code taken} collects their lines for the task around them. */
  private void walk(Node block, int depth, @Nullable BitSet taken) {
    if (block.getSourceSpans().isEmpty()) {
      return;
    }
    unread.notice(block);
    if (!(block instanceof ListItem || block instanceof BlockQuote)) {
      return;
    }
    markdown.requireShallow(block, depth);
    if (block instanceof ListItem
        && block.getFirstChild() != null
        && (block.getFirstChild() instanceof Paragraph
            || block.getFirstChild() instanceof Heading)) {
      Node text = block.getFirstChild();
      if (TaskLine.startsWithBox(markdown.opening(text))
          && !inQuote(block)
          && readTask(block, text, depth, taken)) {
        return;
      }
    }
    Markdown.children(block).forEach(child -> walk(child, depth + 1, taken));
  }

  private static boolean inQuote(Node node) {
    return node != null && (node instanceof BlockQuote || inQuote(node.getParent()));
  }

  private boolean readTask(Node item, Node text, int depth, @Nullable BitSet outer) {
    int first = markdown.firstLine(text);
    int last = markdown.lastLine(item);
    String opening = markdown.opening(text);
    var fields = new FieldReader(markdown, lines);
    var others = new ArrayList<Node>();
    for (Node child : Markdown.children(item)) {
      if (!fields.read(child)) {
        others.add(child);
      }
    }
    boolean hasFields = !fields.sources.isEmpty();
    TaskLine line =
        TaskLine.parse(
            opening, hasFields || (outer == null && frontMatter.keys().contains("tenon")));
    unread.read(first);
    if (outer != null && line.id().isEmpty() && !hasFields) {
      if (!line.isTicked()) {
        problems.add(
            Problem.warning(
                first + 1,
                "nested-box",
                List.of(),
                "this open box describes the task above it, and is not counted",
                "give it an id to make it a task"));
      }
      return false;
    }
    // Bits count from the top-level item's last line, which keeps the sets small.
    var taken = new BitSet();
    others.forEach(child -> walk(child, depth + 1, taken));
    for (FieldSource field : fields.sources) {
      taken.set(lastTopLine - field.lastLine(), lastTopLine - field.firstLine() + 1);
      unread.read(field.firstLine());
    }
    var prose = new ArrayList<Integer>(0);
    for (int at = first + 1; at <= last; at++) {
      if (!taken.get(lastTopLine - at)) {
        prose.add(at);
      }
    }
    if (outer != null) {
      outer.set(lastTopLine - last, lastTopLine - first + 1);
    }
    String title = opening.substring(line.titleStart(), line.titleEnd());
    String id = line.id().isEmpty() ? Names.slug(title, 32) : line.id();
    var task =
        new Task(id, title, status(line, fields), fields.values, description(prose), first + 1);
    int offset = markdown.offset(text);
    sources.add(
        new TaskSource(
            task,
            !line.id().isEmpty(),
            offset + 1,
            offset + line.titleStart(),
            offset + line.titleEnd(),
            first,
            lastTopLine,
            depth > 1,
            fields.sources,
            prose));
    problems.addAll(fields.problems(id));
    noteOddities(task, line, markdown.lastLine(text));
    return true;
  }

  private void noteOddities(Task task, TaskLine line, int lastTitleLine) {
    List<String> ids = List.of(task.id());
    if (sources.size() > MOST_TASKS) {
      throw new InputException(
          "too-large",
          file,
          task.line(),
          "this plan is over the limit of 200,000 tasks",
          "split it into several plans");
    }
    if (line.id().isEmpty()) {
      problems.add(
          Problem.warning(
              task.line(),
              "no-id",
              ids,
              "this task has no id, so it goes by " + task.id(),
              "put an id such as T7 after the box"));
    }
    if (line.box() != ' ' && !line.isTicked()) {
      problems.add(
          Problem.warning(
              task.line(),
              "odd-box",
              ids,
              task.id() + " has the box [" + line.box() + "], which counts as not done",
              "write [ ] or [x]"));
    }
    for (int at = task.line(); at <= lastTitleLine; at++) {
      if (FieldReader.fieldOf(lines.get(at).strip())
          .filter(field -> field.isCommand() || field.isList())
          .isPresent()) {
        problems.add(
            Problem.warning(
                at + 1,
                "stray-field",
                ids,
                "this looks like a field of " + task.id() + ", but is read as description",
                "start it with `- `"));
      }
    }
  }

  private static Status status(TaskLine line, FieldReader fields) {
    if (line.isTicked()) {
      return Status.DONE;
    }
    return fields.status().orElse(line.box() == ' ' ? Status.TODO : Status.DOING);
  }

  private String description(List<Integer> prose) {
    return prose.isEmpty()
        ? ""
        : prose.stream()
            .map(lines::get)
            .collect(joining("\n"))
            .replace('\u00A0', ' ')
            .stripTrailing()
            .stripIndent()
            .replaceFirst("^\\n+", "");
  }
}

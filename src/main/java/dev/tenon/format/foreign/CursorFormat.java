package dev.tenon.format.foreign;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormatConfidence;
import dev.tenon.format.foreign.reading.ForeignTaskEditor;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.format.nativeplan.TaskLine;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.SafeNames;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlKeyEditor;
import dev.tenon.text.json.StyleMatchingJsonWriter;
import dev.tenon.text.markdown.FrontMatterPosition;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The plan format of Cursor. The tasks are the {@code todos} in the front matter, which may be
 * grouped in {@code phases}. Early versions wrote them as checkboxes under a "To-dos" heading.
 */
final class CursorFormat extends ForeignPlanFormat {
  private static final Map<TaskStatus, String> WORDS =
      Map.of(
          TaskStatus.TODO,
          "pending",
          TaskStatus.DOING,
          "in_progress",
          TaskStatus.DONE,
          "completed",
          TaskStatus.CANCELLED,
          "cancelled");

  /** Models often write text such as "Phase 1: Set up" without quotes, which is not valid YAML. */
  private static final Pattern UNQUOTED_TEXT =
      Pattern.compile("(?m)^(\\h*+(?:-\\h++)?(?:name|overview|content):\\h++)([^\"'|>\\[{\\s].*)");

  /** Stands for a colon of such a text while the YAML is read or edited. No real text has it. */
  private static final char COLON = 0xFDD0;

  /** One entry of a list of todos. {@code path} leads to it from the top of the front matter. */
  private record Todo(List<String> path, Yaml yaml, String phase) {}

  CursorFormat() {
    super("cursor", ".cursor/plans/*.md");
  }

  @Override
  public boolean sharesFolderWithDocuments() {
    return true;
  }

  @Override
  public PlanFormatConfidence confidence(PlanFileEditBuffer files) {
    boolean marked =
        hasTodos(files)
            || (files.pathEndsWith("[^/]*\\.plan\\.md")
                && entryContains(files, "^#+\\h+To-dos\\h*$"));
    return PlanFormatConfidence.of(marked && isAtUsualPath(files), marked);
  }

  private static boolean hasTodos(PlanFileEditBuffer files) {
    return entryContains(files, "^(?:todos|phases):")
        && frontMatter(files)
            .filter(block -> Pattern.compile("\\bcontent:").matcher(block.content()).find())
            .isPresent();
  }

  private static Optional<FrontMatterPosition> frontMatter(PlanFileEditBuffer files) {
    return FrontMatterPosition.belowNotes(new TextLines(files.text(), files.name(files.entry())));
  }

  @Override
  ParsedPlan parse(PlanFileEditBuffer files) {
    var reader = new MarkdownPlanReader(files);
    LenientMarkdownOutline outline = reader.foreignMarkdown;
    if (hasTodos(files)) {
      readTodos(files, reader);
    } else {
      ChecklistFormat.readBoxes(reader, listedBoxes(outline));
      reader.summarize();
    }
    reader.parsedPlan.orderSequentially();
    outline
        .findHeading("verification|validation")
        .ifPresent(heading -> reader.parsedPlan.addFinalChecks(outline.linesUnder(heading).text()));
    return reader.parsedPlan;
  }

  private static List<LenientMarkdownScanner.Item> listedBoxes(LenientMarkdownOutline outline) {
    return ChecklistFormat.outermost(
        outline,
        outline
            .findHeading("to-dos")
            .map(heading -> outline.linesUnder(heading).boxes())
            .orElse(List.of()));
  }

  private static void readTodos(PlanFileEditBuffer files, MarkdownPlanReader reader) {
    FrontMatterPosition block = frontMatter(files).orElseThrow();
    String file = files.name(files.entry());
    Yaml yaml = Yaml.parse(hideColons(block.content()), file, block.open() + 2);
    ParsedPlan plan = reader.summarize();
    plan.title = yaml.string("name").map(CursorFormat::showColons).orElse(plan.title);
    plan.goal = yaml.string("overview").map(CursorFormat::showColons).orElse(plan.goal);
    plan.prose = block.body();
    List<Todo> todos = todos(yaml);
    for (Todo todo : todos) {
      String id = todo.yaml.string("id").orElse("");
      String content = todo.yaml.string("content").map(CursorFormat::showColons).orElse("");
      // A plan with phases may list each todo at the top as well.
      List<Todo> copies =
          todos.stream()
              .filter(
                  other ->
                      other.equals(todo)
                          || (other.phase.isEmpty() != todo.phase.isEmpty()
                              && other.yaml.string("id").equals(Optional.of(id))))
              .toList();
      if (id.isBlank()) {
        plan.warn(
            file,
            todo.yaml.line("id") - 1,
            ErrorCode.UNREAD_TASK,
            "this todo has no `id`, so it is not read as a task",
            "give it an id");
      } else if (copies.get(0).equals(todo)) {
        ParsedTask task =
            plan.add(
                new ParsedTask(
                    id,
                    content.strip().lines().findFirst().orElse(id),
                    TaskStatusWordParser.ofField(todo.yaml.string("status").orElse("")),
                    file,
                    todo.yaml.line("id") - 1,
                    new TodoEditor(files, copies, content)));
        task.explainStatus(todo.yaml.string("status").orElse(""));
        task.setOwnDescription(content.strip().lines().skip(1).collect(joining("\n")));
        task.addReferencesAndChecks(MarkdownSlice.of(content));
        task.statedNeeds = todo.yaml.has("dependencies") ? todo.yaml.strings("dependencies") : null;
        copies.stream()
            .map(Todo::phase)
            .filter(phase -> !phase.isEmpty())
            .forEach(phase -> MarkdownPlanReader.describeGroup(task, phase, ""));
      }
    }
  }

  private static String hideColons(String yaml) {
    return UNQUOTED_TEXT
        .matcher(yaml)
        .replaceAll(line -> "$1" + Matcher.quoteReplacement(line.group(2).replace(':', COLON)));
  }

  private static String showColons(String text) {
    return text.replace(COLON, ':');
  }

  private static List<Todo> todos(Yaml top) {
    var todos = new ArrayList<>(todos(top, List.of(), ""));
    List<Yaml> phases = mappings(top, "phases");
    for (int i = 0; i < phases.size(); i++) {
      todos.addAll(
          todos(
              phases.get(i),
              List.of("phases", String.valueOf(i)),
              phases
                  .get(i)
                  .string("name")
                  .map(CursorFormat::showColons)
                  .orElse("Phase " + (i + 1))));
    }
    return todos;
  }

  private static List<Todo> todos(Yaml holder, List<String> path, String phase) {
    List<Yaml> items = mappings(holder, "todos");
    return IntStream.range(0, items.size())
        .mapToObj(i -> new Todo(below(path, "todos", String.valueOf(i)), items.get(i), phase))
        .toList();
  }

  /** Returns a list's items. One that is plain text is returned as a mapping without keys. */
  private static List<Yaml> mappings(Yaml holder, String key) {
    return holder.items(
        key, text -> Yaml.parse("", holder.file(key), holder.line(key)), Function.identity());
  }

  private static List<String> below(List<String> path, String... keys) {
    return Stream.concat(path.stream(), Stream.of(keys)).toList();
  }

  private static void edit(PlanFileEditBuffer files, UnaryOperator<String> change) {
    FrontMatterPosition block = frontMatter(files).orElseThrow();
    files.write(
        files.entry(),
        TextSplice.apply(
            files.text(),
            List.of(
                new TextSplice(
                    block.lines().start(block.open() + 1),
                    block.lines().start(block.close()),
                    showColons(change.apply(hideColons(block.content())))))));
  }

  private record TodoEditor(PlanFileEditBuffer files, List<Todo> copies, String content)
      implements ForeignTaskEditor {
    @Override
    public boolean setStatus(TaskStatus status) {
      Optional.ofNullable(WORDS.get(status)).ifPresent(word -> set("status", word));
      return WORDS.containsKey(status);
    }

    @Override
    public void setTitle(String title) {
      set("content", content.strip().replaceFirst(".*", Matcher.quoteReplacement(title)));
    }

    @Override
    public boolean setDescription(String description) {
      set("content", (content.strip().lines().findFirst().orElse("") + "\n" + description).strip());
      return true;
    }

    @Override
    public boolean setField(TaskField field, List<String> values) {
      if (field == TaskField.NEEDS) {
        set("dependencies", values);
      }
      return field == TaskField.NEEDS;
    }

    private void set(String key, Object value) {
      copies.forEach(
          todo ->
              edit(
                  files,
                  yaml ->
                      YamlKeyEditor.set(
                          yaml, files.name(files.entry()), below(todo.path, key), value)));
    }
  }

  @Override
  List<BackgroundDocument> sharedBackground(PlanFileEditBuffer files) {
    return planProseAsBackground(files);
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    return slugId(title, used);
  }

  @Override
  void append(PlanFileEditBuffer files, String id, String title) {
    if (!hasTodos(files)) {
      var reader = new MarkdownPlanReader(files);
      reader.appendBox(
          listedBoxes(reader.foreignMarkdown),
          title + (id.equals(SafeNames.slug(title, 32)) ? "" : TaskLine.idComment(id)));
      return;
    }
    String file = files.name(files.entry());
    edit(
        files,
        yaml -> {
          List<Todo> todos = todos(Yaml.parse(yaml, file, 1));
          List<String> last =
              todos.isEmpty() ? List.of("todos", "0") : todos.get(todos.size() - 1).path;
          return YamlKeyEditor.append(
              yaml,
              file,
              last.subList(0, last.size() - 1),
              StyleMatchingJsonWriter.object("id", id, "content", title, "status", "pending"));
        });
  }
}

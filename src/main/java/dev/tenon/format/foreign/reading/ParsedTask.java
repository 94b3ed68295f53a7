package dev.tenon.format.foreign.reading;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A task as a format has read it, before its id is made unique and its dependencies are resolved.
 */
public final class ParsedTask {
  /** Maps Tenon's priorities to the words of tools that have three priority levels. */
  public static final Map<String, String> PRIORITIES =
      Map.of("P2", "high", "P3", "medium", "P4", "low");

  private static final Pattern FILES =
      MarkdownSlice.labelPattern(
          "files?(?: (?:to (?:create|modify|change|delete|edit|update)(?:/\\w+)?|involved|changed|affected))?|файлы?|archivos|ファイル|文件");

  public String id;
  public String title;
  public TaskStatus status;
  public final String file;
  public final int line;
  public final ForeignTaskEditor editor;

  /**
   * The ids that the plan says this task depends on, or null if the plan says nothing about that.
   */
  public @Nullable List<String> statedNeeds;

  /**
   * The ids that the task's subtasks, or its group, depend on. The tool orders those parts and not
   * the task, so these can form a cycle in a valid plan.
   */
  public List<String> indirectNeeds = List.of();

  /** Names what has a need that is not among the {@link #statedNeeds}, for a message. */
  public UnaryOperator<String> holderOfNeed = need -> id;

  /** The tasks that come directly before this one in the plan's order. */
  public List<ParsedTask> predecessors = List.of();

  /**
   * Whether the task is optional, so that no other task waits for it because of the plan's order.
   */
  public boolean optional;

  /** Whether the plan puts the task off. It is skipped, but a task that names it has to wait. */
  boolean putOff;

  private final List<Task.Value> values = new ArrayList<>();
  private final List<String> paragraphs = new ArrayList<>();
  private String ownDescription = "";
  private @Nullable MarkdownSlice descriptionLines;

  /** Creates a task. The {@code line} argument counts from 0, but the field counts from 1. */
  public ParsedTask(
      String id, String title, TaskStatus status, String file, int line, ForeignTaskEditor editor) {
    this.id = id.strip().replaceAll("\\s+", "-");
    this.title = Strings.oneLine(title);
    this.status = status;
    this.file = file;
    this.line = line + 1;
    this.editor = editor;
  }

  /**
   * Creates a task whose title is on the line above {@code body}, and whose description is the
   * body.
   *
   * @param guard adds the tool's own rules to the editor of the mark and the title
   */
  public static ParsedTask ofSection(
      String id,
      TaskTitleSpan title,
      TaskDoneMarkEditor.Mark mark,
      MarkdownSlice body,
      UnaryOperator<ForeignTaskEditor> guard) {
    LenientMarkdownOutline outline = body.foreignMarkdown();
    var task =
        new ParsedTask(
            id,
            title.text(),
            mark.status(),
            outline.name(),
            body.from() - 1,
            guard.apply(TaskDoneMarkEditor.editor(outline, mark, List.of(title))));
    task.setOwnDescription(TaskDoneMarkEditor.withoutDoneLine(body));
    return task;
  }

  /** Sets the text that the task's {@link ForeignTaskEditor#setDescription} replaces. */
  public void setOwnDescription(String text) {
    ownDescription = text.lines().collect(joining("\n")).stripTrailing();
  }

  /** Sets the lines that hold the task's own description. An edit changes them in place. */
  public void setOwnDescription(MarkdownSlice lines) {
    setOwnDescription(lines.text());
    descriptionLines = lines;
  }

  String ownDescription() {
    return ownDescription;
  }

  /**
   * Writes the description into the plan's files, and returns false if they have no place for it.
   */
  public boolean saveDescription(String text) {
    return descriptionLines == null
        ? editor.setDescription(text)
        : MarkdownDescriptionEditor.replace(descriptionLines, text);
  }

  /** Adds text that the agent gets after the task's own description, and that no edit changes. */
  public void addDescription(String text) {
    if (!text.isBlank() && !text.stripTrailing().equals(ownDescription)) {
      paragraphs.add(text.lines().collect(joining("\n")).stripTrailing());
    }
  }

  public void addDescription(String heading, String text) {
    addDescription(text.isBlank() ? "" : heading + "\n" + text);
  }

  public void add(TaskField field, Collection<String> texts) {
    texts.forEach(
        text ->
            add(field, text, field == TaskField.CHECK ? Task.Basis.IMPLIED : Task.Basis.STATED));
  }

  public void add(TaskField field, Optional<String> text) {
    add(field, text.stream().map(Strings::oneLine).toList());
  }

  public void add(TaskField field, String text, Task.Basis basis) {
    var value = new Task.Value(field, text, basis, file, line);
    if (!text.isBlank() && (field == TaskField.NEEDS || !values.contains(value))) {
      values.add(value);
    }
  }

  /** Holds the task back for a reason that lies outside the plan's tasks. */
  public void block(String reason) {
    status = TaskStatus.BLOCKED;
    add(TaskField.REASON, List.of(reason));
  }

  /** Records the tool's word for the status as the reason, if the task is held back by it. */
  public void explainStatus(String word) {
    if (status == TaskStatus.BLOCKED) {
      add(TaskField.REASON, Optional.of(TaskStatusWordParser.reasonForHolding(word)));
    }
  }

  public boolean has(TaskField field) {
    return values.stream().anyMatch(value -> value.field() == field);
  }

  /** Adds the files, requirement ids and check commands that these lines mention. */
  public void addReferencesAndChecks(MarkdownSlice lineRange) {
    addReferences(lineRange);
    add(TaskField.CHECK, CheckCommandExtractor.inProse(lineRange));
  }

  /**
   * Adds the files and requirement ids that these lines mention. Paths in prose are used only if
   * the task has no explicit list of files.
   */
  public void addReferences(MarkdownSlice lineRange) {
    lineRange
        .valuesAfter(FILES)
        .forEach(list -> add(TaskField.FILES, TaskProseReferenceExtractor.listedPaths(list)));
    if (!has(TaskField.FILES)) {
      TaskProseReferenceExtractor.paths(lineRange.prose())
          .forEach(path -> add(TaskField.FILES, path, Task.Basis.IMPLIED));
    }
    add(TaskField.COVERS, TaskProseReferenceExtractor.requirements(lineRange.prose()));
  }

  /**
   * Sets the priority from another tool's word, or from a number that starts at P0. Tenon's
   * priorities start at P1.
   */
  public void setPriority(String written) {
    String word = written.toLowerCase(Locale.ROOT).replaceFirst("(?s)^\\W*(\\w*).*", "$1");
    int rank =
        Math.max(
            List.of("critical", "high", "medium", "low").indexOf(word),
            List.of("p0", "p1", "p2", "p3").indexOf(word));
    if (rank >= 0) {
      add(TaskField.PRIORITY, List.of("P" + (rank + 1)));
    }
  }

  public Task toTask() {
    String details = String.join("\n\n", paragraphs);
    String description = ownDescription.isEmpty() ? details : ownDescription;
    String named =
        title.isEmpty()
            ? Strings.head(
                Strings.oneLine(
                    description.lines().findFirst().orElse(id).replaceFirst("^#+ ", "")),
                100)
            : title;
    var all = new ArrayList<>(values);
    if (!has(TaskField.TYPE) && named.matches("(?i)(?:final )?checkpoint\\s*(?:[-–—:].*)?")) {
      all.add(new Task.Value(TaskField.TYPE, "checkpoint", Task.Basis.IMPLIED, file, line));
    }
    return new Task(id, named, status, all, ownDescription, details, file, line);
  }
}

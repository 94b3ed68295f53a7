package dev.tenon.format.nativeplan;

import dev.tenon.format.TaskFieldSyntax;
import dev.tenon.format.nativeplan.TaskTextPosition.FieldSource;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.MarkdownBlockWalker;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;

/** Collects the fields of one task from the list items under it. */
final class TaskFieldReader {
  private static final Map<String, TaskField> MISSPELT =
      Map.of(
          "depends",
          TaskField.NEEDS,
          "depends on",
          TaskField.NEEDS,
          "deps",
          TaskField.NEEDS,
          "dependencies",
          TaskField.NEEDS,
          "verify",
          TaskField.CHECK,
          "prio",
          TaskField.PRIORITY);

  final List<Task.Value> values = new ArrayList<>();
  final List<FieldSource> sources = new ArrayList<>(4);
  private final List<Function<String, PlanProblem>> problems = new ArrayList<>(0);
  private final MarkdownBlockWalker markdown;
  private final TextLines lines;

  TaskFieldReader(MarkdownBlockWalker markdown, TextLines lines) {
    this.markdown = markdown;
    this.lines = lines;
  }

  /** Returns the field that a line starts with, if Tenon knows it. */
  static Optional<TaskField> fieldOf(String line) {
    return TaskFieldSyntax.key(line).flatMap(key -> TaskField.named(key.name()));
  }

  /** Returns the problems that were found in the fields, naming the task by this id. */
  List<PlanProblem> problems(String id) {
    return problems.isEmpty()
        ? List.of()
        : problems.stream().map(problem -> problem.apply(id)).toList();
  }

  /** Returns the value of the {@code status} field, if there is one. */
  Optional<TaskStatus> status() {
    for (Task.Value value : values) {
      if (value.field() == TaskField.STATUS) {
        return Optional.of(
            switch (value.text().toLowerCase(Locale.ROOT)) {
              case "doing" -> TaskStatus.DOING;
              case "blocked" -> TaskStatus.BLOCKED;
              case "skipped" -> TaskStatus.SKIPPED;
              case "cancelled", "canceled" -> TaskStatus.CANCELLED;
              default -> TaskStatus.TODO;
            });
      }
    }
    return Optional.empty();
  }

  /** Reads the node if it is a field, and returns whether it was. */
  boolean read(Node item) {
    if (!(item instanceof ListItem) || !(item.getFirstChild() instanceof Paragraph paragraph)) {
      return false;
    }
    String opening = markdown.firstLineText(paragraph);
    TaskFieldSyntax.Key key = TaskFieldSyntax.key(opening).orElse(null);
    if (key == null) {
      return false;
    }
    int first = markdown.firstLine(paragraph);
    TaskField field = TaskField.named(key.name()).orElse(null);
    if (field == null) {
      String written = key.name().toLowerCase(Locale.ROOT);
      TaskField meant =
          Strings.closest(
                  written,
                  List.of("needs", "files", "check", "covers", "status", "estimate", "priority"),
                  1)
              .flatMap(TaskField::named)
              .orElse(MISSPELT.get(written));
      if (meant != null) {
        problems.add(
            id ->
                PlanProblem.warning(
                    first + 1,
                    ErrorCode.UNKNOWN_FIELD,
                    List.of(id),
                    id + " has `" + key.name() + "`, which Tenon keeps but does not act on",
                    "write `" + meant + "` if you meant that field"));
      }
      return false;
    }
    var value = new StringBuilder(opening.substring(key.valueStart()));
    int last = first;
    int column = markdown.offset(paragraph) - lines.start(first);
    // Join the lines that continue the value. A line that is indented less than the key was meant
    // as description, although Markdown puts it in the same paragraph.
    while (last < markdown.lastLine(paragraph)
        && (TaskFieldSyntax.isUnfinished(value.toString())
            || (!field.isCommand()
                && lines
                    .get(last + 1)
                    .substring(0, Math.min(column, lines.get(last + 1).length()))
                    .isBlank()))) {
      value.append(' ').append(lines.get(++last).replace('\u00A0', ' ').strip());
    }
    if (value.toString().isBlank() && paragraph.getNext() != null) {
      readBlocks(field, item);
      last = markdown.lastLine(item);
    } else {
      add(field, value.toString(), first);
    }
    sources.add(
        new FieldSource(
            field,
            first,
            last,
            markdown.offset(paragraph),
            markdown.offset(paragraph) + key.valueStart()));
    return true;
  }

  /**
   * Returns the lines of the fields that Tenon does not know. Such a field is a list item that
   * starts with a key, and is among or directly below the known fields.
   */
  List<Integer> unknownFieldLines(List<Node> blocks, int titleLine, IntPredicate isOtherTask) {
    var found = new ArrayList<Integer>(0);
    int end = sources.isEmpty() ? titleLine : sources.get(sources.size() - 1).lastLine();
    for (Node block : blocks) {
      if (block instanceof ListItem
          && block.getFirstChild() instanceof Paragraph text
          && markdown.firstLine(block) <= end + 1
          && TaskFieldSyntax.key(markdown.firstLineText(text))
              .filter(key -> !key.name().matches("[A-Z].* .*"))
              .isPresent()) {
        int first = markdown.firstLine(text);
        // A line that is indented less than the key is description, as it is below a known field.
        String continuation = "\\h{" + (markdown.offset(text) - lines.start(first)) + "}.*|\\h*";
        IntStream.rangeClosed(first, markdown.lastLine(block))
            .takeWhile(
                at -> at == first || (!isOtherTask.test(at) && lines.get(at).matches(continuation)))
            .forEach(found::add);
        end = Math.max(end, found.get(found.size() - 1));
      }
    }
    return found;
  }

  /** Reads values that are below the key, as a list or as a multi-line command in a code block. */
  private void readBlocks(TaskField field, Node item) {
    List<Node> blocks = MarkdownBlockWalker.children(item);
    for (Node block : blocks.subList(1, blocks.size())) {
      if (block instanceof FencedCodeBlock code) {
        values.add(new Task.Value(field, code.getLiteral().strip(), markdown.firstLine(block) + 1));
      } else {
        Node text =
            block instanceof ListItem && block.getFirstChild() instanceof Paragraph inner
                ? inner
                : block;
        add(field, markdown.firstLineText(text), markdown.firstLine(text));
      }
    }
  }

  private void add(TaskField field, String written, int line) {
    TaskFieldSyntax.values(field, written)
        .ifPresentOrElse(
            texts -> texts.forEach(text -> values.add(new Task.Value(field, text, line + 1))),
            () ->
                problems.add(
                    id ->
                        PlanProblem.error(
                            line + 1,
                            ErrorCode.BAD_FIELD,
                            List.of(id),
                            "the `" + field + "` of " + id + " mixes a command with other text",
                            "write only the command, in backticks")));
  }
}

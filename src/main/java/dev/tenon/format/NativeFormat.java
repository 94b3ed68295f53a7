package dev.tenon.format;

import dev.tenon.os.InputException;
import dev.tenon.os.Lines;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Tenon's own plan file: a Markdown checklist whose items have fields. */
public final class NativeFormat implements PlanFormat {
  private static final String ITEM = "(?m)^[ \\t\\u00A0]*+(?:[-*+]|\\d{1,9}[.)])[ \\t\\u00A0]++";
  private static final int LONGEST_FRONT_MATTER = 4000;

  @Override
  public String name() {
    return "tenon";
  }

  /**
   * Whether the word is read as an id in any plan. A slug is one only in a plan that says it is
   * Tenon's.
   */
  public static boolean isId(String word) {
    return TaskLine.parse("[ ] " + word + " title", false).id().equals(word) && !word.isEmpty();
  }

  /** Whether the word is read as an id in a plan that Tenon wrote. */
  public static boolean isIdOrSlug(String word) {
    return TaskLine.parse("[ ] " + word + " title", true).id().equals(word) && !word.isEmpty();
  }

  /** The text of a new plan. */
  public String write(Plan plan) {
    return NativeWriter.plan(plan);
  }

  /** The plan in a text that lies nowhere yet. */
  public Plan read(String text, String file) {
    return new NativeReader(text, file).plan();
  }

  @Override
  public List<String> places(Path root) {
    return List.of(".tenon/features/*/plan.md", "plan.md");
  }

  @Override
  public Fit fit(PlanFiles files) {
    if (files.liesAt("\\.tenon/(?:features/[^/]+/plan|backlog)\\.md")) {
      return Fit.CERTAIN;
    }
    String text = files.find(files.entry()).orElse("");
    if (has(
        "(?m)^tenon[ \\u00A0]*[:：]",
        text.substring(0, Math.min(text.length(), LONGEST_FRONT_MATTER)))) {
      return Fit.CERTAIN;
    }
    if (has(ITEM + "(?:check|needs|run)[:：]", text) && has(ITEM + "\\[.]", text)) {
      return files.entry().endsWith("plan.md") ? Fit.CERTAIN : Fit.COMMANDS;
    }
    return has(ITEM + "\\[.][ \\t\\u00A0]++[*_`]*+[Tt][1-9]\\d*\\b", text)
            || has(ITEM + "(?:files|covers|estimate|priority|status|type)[:：]", text)
        ? Fit.POSSIBLE
        : Fit.NONE;
  }

  private static boolean has(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).find();
  }

  @Override
  public Plan read(PlanFiles files) {
    return read(files.text(), files.name(files.entry()));
  }

  @Override
  public Function<Task, List<Background>> background(PlanFiles files) {
    String file = files.name(files.entry());
    var documents =
        new ArrayList<>(
            files.liesAt("features/[^/]+/plan\\.md") ? Background.beside(files) : List.of());
    documents.addAll(
        Background.of(
            files,
            FrontMatter.of(new Lines(files.text(), file), file).yaml().strings("context").stream()
                .filter(PathSet::staysInside)
                .map(files.location().root()::resolve)
                .toList()));
    return task -> documents;
  }

  @Override
  public void setStatus(PlanFiles files, String id, Status status) {
    edit(
        files,
        id,
        editor -> {
          editor.setBox(status == Status.DONE);
          boolean shownByBox = status == Status.DONE || status == Status.TODO;
          editor.setField(Field.STATUS, shownByBox ? List.of() : List.of(status.toString()));
          editor.dropReasonOfStatus(status);
        });
  }

  @Override
  public void setTitle(PlanFiles files, String id, String title) {
    edit(files, id, editor -> editor.setTitle(Words.oneLine(title)));
  }

  @Override
  public void setDescription(PlanFiles files, String id, String description) {
    edit(files, id, editor -> editor.setDescription(description));
  }

  @Override
  public void setField(PlanFiles files, String id, Field field, List<String> values) {
    edit(files, id, editor -> editor.setField(field, values));
  }

  @Override
  public void annotate(PlanFiles files, Map<String, Map<Field, List<String>>> fields) {
    fields.forEach(
        (id, ofTask) -> ofTask.forEach((field, values) -> setField(files, id, field, values)));
  }

  /** In the style of the plan's last numbered id. */
  @Override
  public String nextId(PlanFiles files, String title, Collection<String> used) {
    return Numbering.after(
        read(files).tasks().stream()
            .map(Task::id)
            .filter(id -> id.matches("\\D*\\d{1,15}") && isId(id))
            .reduce("T1", (earlier, later) -> later),
        used);
  }

  @Override
  public void add(PlanFiles files, Task task) {
    String file = files.name(files.entry());
    if (!isId(task.id()) && !task.id().matches("[a-z][a-z0-9-]*")) {
      throw new InputException(
          "bad-id",
          "`" + task.id() + "` cannot be an id",
          "use one such as T7, or a slug such as `cart`");
    }
    var before = new NativeReader(files.text(), file);
    files.write(files.entry(), NativeEditor.append(before, task));
    Plan after = read(files);
    if (after.task(task.id()).isEmpty()
        || after.tasks().size() != before.plan().tasks().size() + 1) {
      throw new InputException(
          "cannot-add",
          file,
          before.lines().count(),
          "a task written here would not be read as " + task.id(),
          "close any open code block or comment, and use an id such as T7");
    }
  }

  private static void edit(PlanFiles files, String id, Consumer<NativeEditor> change) {
    var editor = new NativeEditor(files.text(), files.name(files.entry()), id);
    change.accept(editor);
    files.write(files.entry(), editor.result());
  }
}

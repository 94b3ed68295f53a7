package dev.tenon.format.foreign;

import dev.tenon.format.BackgroundDocument;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.PlanFormat;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.foreign.reading.LenientMarkdownOutline;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.format.nativeplan.ForeignPlanSidecarFile;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The base class for the plan formats of other tools. A subclass says how to find the tasks and how
 * to add one. Data for which the tool's files have no place is stored in a {@link
 * ForeignPlanSidecarFile}.
 */
abstract class ForeignPlanFormat implements PlanFormat {
  private final String name;
  private final List<String> usualPaths;

  ForeignPlanFormat(String name, String... places) {
    this.name = name;
    this.usualPaths = List.of(places);
  }

  abstract ParsedPlan parse(PlanFileEditBuffer files);

  /** Adds an open task at the end of the plan, with only an id and a title. */
  abstract void append(PlanFileEditBuffer files, String id, String title);

  /** Updates anything that summarises the tasks, such as a counter, after a task has changed. */
  void updateSummaries(PlanFileEditBuffer files, ParsedTask changed) {}

  /**
   * Whether the tool would read this text, if it stood in its files, as nothing but a description.
   */
  boolean acceptsDescription(String text) {
    return true;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final List<String> usualPaths() {
    return usualPaths;
  }

  /** Whether the plan's path ends with one of the format's usual paths, under any parent folder. */
  final boolean isAtUsualPath(PlanFileEditBuffer files) {
    return usualPaths.stream()
        .anyMatch(place -> files.pathEndsWith(place.replace(".", "\\.").replace("*", "[^/]*")));
  }

  /**
   * Whether the entry file exists and its text contains the regex. It does not parse the file, so a
   * syntax error cannot make it fail.
   */
  static boolean entryContains(PlanFileEditBuffer files, String pattern) {
    return files
        .find(files.entry())
        .filter(
            text ->
                Pattern.compile("(?im)" + pattern)
                    .matcher(LenientMarkdownOutline.plain(Strings.uncoloured(text)))
                    .find())
        .isPresent();
  }

  @Override
  public final Plan read(PlanFileEditBuffer files) {
    ParsedPlan parsedPlan = parse(files);
    var overlay = new ForeignPlanSidecarFile(files, parsedPlan.resolvedTasks());
    var problems = new ArrayList<>(parsedPlan.problems);
    problems.addAll(overlay.problems());
    problems.sort(PlanProblem.BY_LOCATION);
    return new Plan(
        new Plan.Header(
            null,
            Strings.oneLine(parsedPlan.title),
            parsedPlan.goal.strip(),
            parsedPlan.tests,
            null,
            List.of(),
            parsedPlan.planning),
        parsedPlan.resolvedTasks().stream().map(overlay::apply).toList(),
        problems);
  }

  @Override
  public Function<Task, List<BackgroundDocument>> background(PlanFileEditBuffer files) {
    List<BackgroundDocument> documents = sharedBackground(files);
    return task -> documents;
  }

  /** Returns the background documents, for a format in which all tasks share the same ones. */
  List<BackgroundDocument> sharedBackground(PlanFileEditBuffer files) {
    return BackgroundDocument.inPlanFolder(files);
  }

  /**
   * Returns the plan's own prose as background, for formats that keep the design in the plan file.
   */
  final List<BackgroundDocument> planProseAsBackground(PlanFileEditBuffer files) {
    String prose = parse(files).prose;
    return prose.isBlank() ? List.of() : List.of(new BackgroundDocument(files.entry(), prose));
  }

  @Override
  public final void setStatus(PlanFileEditBuffer files, String id, TaskStatus status) {
    new ForeignPlanEditor(this, files, id).setStatus(status);
  }

  @Override
  public final void setTitle(PlanFileEditBuffer files, String id, String title) {
    new ForeignPlanEditor(this, files, id).setTitle(title);
  }

  @Override
  public final void setDescription(PlanFileEditBuffer files, String id, String description) {
    new ForeignPlanEditor(this, files, id).setDescription(description);
  }

  @Override
  public final void setField(
      PlanFileEditBuffer files, String id, TaskField field, List<String> values) {
    new ForeignPlanEditor(this, files, id).setField(field, values);
  }

  @Override
  public final void annotate(
      PlanFileEditBuffer files, Map<String, Map<TaskField, List<String>>> fields) {
    List<Task> tasks = parse(files).resolvedTasks();
    var changes = new LinkedHashMap<Task, Map<TaskField, List<String>>>();
    tasks.forEach(
        task ->
            Optional.ofNullable(fields.get(task.id()))
                .ifPresent(ofTask -> changes.put(task, ofTask)));
    new ForeignPlanSidecarFile(files, tasks).editor().set(changes);
  }

  @Override
  public String nextId(PlanFileEditBuffer files, String title, Collection<String> used) {
    return TaskIdSequence.nextLike(
        parse(files).tasks.stream().map(task -> task.id).findFirst().orElse(firstId()), used);
  }

  /** Returns an example id in the format's style, for a plan that has no tasks yet. */
  String firstId() {
    return "1";
  }

  /** Makes an unused id from the title, for formats whose ids are names rather than numbers. */
  static String slugId(String title, Collection<String> used) {
    return TaskIdSequence.fromTitle(title, 32, used);
  }

  @Override
  public final void add(PlanFileEditBuffer files, Task task) {
    List<Task> before = read(files).tasks();
    if (!task.id().matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}._-]*")) {
      throw cannotAdd(files, task);
    }
    append(files, task.id(), task.title());
    Plan after = read(files);
    if (after.tasks().size() != before.size() + 1 || after.task(task.id()).isEmpty()) {
      throw cannotAdd(files, task);
    }
    // The checks of a whole plan go to its last task. The task that had them must not lose them.
    before.stream()
        .filter(
            old ->
                after
                    .task(old.id())
                    .filter(now -> !now.checks().containsAll(old.checks()))
                    .isPresent())
        .forEach(old -> annotate(files, Map.of(old.id(), Map.of(TaskField.CHECK, old.checks()))));
    new ForeignPlanEditor(this, files, task.id()).completeNewTask(task.title());
    if (!task.ownDescription().isBlank()) {
      setDescription(files, task.id(), task.ownDescription());
    }
    task.values().stream()
        .map(Task.Value::field)
        .distinct()
        .forEach(field -> setField(files, task.id(), field, task.all(field)));
  }

  @Override
  public final List<String> describeUnreadContent(PlanFileEditBuffer files) {
    return List.copyOf(parse(files).unreadContent);
  }

  private InputException cannotAdd(PlanFileEditBuffer files, Task task) {
    return new InputException(
        ErrorCode.CANNOT_ADD,
        "a task written into " + files.name(files.entry()) + " would not be read as " + task.id(),
        "omit --id, or use an id in the style of the others. Also close any open code block or comment");
  }
}

package dev.tenon.format.foreign;

import dev.tenon.format.Background;
import dev.tenon.format.Numbering;
import dev.tenon.format.PlanFiles;
import dev.tenon.format.PlanFormat;
import dev.tenon.format.foreign.reading.Document;
import dev.tenon.format.foreign.reading.Found;
import dev.tenon.format.foreign.reading.Listing;
import dev.tenon.format.own.Overlay;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Problem;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A plan that another tool owns. A format says how to find its tasks and how to add one. What the
 * tool's files have no place for is kept in an {@link Overlay}.
 */
abstract class ForeignFormat implements PlanFormat {
  private final String name;
  private final List<String> places;

  ForeignFormat(String name, String... places) {
    this.name = name;
    this.places = List.of(places);
  }

  abstract Listing list(PlanFiles files);

  /** Writes an open task after the others, with only its id and title. */
  abstract void append(PlanFiles files, String id, String title);

  /** Brings what sums tasks up, such as a counter, into step with a task that has changed. */
  void sumUp(PlanFiles files, Found changed) {}

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final List<String> places() {
    return places;
  }

  /** Whether the plan lies in one of the format's places, below any folder. */
  final boolean isInPlace(PlanFiles files) {
    return places.stream()
        .anyMatch(place -> files.liesAt(place.replace(".", "\\.").replace("*", "[^/]*")));
  }

  /**
   * Whether the entry is a text in which the pattern is found. It never fails for a broken file.
   */
  static boolean has(PlanFiles files, String pattern) {
    return files
        .find(files.entry())
        .filter(
            text ->
                Pattern.compile("(?im)" + pattern)
                    .matcher(Document.plain(Words.uncoloured(text)))
                    .find())
        .isPresent();
  }

  @Override
  public final Plan read(PlanFiles files) {
    Listing listing = list(files);
    var overlay = new Overlay(files, listing.settled());
    var problems = new ArrayList<>(listing.problems);
    problems.addAll(overlay.problems());
    problems.sort(Problem.IN_PLACE_ORDER);
    return new Plan(
        new Plan.Header(
            null, Words.oneLine(listing.title), listing.goal.strip(), listing.tests, null),
        listing.settled().stream().map(overlay::apply).toList(),
        problems);
  }

  @Override
  public Function<Task, List<Background>> background(PlanFiles files) {
    List<Background> documents = documents(files);
    return task -> documents;
  }

  /** The background of a format in which all tasks have the same. */
  List<Background> documents(PlanFiles files) {
    return Background.beside(files);
  }

  /** For a format whose design stands in the plan itself, around the tasks. */
  final List<Background> ownProse(PlanFiles files) {
    String prose = list(files).prose;
    return prose.isBlank() ? List.of() : List.of(new Background(files.entry(), prose));
  }

  @Override
  public final void setStatus(PlanFiles files, String id, Status status) {
    var target = target(files, id);
    boolean held = target.found.editor.mark(status);
    if (!held && target.task.status().isClosed()) {
      var unused = target.found.editor.mark(Status.TODO);
    }
    sumUp(files, target.found);
    var fields = new EnumMap<Field, List<String>>(Field.class);
    fields.put(Field.STATUS, held ? List.of() : List.of(status.toString()));
    if (target.overlay.apply(target.task).status() != status) {
      fields.put(Field.REASON, List.of());
    }
    target.overlay.editor().set(Map.of(target.task, fields));
    // A tick that did not take would have a run do the task again and again, and one that took
    // for another task too would call that done.
    Plan after = read(files);
    if (after.task(id).filter(task -> task.status() == status).isEmpty()
        || !othersDone(after.tasks().stream(), id)
            .equals(othersDone(target.all.stream().map(target.overlay::apply), id))) {
      throw new InputException(
          "cannot-mark",
          target.task.file(),
          target.task.line(),
          id + " cannot be marked " + status + " in the way that it is written",
          "write it as the plan's tool does, or copy the plan with `tenon import`");
    }
  }

  private static List<String> othersDone(Stream<Task> tasks, String id) {
    return tasks
        .filter(task -> task.status() == Status.DONE && !task.id().equalsIgnoreCase(id))
        .map(Task::id)
        .toList();
  }

  @Override
  public final void setTitle(PlanFiles files, String id, String title) {
    var target = target(files, id);
    target.found.editor.retitle(Words.oneLine(title));
    if (read(files).task(id).isEmpty() && target.found.file.equals(files.name(files.entry()))) {
      Slugs.pin(files, target.found);
    }
    target.overlay.editor().retitle(target.task, requireTitle(files, target.task.id(), title));
  }

  @Override
  public final void setDescription(PlanFiles files, String id, String description) {
    var target = target(files, id);
    if (!target.found.editor.describe(description)) {
      target.overlay.editor().setDescription(target.task, description);
    }
  }

  @Override
  public final void setField(PlanFiles files, String id, Field field, List<String> values) {
    var target = target(files, id);
    var ids = new ArrayList<String>();
    for (String value : field == Field.NEEDS ? values : List.<String>of()) {
      ids.add(target(files, value).task.id());
    }
    if (ids.contains(target.task.id())) {
      throw new InputException(
          "cycle", target.task.id() + " cannot need itself", "take it out of `needs`");
    }
    List<String> written = field == Field.NEEDS ? ids : values;
    if (!target.found.editor.set(field, written) || target.overlay.has(target.task, field)) {
      target.overlay.editor().set(Map.of(target.task, Map.of(field, written)));
      target(files, id).task.all(Field.NEEDS, Task.Basis.STATED).stream()
          .filter(need -> field == Field.NEEDS && !ids.contains(need))
          .findFirst()
          .ifPresent(
              need -> {
                throw new InputException(
                    "stated-need",
                    target.task.file(),
                    target.task.line(),
                    "the plan itself says that " + id + " depends on " + need,
                    "keep it among the needs, or take it out of the plan's text");
              });
    }
  }

  @Override
  public final void annotate(PlanFiles files, Map<String, Map<Field, List<String>>> fields) {
    List<Task> tasks = list(files).settled();
    var changes = new LinkedHashMap<Task, Map<Field, List<String>>>();
    tasks.forEach(
        task ->
            Optional.ofNullable(fields.get(task.id()))
                .ifPresent(ofTask -> changes.put(task, ofTask)));
    new Overlay(files, tasks).editor().set(changes);
  }

  @Override
  public String nextId(PlanFiles files, String title, Collection<String> used) {
    return Numbering.after(
        list(files).tasks.stream().map(task -> task.id).findFirst().orElse(firstId()), used);
  }

  /** An id in the format's style, for a plan that has none to go by. */
  String firstId() {
    return "1";
  }

  /** For a format whose ids are names. */
  static String slugId(String title, Collection<String> used) {
    return Numbering.free(
        Names.slug(title, 32), id -> used.stream().anyMatch(id::equalsIgnoreCase));
  }

  @Override
  public final void add(PlanFiles files, Task task) {
    int before = list(files).tasks.size();
    if (!task.id().matches("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]*")) {
      throw cannotAdd(files, task);
    }
    append(files, task.id(), task.title());
    Plan after = read(files);
    if (after.tasks().size() != before + 1 || after.task(task.id()).isEmpty()) {
      throw cannotAdd(files, task);
    }
    var unused = requireTitle(files, task.id(), task.title());
    sumUp(files, target(files, task.id()).found);
    task.values().stream()
        .map(Task.Value::field)
        .distinct()
        .forEach(field -> setField(files, task.id(), field, task.all(field)));
    if (!task.description().isBlank()) {
      setDescription(files, task.id(), task.description());
    }
  }

  @Override
  public final List<String> leftOut(PlanFiles files) {
    return List.copyOf(list(files).leftOut);
  }

  private InputException cannotAdd(PlanFiles files, Task task) {
    return new InputException(
        "cannot-add",
        "a task written into " + files.name(files.entry()) + " would not be read as " + task.id(),
        "leave --id out, or use an id in the style of the others; and close any open code block or comment");
  }

  /**
   * Refuses a title of which a part would be read as a mark of the format's, such as {@code [P]}.
   */
  private String requireTitle(PlanFiles files, String id, String title) {
    String read = target(files, id).task.title();
    if (title.isBlank() || !read.replace("**", "").equals(Words.oneLine(title).replace("**", ""))) {
      throw new InputException(
          "bad-title",
          files.name(files.entry())
              + " was not changed: its format would read this title as \""
              + read
              + "\"",
          "word the title otherwise; --needs sets what a task depends on");
    }
    return read;
  }

  private record Target(Found found, Task task, List<Task> all, Overlay overlay) {}

  private Target target(PlanFiles files, String id) {
    Listing listing = list(files);
    List<Task> tasks = listing.settled();
    int at =
        IntStream.range(0, tasks.size())
            .filter(each -> tasks.get(each).id().equalsIgnoreCase(id))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "unknown-id",
                        files.name(files.entry()) + " has no task " + id,
                        "see `tenon status` for its ids"));
    return new Target(listing.tasks.get(at), tasks.get(at), tasks, new Overlay(files, tasks));
  }
}

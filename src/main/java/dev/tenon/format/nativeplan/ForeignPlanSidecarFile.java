package dev.tenon.format.nativeplan;

import dev.tenon.format.DescriptionLines;
import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBlockWalker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;

/**
 * Stores the data for which another tool's plan has no place, such as checks. The overlay is a
 * Markdown file under {@code .tenon}. It has a heading for each task, followed by fields as in a
 * native plan.
 */
public final class ForeignPlanSidecarFile {
  private static final String DESCRIPTION = "description";

  /** One task's part of the file. Lines count from 0. */
  static final class Section {
    final String id;
    final String title;
    final int line;
    final TaskFieldReader fields;
    int lastField;
    int firstProse = -1;
    int last;

    Section(String id, String title, int line, TaskFieldReader fields) {
      this.id = id;
      this.title = title;
      this.line = line;
      this.fields = fields;
      this.lastField = line;
      this.last = line;
    }

    boolean has(TaskField field) {
      return fields.sources.stream().anyMatch(source -> source.field() == field);
    }
  }

  final PlanFileEditBuffer files;
  final List<Task> tasks;
  final Path file;
  private final String name;
  final TextLines lines;
  private final List<Section> sections = new ArrayList<>();
  final Map<String, Section> sectionsByTaskId = new HashMap<>();
  private final List<PlanProblem> problems = new ArrayList<>();
  private final Set<String> outsideNeeds;

  /**
   * Reads the overlay for a plan. {@code tasks} are the tasks as the plan's own files define them.
   */
  public ForeignPlanSidecarFile(PlanFileEditBuffer files, List<Task> tasks) {
    this.files = files;
    this.tasks = tasks;
    this.outsideNeeds =
        tasks.stream()
            .flatMap(task -> task.all(TaskField.NEEDS, Task.Basis.OUTSIDE).stream())
            .map(Plan::normalizeId)
            .collect(Collectors.toSet());
    this.file = path(files.location());
    this.name = files.name(file);
    this.lines = new TextLines(files.find(file).orElse(""), name);
    if (lines.count() > 0) {
      var markdown = new MarkdownBlockWalker(lines, name);
      var unread = new UnreadTaskDetector(markdown, lines, name);
      int body = FrontMatter.of(lines, name).bodyLine();
      markdown.visit(
          body,
          block -> {
            unread.skipIfCodeOrComment(block);
            read(markdown, block);
          });
      sections.stream()
          .filter(section -> section.firstProse >= 0)
          .flatMapToInt(section -> IntStream.rangeClosed(section.firstProse, section.last))
          .filter(line -> lines.get(line).contains("["))
          .forEach(unread::markRead);
      unread.problems(body).forEach(problem -> problems.add(problem.inFile(name)));
      matchSectionsToTasks();
    }
  }

  public static Path path(PlanFileEditBuffer.Location plan) {
    String full = planName(plan);
    String readableName =
        full.replaceFirst("(?:/(?:tasks|state|README|contract|spec|feature))?\\.\\w+(?=$|:)", "")
            .replaceFirst("^.*/(?=[^/]+/[^/]+$)", "");
    return plan.root()
        .resolve(
            ".tenon/overlays/"
                + SafeNames.slug(readableName, 60)
                + "-"
                + Hashes.of(full).substring(0, 6)
                + ".md");
  }

  static String planName(PlanFileEditBuffer.Location plan) {
    return (plan.entry().startsWith(plan.root())
            ? FileOperations.relative(plan.root(), plan.entry())
            : plan.entry().toString())
        + plan.suffix();
  }

  public List<PlanProblem> problems() {
    return problems;
  }

  /**
   * Returns the task with the overlay's data applied. A field in the overlay replaces the plan's.
   */
  public Task apply(Task task) {
    Section section = sectionsByTaskId.get(task.id());
    if (section == null) {
      return task;
    }
    var values = new ArrayList<>(task.values());
    // A dependency that the plan states is kept, since it may have been added after the overlay.
    values.removeIf(
        value ->
            section.has(value.field())
                && (value.field() != TaskField.NEEDS
                    || value.basis() != Task.Basis.STATED
                    || section.fields.values.stream()
                        .anyMatch(
                            own ->
                                own.field() == TaskField.NEEDS
                                    && own.text().equalsIgnoreCase(value.text()))));
    section.fields.values.forEach(
        value ->
            values.add(
                new Task.Value(
                    value.field(),
                    value.text(),
                    value.field() == TaskField.NEEDS && isOutsideNeed(value.text())
                        ? Task.Basis.OUTSIDE
                        : Task.Basis.STATED,
                    name,
                    value.line())));
    TaskStatus written = section.fields.status().orElse(task.status());
    if (task.status() == TaskStatus.DONE) {
      values.removeIf(
          value -> value.field() == TaskField.STATUS || value.field() == TaskField.REASON);
    }
    String description =
        section.firstProse < 0
            ? task.ownDescription()
            : DescriptionEscaper.unescape(
                DescriptionLines.normalize(
                    lines
                        .between(section.firstProse, section.last + 1)
                        .replaceFirst("(?i)^\\s*" + DESCRIPTION + ":\\h*", "")));
    return new Task(
        task.id(),
        task.title(),
        task.status() == TaskStatus.DONE ? TaskStatus.DONE : written,
        values,
        description,
        task.details(),
        task.file(),
        task.line());
  }

  /** Whether the plan names this id as a dependency, although it has no such task. */
  public boolean isOutsideNeed(String id) {
    return outsideNeeds.contains(Plan.normalizeId(id));
  }

  public boolean has(Task task, TaskField field) {
    Section section = sectionsByTaskId.get(task.id());
    return section != null && section.has(field);
  }

  public ForeignPlanSidecarEditor editor() {
    return ForeignPlanSidecarEditor.of(this);
  }

  private void read(MarkdownBlockWalker markdown, Node block) {
    int line = markdown.firstLine(block);
    if (block instanceof Heading heading && heading.getLevel() == 2) {
      String[] words =
          (markdown.firstLineText(block).replaceFirst("^#+", "").strip() + " ").split(" ", 2);
      sections.add(
          new Section(words[0], words[1].strip(), line, new TaskFieldReader(markdown, lines)));
    } else if (!sections.isEmpty()) {
      Section section = sections.get(sections.size() - 1);
      section.last = markdown.lastLine(block);
      if (section.firstProse < 0
          && markdown.firstLineText(block).toLowerCase(Locale.ROOT).startsWith(DESCRIPTION + ":")) {
        section.firstProse = line;
      } else if (section.firstProse < 0
          || TaskFieldReader.fieldOf(markdown.firstLineText(block).replaceFirst("^\\S+\\s+", ""))
              .isPresent()) {
        if (section.fields.read(block) && section.firstProse < 0) {
          section.lastField = section.last;
        }
      }
    }
  }

  /**
   * Matches the sections to tasks. Ids change when a plan is renumbered, so a title that only one
   * task has takes precedence over the id.
   */
  private void matchSectionsToTasks() {
    Map<String, List<Task>> byTitle =
        tasks.stream().collect(Collectors.groupingBy(task -> Strings.oneLine(task.title())));
    var byId =
        new Plan(
            new Plan.Header(null, "", "", TestTimingPreference.PLANNED, null), tasks, List.of());
    var unmatched = new ArrayList<Section>();
    for (Section section : sections) {
      section.fields.values.removeIf(value -> value.text().equals("none"));
      section.fields.problems(section.id).forEach(problem -> problems.add(problem.inFile(name)));
      List<Task> titled = byTitle.getOrDefault(section.title, List.of());
      Optional<Task> task =
          titled.size() == 1
              ? Optional.of(titled.get(0))
              : byId.task(section.id)
                  .filter(found -> section.title.isEmpty() || titled.contains(found));
      if (task.isEmpty() || sectionsByTaskId.putIfAbsent(task.get().id(), section) != null) {
        unmatched.add(section);
      }
    }
    for (Section section : unmatched) {
      boolean used =
          byId.task(section.id)
              .filter(task -> sectionsByTaskId.putIfAbsent(task.id(), section) == null)
              .isPresent();
      if (section.last == section.line) {
        continue;
      }
      problems.add(
          PlanProblem.warning(
                  section.line + 1,
                  ErrorCode.STALE_OVERLAY,
                  List.of(section.id),
                  used
                      ? section.id + " had another title when these fields were written"
                      : "these fields are not used: "
                          + (byId.task(section.id).isEmpty()
                              ? "the plan has no "
                              : "another section is about ")
                          + section.id,
                  used
                      ? "check that the fields still apply, and put the current title in this heading"
                      : "correct the heading, or remove the section")
              .inFile(name));
    }
    renumber();
  }

  private void renumber() {
    var present = new HashMap<String, String>();
    sectionsByTaskId.forEach((id, section) -> present.put(section.id, id));
    sections.forEach(
        section ->
            section.fields.values.replaceAll(
                value ->
                    value.field() == TaskField.NEEDS
                        ? new Task.Value(
                            TaskField.NEEDS,
                            present.getOrDefault(value.text(), value.text()),
                            value.line())
                        : value));
  }
}

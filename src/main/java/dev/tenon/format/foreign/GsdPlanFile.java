package dev.tenon.format.foreign;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.format.foreign.reading.ForeignFrontMatter;
import dev.tenon.format.foreign.reading.ForeignTaskEditor;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.markdown.FrontMatterPosition;
import dev.tenon.text.markdown.MarkdownSections;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One {@code PLAN.md} of GSD, with its place in its phase and its summary.
 *
 * <p>GSD counts a plan as finished when a {@code SUMMARY.md} lies beside it, and has no mark for a
 * single task. So Tenon adds {@code status="done"} to each task, and writes the summary with the
 * last.
 */
final class GsdPlanFile {
  private static final String OWN_SUMMARY = "generated-by: tenon";

  final Path path;
  private final PlanFileEditBuffer files;
  private final Path summary;

  GsdPlanFile(PlanFileEditBuffer files, Path path) {
    this.files = files;
    this.path = path;
    this.summary = summaryOf(path);
  }

  static boolean isPlan(Path file) {
    return String.valueOf(file.getFileName())
        .matches("(?!.*(?:SUMMARY|OUTLINE|REVIEW|CHECK))(?:.*-)?PLAN(?:-\\d.*)?\\.md");
  }

  static List<Path> inFolder(Path phase, Function<Path, List<Path>> list) {
    return Stream.of(phase, phase.resolve("plans"))
        .flatMap(folder -> list.apply(folder).stream())
        .filter(GsdPlanFile::isPlan)
        .sorted(Comparator.comparing(Path::toString, TaskIdSequence.ORDER))
        .toList();
  }

  static Path summaryOf(Path plan) {
    String name = plan.getFileName().toString();
    return plan.resolveSibling(
        name.contains("PLAN")
            ? name.replace("PLAN", "SUMMARY")
            : name.replaceFirst("(?:\\.md)?$", "-SUMMARY.md"));
  }

  /** Returns the id that GSD gives this file, such as {@code 01-02}. */
  String id() {
    return path.getFileName().toString().replaceAll("^PLAN-|-?PLAN(?=[-.])|\\.md$", "");
  }

  String idPrefix() {
    return path.equals(files.entry()) || id().isEmpty() ? "" : id() + ".";
  }

  Path phaseFolder() {
    Path folder = FileOperations.parent(path);
    return folder.endsWith("plans") ? FileOperations.parent(folder) : folder;
  }

  /** Returns the folder that contains {@code .planning}, to which the plan's paths are relative. */
  Path projectFolder() {
    return Stream.iterate(path, Objects::nonNull, Path::getParent)
        .filter(folder -> folder.endsWith(".planning"))
        .findFirst()
        .map(FileOperations::parent)
        .orElse(files.location().root());
  }

  ForeignFrontMatter front() {
    return frontMatter(files.text(path), path);
  }

  private ForeignFrontMatter frontMatter(String text, Path file) {
    return new ForeignFrontMatter(
        FrontMatterPosition.belowNotes(new TextLines(text, files.name(file))), files.name(file));
  }

  List<String> requirements() {
    return front().strings("requirements");
  }

  Optional<Integer> wave() {
    return front().string("wave").filter(wave -> wave.matches("\\d{1,6}")).map(Integer::valueOf);
  }

  /**
   * Returns the plan files that {@code depends_on} names, by phase and number or by number alone.
   */
  List<Path> dependencies() {
    var found = new ArrayList<Path>();
    for (String written : front().strings("depends_on")) {
      List<String> wanted = numbers(written.replaceFirst(".*/", ""));
      List<Path> phases =
          wanted.size() < 2
              ? List.of(phaseFolder())
              : FileOperations.list(FileOperations.parent(phaseFolder()));
      phases.stream()
          .filter(
              phase ->
                  !wanted.isEmpty()
                      && (wanted.size() < 2
                          || numbers(phase.getFileName().toString()).indexOf(wanted.get(0)) == 0))
          .flatMap(phase -> inFolder(phase, FileOperations::list).stream())
          .filter(
              other ->
                  !other.equals(path)
                      && numbers(other.getFileName().toString()).stream()
                          .limit(2)
                          .reduce((phase, plan) -> plan)
                          .equals(Optional.of(wanted.get(Math.min(1, wanted.size() - 1)))))
          .forEach(found::add);
    }
    return found;
  }

  static List<String> numbers(String name) {
    return Pattern.compile("(?<![^\\s_-])0*(\\d+[A-Z]?(?:\\.\\d+)*)(?!\\w)")
        .matcher(name)
        .results()
        .map(number -> number.group(1))
        .toList();
  }

  /**
   * Reads the checkout, so that asking about another plan does not make its files part of this one.
   */
  boolean isFinishedInCheckout() {
    return files.peek(summary).filter(text -> !hasStatus(text, summary, "halted")).isPresent()
        || files.peek(path).filter(text -> hasStatus(text, path, "superseded")).isPresent();
  }

  private boolean hasStatus(String text, Path file, String word) {
    return text.contains(word)
        && frontMatter(text, file).string("status").filter(word::equalsIgnoreCase).isPresent();
  }

  /** Returns the summary that GSD or a person wrote, which settles all tasks of the file. */
  private Optional<String> foreignSummary() {
    return files.find(summary).filter(text -> !text.contains(OWN_SUMMARY));
  }

  /** Gives a task the status that the file has as a whole, if it has one. */
  void applyStatusOfFile(ParsedTask task) {
    if (hasStatus(files.text(path), path, "superseded")) {
      task.status = task.status == TaskStatus.DONE ? task.status : TaskStatus.SKIPPED;
    } else if (foreignSummary().isPresent() && !hasStatus(files.text(summary), summary, "halted")) {
      task.status = TaskStatus.DONE;
    } else if (foreignSummary().isPresent() && task.status != TaskStatus.DONE) {
      task.block(files.name(summary) + " says that the plan was halted");
    }
  }

  /** Returns the editor of a task's mark, guarded so that it never contradicts GSD's summary. */
  ForeignTaskEditor editor(ForeignTaskEditor mark) {
    return mark.withStatusEditor(
        status -> {
          if (status != TaskStatus.DONE) {
            requireNoForeignSummary();
          }
          return (foreignSummary().isPresent() && isFinishedInCheckout()) || mark.setStatus(status);
        });
  }

  void requireNoForeignSummary() {
    if (foreignSummary().isPresent()) {
      throw new InputException(
          ErrorCode.CANNOT_MARK,
          "GSD counts all of "
              + files.name(path)
              + " as finished, because "
              + files.name(summary)
              + " exists",
          "move that summary away to reopen the plan, or put the new work in a new plan");
    }
  }

  /** Writes or removes Tenon's summary to match the tasks. Returns whether it did either. */
  boolean updateSummary(List<Task> tasks) {
    boolean finished = tasks.stream().allMatch(task -> task.status().isClosed());
    if (foreignSummary().isPresent() || finished == files.find(summary).isPresent()) {
      return false;
    }
    if (!finished) {
      files.delete(summary);
      return true;
    }
    String phase = front().string("phase").orElse(String.valueOf(phaseFolder().getFileName()));
    List<Task> done = tasks.stream().filter(task -> task.status() == TaskStatus.DONE).toList();
    files.write(
        summary,
        """
        ---
        phase: %s
        plan: %s
        status: complete
        requirements-completed: [%s]
        %s
        ---

        # Phase %s: Plan %s Summary

        **%s**

        ## Accomplishments

        %s

        ## Files Created/Modified

        %s
        """
            .formatted(
                phase,
                front().string("plan").orElse(id()),
                String.join(
                    ", ",
                    done.stream()
                        .flatMap(task -> task.all(TaskField.COVERS).stream())
                        .distinct()
                        .toList()),
                OWN_SUMMARY,
                phase,
                id(),
                Strings.firstNonBlank(
                    new GsdTaskReader(files, this).objective().lines().findFirst().orElse(""),
                    tasks.get(0).title()),
                MarkdownSections.list(
                    tasks.stream()
                        .map(
                            task ->
                                task.title()
                                    + (task.status() == TaskStatus.DONE
                                        ? ""
                                        : " (" + task.status() + ")"))),
                MarkdownSections.list(
                    done.stream()
                        .flatMap(task -> task.files().stream())
                        .distinct()
                        .map(Strings::codeSpan))));
    return true;
  }

  /** Whether this version of the plan's files has the summary. */
  boolean hasSummary() {
    return files.find(summary).isPresent();
  }
}

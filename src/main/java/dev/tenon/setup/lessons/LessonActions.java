package dev.tenon.setup.lessons;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonSelector;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.project.knowledge.RuleAndLessonErrors;
import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Implements the {@code tenon lessons} commands. */
public final class LessonActions {
  private final Project project;
  private final LessonStore lessons;

  public LessonActions(Project project) {
    this.project = project;
    this.lessons = new LessonStore(project);
  }

  public Report list() {
    List<Lesson> all = lessons.all();
    return report(
        all.isEmpty()
            ? "There are no lessons yet. Tenon saves a lesson when a task fails and then passes, or when review or verify finds a fault."
            : "",
        all);
  }

  /**
   * Finds lessons. Those that match the words and files, ranked as for an agent's brief, come
   * first. Those that contain the query as plain text follow.
   */
  public Report search(List<String> words) {
    List<Lesson> all = lessons.all();
    String query = String.join(" ", words);
    List<String> files =
        words.stream()
            .map(this::pathFromRoot)
            .flatMap(Optional::stream)
            .filter(path -> path.contains("/") || path.contains("."))
            .toList();
    String text = words.stream().filter(word -> !word.contains("/")).collect(joining(" "));
    List<Lesson> found =
        Stream.concat(
                LessonSelector.ranked(all, text, files).stream(),
                all.stream()
                    .filter(
                        lesson ->
                            (lesson.name() + " " + lesson.title() + " " + lesson.body())
                                .toLowerCase(Locale.ROOT)
                                .contains(query.toLowerCase(Locale.ROOT))))
            .distinct()
            .toList();
    return report(
        found.isEmpty() ? "No lesson matches. `tenon lessons list` shows all lessons." : "", found);
  }

  public Report add(String text, String cause, String remedy, List<String> files) {
    String title = Strings.oneLine(text);
    if (title.codePoints().noneMatch(Character::isLetterOrDigit)) {
      throw new InputException(
          ErrorCode.USAGE,
          "a lesson needs a title",
          "write it as: tenon lessons add \"Prices are in cents\" --cause TEXT --remedy TEXT --files PATH");
    }
    RuleAndLessonErrors.requireNoSecret(project, "lesson", text + " " + cause + " " + remedy);
    List<String> paths =
        files.stream()
            .map(
                file ->
                    pathFromRoot(file).orElseThrow(() -> RuleAndLessonErrors.outsideProject(file)))
            .toList();
    Lesson kept =
        lessons.add(Lesson.of(title, Strings.oneLine(cause), Strings.oneLine(remedy), paths));
    return report(
        kept.seen() == 1
            ? "The lesson is saved. Commit its file to share it:"
            : "This lesson already exists, so its count was increased:",
        List.of(kept));
  }

  /**
   * Writes files for the lessons that are stored only in this clone, so that they can be committed.
   */
  public Report share() {
    List<Path> written = lessons.moveToProject(null);
    return report(
        written.isEmpty()
            ? "Every lesson already has a file."
            : "These lessons were written to files. Commit the files to share them:",
        lessons.all().stream()
            .filter(lesson -> lesson.stored().stream().anyMatch(written::contains))
            .toList());
  }

  public Report remove(List<String> names) {
    List<Lesson> gone = names.stream().map(this::find).distinct().toList();
    gone.forEach(lessons::requireOwn);
    gone.forEach(lessons::remove);
    return new LessonsReport(project, "Removed:", gone, List.of(), false);
  }

  /** Finds a lesson by its name, file or title, or else by a prefix of its name. */
  public Lesson find(String name) {
    List<Lesson> all = lessons.all();
    List<Lesson> exact =
        all.stream()
            .filter(
                lesson ->
                    lesson.name().equals(name)
                        || lesson.key().equals(TextSimilarity.key(name))
                        || lesson.stored().stream()
                            .map(project::displayPath)
                            .anyMatch(path -> path.equals(name) || path.endsWith("/" + name)))
            .toList();
    List<Lesson> fitting =
        exact.isEmpty() && !name.isEmpty()
            ? all.stream().filter(lesson -> lesson.name().startsWith(name)).toList()
            : exact;
    if (fitting.size() > 1) {
      throw new InputException(
          ErrorCode.AMBIGUOUS_LESSON,
          "several lessons match "
              + name
              + ": "
              + Strings.list(fitting.stream().map(Lesson::name).toList()),
          "name one of them");
    }
    return fitting.stream()
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.UNKNOWN_LESSON,
                    "there is no lesson " + name,
                    "`tenon lessons list` shows their names"));
  }

  private Optional<String> pathFromRoot(String path) {
    return project.toProjectPath(path).filter(inside -> !inside.isEmpty());
  }

  private Report report(String headline, List<Lesson> shown) {
    return new LessonsReport(project, headline, shown, lessons.ruleCandidates(shown), true);
  }
}

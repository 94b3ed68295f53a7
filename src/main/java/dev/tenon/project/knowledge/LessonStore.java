package dev.tenon.project.knowledge;

import dev.tenon.format.RuleFileText;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A project's lessons: the files in {@code .tenon/lessons}, AI Factory's patches, and this clone's
 * {@link AutoRecordedLessonStore}. Tenon never edits a file in {@code .tenon/lessons}, and merges
 * repeats only when it reads them, so lessons cause no merge conflicts between branches.
 */
public final class LessonStore {

  static final String BY_HAND = "by hand";
  private static final int RECURRING = 3;

  private final Project project;
  private final AutoRecordedLessonStore faultOccurrences;

  public LessonStore(Project project) {
    this.project = project;
    this.faultOccurrences = new AutoRecordedLessonStore(project);
  }

  public static List<Path> paths(Project project) {
    return FileOperations.list(project.file("lessons")).stream()
        .filter(
            path ->
                path.getFileName().toString().matches("[^.].*\\.md") && Files.isRegularFile(path))
        .toList();
  }

  /**
   * Returns the lessons with repeats merged, the most frequent first. Throws if a file cannot be
   * read.
   */
  public List<Lesson> all() {
    return all(
        unreadable -> {
          throw unreadable;
        });
  }

  /** Like {@link #all()}, but skips the files that cannot be read. */
  public List<Lesson> readable() {
    return all(unreadable -> {});
  }

  public List<Lesson> all(Consumer<InputException> unreadable) {
    var lessons = new ArrayList<Lesson>();
    for (Path path : paths(project)) {
      try {
        lessons.add(Lesson.read(project, path));
      } catch (InputException e) {
        unreadable.accept(e);
      }
    }
    addPatches(lessons, unreadable);
    lessons.addAll(faultOccurrences.all());
    return lessons.stream()
        .collect(
            Collectors.toMap(Lesson::key, lesson -> lesson, Lesson::mergeWith, LinkedHashMap::new))
        .values()
        .stream()
        .sorted(Comparator.comparingInt(Lesson::seen).reversed())
        .toList();
  }

  /**
   * Adds AI Factory's patches, in place of the copies that an earlier {@code init} made of them.
   */
  private void addPatches(List<Lesson> lessons, Consumer<InputException> unreadable) {
    var copies = new LegacyImportedFileCopies(project);
    var patches = new ArrayList<Lesson>();
    for (String path : AiFactoryPaths.of(project).patches()) {
      try {
        ForeignRulesOrDescription.read(project, ForeignRulesOrDescription.Kind.RULES, path, "")
            .filter(patch -> !patch.text().isBlank())
            .ifPresent(
                patch -> {
                  patches.add(Lesson.parse(project, project.root().resolve(path), patch.text()));
                  lessons.removeIf(own -> copies.isCopy(own, patch));
                });
      } catch (InputException e) {
        unreadable.accept(e);
      }
    }
    lessons.addAll(patches);
  }

  /** Returns the lesson's file in the project, or nothing if only this clone has it. */
  public Optional<Path> file(Lesson lesson) {
    return lesson.stored().stream()
        .filter(path -> !faultOccurrences.containsFile(path))
        .findFirst();
  }

  /**
   * Saves a lesson, or counts one more occurrence if it is already known. Returns the lesson merged
   * with its earlier occurrences.
   */
  public Lesson add(Lesson lesson) {
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          Optional<Lesson> known = findSame(lesson);
          if (known.flatMap(this::file).isEmpty()
              || known.filter(old -> addsTo(old, lesson)).isPresent()) {
            write(lesson);
          } else {
            faultOccurrences.record(
                new AutoRecordedLessonStore.Occurrence("by", "hand", Hashes.random(16)),
                () -> lesson);
          }
          return findSame(lesson).orElseThrow();
        });
  }

  /** Throws if the lesson is in another tool's file, which Tenon does not delete. */
  public void requireOwn(Lesson lesson) {
    for (Path path : lesson.stored()) {
      if (!faultOccurrences.containsFile(path) && !path.startsWith(project.file("lessons"))) {
        throw new InputException(
            ErrorCode.USAGE,
            project.displayPath(path),
            1,
            "this lesson is a patch of AI Factory, which Tenon only reads",
            "delete that file yourself");
      }
    }
  }

  public void remove(Lesson lesson) {
    for (Path path : lesson.stored()) {
      if (faultOccurrences.containsFile(path)) {
        faultOccurrences.clearFile(path);
      } else {
        FileOperations.delete(path);
      }
    }
  }

  /**
   * Moves the lessons that only this clone has to {@code .tenon/lessons}, and returns the new
   * files. If a feature is given, only the lessons that were seen in that feature are moved.
   */
  public List<Path> moveToProject(@Nullable String feature) {
    if (faultOccurrences.all().isEmpty()) {
      return List.of();
    }
    return ProcessLock.with(
        project.writeLock(),
        () -> {
          var written = new ArrayList<Path>();
          for (Lesson lesson : readable()) {
            if (file(lesson).isEmpty()
                && (feature == null
                    || lesson.from().stream().anyMatch(from -> from.startsWith(feature + " ")))) {
              written.add(write(lesson));
              lesson.stored().forEach(faultOccurrences::clearFile);
            }
          }
          return written;
        });
  }

  /** Returns those of the lessons that keep recurring and have not been made into a rule yet. */
  public List<Lesson> ruleCandidates(List<Lesson> lessons) {
    return lessons.stream()
        .filter(lesson -> lesson.seen() >= RECURRING && !lesson.ofBrokenRule())
        .filter(
            lesson ->
                ProjectRules.of(project).all().stream()
                    .noneMatch(
                        rule ->
                            rule.values(RuleFileText.LESSON).contains(lesson.name())
                                || rule.hasText(lesson.asRule())))
        .toList();
  }

  /**
   * Returns messages that propose a rule for each recurring lesson that was seen in a matching
   * place.
   */
  public List<String> ruleSuggestions(Predicate<String> place) {
    return ruleCandidates(
            readable().stream().filter(lesson -> lesson.from().stream().anyMatch(place)).toList())
        .stream()
        .map(
            lesson ->
                "Seen "
                    + lesson.seen()
                    + " times: "
                    + lesson.title()
                    + ". To turn it into a rule: "
                    + addRuleCommand(lesson))
        .toList();
  }

  /** Returns the command that turns the lesson into a rule. */
  public static String addRuleCommand(Lesson lesson) {
    return "tenon rules add --lesson " + SafeNames.shellQuote(lesson.name());
  }

  private Optional<Lesson> findSame(Lesson lesson) {
    return all().stream().filter(known -> known.key().equals(lesson.key())).findFirst();
  }

  private static boolean addsTo(Lesson old, Lesson lesson) {
    return !old.body().contains(lesson.cause())
        || !old.body().contains(lesson.remedy())
        || !old.files().containsAll(lesson.files());
  }

  // The random suffix keeps two branches that record the same lesson from writing the same file.
  private Path write(Lesson lesson) {
    Path path =
        project.requireInsideCheckout(
            project.file("lessons/" + lesson.name() + "--" + Hashes.random(6) + ".md"));
    FileOperations.write(path, lesson.fileText());
    return path;
  }
}

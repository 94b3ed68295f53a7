package dev.tenon.project.knowledge;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The lessons that Tenon has drawn in this clone, one file for each time that it saw a fault. They
 * lie among its records, so that drawing one changes no checkout. A file that is done with is
 * emptied, not deleted: the same sighting then never counts again.
 */
public final class FaultOccurrences {
  private final Project project;
  private final Path folder;

  public FaultOccurrences(Project project) {
    this.project = project;
    this.folder =
        project
            .records()
            .resolve("lessons")
            .resolve(
                SafeNames.key(
                    "/" + project.findRepository().map(any -> project.prefix()).orElse("")));
  }

  /**
   * A time that a fault was seen.
   *
   * @param source a task's id, or the like of "review F2"
   * @param detail tells it from other faults of the same source
   */
  public record Occasion(String feature, String source, String detail) {
    private String prefix() {
      return Hashes.of(feature, source).substring(0, 12);
    }

    private String file() {
      return prefix() + Hashes.of(detail).substring(0, 8) + ".md";
    }
  }

  /** Keeps a lesson, unless the occasion has given one before. */
  public void keep(Occasion occasion, Supplier<Lesson> lesson) {
    Path file = folder.resolve(occasion.file());
    ProcessLock.run(
        project.writeLock(),
        () -> {
          if (!Files.exists(file)) {
            FileOperations.write(
                file, lesson.get().seenIn(occasion.feature + " " + occasion.source).fileText());
          }
        });
  }

  /** Gives the lessons of a source the remedy that a task has found, unless they have one. */
  public void mended(String feature, String source, String remedy, List<String> files) {
    String prefix = new Occasion(feature, source, "").prefix();
    ProcessLock.run(
        project.writeLock(),
        () -> {
          for (Path file :
              live().filter(one -> one.getFileName().toString().startsWith(prefix)).toList()) {
            Lesson old = Lesson.read(project, file);
            if (old.remedy().isEmpty()) {
              List<String> all = Stream.concat(old.files().stream(), files.stream()).toList();
              FileOperations.write(
                  file,
                  Lesson.drawn(project, old.title(), old.cause(), remedy, all)
                      .seenIn(feature + " " + source)
                      .fileText());
            }
          }
        });
  }

  /** It was no fault after all. */
  public void withdraw(Occasion occasion) {
    Optional.of(folder.resolve(occasion.file())).filter(Files::exists).ifPresent(this::spend);
  }

  /** Takes back all that was seen of a source, which was no fault of its own. */
  public void withdraw(String feature, String source) {
    String prefix = new Occasion(feature, source, "").prefix();
    live()
        .filter(file -> file.getFileName().toString().startsWith(prefix))
        .toList()
        .forEach(this::spend);
  }

  /** Oldest first. */
  List<Lesson> all() {
    return live()
        .sorted(Comparator.comparingLong(file -> file.toFile().lastModified()))
        .map(file -> Lesson.read(project, file))
        .map(Lesson::renamed)
        .toList();
  }

  boolean holds(Path file) {
    return file.startsWith(folder);
  }

  void spend(Path file) {
    ProcessLock.run(project.writeLock(), () -> FileOperations.write(file, ""));
  }

  private Stream<Path> live() {
    return FileOperations.list(folder).stream()
        .filter(file -> file.toString().endsWith(".md") && file.toFile().length() > 0);
  }
}

package dev.tenon.run.conflict;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.FailedWorkUsability;
import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Tracks the files in which tasks have had conflicts although they did not declare those files, and
 * predicts which other tasks will change them too.
 */
public final class FileConflictPredictor {
  private final Project project;
  // The files that each task's attempts have changed, by task id.
  private final Map<String, Set<String>> changed = new HashMap<>();
  private final Set<String> conflictPaths = new HashSet<>();

  public FileConflictPredictor(Project project, List<Attempt> earlier) {
    this.project = project;
    earlier.forEach(this::record);
  }

  public void record(Attempt attempt) {
    if (!attempt.work().files().isEmpty()) {
      changed
          .computeIfAbsent(attempt.task(), task -> new HashSet<>())
          .addAll(attempt.work().files());
    }
    if (attempt.ending().cause() == FailedWorkUsability.CONFLICT) {
      conflictPaths.addAll(attempt.ending().paths());
    }
  }

  /**
   * Returns the task's declared files, and the contended files that it is likely to change. Those
   * are the files that its earlier attempts changed. For a task with no earlier work, they are the
   * files that it mentions or that every task so far has changed.
   */
  public List<String> predictFiles(Task task) {
    return Stream.concat(
            task.files().stream(),
            conflictPaths.stream()
                .filter(
                    path -> {
                      var shared = new PathSet(List.of(path));
                      Predicate<Set<String>> touches =
                          files -> files.stream().anyMatch(shared::contains);
                      return changed.containsKey(task.id())
                          ? touches.test(changed.get(task.id()))
                          : mentions(task, path) || changed.values().stream().allMatch(touches);
                    })
                .map(project::fromGit))
        .toList();
  }

  private static boolean mentions(Task task, String path) {
    String name = String.valueOf(Path.of(path).getFileName());
    return Stream.concat(Stream.of(task.title(), task.description()), task.checks().stream())
        .anyMatch(text -> text.contains(name));
  }
}

package dev.tenon.run.engine;

import dev.tenon.model.PathSet;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.config.Config;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.run.context.WorktreeFilesToCopy;
import dev.tenon.system.Strings;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Warns about the user's uncommitted edits. Agents start from the branch, so they do not see them.
 */
final class UncommittedEditWarning {
  private UncommittedEditWarning() {}

  /**
   * Returns a warning that lists the {@code uncommitted} files which these tasks change or read. It
   * is shown before any money is spent on the tasks.
   */
  static Optional<String> warning(
      PlanBranch planBranch, Config config, List<Task> tasks, Collection<String> uncommitted) {
    List<String> edited =
        uncommitted.stream()
            .filter(PlanPathMatcher.of(planBranch.file()).reserved().negate())
            .toList();
    if (edited.isEmpty()) {
      return Optional.empty();
    }
    var changed = new PathSet(tasks.stream().flatMap(task -> task.files().stream()).toList());
    Set<String> read =
        tasks.stream()
            .flatMap(
                task ->
                    Stream.of(TaskField.CONTEXT, TaskField.PATTERN)
                        .flatMap(field -> task.all(field).stream()))
            .flatMap(text -> Stream.of(text.split("[\\s`:,]+")))
            .collect(Collectors.toSet());
    List<String> relevant =
        edited.stream()
            .filter(
                path ->
                    changed.contains(planBranch.project().fromGit(path))
                        || read.contains(planBranch.project().fromGit(path)))
            .toList();
    if (relevant.isEmpty()) {
      return Optional.empty();
    }
    var copied =
        new PathSet(
            Stream.concat(
                    WorktreeFilesToCopy.of(planBranch.project(), config, true).stream(),
                    WorktreeFilesToCopy.backgroundDocuments(planBranch.file(), tasks).stream())
                .toList());
    return Optional.of(
            relevant.stream()
                .filter(path -> !copied.contains(path))
                .map(planBranch.project()::fromGit)
                .toList())
        .filter(paths -> !paths.isEmpty())
        .map(
            paths ->
                "Agents will not see your uncommitted changes to "
                    + Strings.list(paths)
                    + ", which the tasks refer to. To include the changes, press Ctrl-C, commit them, and run the same command again.");
  }
}

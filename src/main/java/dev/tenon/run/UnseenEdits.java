package dev.tenon.run;

import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Task;
import dev.tenon.run.site.CarriedFiles;
import dev.tenon.run.site.Site;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Agents start from the branch, so they miss what the user has not committed. */
final class UnseenEdits {
  private UnseenEdits() {}

  /**
   * Names the {@code uncommitted} files that these tasks change or read, before any is paid for.
   */
  static Optional<String> warning(Site site, List<Task> tasks, Collection<String> uncommitted) {
    List<String> edited =
        uncommitted.stream().filter(site.planPaths().reserved().negate()).toList();
    if (edited.isEmpty()) {
      return Optional.empty();
    }
    var changed = new PathSet(tasks.stream().flatMap(task -> task.files().stream()).toList());
    Set<String> read =
        tasks.stream()
            .flatMap(
                task ->
                    Stream.of(Field.CONTEXT, Field.PATTERN)
                        .flatMap(field -> task.all(field).stream()))
            .flatMap(text -> Stream.of(text.split("[\\s`:,]+")))
            .collect(Collectors.toSet());
    List<String> meant =
        edited.stream()
            .filter(
                path ->
                    changed.contains(site.project.fromGit(path))
                        || read.contains(site.project.fromGit(path)))
            .toList();
    if (meant.isEmpty()) {
      return Optional.empty();
    }
    var carried =
        new PathSet(
            Stream.concat(
                    CarriedFiles.of(site.project, site.config, true).stream(),
                    CarriedFiles.background(site.file, tasks).stream())
                .toList());
    return Optional.of(
            meant.stream()
                .filter(path -> !carried.contains(path))
                .map(site.project::fromGit)
                .toList())
        .filter(paths -> !paths.isEmpty())
        .map(
            paths ->
                "Agents will not see your uncommitted changes to "
                    + Words.list(paths)
                    + ", which tasks name. If they should: Ctrl-C, commit, and give the same command.");
  }
}

package dev.tenon.run.work;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Attempts;
import dev.tenon.run.site.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Ignored files never land. Those that look like a task's own output are kept with its record. */
public final class IgnoredOutput {
  private IgnoredOutput() {}

  public static Path place(Site site, Attempt attempt) {
    return site.attempts.folder(attempt).resolve("ignored");
  }

  /**
   * {@code ignored} holds git's paths, with a slash after a folder. Returns a note if any is kept.
   */
  static List<String> keep(Site site, Attempt attempt, Task task, List<String> ignored) {
    Path worktree = Path.of(attempt.start().worktree());
    Path root = worktree.resolve(site.project.prefix());
    long begun = site.attempts.log(attempt, Attempts.Log.BRIEF).toFile().lastModified();
    List<String> outputs =
        candidates(site, task, ignored)
            .distinct()
            .filter(path -> Disk.named(root, path).isPresent())
            .filter(
                path ->
                    Files.exists(root.resolve(path), NOFOLLOW_LINKS)
                        && root.resolve(path).toFile().lastModified() >= begun)
            .toList();
    Path place = place(site, attempt);
    outputs.stream()
        .map(path -> root.resolve(path).normalize())
        .forEach(file -> Disk.copy(file, place.resolve(worktree.relativize(file))));
    return outputs.isEmpty()
        ? List.of()
        : List.of(
            "git ignores "
                + Words.list(outputs)
                + ", so checks do not see it and it does not land; it is kept in "
                + place);
  }

  /**
   * What the task's files or checks name, and loose files. Whole folders are mostly build output.
   */
  private static Stream<String> candidates(Site site, Task task, List<String> ignored) {
    var isIgnored = new PathSet(ignored.stream().map(site.project::fromGit).toList());
    var declared = new PathSet(task.files());
    Stream<String> named =
        Stream.concat(
                task.files().stream(),
                task.checks().stream().flatMap(check -> CheckCommand.words(check).stream()))
            .map(word -> word.replaceAll("^\\./|/$", ""))
            .filter(
                path ->
                    PathSet.staysInside(path)
                        && isIgnored.contains(path)
                        && !path.contains("node_modules"));
    Stream<String> loose =
        ignored.stream()
            .filter(path -> !path.endsWith("/"))
            .map(site.project::fromGit)
            .filter(path -> declared.isEmpty() || declared.contains(path));
    return Stream.concat(named, loose);
  }
}

package dev.tenon.run.context;

import dev.tenon.format.PlanFileSource;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Reads a plan's files from a commit, from the index or from a worktree. */
public final class GitPlanFiles {
  private GitPlanFiles() {}

  /** Returns a source that reads from these tree or index entries, which are keyed by git path. */
  public static PlanFileSource inGit(PlanFile plan, Map<String, GitTreeEntry> entries) {
    Project project = plan.project();

    return new PlanFileSource() {
      @Override
      public Optional<byte[]> bytes(Path file) {
        // Most files of a large plan are the same as in the checkout. Reading
        // them there saves a git call.
        return project
            .gitPath(file)
            .map(entries::get)
            .filter(GitTreeEntry::isFile)
            .map(
                entry ->
                    plan.checkoutSource()
                        .bytes(file)
                        .filter(entry::hasContent)
                        .orElseGet(
                            () ->
                                project
                                    .repository()
                                    .content(project.gitPath(file).orElseThrow(), entry)));
      }

      @Override
      public List<Path> list(Path folder) {
        String prefix =
            project.gitPath(folder).map(path -> path.isEmpty() ? "" : path + "/").orElse("/");
        return entries.keySet().stream()
            .filter(path -> path.startsWith(prefix) && path.indexOf('/', prefix.length()) < 0)
            .map(path -> folder.resolve(path.substring(prefix.length())))
            .sorted()
            .toList();
      }
    };
  }

  public static PlanFileSource inWorktree(PlanFile plan, Path worktree) {
    PlanFileSource disk = PlanFileSource.onDisk(List.of(FileOperations.realPath(worktree)));
    return new PlanFileSource() {
      @Override
      public Optional<byte[]> bytes(Path file) {
        return plan.project().gitPath(file).map(worktree::resolve).flatMap(disk::bytes);
      }

      @Override
      public List<Path> list(Path folder) {
        return plan
            .project()
            .gitPath(folder)
            .map(worktree::resolve)
            .map(disk::list)
            .orElse(List.of())
            .stream()
            .map(file -> folder.resolve(file.getFileName()))
            .toList();
      }
    };
  }

  /**
   * Returns the contents by git path, without files that git ignores or that are outside the
   * checkout.
   */
  public static Map<String, byte[]> committable(Project project, Map<Path, byte[]> contents) {
    return committable(project, contents, project.repository()::ignoredAmong);
  }

  public static Map<String, byte[]> committable(
      Project project,
      Map<Path, byte[]> contents,
      Function<Collection<String>, List<String>> ignored) {
    var byPath = new TreeMap<String, byte[]>();
    contents.forEach(
        (file, content) -> project.gitPath(file).ifPresent(path -> byPath.put(path, content)));
    ignored.apply(byPath.keySet()).forEach(byPath::remove);
    return byPath;
  }
}

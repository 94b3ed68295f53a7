package dev.tenon.feature;

import dev.tenon.format.PlanFileSource;
import dev.tenon.project.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the checkout's files as they were in a given commit, even if they were renamed since. */
public final class CommitPlanFileSource implements PlanFileSource {
  private final Project project;
  private final String commit;
  private final Map<Path, Optional<byte[]>> read = new HashMap<>();
  private @Nullable Map<String, String> formerPaths;

  public CommitPlanFileSource(Project project, String commit) {
    this.project = project;
    this.commit = commit;
  }

  @Override
  public Optional<byte[]> bytes(Path file) {
    return read.computeIfAbsent(
        file,
        unused ->
            project
                .gitPath(file)
                .flatMap(
                    path ->
                        blob(path)
                            .or(
                                () ->
                                    Files.exists(file)
                                        ? formerPath(path).flatMap(this::blob)
                                        : Optional.empty())));
  }

  @Override
  public List<Path> list(Path folder) {
    return project.gitPath(folder).stream()
        .flatMap(
            path ->
                project
                    .repository()
                    .git()
                    .tryRun("ls-tree", "-z", commit + ":" + path)
                    .fields()
                    .stream())
        .filter(entry -> entry.startsWith("100"))
        .map(entry -> folder.resolve(entry.substring(entry.indexOf('\t') + 1)))
        .sorted()
        .toList();
  }

  private Optional<byte[]> blob(String path) {
    return project.repository().gitObjects().read(commit, path);
  }

  private Optional<String> formerPath(String path) {
    if (formerPaths == null) {
      formerPaths = new HashMap<>();
      List<String> fields =
          project
              .repository()
              .git()
              .tryRun(
                  "diff-tree", "-r", "-z", "-M", "--diff-filter=R", "--name-status", commit, "HEAD")
              .fields();
      for (int at = 0; at + 2 < fields.size(); at += 3) {
        formerPaths.put(fields.get(at + 2), fields.get(at + 1));
      }
    }
    return Optional.ofNullable(formerPaths.get(path));
  }
}

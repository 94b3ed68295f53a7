package dev.tenon.project.plans;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A change that {@code tenon do} makes without planning. It has a plan with one task, so that an
 * ordinary run can carry it out. That plan is stored in Tenon's records folder and is never
 * committed.
 */
public record DirectChange(PlanFile file) {
  private static final String PLAN = "plan.md";

  /** The change with this name, which need not exist yet. */
  public static DirectChange named(Project project, String name) {
    return new DirectChange(
        new PlanResolver(project).at(folder(project).resolve(name).resolve(PLAN)));
  }

  public static List<DirectChange> all(Project project) {
    return FileOperations.list(folder(project)).stream()
        .filter(folder -> Files.isRegularFile(folder.resolve(PLAN)))
        .map(folder -> named(project, String.valueOf(folder.getFileName())))
        .toList();
  }

  /** Whether a name, as in a commit's trailer, is that of a direct change. */
  public static boolean isName(String name) {
    return name.matches("do-[0-9a-f]{10}");
  }

  /** Returns the direct change that a plan belongs to, or nothing for any other plan. */
  public static Optional<DirectChange> of(PlanFile file) {
    return file.path().startsWith(file.project().recordsFolder().resolve("changes"))
        ? Optional.of(new DirectChange(file))
        : Optional.empty();
  }

  public String name() {
    return file.feature();
  }

  /** What the user asked for, word for word. */
  public String request() {
    return FileOperations.read(requestFile()).orElse("");
  }

  /** The plan is written last, so a change that has one is complete. */
  public void save(String request, String plan) {
    FileOperations.write(requestFile(), request);
    FileOperations.write(file.path(), plan);
  }

  private Path requestFile() {
    return file.path().resolveSibling("request.txt");
  }

  private static Path folder(Project project) {
    String prefix = project.findRepository().map(any -> project.prefix()).orElse("");
    return project.recordsFolder().resolve("changes").resolve(SafeNames.key("/" + prefix));
  }
}

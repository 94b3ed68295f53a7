package dev.tenon.project;

import dev.tenon.format.PlanFileEditBuffer;
import dev.tenon.format.nativeplan.ForeignPlanSidecarFile;
import dev.tenon.git.Repository;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the folders that are the roots of projects, which a monorepo may have several of. */
public final class ProjectRootFinder {
  /**
   * What planning tools keep at the root of their project. A folder whose name is an ordinary word
   * counts only with something that the tool keeps in it.
   */
  private static final List<String> TOOL_MARKS =
      List.of(
          ".specify/",
          ".kiro/specs/",
          ".kiro/steering/",
          ".ai-factory/",
          ".taskmaster/",
          ".planning/",
          ".beads/",
          ".project/",
          ".backlog/",
          "backlog/config.yml",
          ".cursor/plans/",
          ".claude/output/spec/",
          ".ralph/",
          "_bmad/",
          "_bmad-output/",
          ".bmad-core/",
          ".code-forge.json",
          "openspec/changes/",
          "openspec/specs/",
          "openspec/config.yaml");

  private ProjectRootFinder() {}

  /** Returns the nearest root at or above a folder. The top of the checkout is always one. */
  static Optional<Path> atOrAbove(
      Path start, @Nullable Repository repository, EnvironmentVariables environment) {
    for (Path folder = start; folder != null; folder = folder.getParent()) {
      // Several tools keep a user's personal settings under the same names in the home folder.
      if (Files.isDirectory(folder.resolve(".tenon"))
          || (repository != null && folder.equals(repository.topFolder()))
          || (isMarkedByTool(folder)
              && !folder.equals(FileOperations.realPath(environment.home())))) {
        return Optional.of(folder);
      }
    }
    return Optional.empty();
  }

  /**
   * Returns the project further up whose config and rules apply to this one. That is the case if
   * another tool's folder marks this project, and it has no config of its own.
   */
  public static Optional<Project> enclosing(Project project) {
    Path top = project.findRepository().map(Repository::topFolder).orElse(project.root());
    if (project.root().equals(top)
        || Files.exists(project.file("config.yaml"))
        || !isMarkedByTool(project.root())) {
      return Optional.empty();
    }
    return Stream.iterate(
            project.root().getParent(),
            folder -> folder != null && folder.startsWith(top),
            Path::getParent)
        .filter(
            folder ->
                Stream.of("config.yaml", "rules.md", "rules", "overlays")
                    .anyMatch(name -> Files.exists(folder.resolve(".tenon/" + name))))
        .findFirst()
        .map(project::withRoot);
  }

  /** Returns the project that holds the config of this one, which is usually the project itself. */
  public static Project configOwner(Project project) {
    return enclosing(project).map(ProjectRootFinder::configOwner).orElse(project);
  }

  /**
   * Returns the project that a plan belongs to. A plan that already has an overlay in the enclosing
   * project stays there, because the checks in that overlay were written for that root.
   */
  public static Project ofPlan(Project any, Path plan, String part) {
    Project nearest = any.projectContaining(plan);
    return enclosing(nearest)
        .filter(
            outer ->
                Files.exists(
                    ForeignPlanSidecarFile.path(
                        new PlanFileEditBuffer.Location(
                            plan, outer.root(), part, outer::displayPath))))
        .orElse(nearest);
  }

  private static boolean isMarkedByTool(Path folder) {
    // A tool's folder that is kept among the documents describes the project above it.
    return !String.valueOf(folder.getFileName()).matches("(?i)docs?|documentation|\\..*")
        && TOOL_MARKS.stream()
            .anyMatch(
                mark ->
                    mark.endsWith("/")
                        ? Files.isDirectory(folder.resolve(mark))
                        : Files.isRegularFile(folder.resolve(mark)));
  }
}

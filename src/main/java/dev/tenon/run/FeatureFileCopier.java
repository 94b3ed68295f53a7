package dev.tenon.run;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.ProjectRootFinder;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.context.UncommittedDecisionKeeper;
import dev.tenon.run.context.WorktreeFilesToCopy;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Copies a plan, and the untracked files that a run reads, into the feature's own worktree. */
final class FeatureFileCopier {
  private final PlanFile file;
  private final WorkflowContext context;
  private final Project project;

  FeatureFileCopier(PlanFile file, WorkflowContext context) {
    this.file = file;
    this.context = context;
    this.project = file.project();
  }

  /** Copies the files once, and returns the plan in the worktree. */
  PlanFile copyTo(Path folder) {
    if (file.gitPath().isEmpty()) {
      throw new InputException(
          ErrorCode.OUTSIDE_PROJECT,
          file.name() + " is outside the repository, so it cannot be copied into a worktree",
          "move it into the repository");
    }
    Path plan = folder.resolve(file.gitPath().get());
    var unused =
        context
            .flow()
            .once(
                "furnish",
                Boolean.class,
                () -> {
                  copyUntrackedFiles(folder);
                  if (!project.prefix().isEmpty()) {
                    // Git may not track the folder that marks the project's root.
                    FileOperations.createFolder(folder.resolve(project.prefix() + ".tenon"));
                  }
                  new UncommittedDecisionKeeper(project).copyTo(folder.resolve(project.prefix()));
                  context.listener().note("This feature has its own worktree: " + folder);
                  return true;
                });
    return new PlanResolver(
            Project.find(
                project.environment(),
                FileOperations.createFolder(folder.resolve(project.prefix()))))
        .at(file.ref().at(plan));
  }

  private void copyUntrackedFiles(Path folder) {
    var own =
        new ArrayList<>(
            file.contents().keySet().stream()
                .flatMap(path -> project.gitPath(path).stream())
                .toList());
    boolean untouched =
        Repository.find(project.environment(), folder)
            .filter(there -> hasSameFiles(there, own))
            .isPresent();
    own.add(ProjectRootFinder.configOwner(project).prefix() + ".tenon/config.yaml");
    Stream.concat(
            ProjectRules.paths(project).stream(), new ProjectPromptContextReader(project).files())
        .forEach(path -> own.add(FileOperations.relative(project.repository().topFolder(), path)));
    List<String> others =
        Stream.concat(
                WorktreeFilesToCopy.of(project, project.config(), true).stream(),
                WorktreeFilesToCopy.backgroundDocuments(file, file.read().tasks()).stream())
            .toList();
    for (String path : Stream.concat(own.stream(), others.stream()).toList()) {
      Path from = project.repository().topFolder().resolve(path);
      if (Files.exists(from)
          && (!Files.exists(folder.resolve(path), NOFOLLOW_LINKS)
              || (untouched && own.contains(path)))) {
        FileOperations.copy(FileOperations.realPath(from), folder.resolve(path));
      }
    }
  }

  /**
   * Whether the other checkout has the same versions of these files, with no uncommitted changes.
   */
  private boolean hasSameFiles(Repository there, List<String> paths) {
    Set<String> uncommitted = there.uncommittedPaths().keySet();
    Map<String, GitTreeEntry> theirs = there.gitObjects().index();
    Map<String, GitTreeEntry> ours = project.repository().gitObjects().index();
    return paths.stream()
        .allMatch(
            path ->
                !uncommitted.contains(path) && Objects.equals(theirs.get(path), ours.get(path)));
  }
}

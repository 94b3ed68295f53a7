package dev.tenon.run.context;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.TrustedAgentFileCopier;
import dev.tenon.format.BackgroundDocument;
import dev.tenon.git.Repository;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lists the untracked files that must be copied from the checkout into a worktree. */
public final class WorktreeFilesToCopy {
  private static final List<String> AGENT_FILES =
      AgentFileLayout.ALL.stream().flatMap(AgentFileLayout::ownFiles).distinct().sorted().toList();

  private WorktreeFilesToCopy() {}

  /**
   * Returns the files of {@code worktree.copy}. For an agent, it adds the agents' untracked
   * instruction and settings files.
   */
  public static List<String> of(Project project, Config config, boolean forAgent) {
    Repository repository = project.repository();
    var paths = new LinkedHashSet<String>();
    for (String wanted : config.worktree().copy()) {
      Path file = project.root().resolve(FileOperations.maskWildcards(wanted)).normalize();
      String path =
          FileOperations.unmaskWildcards(FileOperations.relative(repository.topFolder(), file));
      paths.addAll(
          Files.exists(file) ? List.of(path) : untracked(repository, List.of(":(glob)" + path)));
    }
    if (forAgent) {
      List<String> present =
          AGENT_FILES.stream()
              .flatMap(name -> Stream.of(name, project.prefix() + name))
              .distinct()
              .filter(path -> Files.exists(repository.topFolder().resolve(path)))
              .toList();
      untracked(repository, present.stream().map(path -> ":(literal)" + path).toList()).stream()
          .filter(path -> !path.contains("/node_modules/"))
          .forEach(paths::add);
    }
    return List.copyOf(paths);
  }

  /**
   * Returns the untracked specs and designs that these tasks are based on, and the ignored
   * documents that the tasks name.
   */
  public static List<String> backgroundDocuments(PlanFile plan, List<Task> tasks) {
    return Stream.concat(
            besidePlan(plan, tasks).stream(), GitIgnoredDocumentFinder.find(plan, tasks).stream())
        .distinct()
        .toList();
  }

  private static List<String> besidePlan(PlanFile plan, List<Task> tasks) {
    Function<Task, List<BackgroundDocument>> background = plan.format().background(plan.files());
    return untracked(
        plan.project().repository(),
        tasks.stream()
            .flatMap(task -> background.apply(task).stream())
            .map(BackgroundDocument::file)
            .distinct()
            .flatMap(file -> plan.project().gitPath(file).stream())
            .map(path -> ":(literal)" + path)
            .toList());
  }

  /** Returns the script that an agent's command starts, if git does not track that script. */
  public static List<String> agentScript(Project project, List<String> commandWords) {
    return untracked(
        project.repository(),
        TrustedAgentFileCopier.findScript(project, commandWords).stream()
            .map(word -> ":(literal)" + project.prefix() + word)
            .toList());
  }

  /**
   * Returns the agent folders in the checkout in which git tracks no file. Tenon never commits
   * files in those folders.
   */
  public static List<String> untrackedAgentFolders(Project project) {
    Repository repository = project.repository();
    return AGENT_FILES.stream()
        .map(name -> project.prefix() + name)
        .filter(
            path ->
                Files.isDirectory(repository.topFolder().resolve(path))
                    && repository
                        .git()
                        .run("ls-files", "-z", "--", ":(literal)" + path)
                        .fields()
                        .isEmpty())
        .toList();
  }

  static List<String> untracked(Repository repository, List<String> pathspecs) {
    if (pathspecs.isEmpty()) {
      return List.of();
    }
    String[] arguments =
        Stream.concat(Stream.of("ls-files", "-z", "--others", "--"), pathspecs.stream())
            .toArray(String[]::new);
    // A name that ends in a slash is a nested repository or worktree.
    return repository.git().run(arguments).fields().stream()
        .filter(path -> !path.endsWith("/"))
        .toList();
  }
}

package dev.tenon.check.environment;

import dev.tenon.check.WorktreePool;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Creates the {@link WorktreeEnvVariables} of each worktree. It works out only once which parts of
 * the user's environment point into the checkout.
 */
public final class WorktreeEnvVariablesFactory {
  // CI systems put these folders inside the checkout. They hold tools and downloads, not its code.
  private static final Pattern SHARED =
      Pattern.compile(
          "HOME|TMPDIR|TE?MP|XDG_.*|.*(?i:cache(?:_dir|_folder)?)|CONDA_PREFIX|PYENV_ROOT|NVM_DIR|GOROOT"
              + "|(?:JAVA|MAVEN|CARGO|RUSTUP|GRADLE_USER|PNPM|ANDROID)_HOME");

  /** The information about the user's environment that is the same for all worktrees. */
  record UserEnvironment(
      Map<String, String> variables,
      List<Path> checkouts,
      List<Path> shared,
      List<PythonVirtualEnvironment> virtualEnvironments,
      PackagesLinkedToCheckout links,
      boolean hasPython) {}

  private final Project project;
  private @Nullable UserEnvironment facts;

  public WorktreeEnvVariablesFactory(Project project) {
    this.project = project;
  }

  /**
   * Returns the environment for a folder in one of Tenon's worktrees. The result is empty for any
   * other folder, such as the user's checkout.
   */
  public Optional<WorktreeEnvVariables> forDirectory(Path directory) {
    for (Path folder = directory; folder != null; folder = folder.getParent()) {
      Optional<Path> files = WorktreePool.environmentFolder(project, folder);
      if (files.isPresent()) {
        return Optional.of(
            new WorktreeEnvVariables(
                project, facts(), FileOperations.realPath(folder), files.get()));
      }
    }
    return Optional.empty();
  }

  /** Returns the variables to override for an agent or a hook that runs in this folder. */
  public Map<String, String> toolVariables(Path directory) {
    return forDirectory(directory).map(WorktreeEnvVariables::toolVariables).orElse(Map.of());
  }

  private synchronized UserEnvironment facts() {
    if (facts == null) {
      EnvironmentVariables environment = project.environment();
      Repository repository = project.repository();
      var variables =
          new TreeMap<>(environment.processBuilder(List.of(), Path.of(""), Map.of()).environment());
      List<Path> checkouts = checkouts(repository);
      List<PythonVirtualEnvironment> active = PythonVirtualEnvironment.activeIn(environment);
      var shared =
          new ArrayList<>(
              List.of(
                  FileOperations.realPath(repository.commonFolder()), environment.stateFolder()));
      active.forEach(found -> shared.add(found.folder()));
      variables.forEach(
          (name, value) ->
              CheckoutToWorktreePathMapper.absolute(value)
                  .filter(path -> SHARED.matcher(name).matches())
                  .map(FileOperations::realPath)
                  .ifPresent(shared::add));
      // A folder that contains a checkout, such as HOME, must not make the whole checkout shared.
      shared.removeIf(
          folder ->
              !folder.startsWith(FileOperations.realPath(repository.topFolder()))
                  && checkouts.stream().anyMatch(checkout -> checkout.startsWith(folder)));
      facts =
          new UserEnvironment(
              variables,
              checkouts,
              shared,
              active,
              PackagesLinkedToCheckout.find(environment, checkouts),
              !repository.git().run("ls-files", "--", ":(top)*.py").text().isEmpty());
    }
    return facts;
  }

  // All checkouts count, because in a feature's worktree the variables
  // still point to the main one.
  private List<Path> checkouts(Repository repository) {
    Path common = repository.commonFolder();
    Stream<Path> links =
        FileOperations.list(common.resolve("worktrees")).stream()
            .flatMap(
                folder ->
                    FileOperations.read(folder.resolve("gitdir"))
                        .flatMap(text -> FileOperations.tryResolve(folder, text.strip()))
                        .stream());
    return Stream.concat(Stream.of(repository.topFolder().resolve(".git"), common), links)
        .filter(git -> git.endsWith(".git"))
        .map(FileOperations::parent)
        .filter(folder -> WorktreePool.environmentFolder(project, folder).isEmpty())
        .filter(Files::isDirectory)
        .map(FileOperations::realPath)
        .distinct()
        .toList();
  }
}

package dev.tenon.check.environment;

import dev.tenon.check.WorktreePool;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.system.Environment;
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
 * Finds out once how the user's environment leads into the checkout, and gives each worktree its
 * own.
 */
public final class WorktreeEnvironmentFactory {
  // CI systems put these inside the checkout. They hold tools and downloads, and none of its code.
  private static final Pattern SHARED =
      Pattern.compile(
          "HOME|TMPDIR|TE?MP|XDG_.*|.*(?i:cache(?:_dir|_folder)?)|CONDA_PREFIX|PYENV_ROOT|NVM_DIR|GOROOT"
              + "|(?:JAVA|MAVEN|CARGO|RUSTUP|GRADLE_USER|PNPM|ANDROID)_HOME");

  /** What is the same for all worktrees. */
  record Facts(
      Map<String, String> variables,
      List<Path> checkouts,
      List<Path> shared,
      List<VirtualEnvironment> virtualEnvironments,
      LinkedPackages links,
      boolean hasPython) {}

  private final Project project;
  private @Nullable Facts facts;

  public WorktreeEnvironmentFactory(Project project) {
    this.project = project;
  }

  /** The environment for a folder in one of Tenon's worktrees. The user's own checkout has none. */
  public Optional<WorktreeEnvironment> at(Path directory) {
    for (Path folder = directory; folder != null; folder = folder.getParent()) {
      Optional<Path> files = WorktreePool.environmentFolder(project, folder);
      if (files.isPresent()) {
        return Optional.of(
            new WorktreeEnvironment(project, facts(), FileOperations.real(folder), files.get()));
      }
    }
    return Optional.empty();
  }

  /** The variables that differ for an agent or a hook in this folder. */
  public Map<String, String> forTools(Path directory) {
    return at(directory).map(WorktreeEnvironment::forTools).orElse(Map.of());
  }

  private synchronized Facts facts() {
    if (facts == null) {
      Environment environment = project.environment();
      Repository repository = project.repository();
      var variables =
          new TreeMap<>(environment.child(List.of(), Path.of(""), Map.of()).environment());
      List<Path> checkouts = checkouts(repository);
      List<VirtualEnvironment> active = VirtualEnvironment.activeIn(environment);
      var shared =
          new ArrayList<>(
              List.of(FileOperations.real(repository.commonFolder()), environment.stateFolder()));
      active.forEach(found -> shared.add(found.folder()));
      variables.forEach(
          (name, value) ->
              CheckoutPaths.absolute(value)
                  .filter(path -> SHARED.matcher(name).matches())
                  .map(FileOperations::real)
                  .ifPresent(shared::add));
      // A home folder around the checkout does not make all of it shared.
      shared.removeIf(
          folder ->
              !folder.startsWith(FileOperations.real(repository.top()))
                  && checkouts.stream().anyMatch(checkout -> checkout.startsWith(folder)));
      facts =
          new Facts(
              variables,
              checkouts,
              shared,
              active,
              LinkedPackages.in(environment, checkouts),
              !repository.git().run("ls-files", "--", ":(top)*.py").text().isEmpty());
    }
    return facts;
  }

  // In a feature's own folder, the environment is still that of the main checkout.
  private List<Path> checkouts(Repository repository) {
    Path common = repository.commonFolder();
    Stream<Path> links =
        FileOperations.list(common.resolve("worktrees")).stream()
            .flatMap(
                folder ->
                    FileOperations.read(folder.resolve("gitdir"))
                        .flatMap(text -> FileOperations.named(folder, text.strip()))
                        .stream());
    return Stream.concat(Stream.of(repository.top().resolve(".git"), common), links)
        .filter(git -> git.endsWith(".git"))
        .map(FileOperations::parent)
        .filter(folder -> WorktreePool.environmentFolder(project, folder).isEmpty())
        .filter(Files::isDirectory)
        .map(FileOperations::real)
        .distinct()
        .toList();
  }
}

package dev.tenon.project;

import dev.tenon.git.Repository;
import dev.tenon.git.SparseCheckout;
import dev.tenon.model.Subfolder;
import dev.tenon.project.config.Config;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.SafeNames;
import dev.tenon.system.process.Shell;
import dev.tenon.text.TextFile;
import dev.tenon.text.Yaml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The folder that Tenon works on, and the places where Tenon stores data for it. The root is the
 * nearest folder that contains {@code .tenon} or a planning tool's folder, so each package of a
 * monorepo can be a project. If there is no such folder, the root is the top of the checkout.
 */
public final class Project {
  private final EnvironmentVariables environment;
  private final @Nullable Repository repository;
  private final Path directory;
  private final Path root;

  private Project(
      EnvironmentVariables environment,
      @Nullable Repository repository,
      Path directory,
      Path root) {
    this.repository = repository;
    this.directory = directory;
    this.root = root;
    this.environment = environment.withExemptVariables(this::exemptVariables);
  }

  private List<String> exemptVariables() {
    try {
      return config().exemptVariables();
    } catch (InputException brokenConfig) {
      // Commands that need the config report this error. Until it is fixed, no variable is exempt.
      return List.of();
    }
  }

  public static Project find(EnvironmentVariables environment, Path directory) {
    if (!Files.isDirectory(directory)) {
      throw new InputException(
          ErrorCode.NOT_FOUND, directory + " is not a folder", "give a folder that exists");
    }
    Path real = FileOperations.realPath(directory);
    Repository repository = Repository.find(environment, real).orElse(null);
    EnvironmentVariables here = environment.withKnownPath(real);
    return new Project(
        repository == null ? here : here.withKnownPath(repository.commonFolder()),
        repository,
        real,
        ProjectRootFinder.atOrAbove(real, repository, environment).orElse(real));
  }

  /**
   * Returns the project that contains this file. A file outside the checkout gives this project.
   */
  public Project projectContaining(Path file) {
    return repository == null
            || !file.startsWith(repository.topFolder())
            || file.startsWith(recordsFolder())
        ? this
        : withRoot(
            ProjectRootFinder.atOrAbove(FileOperations.parent(file), repository, environment)
                .orElse(root));
  }

  /** Returns the project at this path prefix of the same checkout. The folder need not exist. */
  public Project projectAt(String prefix) {
    Path top = repository().topFolder();
    Path folder = top.resolve(prefix).normalize();
    if (!folder.startsWith(top)) {
      throw new InputException(
          ErrorCode.OUTSIDE_PROJECT,
          prefix + " is outside " + top,
          "give a folder inside the repository");
    }
    return new Project(environment, repository, folder, folder);
  }

  Project withRoot(Path other) {
    return new Project(environment, repository, directory, other);
  }

  public EnvironmentVariables environment() {
    return environment;
  }

  /** Returns the user's working directory. */
  public Path directory() {
    return directory;
  }

  public Path root() {
    return root;
  }

  public Optional<Repository> findRepository() {
    return Optional.ofNullable(repository);
  }

  public Repository repository() {
    return findRepository()
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NO_REPOSITORY,
                    directory + " is not in a git repository, and tasks land as commits",
                    "run `git init`, and commit the files that tasks should see"));
  }

  /** Returns the root's path in git, as a prefix: "" or, for example, "packages/app/". */
  public String prefix() {
    String path = FileOperations.relative(repository().topFolder(), root);
    return path.isEmpty() ? "" : path + "/";
  }

  /**
   * Returns a file's path in git, or nothing if it is outside the checkout or in Tenon's records.
   */
  public Optional<String> gitPath(Path file) {
    Path real = FileOperations.realPath(file);
    return findRepository()
        .map(Repository::topFolder)
        .filter(top -> real.startsWith(top) && !real.startsWith(recordsFolder()))
        .map(top -> FileOperations.relative(top, real));
  }

  /**
   * Converts a git path to a path from the project's root, as plans write it. The result starts
   * with {@code ..} if the path is outside the project.
   */
  public String fromGit(String path) {
    return FileOperations.relative(root, repository().topFolder().resolve(path));
  }

  /** Like {@link #fromGit}, but the result is empty if the path is outside the project. */
  public Optional<String> fromGitIfInside(String path) {
    String prefix = prefix();
    return path.startsWith(prefix)
        ? Optional.of(path.substring(prefix.length()))
        : Optional.empty();
  }

  /** A path in {@code .tenon}. */
  public Path file(String path) {
    return root.resolve(".tenon").resolve(path);
  }

  /**
   * Whether the file is an idea, a spec or a similar document in {@code .tenon}. The checkboxes and
   * lists in such a document are not tasks.
   */
  public boolean isDocument(Path path) {
    return path.startsWith(file(""))
        && FileOperations.relative(file(""), path)
            .matches(
                "(?:concept|decisions|(?:ideas|thinking|specs)/.+|features/[^/]+/(?:idea|contract|spec(?:-.+)?|prd(?:-.+)?|design|overview|(?:components|superseded)/.+))\\.md");
  }

  /**
   * Returns the folder for files that matter only in this checkout, and creates it with a {@code
   * .gitignore} that ignores all of its content.
   */
  public Path localFolder() {
    Path ignore = requireInsideCheckout(file("local/.gitignore"));
    if (!Files.exists(ignore)) {
      FileOperations.write(ignore, "*\n");
    }
    return FileOperations.parent(ignore);
  }

  /**
   * Formats a path for the user: relative to the working directory if it is inside the checkout.
   */
  public String displayPath(Path path) {
    if (directory.startsWith(file("")) && path.equals(file("backlog.md"))) {
      // The backlog's reader knows it by this ending, so it is kept inside the folder too.
      return FileOperations.relative(directory, root) + "/.tenon/backlog.md";
    }
    return path.startsWith(repository == null ? root : repository.topFolder())
        ? FileOperations.relative(directory, path)
        : path.toString();
  }

  /** Like {@link #displayPath}, for a path that is relative to the project's root. */
  public String displayPathFromRoot(String path) {
    return displayPath(root.resolve(path).normalize());
  }

  /**
   * Converts a path or glob that the user typed to a path from the project's root. The result is
   * empty if the path is outside the project.
   */
  public Optional<String> toProjectPath(String typed) {
    return FileOperations.tryResolve(
            directory, FileOperations.maskWildcards(typed.replace('\\', '/')))
        .map(Path::normalize)
        .map(path -> path.startsWith(root) ? path : FileOperations.realPath(path))
        .filter(path -> path.startsWith(root))
        .map(path -> FileOperations.unmaskWildcards(FileOperations.relative(root, path)));
  }

  /** Returns the path, or throws if it is in the checkout but a symbolic link leads it outside. */
  public Path requireInsideCheckout(Path path) {
    Path top = repository == null ? root : repository.topFolder();
    if (path.startsWith(top) && !FileOperations.realPath(path).startsWith(top)) {
      throw new InputException(
          ErrorCode.OUTSIDE_PROJECT,
          displayPath(path)
              + " leads through a link to "
              + FileOperations.realPath(path)
              + ", outside the project",
          "replace the link with the file or folder itself");
    }
    return path;
  }

  /**
   * Reads a file of the project, or throws if a symbolic link leads its path outside the checkout.
   */
  public TextFile read(Path file) {
    return TextFile.read(requireInsideCheckout(file), displayPath(file));
  }

  /** Writes one of the user's files, unless a link leads from there out of the checkout. */
  public void write(Path file, TextFile text) {
    text.write(requireInsideCheckout(file), displayPath(file));
  }

  public Config config() {
    Project owner = ProjectRootFinder.configOwner(this);
    Config config =
        Config.read(owner.settings())
            .usedFrom(new Subfolder(FileOperations.relative(owner.root, root)));
    return environment.get(EnvironmentVariables.SANDBOX).isPresent()
        ? config.with(config.sandbox().turnedOn())
        : config;
  }

  /** Returns this project with the sandbox on, whatever the config says. */
  public Project withSandbox() {
    return new Project(
        environment.with(EnvironmentVariables.SANDBOX, "1"), repository, directory, root);
  }

  /** Returns the YAML of the project's config, merged over the user's own config. */
  public Yaml settings() {
    Path file = file("config.yaml");
    TextFile leftOut = Files.exists(file) ? null : sparseExcludedFiles(file).get(file);
    return (leftOut == null ? settings(file) : Yaml.parse(leftOut.content(), displayPath(file), 1))
        .layeredOver(settings(userConfig()));
  }

  /** Returns the tracked files at or below a path that a sparse checkout does not have on disk. */
  public Map<Path, TextFile> sparseExcludedFiles(Path path) {
    var texts = new TreeMap<Path, TextFile>();
    Repository checkout = repository;
    if (checkout != null) {
      SparseCheckout.excludedFiles(checkout, FileOperations.relative(checkout.topFolder(), path))
          .forEach(
              (name, entry) ->
                  texts.put(
                      checkout.topFolder().resolve(name),
                      TextFile.decode(checkout.gitObjects().blob(entry), name)));
    }
    return texts;
  }

  /** Reads one config file. A missing file gives empty settings. */
  public Yaml settings(Path file) {
    String name = displayPath(file);
    return Yaml.parse(Files.exists(file) ? TextFile.read(file, name).content() : "", name, 1);
  }

  public Path userConfig() {
    return environment.configFolder().resolve("config.yaml");
  }

  /** Where the attempts of the plan with this id are recorded. */
  public Path planRecordsFolder(String planId) {
    return recordsFolder().resolve("plans").resolve(SafeNames.key(planId));
  }

  /**
   * Returns the folder for journals, logs and locks. In a repository it is inside the git folder,
   * so linked worktrees share it and {@code git clean} does not delete it.
   */
  public Path recordsFolder() {
    return repository == null ? privateFolder() : repository.commonFolder().resolve("tenon");
  }

  /**
   * Returns this repository's folder in the user's state folder. A cloned repository cannot supply
   * files there, so their content can be trusted.
   */
  public Path privateFolder() {
    Path identity = repository == null ? root : repository.commonFolder();
    return environment.stateFolder().resolve(Hashes.of(identity.toString()).substring(0, 12));
  }

  /**
   * Returns the folder for worktrees. By default it is outside the checkout, so that tools which
   * search parent folders do not load the checkout's files.
   */
  public Path worktreeHome(Config config) {
    String chosen = config.worktree().dir();
    if (chosen == null) {
      return privateFolder().resolve("worktrees");
    }
    return FileOperations.realPath(
        chosen.startsWith("~/")
            ? environment.home().resolve(chosen.substring(2))
            : root.resolve(chosen));
  }

  /** Returns the lock file that a process must hold while it changes a plan or moves the branch. */
  public Path writeLock() {
    return recordsFolder().resolve("locks/write");
  }

  /**
   * Returns a shell without a sandbox. Agents and project code need {@code ProjectSandbox.shell}.
   */
  public Shell shell(InterruptFlag interruption, Duration timeout, String wrap) {
    return new Shell(environment, interruption, recordsFolder().resolve("jobs"), timeout, wrap);
  }
}

package dev.tenon.check;

import dev.tenon.git.Entry;
import dev.tenon.git.Trees;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.plan.CheckCommand;
import dev.tenon.plan.PathSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a set-up's result depends on in one worktree. A plain install depends on its lock files, and
 * so does a set-up whose {@code worktree.locks} names them. Any other set-up may also build, so it
 * depends on all the code.
 *
 * @param digest changes when the set-up must run again; "" if it must run every time
 * @param dependencies changes when other packages are asked for
 * @param installsOnly whether its result is known not to depend on the sources
 * @param prunes whether it is known to remove the packages that are no longer asked for
 */
record SetupInputs(
    String command, String digest, String dependencies, boolean installsOnly, boolean prunes) {
  private static final Pattern INSTALL =
      Pattern.compile(
          "cd [\\w./-]+|(?:(?:npm|pnpm|yarn|bun) (?:ci|i|install)|yarn|uv sync|go mod download|cargo fetch|bundle install)(?: (?!--no-editable|--install-links)--?[\\w=-]+)*");

  private static final Pattern MANIFEST =
      Pattern.compile(
          "package(?:-lock)?\\.json|npm-shrinkwrap\\.json|\\.npmrc|pnpm-.*\\.yaml|\\.pnpmfile\\.cjs"
              + "|yarn\\.lock|\\.yarnrc.*|bun\\.lock.*|bunfig\\.toml|.*\\.(?:patch|prisma|gemspec)"
              + "|pyproject\\.toml|uv\\..*|\\.python-version|requirements.*\\.txt|poetry\\.lock|Pipfile.*"
              + "|setup\\.(?:py|cfg)|go\\.(?:mod|sum|work)|Cargo\\.(?:toml|lock)|Gemfile.*|composer\\..*");

  // What makes an install build or copy the project's own code.
  private static final Pattern BUILDS =
      Pattern.compile(
          "\"(?:pre|post)?(?:install|prepare|publish)\"\\s*:\\s*\"(?!husky[ \\w]*\")|\"file:|maturin|scikit.build|mesonpy|(?i:cython)");

  // The start of the variables that differ from task to task, such as the port.
  private static final String OF_THE_TASK = "TENON_";

  /** For the files that the worktree's index has now. */
  static SetupInputs of(String command, CheckInputs inputs, Worktree worktree) {
    Map<String, Entry> index = new Trees(worktree.git()).index();
    String prefix = inputs.project().prefix();
    List<String> named = inputs.config().worktree().locks();
    Set<String> scripts =
        CheckCommand.words(command).stream()
            .map(word -> prefix + word.replaceFirst("^\\./", ""))
            .filter(index::containsKey)
            .collect(Collectors.toSet());
    Predicate<String> isLock =
        named == null
            ? path -> MANIFEST.matcher(path.substring(path.lastIndexOf('/') + 1)).matches()
            : new PathSet(named.stream().map(pattern -> prefix + pattern).toList())::contains;
    List<Path> locks =
        index.keySet().stream().filter(isLock).map(worktree.folder()::resolve).toList();
    boolean plain = isPlainInstall(command);
    // Names that match nothing may be misspelt, and would never call for a new set-up.
    boolean installsOnly =
        named == null ? plain && locks.stream().noneMatch(SetupInputs::builds) : !locks.isEmpty();
    boolean everyTime =
        (named != null && named.isEmpty())
            || command.contains(OF_THE_TASK)
            || scripts.stream()
                .anyMatch(script -> text(worktree.folder().resolve(script)).contains(OF_THE_TASK));
    String dependencies = CheckInputs.digest(index, isLock.or(scripts::contains));
    String files =
        installsOnly ? dependencies : CheckInputs.digest(index, inputs.records().negate());
    return new SetupInputs(
        command,
        everyTime ? "" : Hash.of(files, inputs.surroundings()),
        dependencies,
        installsOnly,
        plain);
  }

  private static boolean isPlainInstall(String command) {
    return Stream.of(command.split("&&"))
        .allMatch(part -> INSTALL.matcher(part.replaceAll("^[\\s(]+|[\\s)]+$", "")).matches());
  }

  private static boolean builds(Path file) {
    return (file.endsWith("package.json") || file.endsWith("pyproject.toml"))
        && BUILDS.matcher(text(file)).find();
  }

  private static String text(Path file) {
    return Files.isRegularFile(file) ? Disk.read(file).orElse("") : "";
  }
}

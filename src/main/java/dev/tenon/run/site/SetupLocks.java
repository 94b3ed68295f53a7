package dev.tenon.run.site;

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
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files that a set-up's result depends on. One that also builds depends on the sources, and
 * checks must never see a stale build. So they are known only for plain installs, or from the
 * config.
 */
final class SetupLocks {
  private static final Pattern INSTALL =
      Pattern.compile(
          "cd [\\w./-]+|(?:(?:npm|pnpm|yarn|bun) (?:ci|i|install)|yarn|uv sync|go mod download|cargo fetch|bundle install)(?: (?!--no-editable|--install-links)--?[\\w=-]+)*");
  private static final List<String> OF_INSTALLS =
      List.of(
          ("package.json package-lock.json npm-shrinkwrap.json .npmrc pnpm-*.yaml .pnpmfile.cjs yarn.lock"
                  + " .yarnrc* bun.lock* bunfig.toml *.patch *.prisma pyproject.toml uv.* .python-version"
                  + " go.mod go.sum go.work Cargo.toml Cargo.lock Gemfile* *.gemspec")
              .split(" "));
  // What makes an install build or copy the project's own code.
  private static final Pattern BUILDS =
      Pattern.compile(
          "\"(?:pre|post)?(?:install|prepare|publish)\"\\s*:\\s*\"(?!husky[ \\w]*\")|\"file:|maturin|scikit.build|mesonpy|(?i:cython)");

  // The start of the variables that differ from task to task, such as the port.
  private static final String OF_THE_TASK = "TENON_";

  private SetupLocks() {}

  static boolean isPlainInstall(String command) {
    return Stream.of(command.split("&&"))
        .allMatch(part -> INSTALL.matcher(part.replaceAll("^[\\s(]+|[\\s)]+$", "")).matches());
  }

  /** A digest of those files as the worktree's index has them; empty if they cannot be told. */
  static Optional<String> digest(Site site, Worktree worktree) {
    List<String> named = site.config.worktree().locks();
    String command = String.valueOf(site.config.worktree().setup());
    if (named != null) {
      Map<String, Entry> index = new Trees(worktree.git()).index();
      Map<String, Entry> locks = among(index, site, named);
      Map<String, Entry> scripts = among(index, site, scripts(site, worktree, command));
      // Names that match nothing may be misspelt, and would never call for a new set-up.
      boolean unknown =
          locks.isEmpty()
              || command.contains(OF_THE_TASK)
              || scripts.keySet().stream()
                  .anyMatch(
                      path ->
                          Disk.read(worktree.folder().resolve(path))
                              .orElse("")
                              .contains(OF_THE_TASK));
      locks.putAll(scripts);
      return unknown ? Optional.empty() : Optional.of(digest(locks));
    }
    if (!isPlainInstall(command)) {
      return Optional.empty();
    }
    Map<String, Entry> locks =
        new Trees(worktree.git())
            .matching(OF_INSTALLS.stream().map(name -> ":(glob)**/" + name).toList());
    return locks.keySet().stream().map(worktree.folder()::resolve).anyMatch(SetupLocks::builds)
        ? Optional.empty()
        : Optional.of(digest(locks));
  }

  private static List<String> scripts(Site site, Worktree worktree, String command) {
    Path root = worktree.folder().resolve(site.project.prefix());
    return CheckCommand.words(command).stream()
        .map(word -> word.replaceFirst("^\\./", ""))
        .filter(
            word ->
                PathSet.staysInside(word)
                    && Disk.named(root, word).filter(Files::isRegularFile).isPresent())
        .toList();
  }

  private static Map<String, Entry> among(
      Map<String, Entry> index, Site site, List<String> patterns) {
    var wanted =
        new PathSet(patterns.stream().map(pattern -> site.project.prefix() + pattern).toList());
    var found = new TreeMap<>(index);
    found.keySet().removeIf(path -> !wanted.contains(path));
    return found;
  }

  private static boolean builds(Path file) {
    return (file.endsWith("package.json") || file.endsWith("pyproject.toml"))
        && Files.isRegularFile(file)
        && BUILDS.matcher(Disk.read(file).orElse("")).find();
  }

  private static String digest(Map<String, Entry> locks) {
    return Hash.of(new TreeMap<>(locks).toString());
  }
}

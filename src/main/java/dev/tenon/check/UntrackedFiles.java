package dev.tenon.check;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.Worktree;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lists and deletes the untracked files of a worktree, and recognises the folders that are worth
 * keeping: installed packages and compiler caches.
 */
public final class UntrackedFiles {
  private static final Set<String> PACKAGES = Set.of("node_modules", ".venv", "venv", "vendor");
  private static final Set<String> COMPILER_CACHES = Set.of("target", ".gradle");
  // A "build" folder is a cache only next to one of these files. In other projects it holds final
  // output, which does not speed up a build.
  private static final List<String> CACHE_IN_BUILD =
      List.of("build.gradle", "build.gradle.kts", "CMakeLists.txt");

  private UntrackedFiles() {}

  /** Lists the untracked paths. A folder with no tracked file is listed instead of its contents. */
  static List<Path> listIn(Worktree worktree) {
    return list(worktree, "ls-files", "-z", "--others", "--directory");
  }

  /** Selects the paths that are ignored by git and are package folders or compiler caches. */
  static List<Path> filterCaches(Worktree worktree, List<Path> paths) {
    List<Path> named =
        paths.stream().filter(path -> isPackageFolder(path) || isCompilerCache(path)).toList();
    if (named.isEmpty()) {
      return named;
    }
    List<Path> ignored =
        list(
            worktree,
            "ls-files",
            "-z",
            "--others",
            "--ignored",
            "--exclude-standard",
            "--directory");
    return named.stream().filter(ignored::contains).toList();
  }

  public static boolean isPackageFolder(Path path) {
    return PACKAGES.contains(name(path)) && Files.isDirectory(path, NOFOLLOW_LINKS);
  }

  static boolean isCompilerCache(Path path) {
    return Files.isDirectory(path, NOFOLLOW_LINKS)
        && (COMPILER_CACHES.contains(name(path))
            || (name(path).equals("build")
                && CACHE_IN_BUILD.stream().map(path::resolveSibling).anyMatch(Files::exists)));
  }

  /**
   * Deletes the paths, except the spared ones. It does not use {@code git clean}, which follows
   * Windows junctions.
   */
  static void delete(List<Path> paths, List<Path> spared) {
    for (Path path : paths) {
      if (spared.stream().noneMatch(one -> one.startsWith(path))) {
        FileOperations.delete(path);
      } else if (!spared.contains(path) && Files.isDirectory(path, NOFOLLOW_LINKS)) {
        delete(FileOperations.list(path), spared);
      }
    }
  }

  /** Selects the paths that are neither copied files nor folders that contain a copied file. */
  static Stream<Path> withoutCopies(List<Path> paths, List<Path> copies) {
    return paths.stream().filter(path -> copies.stream().noneMatch(copy -> copy.startsWith(path)));
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  private static List<Path> list(Worktree worktree, String... arguments) {
    return worktree.git().run(arguments).fields().stream().map(worktree.folder()::resolve).toList();
  }
}

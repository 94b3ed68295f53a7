package dev.tenon.check;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.Worktree;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Lists and deletes what git does not track in a worktree, and knows the folders worth keeping. */
public final class UntrackedFiles {
  private static final Set<String> PACKAGES = Set.of("node_modules", ".venv", "venv", "vendor");
  private static final Set<String> COMPILER_CACHES = Set.of("target", ".gradle");
  // Elsewhere, a folder named "build" holds finished output, which makes no build quicker.
  private static final List<String> CACHE_IN_BUILD =
      List.of("build.gradle", "build.gradle.kts", "CMakeLists.txt");

  private UntrackedFiles() {}

  /** The outermost ones: a folder with no tracked file stands for all that is in it. */
  static List<Path> in(Worktree worktree) {
    return list(worktree, "ls-files", "-z", "--others", "--directory");
  }

  /** Those of the paths that are ignored folders of packages or of a compiler's cache. */
  static List<Path> caches(Worktree worktree, List<Path> paths) {
    List<Path> named =
        paths.stream().filter(path -> holdsPackages(path) || isCompilerCache(path)).toList();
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

  public static boolean holdsPackages(Path path) {
    return PACKAGES.contains(name(path)) && Files.isDirectory(path, NOFOLLOW_LINKS);
  }

  static boolean isCompilerCache(Path path) {
    return Files.isDirectory(path, NOFOLLOW_LINKS)
        && (COMPILER_CACHES.contains(name(path))
            || (name(path).equals("build")
                && CACHE_IN_BUILD.stream().map(path::resolveSibling).anyMatch(Files::exists)));
  }

  /** Tenon deletes them itself, since {@code git clean} follows junctions. */
  static void delete(List<Path> paths, List<Path> spared) {
    for (Path path : paths) {
      if (spared.stream().noneMatch(one -> one.startsWith(path))) {
        FileOperations.delete(path);
      } else if (!spared.contains(path) && Files.isDirectory(path, NOFOLLOW_LINKS)) {
        delete(FileOperations.list(path), spared);
      }
    }
  }

  /** The paths that neither are copied files nor lead to any. */
  static Stream<Path> besides(List<Path> paths, List<Path> copies) {
    return paths.stream().filter(path -> copies.stream().noneMatch(copy -> copy.startsWith(path)));
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  private static List<Path> list(Worktree worktree, String... arguments) {
    return worktree.git().run(arguments).fields().stream().map(worktree.folder()::resolve).toList();
  }
}

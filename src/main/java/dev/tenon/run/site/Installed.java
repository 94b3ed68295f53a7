package dev.tenon.run.site;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.Windows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * The untracked files that a set-up left in a worktree. They are known by hashes of their names,
 * sizes and times, since there may be 100,000 of them in each of many worktrees.
 */
final class Installed {
  private final String locks;
  private final long[] names;
  private final long state;

  private Installed(String locks, long[] names, long state) {
    this.locks = locks;
    this.names = names;
    this.state = state;
  }

  /** Empty if the set-up also changed tracked files, which a move to another commit would undo. */
  static Optional<Installed> of(Worktree worktree, String locks, List<String> copied) {
    if (!worktree.git().run("ls-files", "-z", "--modified").fields().isEmpty()) {
      return Optional.empty();
    }
    List<Path> copies = copied.stream().map(worktree.folder()::resolve).toList();
    var names = LongStream.builder();
    long state =
        state(
            untracked(worktree),
            path -> {
              boolean own = !copies.contains(path);
              if (own) {
                names.add(hash(path.toString()));
              }
              return own;
            });
    return Optional.of(new Installed(locks, names.build().sorted().toArray(), state));
  }

  /** Deletes whatever git does not track, but for the {@code kept} paths. */
  static void delete(Worktree worktree, List<String> kept) {
    List<Path> spared = kept.stream().map(worktree.folder()::resolve).toList();
    untracked(worktree).forEach(path -> delete(path, spared));
  }

  /** The digest of the lock files that it was made from. */
  String locks() {
    return locks;
  }

  /**
   * Deletes the untracked files that have come since, and tells whether the set-up's are as they
   * were.
   */
  boolean restore(Worktree worktree) {
    return state
        == state(
            untracked(worktree),
            path -> {
              boolean own = Arrays.binarySearch(names, hash(path.toString())) >= 0;
              if (!own) {
                Disk.delete(path);
              }
              return own;
            });
  }

  private static void delete(Path path, List<Path> spared) {
    if (spared.stream().noneMatch(one -> one.startsWith(path))) {
      Disk.delete(path);
    } else if (!spared.contains(path) && Files.isDirectory(path, NOFOLLOW_LINKS)) {
      Disk.list(path).forEach(entry -> delete(entry, spared));
    }
  }

  // Tenon deletes them itself, since `git clean` follows junctions.
  private static List<Path> untracked(Worktree worktree) {
    return worktree.git().run("ls-files", "-z", "--others", "--directory").fields().stream()
        .map(worktree.folder()::resolve)
        .toList();
  }

  private static long state(List<Path> paths, Predicate<Path> counts) {
    long sum = 0;
    for (Path path : paths) {
      if (counts.test(path)) {
        BasicFileAttributes facts =
            Disk.unchecked(
                () -> Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS));
        sum +=
            facts.isDirectory() && !facts.isOther()
                ? hash(path + "/") + state(Disk.list(path), counts)
                : hash(
                    path
                        + " "
                        + facts.size()
                        + " "
                        + facts.lastModifiedTime().to(NANOSECONDS)
                        + facts.fileKey()
                        + changeTime(path));
      }
    }
    return sum;
  }

  /**
   * No program can set this time back. It also moves when a package store links the file into
   * another worktree, so it counts only for a file with one name.
   */
  private static String changeTime(Path path) {
    if (Windows.HERE) {
      return "";
    }
    Map<String, Object> facts =
        Disk.unchecked(() -> Files.readAttributes(path, "unix:ctime,nlink", NOFOLLOW_LINKS));
    return Objects.equals(facts.get("nlink"), 1) ? String.valueOf(facts.get("ctime")) : "";
  }

  /** FNV-1a. */
  private static long hash(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int at = 0; at < text.length(); at++) {
      hash = (hash ^ text.charAt(at)) * 0x100000001b3L;
    }
    return hash;
  }
}

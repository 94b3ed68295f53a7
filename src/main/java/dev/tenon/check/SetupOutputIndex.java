package dev.tenon.check;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.tenon.system.FileOperations;
import dev.tenon.system.WindowsPrograms;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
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
 * The untracked files that a set-up created in a worktree. Only hashes of their names, sizes and
 * times are stored, because each of many worktrees may have 100,000 such files.
 */
final class SetupOutputIndex {
  private final long[] names;
  private final long state;

  private SetupOutputIndex(long[] names, long state) {
    this.names = names;
    this.state = state;
  }

  /** Records all files at or below the paths, except those that were copied from the checkout. */
  static SetupOutputIndex of(List<Path> paths, List<Path> copies) {
    var names = LongStream.builder();
    long state =
        state(
            paths,
            path -> {
              boolean isInstalled = !copies.contains(path);
              if (isInstalled) {
                names.add(hash(path.toString()));
              }
              return isInstalled;
            });
    return new SetupOutputIndex(names.build().sorted().toArray(), state);
  }

  static Optional<SetupOutputIndex> read(Path file) {
    if (file.toFile().length() < Long.BYTES) {
      return Optional.empty();
    }
    LongBuffer stored =
        ByteBuffer.wrap(FileOperations.unchecked(() -> Files.readAllBytes(file))).asLongBuffer();
    long state = stored.get();
    long[] names = new long[stored.remaining()];
    stored.get(names);
    return Optional.of(new SetupOutputIndex(names, state));
  }

  void write(Path file) {
    var bytes = ByteBuffer.allocate((names.length + 1) * Long.BYTES);
    bytes.asLongBuffer().put(state).put(names);
    FileOperations.writeWithoutSync(file, bytes.array());
  }

  boolean contains(Path path) {
    return Arrays.binarySearch(names, hash(path.toString())) >= 0;
  }

  /**
   * Deletes the files at or below the paths that were added after the set-up. Returns whether the
   * set-up's own files are unchanged.
   */
  boolean deleteAddedAndVerify(List<Path> paths, List<Path> copies) {
    return state
        == state(
            paths,
            path -> {
              boolean isInstalled = contains(path);
              if (!isInstalled) {
                UntrackedFiles.delete(List.of(path), copies);
              }
              return isInstalled;
            });
  }

  private static long state(List<Path> paths, Predicate<Path> counts) {
    long sum = 0;
    for (Path path : paths) {
      if (counts.test(path)) {
        BasicFileAttributes attributes =
            FileOperations.unchecked(
                () -> Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS));
        sum +=
            attributes.isDirectory() && !attributes.isOther()
                ? hash(path + "/") + state(FileOperations.list(path), counts)
                : hash(
                    path
                        + " "
                        + attributes.size()
                        + " "
                        + attributes.lastModifiedTime().to(NANOSECONDS)
                        + attributes.fileKey()
                        + changeTime(path));
      }
    }
    return sum;
  }

  /**
   * Returns the file's ctime, which no program can set back. The ctime also changes when a package
   * store hard-links the file into another worktree, so it is used only for a file with one link.
   */
  private static String changeTime(Path path) {
    if (WindowsPrograms.IS_WINDOWS) {
      return "";
    }
    Map<String, Object> attributes =
        FileOperations.unchecked(
            () -> Files.readAttributes(path, "unix:ctime,nlink", NOFOLLOW_LINKS));
    return Objects.equals(attributes.get("nlink"), 1)
        ? String.valueOf(attributes.get("ctime"))
        : "";
  }

  /** Computes the 64-bit FNV-1a hash. */
  private static long hash(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int at = 0; at < text.length(); at++) {
      hash = (hash ^ text.charAt(at)) * 0x100000001b3L;
    }
    return hash;
  }
}

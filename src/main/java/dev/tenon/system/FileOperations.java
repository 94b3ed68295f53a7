package dev.tenon.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** File helpers. A write replaces a file atomically, and a deletion never follows a link. */
public final class FileOperations {
  // These stand in for * and ? on Windows. They are the private-use characters that Cygwin uses.
  private static final char STAR = 0xF02A;
  private static final char QUERY = 0xF03F;

  private static final Duration LONGEST_WRITE = Duration.ofSeconds(5);

  private FileOperations() {}

  /** A file operation. */
  public interface Action<T> {
    T run() throws IOException;
  }

  public static <T> T unchecked(Action<T> action) {
    try {
      return action.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads one of Tenon's own files, which are UTF-8. */
  public static Optional<String> read(Path file) {
    try {
      return Optional.of(new String(Files.readAllBytes(file), UTF_8));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void write(Path file, String content) {
    write(file, content.getBytes(UTF_8));
  }

  /** Replaces the file in one step. A symbolic link stays a link, and the file's mode is kept. */
  public static void write(Path file, byte[] content) {
    replace(file, content, true);
  }

  /**
   * Like {@link #write}, but does not flush to the disk. Use it for data that may be lost in a
   * power cut.
   */
  public static void writeWithoutSync(Path file, String content) {
    writeWithoutSync(file, content.getBytes(UTF_8));
  }

  public static void writeWithoutSync(Path file, byte[] content) {
    replace(file, content, false);
  }

  private static void replace(Path file, byte[] content, boolean durable) {
    Path target = realPath(file);
    Path draft =
        createFolder(parent(target))
            .resolve(
                ".tenon-" + Hashes.of(target.getFileName().toString()).substring(0, 12) + ".tmp");
    FileChannel channel = createDraft(draft, file);
    try {
      try (channel) {
        writeFully(channel, content);
        if (durable) {
          channel.force(false);
        }
      }
      if (Files.exists(target)
          && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
      move(draft, target);
    } catch (IOException e) {
      delete(draft);
      throw new UncheckedIOException("cannot write " + file, e);
    }
  }

  /**
   * Creates the draft of a file. Its name is fixed, so that the next write removes the draft of a
   * write that was killed. A recent draft belongs to another writer, and this waits for that
   * writer.
   */
  private static FileChannel createDraft(Path draft, Path file) {
    try {
      while (true) {
        try {
          return FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (FileAlreadyExistsException taken) {
          if (isAbandoned(draft)) {
            Files.deleteIfExists(draft);
          } else {
            InterruptFlag.sleep(1);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file, e);
    }
  }

  private static boolean isAbandoned(Path draft) throws IOException {
    try {
      Instant written = Files.getLastModifiedTime(draft, NOFOLLOW_LINKS).toInstant();
      return Duration.between(written, Instant.now()).abs().compareTo(LONGEST_WRITE) > 0;
    } catch (NoSuchFileException renamedMeanwhile) {
      return false;
    }
  }

  /** Renames a file atomically, and replaces any file that has the new name. */
  public static Path move(Path from, Path to) throws IOException {
    return retryOnWindows(
        WindowsPrograms.IS_WINDOWS, () -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE));
  }

  /**
   * Runs the action, and on Windows retries it for about two seconds. Windows refuses to rename or
   * delete a file while git or a virus scanner has it open.
   */
  static <T> T retryOnWindows(boolean onWindows, Action<T> action) throws IOException {
    for (int pause = 1; onWindows && pause <= 1024; pause *= 2) {
      try {
        return action.run();
      } catch (NoSuchFileException gone) {
        throw gone;
      } catch (FileSystemException inUse) {
        InterruptFlag.sleep(pause);
      }
    }
    return action.run();
  }

  public static void append(Path file, String content) {
    createFolder(parent(file));
    try (var channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      writeFully(channel, content.getBytes(UTF_8));
      channel.force(false);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file, e);
    }
  }

  private static void writeFully(FileChannel channel, byte[] content) throws IOException {
    for (int at = 0; at < content.length; ) {
      at += channel.write(ByteBuffer.wrap(content, at, Math.min(1 << 20, content.length - at)));
    }
  }

  public static Path createFolder(Path folder) {
    return Files.isDirectory(folder) ? folder : unchecked(() -> Files.createDirectories(folder));
  }

  public static Path parent(Path path) {
    return requireNonNullElse(path.getParent(), path);
  }

  /** Returns the last part of a path that has forward slashes, as git writes them. */
  public static String fileName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Returns the absolute path, with links resolved in the part of it that exists. */
  public static Path realPath(Path path) {
    Path absolute = path.toAbsolutePath();
    if (Files.exists(absolute)) {
      try {
        return absolute.toRealPath();
      } catch (NoSuchFileException noPath) {
        // A link such as /dev/stdout can lead to a pipe, which exists but has no path.
        return absolute.normalize();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    Path parent = absolute.getParent();
    return parent == null ? absolute : realPath(parent).resolve(absolute.getFileName()).normalize();
  }

  /** The path from {@code base}, with forward slashes as git writes them. */
  public static String relative(Path base, Path path) {
    return withForwardSlashes(base.relativize(path));
  }

  /** Returns the path with forward slashes, which git and sh accept on every system. */
  public static String withForwardSlashes(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }

  /**
   * Replaces * and ? on Windows, where a path may not contain them, so that a glob can be resolved
   * like a path.
   */
  public static String maskWildcards(String glob) {
    return WindowsPrograms.IS_WINDOWS ? glob.replace('*', STAR).replace('?', QUERY) : glob;
  }

  public static String unmaskWildcards(String path) {
    return WindowsPrograms.IS_WINDOWS ? path.replace(STAR, '*').replace(QUERY, '?') : path;
  }

  /**
   * Resolves text against a folder. The result is empty if the text is not a valid path, as is the
   * case for a URL or a glob on Windows.
   */
  public static Optional<Path> tryResolve(Path base, String text) {
    try {
      return Optional.of(base.resolve(text));
    } catch (InvalidPathException notAPath) {
      return Optional.empty();
    }
  }

  /**
   * Whether git would see a file or link at this path: it exists, and none of its parent folders is
   * a link.
   */
  public static boolean hasFileAt(Path top, String path) {
    Path file = top.resolve(path);
    return Files.exists(file, NOFOLLOW_LINKS)
        && !Files.isDirectory(file, NOFOLLOW_LINKS)
        && realPath(parent(file)).equals(parent(realPath(top).resolve(path)));
  }

  public static boolean sameContent(Path one, Path other) {
    return Files.isRegularFile(one)
        && Files.isRegularFile(other)
        && unchecked(() -> Files.mismatch(one, other)) < 0;
  }

  /**
   * Returns the entries of a folder sorted by name, or an empty list if there is no such folder.
   */
  public static List<Path> list(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (var entries = Files.list(folder)) {
      return entries.sorted().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Deletes a file or a whole folder. A link or junction is removed, not entered. */
  public static void delete(Path path) {
    try {
      var attributes = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
      if (attributes.isDirectory() && !attributes.isOther()) {
        // Some build tools leave read-only folders behind.
        var unusedMode = Files.isWritable(path) || path.toFile().setWritable(true);
        list(path).forEach(FileOperations::delete);
      } else if (WindowsPrograms.IS_WINDOWS && attributes.isRegularFile()) {
        // Windows cannot delete a read-only file, and git's object files are read-only.
        var unusedMode = path.toFile().setWritable(true);
      }
      var unused = retryOnWindows(WindowsPrograms.IS_WINDOWS, () -> Files.deleteIfExists(path));
    } catch (NoSuchFileException alreadyGone) {
      // The file is already gone, so there is nothing to do.
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Copies a file or a whole folder with its modes. A link is copied as a link. */
  public static void copy(Path from, Path to) {
    if (Files.isDirectory(from, NOFOLLOW_LINKS)) {
      createFolder(to);
      list(from).forEach(entry -> copy(entry, to.resolve(entry.getFileName())));
    } else {
      createFolder(parent(to));
      unchecked(
          () ->
              Files.copy(
                  from,
                  to,
                  NOFOLLOW_LINKS,
                  StandardCopyOption.COPY_ATTRIBUTES,
                  StandardCopyOption.REPLACE_EXISTING));
    }
  }

  /** Creates a symbolic link, and returns false if the system does not allow that. */
  public static boolean tryLink(Path link, Path target) {
    try {
      Files.createSymbolicLink(link, target);
      return true;
    } catch (IOException | UnsupportedOperationException notAllowed) {
      return false;
    }
  }

  public static String readResource(String name) {
    try (InputStream in =
        requireNonNull(FileOperations.class.getResourceAsStream("/" + name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns the last bytes of a file without reading all of it, or "" if the file does not exist.
   */
  public static String tail(Path file, int bytes) {
    return !Files.isRegularFile(file)
        ? ""
        : unchecked(
            () -> {
              try (InputStream in = Files.newInputStream(file)) {
                long skipped = in.skip(Math.max(0, Files.size(file) - bytes));
                return (skipped > 0 ? "…" : "") + new String(in.readNBytes(bytes), UTF_8);
              }
            });
  }
}

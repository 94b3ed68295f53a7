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
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.Optional;

/** File operations that leave a file whole or untouched, and never follow a link when deleting. */
public final class FileOperations {
  // From Unicode's private range, as Cygwin has them.
  private static final char STAR = 0xF02A;
  private static final char QUERY = 0xF03F;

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

  /** Like {@link #write}, but does not wait for the disk: for what a power cut may take. */
  public static void jot(Path file, String content) {
    jot(file, content.getBytes(UTF_8));
  }

  public static void jot(Path file, byte[] content) {
    replace(file, content, false);
  }

  private static void replace(Path file, byte[] content, boolean durable) {
    Path target = real(file);
    Path draft =
        folder(parent(target))
            .resolve(
                ".tenon-" + Hashes.of(target.getFileName().toString()).substring(0, 12) + ".tmp");
    try {
      // The name is fixed, so that the next write sweeps up after one that was killed.
      Files.deleteIfExists(draft);
      try (var channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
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

  /** Renames a file in one step, over any other of that name. */
  public static Path move(Path from, Path to) throws IOException {
    return patiently(
        WindowsPrograms.HERE, () -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE));
  }

  /** Windows will not rename or delete a file while git or a virus scanner has it open. */
  static <T> T patiently(boolean onWindows, Action<T> action) throws IOException {
    for (int pause = 1; onWindows && pause <= 1024; pause *= 2) {
      try {
        return action.run();
      } catch (NoSuchFileException gone) {
        throw gone;
      } catch (FileSystemException inUse) {
        Interruption.sleep(pause);
      }
    }
    return action.run();
  }

  public static void append(Path file, String content) {
    folder(parent(file));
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

  public static Path folder(Path folder) {
    return Files.isDirectory(folder) ? folder : unchecked(() -> Files.createDirectories(folder));
  }

  public static Path parent(Path path) {
    return requireNonNullElse(path.getParent(), path);
  }

  /** The path with links resolved, as far as it exists. */
  public static Path real(Path path) {
    Path absolute = path.toAbsolutePath();
    if (Files.exists(absolute)) {
      return unchecked(absolute::toRealPath);
    }
    Path parent = absolute.getParent();
    return parent == null ? absolute : real(parent).resolve(absolute.getFileName()).normalize();
  }

  /** The path from {@code base}, with forward slashes as git writes them. */
  public static String relative(Path base, Path path) {
    return slashed(base.relativize(path));
  }

  /** The path as git and sh take it on every system. */
  public static String slashed(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }

  /** The text with * and ? hidden where no path may hold them, so that a glob can be resolved. */
  public static String masked(String glob) {
    return WindowsPrograms.HERE ? glob.replace('*', STAR).replace('?', QUERY) : glob;
  }

  public static String unmasked(String path) {
    return WindowsPrograms.HERE ? path.replace(STAR, '*').replace(QUERY, '?') : path;
  }

  /** The file that a text names, if it can name one: on Windows an address or a glob cannot. */
  public static Optional<Path> named(Path base, String text) {
    try {
      return Optional.of(base.resolve(text));
    } catch (InvalidPathException notAPath) {
      return Optional.empty();
    }
  }

  /** Whether git would see a file or link at this path: it is there, and not behind a link. */
  public static boolean holdsFile(Path top, String path) {
    Path file = top.resolve(path);
    return Files.exists(file, NOFOLLOW_LINKS)
        && !Files.isDirectory(file, NOFOLLOW_LINKS)
        && real(parent(file)).equals(parent(real(top).resolve(path)));
  }

  public static boolean sameContent(Path one, Path other) {
    return Files.isRegularFile(one)
        && Files.isRegularFile(other)
        && unchecked(() -> Files.mismatch(one, other)) < 0;
  }

  /** The entries of a folder in name order; none if there is no such folder. */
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
      } else if (WindowsPrograms.HERE && attributes.isRegularFile()) {
        // There a read-only file, as git's objects are, cannot be deleted.
        var unusedMode = path.toFile().setWritable(true);
      }
      var unused = patiently(WindowsPrograms.HERE, () -> Files.deleteIfExists(path));
    } catch (NoSuchFileException alreadyGone) {
      // That is the goal.
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Copies a file or a whole folder with its modes. A link is copied as a link. */
  public static void copy(Path from, Path to) {
    if (Files.isDirectory(from, NOFOLLOW_LINKS)) {
      folder(to);
      list(from).forEach(entry -> copy(entry, to.resolve(entry.getFileName())));
    } else {
      folder(parent(to));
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

  public static String resource(String name) {
    try (InputStream in =
        requireNonNull(FileOperations.class.getResourceAsStream("/" + name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The end of a file that may be huge, or "" if there is none. */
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

package dev.tenon.system;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/**
 * The file of ready-parsed classes that makes Java start quickly. Java itself refuses one that was
 * made by another Java or for other jars. A note beside it says what it was made for, so that an
 * archive that cannot be made or used is not made again at every call.
 */
public record ClassArchive(Path file) {
  private static final Duration RETRY = Duration.ofDays(1);

  /** Starts a process that outlives this one, unless that is under way or would be in vain. */
  public static void renewInBackground(String file) {
    try {
      var archive = new ClassArchive(Path.of(file).toAbsolutePath());
      if (!archive.isCurrent() && !ProcessLock.isHeld(archive.lock())) {
        startDetached(archive.folder(), ClassArchiveMaker.class, file);
      }
    } catch (IOException | RuntimeException unwritable) {
      // Tenon only starts more slowly.
    }
  }

  /** Whether a launcher started this process, so that Tenon's jar is known. */
  public static boolean isLaunched() {
    return System.getProperty("tenon.archive") != null;
  }

  /** Starts a class of Tenon's jar in a process that outlives this one, and prints nothing. */
  public static void startDetached(Path directory, Class<?> main, String... arguments)
      throws IOException {
    List<String> command = java("-cp", jar().toString(), main.getName());
    command.addAll(List.of(arguments));
    new ProcessBuilder(command)
        .directory(directory.toFile())
        .redirectOutput(Redirect.DISCARD)
        .redirectError(Redirect.DISCARD)
        .start()
        .getOutputStream()
        .close();
  }

  /**
   * Whether no library has come or gone since it was made. Java would go on sharing its own classes
   * then, and seem to use the archive. This is asked at every start, so it hashes nothing.
   */
  public boolean hasTheSameLibraries() {
    return FileOperations.read(note()).orElse("").endsWith(" " + libraries() + "\n");
  }

  private static int libraries() {
    String[] names = jar().resolveSibling("lib").toFile().list();
    return names == null ? 0 : names.length;
  }

  public static Path jar() {
    return Path.of(System.getProperty("java.class.path")).toAbsolutePath();
  }

  /** A call of this Java, with the launcher's options. */
  static List<String> java(String... arguments) {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("@" + jar().resolveSibling("jvm.options"));
    command.addAll(List.of(arguments));
    return command;
  }

  Path folder() {
    return FileOperations.parent(file);
  }

  /** One lock serves the whole folder. */
  Path lock() {
    return file.resolveSibling("lock");
  }

  Path note() {
    return file.resolveSibling(file.getFileName() + ".note");
  }

  /** Whether the last try was for this very Java and jar, and what it left is untouched. */
  boolean isCurrent() {
    long noted = note().toFile().lastModified();
    return FileOperations.read(note()).orElse("").equals(state())
        && (Files.exists(file)
            ? file.toFile().lastModified() == noted
            : System.currentTimeMillis() - noted < RETRY.toMillis());
  }

  /** The launchers trust an archive by its note's time, or on Windows by its first word. */
  void writeNote() throws IOException {
    // Some shells compare whole seconds, and must still see a change that is made at once.
    var past = FileTime.from(Instant.now().minusSeconds(2).truncatedTo(ChronoUnit.SECONDS));
    if (Files.exists(file)) {
      Files.setLastModifiedTime(file, past);
    }
    FileOperations.write(note(), state());
    Files.setLastModifiedTime(note(), past);
  }

  private String state() {
    var files = new ArrayList<Path>();
    files.add(file);
    files.add(Path.of(System.getProperty("java.home"), "lib", "modules"));
    files.add(jar());
    files.add(jar().resolveSibling("jvm.options"));
    files.addAll(FileOperations.list(jar().resolveSibling("lib")));
    var state = new StringBuilder(System.getProperty("java.vm.version") + "\n");
    for (Path path : files) {
      File each = FileOperations.real(path).toFile();
      state.append(each.length() + " " + each.lastModified() + " " + each + "\n");
    }
    return file.toFile().length() + " " + Hashes.of(state.toString()) + " " + libraries() + "\n";
  }
}

package dev.tenon.check.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads and writes the small scripts and links that an environment consists of. */
final class ScriptAndSymlinkFiles {
  private static final long LARGEST_TEXT = 1 << 18;

  private ScriptAndSymlinkFiles() {}

  /**
   * Reads a file as text. The result is empty for a folder, a large file, or a file that is not
   * UTF-8 text.
   */
  static Optional<String> readText(Path file) {
    return Files.isRegularFile(file)
            && Files.isReadable(file)
            && file.toFile().length() <= LARGEST_TEXT
        ? Optional.of(new String(FileOperations.unchecked(() -> Files.readAllBytes(file)), UTF_8))
            .filter(text -> text.indexOf(0) < 0 && text.indexOf(0xFFFD) < 0)
        : Optional.empty();
  }

  static void write(Path file, String text) {
    if (Files.isSymbolicLink(file)) {
      FileOperations.delete(file);
    }
    if (!readText(file).equals(Optional.of(text))) {
      FileOperations.writeWithoutSync(file, text);
    }
  }

  static void writeScript(Path file, String text) {
    write(file, text);
    var unused = file.toFile().setExecutable(true);
  }

  static void createLink(Path link, Path target) {
    FileOperations.createFolder(FileOperations.parent(link));
    FileOperations.delete(link);
    FileOperations.unchecked(() -> Files.createSymbolicLink(link, target));
  }
}

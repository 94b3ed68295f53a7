package dev.tenon.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Supplies one version of a plan's files: the one in the checkout, in a commit or in git's index.
 */
public interface PlanFileSource {
  Optional<byte[]> bytes(Path file);

  /** Returns the files in a folder, sorted by name. */
  List<Path> list(Path folder);

  /**
   * Returns a source that reads from disk. It refuses a file whose real path, after following
   * links, is outside the given folders.
   */
  static PlanFileSource onDisk(List<Path> within) {
    return new PlanFileSource() {
      @Override
      public Optional<byte[]> bytes(Path file) {
        if (!Files.isRegularFile(file)) {
          return Optional.empty();
        }
        Path real = FileOperations.realPath(file);
        if (within.stream().noneMatch(real::startsWith)) {
          throw new InputException(
              ErrorCode.OUTSIDE_PROJECT,
              file + " leads through a link to " + real + ", outside the project",
              "replace the link with the file itself");
        }
        return Optional.of(TextFile.readBytes(file));
      }

      @Override
      public List<Path> list(Path folder) {
        return FileOperations.list(folder).stream().filter(Files::isRegularFile).toList();
      }
    };
  }

  /** Returns a source that has only one file, with the given text. */
  static PlanFileSource ofText(Path only, String text) {
    return new PlanFileSource() {
      @Override
      public Optional<byte[]> bytes(Path file) {
        return file.equals(only) ? Optional.of(text.getBytes(UTF_8)) : Optional.empty();
      }

      @Override
      public List<Path> list(Path folder) {
        return List.of();
      }
    };
  }
}

package dev.tenon.setup.init;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.util.Optional;

/** Reads a project's files by their paths relative to its root. */
final class ProjectFiles {
  private ProjectFiles() {}

  /**
   * Returns the text with LF line ends. The result is empty if the path is not a regular file or
   * lies outside the project.
   */
  static Optional<String> read(Project project, String path) {
    return Optional.of(project.root().resolve(path))
        .filter(
            file ->
                Files.isRegularFile(file)
                    && FileOperations.realPath(file).startsWith(project.root()))
        .map(
            file ->
                TextFile.read(file, project.displayPath(file))
                    .content()
                    .replace("\r\n", "\n")
                    .replace('\r', '\n'));
  }

  static String stem(String path) {
    return path.replaceAll(".*/|\\.md$", "");
  }
}

package dev.tenon.project.knowledge;

import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An {@code AGENTS.md} or {@code CLAUDE.md}, which applies to the files in its folder and below.
 *
 * @param path the file's path from the project's root
 * @param text the file's content, without the block that Tenon generates
 */
public record AgentInstructionFile(String path, String text) {
  private static final List<String> NAMES = List.of("AGENTS.md", "CLAUDE.md");
  // Tenon's generated block, and a line that imports the other file, add nothing to a prompt.
  private static final Pattern NOT_WRITTEN_BY_HAND =
      Pattern.compile(
          "(?ms)^<!-- tenon:begin.*?^<!-- tenon:end -->|^@(?:\\./)?(?:AGENTS|CLAUDE)\\.md\\h*$");
  private static final long LARGEST = 1 << 20;

  /**
   * Returns the instruction files nearest to each of these files, folders and globs. For an empty
   * list, it returns those in the project's root.
   */
  public static List<AgentInstructionFile> nearest(Project project, List<String> files) {
    return (files.isEmpty() ? Stream.of("") : files.stream())
        .filter(PathSet::staysInside)
        .map(file -> file.replace('\\', '/').replaceAll("^\\./|/$", ""))
        .flatMap(file -> findAtOrAbove(project, file).stream())
        .distinct()
        .toList();
  }

  /**
   * Searches from a path up to the root. The wildcard parts of a glob match no folder, so the
   * search continues above them.
   */
  private static List<AgentInstructionFile> findAtOrAbove(Project project, String path) {
    List<AgentInstructionFile> here = inFolder(project, path);
    return !here.isEmpty() || path.isEmpty()
        ? here
        : findAtOrAbove(project, path.substring(0, Math.max(0, path.lastIndexOf('/'))));
  }

  /**
   * Returns the instruction files of one folder. If both have the same text, only one is returned.
   */
  public static List<AgentInstructionFile> inFolder(Project project, String folder) {
    var seen = new HashSet<>(Set.of(""));
    return NAMES.stream()
        .map(name -> folder.isEmpty() ? name : folder + "/" + name)
        .map(path -> new AgentInstructionFile(path, read(project, path)))
        .filter(file -> seen.add(file.text))
        .toList();
  }

  public static boolean isInstructionFile(String path) {
    return NAMES.contains(FileOperations.fileName(path));
  }

  /**
   * Returns "" unless the path is a readable text file in the project. That is not an error,
   * because a task can be done without the instructions.
   */
  private static String read(Project project, String path) {
    try {
      Path file = project.root().resolve(path);
      return Files.isRegularFile(file)
              && Files.isReadable(file)
              && file.toFile().length() <= LARGEST
              && FileOperations.realPath(file).startsWith(project.root())
          ? NOT_WRITTEN_BY_HAND
              .matcher(TextFile.read(file, path).content().replace("\r\n", "\n"))
              .replaceAll("")
              .strip()
          : "";
    } catch (InputException | InvalidPathException unreadable) {
      return "";
    }
  }
}

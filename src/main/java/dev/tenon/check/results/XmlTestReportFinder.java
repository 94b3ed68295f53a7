package dev.tenon.check.results;

import dev.tenon.check.UntrackedFiles;
import dev.tenon.git.Git;
import dev.tenon.system.FileOperations;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Finds the XML files that commands write in a worktree, which may be test reports. */
final class XmlTestReportFinder {
  // Gradle's reports are the most deeply nested, in build/test-results/test.
  private static final int DEPTH = 4;
  private static final Pattern UP_TO_DATE = Pattern.compile("actionable tasks?:.* up-to-date");

  private final Git git;
  private final Path top;
  private Map<Path, FileTime> seen;

  XmlTestReportFinder(Git git, Path top) {
    this.git = git;
    this.top = top;
    this.seen = find();
  }

  /**
   * Returns the files that were written since the last call, by the command with this output. Older
   * reports, which a reused build folder may contain, are left out.
   */
  List<Path> findNewlyWritten(String output) {
    // Gradle skips tests whose inputs are unchanged, and their old reports are still valid.
    boolean olderOnesHold = UP_TO_DATE.matcher(output).find();
    Map<Path, FileTime> before = seen;
    seen = find();
    return seen.keySet().stream()
        .filter(file -> olderOnesHold || !Objects.equals(seen.get(file), before.get(file)))
        .toList();
  }

  private Map<Path, FileTime> find() {
    var found = new TreeMap<Path, FileTime>();
    var visitor =
        new SimpleFileVisitor<Path>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            // Tenon's own folder may hold the worktrees of hosted attempts.
            return UntrackedFiles.isPackageFolder(folder) || folder.endsWith(".tenon/local")
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile() && file.toString().endsWith(".xml")) {
              found.put(file, attributes.lastModifiedTime());
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
            return FileVisitResult.CONTINUE;
          }
        };
    for (String untracked : git.tryRun("ls-files", "-z", "--others", "--directory").fields()) {
      var unused =
          FileOperations.unchecked(
              () -> Files.walkFileTree(top.resolve(untracked), Set.of(), DEPTH, visitor));
    }
    return found;
  }
}

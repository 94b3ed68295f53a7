package dev.tenon.run;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.GitWorkingTreeFiles;
import dev.tenon.git.Submodules;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds the ignored files that would be lost if a feature's worktree were removed. No folder is
 * skipped because of its name, since there may be a signing key under {@code build} or a patch
 * under {@code node_modules}.
 */
final class UnsavedIgnoredFileFinder {
  // Tenon writes these files itself: the .gitignore of its local folder, the files of --compact,
  // and
  // scenario screenshots.
  private static final Pattern GENERATED =
      Pattern.compile(
          "(?:^|/)\\.tenon/local/(?:\\.gitignore|requests/.+|verify/[^/]+/[^/]+\\.png)$");

  private UnsavedIgnoredFileFinder() {}

  /**
   * Returns the outermost ignored paths that contain a file with no identical copy in {@code
   * checkout}.
   */
  static List<String> findWithoutCopy(Project folder, Path checkout) {
    Path top = folder.repository().topFolder();
    var found = new ArrayList<String>();
    for (String path : GitWorkingTreeFiles.ignored(folder.repository().git())) {
      if (!isExpendable(top.resolve(path), checkout.resolve(path))) {
        found.add(path);
      }
    }
    for (String module : new Submodules(folder.repository()).paths()) {
      Path inner = top.resolve(module);
      if (Files.exists(inner.resolve(".git"))) {
        findWithoutCopy(Project.find(folder.environment(), inner), checkout.resolve(module))
            .forEach(path -> found.add(module + "/" + path));
      }
    }
    return found;
  }

  private static boolean isExpendable(Path path, Path original) {
    if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
      return FileOperations.list(path).stream()
          .allMatch(entry -> isExpendable(entry, original.resolve(entry.getFileName())));
    }
    // A link has no content to lose. The checkout's file is not a copy if
    // it is a link to this file.
    return Files.isSymbolicLink(path)
        || GENERATED.matcher(FileOperations.withForwardSlashes(path)).find()
        || (FileOperations.sameContent(path, original)
            && !FileOperations.realPath(original).equals(FileOperations.realPath(path)));
  }
}

package dev.tenon.run;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.Submodules;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Finds the ignored files that would be lost with a feature's folder. A folder's name proves
 * nothing, since a signing key may lie under {@code build} and a patch under {@code node_modules}.
 */
final class IgnoredFileFinder {
  // Tenon writes these itself: the file by which its folder is ignored, and scenarios' screenshots.
  private static final Pattern GENERATED =
      Pattern.compile("(?:^|/)\\.tenon/local/(?:\\.gitignore|verify/[^/]+/[^/]+\\.png)$");

  private IgnoredFileFinder() {}

  /** The outermost ignored paths that hold a file of which {@code checkout} has no equal copy. */
  static List<String> onlyIn(Project folder, Path checkout) {
    Path top = folder.repository().top();
    var found = new ArrayList<String>();
    for (String path :
        folder
            .repository()
            .git()
            .run("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
            .fields()) {
      if (!isExpendable(top.resolve(path), checkout.resolve(path))) {
        found.add(path);
      }
    }
    for (String module : new Submodules(folder.repository()).paths()) {
      Path inner = top.resolve(module);
      if (Files.exists(inner.resolve(".git"))) {
        onlyIn(Project.find(folder.environment(), inner), checkout.resolve(module))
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
    // A link holds no content. The checkout's file is no copy if it is a link to this one.
    return Files.isSymbolicLink(path)
        || GENERATED.matcher(FileOperations.slashed(path)).find()
        || (FileOperations.sameContent(path, original)
            && !FileOperations.real(original).equals(FileOperations.real(path)));
  }
}

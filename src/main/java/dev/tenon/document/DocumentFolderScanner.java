package dev.tenon.document;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.document.convert.UnreadableDocumentErrors;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the documents in a folder. */
final class DocumentFolderScanner {
  // Some unsupported formats are included, so that the user gets an error for such a file instead
  // of having it skipped silently.
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?is)readme|.*\\.(md|markdown|mdx|txt|text|rst|adoc|pdf|doc[xm]?|ppt[xm]?|x?html?|rtf|od[tp]|mht(ml)?)");
  private static final Set<String> DEPENDENCIES =
      Set.of(
          "node_modules",
          "bower_components",
          "vendor",
          "venv",
          "site-packages",
          "__pycache__",
          "Pods");

  private DocumentFolderScanner() {}

  /**
   * Returns the documents in a folder and its subfolders, sorted by name. Symbolic links are not
   * followed.
   */
  static List<Path> findDocuments(Project project, Path folder) {
    // If the user names a folder that git ignores, the ignore rules do not apply inside it.
    Optional<Repository> repository =
        Repository.find(project.environment(), folder)
            .filter(
                found ->
                    folder.equals(found.topFolder())
                        || !found.ignores(FileOperations.relative(found.topFolder(), folder)));
    return scanFolder(project, folder, repository);
  }

  private static List<Path> scanFolder(
      Project project, Path folder, Optional<Repository> repository) {
    List<Path> entries;
    try {
      entries =
          FileOperations.list(folder).stream().filter(DocumentFolderScanner::isCandidate).toList();
    } catch (UncheckedIOException e) {
      throw UnreadableDocumentErrors.unreadable(
          project.displayPath(folder), requireNonNullElse(e.getCause(), new IOException(e)));
    }
    Set<Path> ignored = repository.map(found -> ignored(found, entries)).orElse(Set.of());
    var documents = new ArrayList<Path>();
    for (Path entry : entries) {
      if (ignored.contains(entry)) {
        continue;
      }
      if (!Files.isDirectory(entry)) {
        documents.add(entry);
      } else if (Files.exists(entry.resolve(".git"))) {
        documents.addAll(findDocuments(project, entry));
      } else {
        documents.addAll(scanFolder(project, entry, repository));
      }
    }
    return documents;
  }

  private static boolean isCandidate(Path entry) {
    String name = String.valueOf(entry.getFileName());
    // Microsoft Office keeps a lock file that starts with "~$" beside each open document.
    if (name.startsWith(".") || name.startsWith("~$")) {
      return false;
    }
    return Files.isDirectory(entry, NOFOLLOW_LINKS)
        ? !DEPENDENCIES.contains(name)
        : Files.isRegularFile(entry, NOFOLLOW_LINKS) && DOCUMENT.matcher(name).matches();
  }

  private static Set<Path> ignored(Repository repository, List<Path> entries) {
    Path top = repository.topFolder();
    List<String> paths =
        entries.stream().map(entry -> FileOperations.relative(top, entry)).toList();
    return Set.copyOf(repository.ignoredAmong(paths).stream().map(top::resolve).toList());
  }
}

package dev.tenon.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads HEAD and branches where they are plain files, which spares a process each time. Empty means
 * that git has to be asked: the ref may be packed, symbolic or in a reftable.
 */
record LooseRefReader(Path gitFolder, Path commonFolder) {
  private static final String POINTER = "ref: ";
  private static final Pattern BRANCH = Pattern.compile("refs/heads(?:/\\w[\\w.-]*)+");
  private static final Pattern COMMIT = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

  static boolean isCommit(String text) {
    return COMMIT.matcher(text).matches();
  }

  Optional<String> commit(String branch) {
    return BRANCH.matcher(branch).matches()
        ? read(commonFolder.resolve(branch)).filter(LooseRefReader::isCommit)
        : Optional.empty();
  }

  /** The branch that HEAD is on. */
  Optional<String> head() {
    return read(gitFolder.resolve("HEAD"))
        .filter(text -> text.startsWith(POINTER))
        .map(text -> text.substring(POINTER.length()))
        .filter(branch -> commit(branch).isPresent());
  }

  /** Whether HEAD is a file that holds a commit, and so can be moved by writing another there. */
  boolean isDetached() {
    return read(gitFolder.resolve("HEAD")).filter(LooseRefReader::isCommit).isPresent();
  }

  private static Optional<String> read(Path file) {
    return Files.isRegularFile(file, NOFOLLOW_LINKS)
        ? FileOperations.read(file).map(String::strip)
        : Optional.empty();
  }
}

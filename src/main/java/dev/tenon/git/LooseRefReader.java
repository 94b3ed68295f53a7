package dev.tenon.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads HEAD and branches directly from their files, which saves starting git. An empty result
 * means that the caller must ask git, because the ref may be packed, symbolic or in a reftable.
 */
record LooseRefReader(Path gitFolder, Path commonFolder) {
  private static final String POINTER = "ref: ";
  private static final Pattern BRANCH = Pattern.compile("refs/heads(?:/\\w[\\w.-]*)+");
  private static final Pattern COMMIT = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

  static boolean isCommitId(String text) {
    return COMMIT.matcher(text).matches();
  }

  Optional<String> commit(String branch) {
    return BRANCH.matcher(branch).matches()
        ? read(commonFolder.resolve(branch)).filter(LooseRefReader::isCommitId)
        : Optional.empty();
  }

  /** Returns the full ref of the branch that is checked out. */
  Optional<String> headBranch() {
    return read(gitFolder.resolve("HEAD"))
        .filter(text -> text.startsWith(POINTER))
        .map(text -> text.substring(POINTER.length()))
        .filter(branch -> commit(branch).isPresent());
  }

  /**
   * Whether the HEAD file holds a commit id. If so, HEAD can be moved by writing another id into
   * it.
   */
  boolean isDetached() {
    return read(gitFolder.resolve("HEAD")).filter(LooseRefReader::isCommitId).isPresent();
  }

  private static Optional<String> read(Path file) {
    return Files.isRegularFile(file, NOFOLLOW_LINKS)
        ? FileOperations.read(file).map(String::strip)
        : Optional.empty();
  }
}

package dev.tenon.discovery.spec;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.git.Git;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the version of a contract from which a spec was written. The file itself may no longer hold
 * that version, because users edit it.
 */
final class ContractVersionFinder {
  private static final int MAX_COMMITS = 30;

  private ContractVersionFinder() {}

  static void saveCopy(MarkdownDocument contract) {
    FileOperations.write(copyPath(contract, contract.digest()), contract.text());
  }

  /** Returns the version with this digest, from this clone's records or else from git's history. */
  static Optional<MarkdownDocument> findVersion(MarkdownDocument contract, String digest) {
    return Stream.concat(
            FileOperations.read(copyPath(contract, digest)).stream(), committedVersions(contract))
        .map(text -> new MarkdownDocument(contract.project(), contract.path(), text))
        .filter(old -> hasDigest(old, digest))
        .findFirst();
  }

  private static boolean hasDigest(MarkdownDocument old, String digest) {
    try {
      return old.digest().equals(digest);
    } catch (InputException unreadable) {
      // A version with broken front matter was never approved.
      return false;
    }
  }

  private static Stream<String> committedVersions(MarkdownDocument contract) {
    return contract.project().gitPath(contract.path()).stream()
        .flatMap(
            path -> {
              Git git = contract.project().repository().git();
              return git.find("rev-list", "-" + MAX_COMMITS, "HEAD", "--", path)
                  .orElse("")
                  .lines()
                  .flatMap(commit -> git.find("cat-file", "blob", commit + ":" + path).stream());
            });
  }

  private static Path copyPath(MarkdownDocument contract, String digest) {
    return contract
        .project()
        .recordsFolder()
        .resolve("contracts")
        .resolve(SafeNames.slug(digest, 20) + ".md");
  }
}

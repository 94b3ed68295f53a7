package dev.tenon.delivery.finish;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.Repository;
import dev.tenon.system.FileOperations;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Handles untracked copies of the plan that would block a merge. A run in its own worktree leaves
 * such a copy in the base's checkout. The copy can be deleted safely if the feature's history
 * contains the same bytes.
 */
final class UntrackedPlanCopyRemover {
  private UntrackedPlanCopyRemover() {}

  /** Deletes the copies and runs {@code move}. A copy is restored unless the move replaced it. */
  static boolean moveWithoutCopies(
      FeatureAndBaseBranches branchState, List<String> notes, Supplier<Boolean> move) {
    Map<Path, byte[]> copies = find(branchState);
    boolean moved = false;
    try {
      copies.keySet().forEach(FileOperations::delete);
      moved = move.get();
      return moved;
    } finally {
      for (Map.Entry<Path, byte[]> copy : copies.entrySet()) {
        if (!Files.exists(copy.getKey())) {
          FileOperations.write(copy.getKey(), copy.getValue());
        } else if (moved) {
          notes.add(
              "The finished plan replaced its untracked copy, "
                  + branchState.userProject().displayPath(copy.getKey())
                  + ".");
        }
      }
    }
  }

  private static Map<Path, byte[]> find(FeatureAndBaseBranches branchState) {
    var copies = new TreeMap<Path, byte[]>();
    Optional<Repository> there =
        branchState
            .repository()
            .findCheckout(branchState.base())
            .flatMap(
                checkout ->
                    Repository.find(branchState.project().environment(), checkout.folder()));
    if (there.isEmpty() || !branchState.scope().hasPlan()) {
      return copies;
    }
    Map<String, String> uncommitted = there.get().uncommittedPaths();
    for (String path :
        branchState.scope().file().contents().keySet().stream()
            .flatMap(file -> branchState.project().gitPath(file).stream())
            .toList()) {
      Path file = there.get().topFolder().resolve(path);
      if ("??".equals(uncommitted.get(path)) && Files.isRegularFile(file, NOFOLLOW_LINKS)) {
        byte[] content = TextFile.readBytes(file);
        String blob = there.get().gitObjects().hashAs(path, content);
        if (!branchState
            .repository()
            .git()
            .find(
                "log",
                "--format=%H",
                "--find-object=" + blob,
                branchState.tip(),
                "--",
                ":(literal)" + path)
            .orElse("")
            .isEmpty()) {
          copies.put(file, content);
        }
      }
    }
    return copies;
  }
}

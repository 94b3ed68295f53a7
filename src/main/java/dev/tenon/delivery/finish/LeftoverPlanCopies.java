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
 * A run in a folder of its own leaves the untracked plan behind in the base's checkout, in the way
 * of the merge. Where the feature's history has those very bytes, nothing is lost with them.
 */
final class LeftoverPlanCopies {
  private LeftoverPlanCopies() {}

  /** Makes a move with such copies out of its way. They are put back if it fails. */
  static boolean aside(FeatureBranchState branchState, List<String> notes, Supplier<Boolean> move) {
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
              "The finished plan took the place of its untracked copy, "
                  + branchState.home().shown(copy.getKey())
                  + ".");
        }
      }
    }
  }

  private static Map<Path, byte[]> find(FeatureBranchState branchState) {
    var copies = new TreeMap<Path, byte[]>();
    Optional<Repository> there =
        branchState
            .repository()
            .checkout(branchState.base())
            .flatMap(
                checkout ->
                    Repository.find(branchState.project().environment(), checkout.folder()));
    if (there.isEmpty() || !branchState.scope().hasPlan()) {
      return copies;
    }
    Map<String, String> uncommitted = there.get().uncommitted();
    for (String path :
        branchState.scope().file().contents().keySet().stream()
            .flatMap(file -> branchState.project().gitPath(file).stream())
            .toList()) {
      Path file = there.get().top().resolve(path);
      if ("??".equals(uncommitted.get(path)) && Files.isRegularFile(file, NOFOLLOW_LINKS)) {
        byte[] content = TextFile.bytes(file);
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

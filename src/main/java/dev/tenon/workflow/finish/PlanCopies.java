package dev.tenon.workflow.finish;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.Repository;
import dev.tenon.os.Disk;
import dev.tenon.os.Text;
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
final class PlanCopies {
  private PlanCopies() {}

  /** Makes a move with such copies out of its way. They are put back if it fails. */
  static boolean aside(Work work, List<String> notes, Supplier<Boolean> move) {
    Map<Path, byte[]> copies = find(work);
    boolean moved = false;
    try {
      copies.keySet().forEach(Disk::delete);
      moved = move.get();
      return moved;
    } finally {
      for (Map.Entry<Path, byte[]> copy : copies.entrySet()) {
        if (!Files.exists(copy.getKey())) {
          Disk.write(copy.getKey(), copy.getValue());
        } else if (moved) {
          notes.add(
              "The finished plan took the place of its untracked copy, "
                  + work.home().shown(copy.getKey())
                  + ".");
        }
      }
    }
  }

  private static Map<Path, byte[]> find(Work work) {
    var copies = new TreeMap<Path, byte[]>();
    Optional<Repository> there =
        work.repository()
            .checkout(work.base())
            .flatMap(checkout -> Repository.find(work.project().environment(), checkout.folder()));
    if (there.isEmpty() || !work.subject().hasPlan()) {
      return copies;
    }
    Map<String, String> uncommitted = there.get().uncommitted();
    for (String path :
        work.subject().file().contents().keySet().stream()
            .flatMap(file -> work.project().gitPath(file).stream())
            .toList()) {
      Path file = there.get().top().resolve(path);
      if ("??".equals(uncommitted.get(path)) && Files.isRegularFile(file, NOFOLLOW_LINKS)) {
        byte[] content = Text.bytes(file);
        String blob = there.get().trees().hashAs(path, content);
        if (!work.repository()
            .git()
            .find(
                "log",
                "--format=%H",
                "--find-object=" + blob,
                work.tip(),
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

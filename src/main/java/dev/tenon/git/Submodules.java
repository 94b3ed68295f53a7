package dev.tenon.git;

import dev.tenon.os.Disk;
import dev.tenon.os.Environment;
import dev.tenon.os.StopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Fills a worktree's submodules from those of the checkout, with no network and no change of
 * config.
 */
public final class Submodules {
  private Submodules() {}

  public static void fill(Environment environment, Path checkout, Path worktree) {
    of(environment, worktree)
        .forEach(
            (path, commit) -> {
              Path source = checkout.resolve(path);
              Path target = worktree.resolve(path);
              if (Files.exists(source.resolve(".git")) && !Files.exists(target.resolve(".git"))) {
                Git.from(environment, worktree)
                    .run(
                        "clone",
                        "-q",
                        "--shared",
                        "--no-checkout",
                        "--",
                        source.toString(),
                        target.toString());
                if (!git(environment, target).attempt("checkout", "-q", "--detach", commit).ok()) {
                  throw new StopException(
                      "submodule",
                      "The submodule " + path + " lacks commit " + commit + ".",
                      "run `git submodule update`, then give the same command");
                }
                fill(environment, source, target);
              }
            });
  }

  /** The submodules of a worktree that hold changes, which no commit of the outer tree can keep. */
  public static List<String> changed(Environment environment, Path worktree) {
    return of(environment, worktree).entrySet().stream()
        .filter(
            module -> {
              Path folder = worktree.resolve(module.getKey());
              if (!Files.exists(folder.resolve(".git"))) {
                return !Disk.list(folder).isEmpty();
              }
              Git git = git(environment, folder);
              return !git.find("status", "--porcelain").equals(Optional.of(""))
                  || !git.find("rev-parse", "HEAD").equals(Optional.of(module.getValue()));
            })
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The submodules of a working tree, filled or not. */
  public static List<String> paths(Environment environment, Path worktree) {
    return List.copyOf(of(environment, worktree).keySet());
  }

  private static Map<String, String> of(Environment environment, Path worktree) {
    var commits = new TreeMap<String, String>();
    if (Files.exists(worktree.resolve(".gitmodules")) && Files.exists(worktree.resolve(".git"))) {
      new Trees(git(environment, worktree))
          .index()
          .forEach(
              (path, entry) -> {
                if (entry.isSubmodule()) {
                  commits.put(path, entry.object());
                }
              });
    }
    return commits;
  }

  private static Git git(Environment environment, Path folder) {
    return Git.from(environment, folder).in(folder, folder.resolve(".git"));
  }
}

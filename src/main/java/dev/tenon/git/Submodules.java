package dev.tenon.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Fills a worktree's submodules from those of the checkout, and carries the commits that tasks move
 * them to. It uses no network, and does not change the checkout's config.
 */
public record Submodules(Repository repository) {
  /**
   * What an attempt did to its submodules.
   *
   * @param moved those that are at another commit, which other people can fetch too
   * @param unsaved those with changes that no commit of the outer repository can hold
   */
  public record Changes(Map<String, TreeEntry> moved, List<String> unsaved) {}

  /** Puts each submodule that is available at the commit that the worktree's index names. */
  public void fill(Path worktree) {
    fill(repository.top(), worktree);
  }

  private void fill(Path checkout, Path worktree) {
    staged(worktree)
        .forEach(
            (path, commit) -> {
              Path source = checkout.resolve(path);
              Path target = worktree.resolve(path);
              if (!isFilled(target) && isFilled(source)) {
                copy(source, target);
              } else if (!isFilled(target) && isKept(commit)) {
                repository.unbound().run("init", "-q", "--", target.toString());
              }
              if (isFilled(target)) {
                if (!checkOut(target, commit, "--force")) {
                  throw new StopException(
                      ErrorCode.SUBMODULE,
                      "The submodule " + path + " lacks commit " + commit + ".",
                      "run `git submodule update`, then give the same command");
                }
                fill(source, target);
              }
            });
  }

  /**
   * Compares a worktree's submodules with the entries that it began with, and keeps the new
   * commits.
   */
  public Changes changes(
      Path worktree, Map<String, TreeEntry> began, List<String> newRepositories) {
    var moved = new TreeMap<String, TreeEntry>();
    var unsaved = new ArrayList<String>();
    var paths = new TreeSet<>(newRepositories);
    began.entrySet().stream()
        .filter(entry -> entry.getValue().isSubmodule())
        .map(Map.Entry::getKey)
        .forEach(paths::add);
    for (String path : paths) {
      Path folder = worktree.resolve(path);
      Git git = repository.gitOf(folder);
      String head = isFilled(folder) ? git.find("rev-parse", "HEAD").orElse("") : "";
      boolean isOld = began.containsKey(path);
      if (!isFilled(folder)) {
        // One that is no longer declared has been removed, or has become an ordinary folder.
        if (!FileOperations.list(folder).isEmpty() && isDeclared(worktree, path)) {
          unsaved.add(path);
        }
      } else if (!git.find("status", "--porcelain").equals(Optional.of(""))) {
        unsaved.add(path);
      } else if (!isOld || !began.getOrDefault(path, TreeEntry.ABSENT).object().equals(head)) {
        if ((isOld || isDeclared(worktree, path))
            && (isKept(head) || isPublished(git))
            && keep(folder)) {
          moved.put(path, new TreeEntry("160000", head));
        } else {
          unsaved.add(path);
        }
      }
    }
    return new Changes(moved, unsaved);
  }

  /** The submodules of a working tree, filled or not. */
  public List<String> paths() {
    return List.copyOf(staged(repository.top()).keySet());
  }

  /** Moves the checkout's submodule after a landing, unless the user has moved or edited it. */
  void follow(FileChange change) {
    Path folder = repository.top().resolve(change.path());
    if (!Files.exists(folder, NOFOLLOW_LINKS)) {
      // To git, an empty folder is a submodule that is not filled, and none is a deletion.
      FileOperations.folder(folder);
    }
    follow(folder, change.before().object(), change.after().object());
  }

  private void follow(Path folder, String from, String to) {
    Git git = repository.gitOf(folder);
    if (isFilled(folder)
        && git.find("rev-parse", "HEAD").equals(Optional.of(from))
        && git.find("status", "--porcelain", "--untracked-files=no").equals(Optional.of(""))) {
      Map<String, String> nested = staged(folder);
      if (checkOut(folder, to, "--no-overwrite-ignore")) {
        staged(folder)
            .forEach(
                (path, commit) ->
                    follow(folder.resolve(path), nested.getOrDefault(path, ""), commit));
      }
    }
  }

  /** The copy knows its remote as the checkout does, so that an agent can fetch a newer commit. */
  private void copy(Path source, Path target) {
    repository
        .unbound()
        .run(
            "clone",
            "-q",
            "--shared",
            "--no-checkout",
            "--origin=origin",
            "--",
            source.toString(),
            target.toString());
    Git original = repository.gitOf(source);
    Git git = repository.gitOf(target);
    original
        .find("config", "remote.origin.url")
        .ifPresent(
            url -> {
              git.run("config", "remote.origin.url", url);
              // The clone took the checkout's own branches, which may never have been pushed, for
              // the remote's.
              git.run(remoteRefs(git, "delete %(refname)"), "update-ref", "--no-deref", "--stdin");
              var unused =
                  git.attempt(
                      remoteRefs(original, "create %(refname) %(objectname)"),
                      Duration.ofMinutes(2),
                      "update-ref",
                      "--stdin");
              original
                  .find("symbolic-ref", "-q", "refs/remotes/origin/HEAD")
                  .ifPresent(head -> git.run("symbolic-ref", "refs/remotes/origin/HEAD", head));
            });
  }

  private static byte[] remoteRefs(Git git, String format) {
    return git.run("for-each-ref", "--format=" + format, "refs/remotes/origin").bytes();
  }

  private boolean checkOut(Path folder, String commit, String option) {
    Git git = repository.gitOf(folder);
    if (isKept(commit)) {
      var unused = fetch(git, store(), "refs/heads/" + commit);
    }
    return git.attempt("checkout", "-q", option, "--detach", commit).ok();
  }

  // A release's tag may be on no branch. But a tag of a commit that was made here proves nothing.
  private static boolean isPublished(Git git) {
    return contains(git, "refs/remotes")
        || (contains(git, "refs/tags")
            && git.find("log", "-g", "--no-show-signature", "--format=%gs", "HEAD", "--")
                .orElse("")
                .lines()
                .allMatch(move -> move.matches("(?:clone|checkout|reset): .*")));
  }

  private static boolean contains(Git git, String refs) {
    return !git.find("for-each-ref", "--count=1", "--contains", "HEAD", refs).orElse("").isEmpty();
  }

  private boolean isDeclared(Path worktree, String path) {
    return repository
        .git()
        .attempt(
            "config",
            "-z",
            "--file",
            worktree.resolve(".gitmodules").toString(),
            "--get-regexp",
            "\\.path$")
        .fields()
        .stream()
        .anyMatch(setting -> setting.endsWith("\n" + path));
  }

  /** Saves the commit of a submodule and of those inside it, since the worktree will be removed. */
  private boolean keep(Path folder) {
    String commit = repository.gitOf(folder).run("rev-parse", "HEAD").text();
    return ProcessLock.with(
            repository.commonFolder().resolve("tenon/locks/submodules"),
            () -> {
              repository
                  .unbound()
                  .run(
                      "init",
                      "-q",
                      "--object-format=" + (commit.length() > 40 ? "sha256" : "sha1"),
                      "--",
                      store().toString());
              return fetch(repository.gitOf(store()), folder, "HEAD:refs/heads/" + commit);
            })
        && staged(folder).keySet().stream()
            .map(folder::resolve)
            .filter(Submodules::isFilled)
            .allMatch(this::keep);
  }

  private static boolean fetch(Git git, Path from, String refspec) {
    return git.attempt(
            "fetch",
            "-q",
            "--no-tags",
            "--update-shallow",
            "--no-recurse-submodules",
            "--",
            from.toString(),
            refspec)
        .ok();
  }

  private boolean isKept(String commit) {
    return isFilled(store())
        && repository
            .gitOf(store())
            .attempt("show-ref", "--verify", "-q", "refs/heads/" + commit)
            .ok();
  }

  /** A repository with one branch for each commit that an attempt has moved a submodule to. */
  private Path store() {
    return repository.commonFolder().resolve("tenon/submodules");
  }

  private Map<String, String> staged(Path worktree) {
    var commits = new TreeMap<String, String>();
    if (Files.exists(worktree.resolve(".gitmodules")) && isFilled(worktree)) {
      new GitObjects(repository.gitOf(worktree))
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

  private static boolean isFilled(Path folder) {
    return Files.exists(folder.resolve(".git"));
  }
}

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
 * Populates a worktree's submodules from those in the user's checkout, and saves the commits that
 * tasks move submodules to. It uses no network, and does not change the checkout's config.
 */
public record Submodules(Repository repository) {
  /**
   * The option that keeps {@code git diff} from running git in submodules. See {@link
   * NestedRepositoryGuard}.
   */
  public static final String IGNORE_EDITS = "--ignore-submodules=dirty";

  /**
   * How an attempt changed the submodules of its worktree.
   *
   * @param moved the submodules that are now at another commit, which other people can also fetch
   * @param unsaved the submodules with changes that a commit of the outer repository cannot record
   */
  public record Changes(Map<String, GitTreeEntry> moved, List<String> unsaved) {}

  /** Checks out each locally available submodule at the commit that the worktree's index names. */
  public void populate(Path worktree) {
    for (String path : stagedCommits(worktree).keySet()) {
      Path folder = worktree.resolve(path);
      // A set-up may have run here since the submodule was cloned. It is then cloned again.
      if (isPopulated(folder)
          && !NestedRepositoryGuard.isSafe(repository, worktree, folder)
          && FileOperations.realPath(folder).startsWith(FileOperations.realPath(worktree))) {
        FileOperations.delete(folder);
        FileOperations.createFolder(folder);
      }
    }
    populate(repository.topFolder(), worktree);
  }

  private void populate(Path checkout, Path worktree) {
    stagedCommits(worktree)
        .forEach(
            (path, commit) -> {
              Path source = checkout.resolve(path);
              Path target = worktree.resolve(path);
              if (!FileOperations.realPath(target).startsWith(FileOperations.realPath(worktree))) {
                return;
              }
              if (!isPopulated(target) && isPopulated(source)) {
                copy(source, target);
              } else if (!isPopulated(target) && isSaved(commit)) {
                repository.unboundGit().run("init", "-q", "--", target.toString());
              }
              if (isPopulated(target)) {
                if (!checkOut(target, commit, "--force")) {
                  throw new StopException(
                      ErrorCode.SUBMODULE,
                      "The submodule " + path + " lacks commit " + commit + ".",
                      "run `git submodule update`, then run the same command again");
                }
                populate(source, target);
              }
            });
  }

  /**
   * Compares a worktree's submodules with the entries that it started with, and saves the commits
   * that they were moved to.
   */
  public Changes changes(
      Path worktree, Map<String, GitTreeEntry> initialEntries, List<String> newRepositories) {
    var moved = new TreeMap<String, GitTreeEntry>();
    var unsaved = new ArrayList<String>();
    var paths = new TreeSet<>(newRepositories);
    initialEntries.entrySet().stream()
        .filter(entry -> entry.getValue().isSubmodule())
        .map(Map.Entry::getKey)
        .forEach(paths::add);
    for (String path : paths) {
      Path folder = worktree.resolve(path);
      Git git = repository.gitOf(folder);
      String head = isPopulated(folder) ? git.find("rev-parse", "HEAD").orElse("") : "";
      boolean isOld = initialEntries.containsKey(path);
      if (!isPopulated(folder)) {
        // If .gitmodules no longer lists it, the submodule was removed or became a normal folder.
        if (!FileOperations.list(folder).isEmpty() && isDeclared(worktree, path)) {
          unsaved.add(path);
        }
      } else if (!NestedRepositoryGuard.isSafe(repository, worktree, folder)
          || !git.find("status", "--porcelain").equals(Optional.of(""))) {
        unsaved.add(path);
      } else if (!isOld
          || !initialEntries.getOrDefault(path, GitTreeEntry.ABSENT).object().equals(head)) {
        if ((isOld || isDeclared(worktree, path))
            && (isSaved(head) || isPublished(git))
            && saveCommits(folder)) {
          moved.put(path, new GitTreeEntry("160000", head));
        } else {
          unsaved.add(path);
        }
      }
    }
    return new Changes(moved, unsaved);
  }

  /** Returns the paths of the checkout's submodules, whether or not they are populated. */
  public List<String> paths() {
    return List.copyOf(stagedCommits(repository.topFolder()).keySet());
  }

  /**
   * Updates a submodule in the user's checkout after a landing, unless the user has moved or edited
   * it.
   */
  void updateCheckout(FileChange change) {
    Path folder = repository.topFolder().resolve(change.path());
    if (!Files.exists(folder, NOFOLLOW_LINKS)) {
      // Git takes an empty folder for an unpopulated submodule, but a missing one for a deletion.
      FileOperations.createFolder(folder);
    }
    updateCheckout(folder, change.before().object(), change.after().object());
  }

  private void updateCheckout(Path folder, String from, String to) {
    Git git = repository.gitOf(folder);
    if (isPopulated(folder)
        && git.find("rev-parse", "HEAD").equals(Optional.of(from))
        && git.find("status", "--porcelain", "--untracked-files=no").equals(Optional.of(""))) {
      Map<String, String> nested = stagedCommits(folder);
      if (checkOut(folder, to, "--no-overwrite-ignore")) {
        stagedCommits(folder)
            .forEach(
                (path, commit) ->
                    updateCheckout(folder.resolve(path), nested.getOrDefault(path, ""), commit));
      }
    }
  }

  /**
   * Clones a submodule from the checkout. The clone gets the same remote URL, so that an agent can
   * fetch newer commits.
   */
  private void copy(Path source, Path target) {
    repository
        .unboundGit()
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
              // The clone recorded the checkout's local branches as the remote's, although they
              // may never have been pushed. Replace them with the checkout's remote-tracking refs.
              git.run(remoteRefs(git, "delete %(refname)"), "update-ref", "--no-deref", "--stdin");
              var unused =
                  git.tryRun(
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
    if (isSaved(commit)) {
      var unused = fetch(git, store(), "refs/heads/" + commit);
    }
    return git.tryRun("checkout", "-q", option, "--detach", commit).ok();
  }

  // Whether other people can fetch HEAD. A release tag may be on no branch, so tags count too, but
  // only if the reflog shows that no commit was made in this clone.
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
        .tryRun(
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

  /**
   * Copies the current commit of a submodule, and of its nested submodules, into the store, because
   * the worktree will be removed.
   */
  private boolean saveCommits(Path folder) {
    String commit = repository.gitOf(folder).run("rev-parse", "HEAD").text();
    return ProcessLock.with(
            repository.commonFolder().resolve("tenon/locks/submodules"),
            () -> {
              repository
                  .unboundGit()
                  .run(
                      "init",
                      "-q",
                      "--object-format=" + (commit.length() > 40 ? "sha256" : "sha1"),
                      "--",
                      store().toString());
              return fetch(repository.gitOf(store()), folder, "HEAD:refs/heads/" + commit);
            })
        && stagedCommits(folder).keySet().stream()
            .map(folder::resolve)
            .filter(Submodules::isPopulated)
            .allMatch(this::saveCommits);
  }

  private static boolean fetch(Git git, Path from, String refspec) {
    return git.tryRun(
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

  private boolean isSaved(String commit) {
    return isPopulated(store())
        && repository
            .gitOf(store())
            .tryRun("show-ref", "--verify", "-q", "refs/heads/" + commit)
            .ok();
  }

  /**
   * Returns the path of a repository that has a branch for each commit that an attempt has moved a
   * submodule to.
   */
  private Path store() {
    return repository.commonFolder().resolve("tenon/submodules");
  }

  private Map<String, String> stagedCommits(Path worktree) {
    var commits = new TreeMap<String, String>();
    if (Files.exists(worktree.resolve(".gitmodules")) && isPopulated(worktree)) {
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

  private static boolean isPopulated(Path folder) {
    return Files.exists(folder.resolve(".git"));
  }
}

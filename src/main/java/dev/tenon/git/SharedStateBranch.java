package dev.tenon.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Optional;

/**
 * A branch on a remote that holds a few files of shared state. It has no history in common with the
 * code, and is never checked out. Pushes are not forced, so if two clones change the same tip, the
 * remote accepts exactly one of them.
 */
public record SharedStateBranch(Repository repository, GitRemote remote, String name) {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  /**
   * Whether a branch of this name has been fetched from any remote. It reads git's files and starts
   * no process.
   */
  public static boolean wasFetched(Repository repository, String name) {
    for (Path remote : FileOperations.list(repository.commonFolder().resolve("refs/remotes"))) {
      if (Files.exists(remote.resolve(name))) {
        return true;
      }
    }
    Path packed = repository.commonFolder().resolve("packed-refs");
    return FileOperations.read(packed).orElse("").contains("/" + name + "\n");
  }

  /** Returns the branch's tip as of the last fetch, whether by Tenon or by the user. */
  public Optional<String> lastFetchedTip() {
    return repository.resolveCommit(trackingRef());
  }

  /** Fetches the branch and returns its tip, or empty if the remote has no such branch. */
  public Optional<String> fetch() {
    Git.Result fetched =
        runRemoteCommand(
            "fetch",
            "-q",
            "--no-tags",
            "--no-prune",
            "--no-write-fetch-head",
            "--no-recurse-submodules",
            "--",
            remote.name(),
            "+refs/heads/" + name + ":" + trackingRef());
    if (fetched.ok()) {
      return lastFetchedTip();
    }
    if (!fetched.error().contains("couldn't find remote ref")) {
      throw new StopException(
          ErrorCode.REMOTE_UNREACHABLE,
          remote + " cannot be reached:\n" + GitRemote.errorMessage(fetched),
          "check that `git fetch` works, then run the same command again");
    }
    lastFetchedTip().ifPresent(stale -> repository.git().run("update-ref", "-d", trackingRef()));
    return Optional.empty();
  }

  public Optional<byte[]> read(String commit, String file) {
    return repository.gitObjects().read(commit, file);
  }

  /**
   * Commits one file on top of {@code tip} and pushes the commit. Returns git's error message if
   * the push fails.
   */
  public Optional<String> push(Optional<String> tip, String file, String content, String message) {
    Git git = repository.git();
    var entries = new ArrayList<String>();
    tip.ifPresent(commit -> entries.addAll(git.run("ls-tree", "-z", commit).fields()));
    entries.removeIf(entry -> entry.endsWith("\t" + file));
    entries.add(
        "100644 blob " + repository.gitObjects().store(content.getBytes(UTF_8)) + "\t" + file);
    String commit =
        repository
            .gitObjects()
            .commit(
                git.run(entries, "mktree", "-z").text(),
                tip.stream().toList(),
                message,
                repository.booleanConfig("commit.gpgSign", false),
                GitObjects.SIGNING_LIMIT);
    Git.Result pushed =
        runRemoteCommand(
            "push",
            "-q",
            "--no-follow-tags",
            "--recurse-submodules=no",
            "--",
            remote.name(),
            commit + ":refs/heads/" + name);
    if (!pushed.ok()) {
      return Optional.of(GitRemote.errorMessage(pushed));
    }
    // Git updates the tracking ref itself, except in a single-branch clone.
    var unused = git.tryRun("update-ref", trackingRef(), commit);
    return Optional.empty();
  }

  private Git.Result runRemoteCommand(String... arguments) {
    return repository.git().tryRun(new byte[0], LIMIT, arguments);
  }

  private String trackingRef() {
    return "refs/remotes/" + remote.name() + "/" + name;
  }
}

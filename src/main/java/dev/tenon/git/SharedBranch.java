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
 * A branch of a few files on a remote, which shares no history with the code and is never checked
 * out. It is pushed without force, so of two changes to one tip the remote takes exactly one.
 */
public record SharedBranch(Repository repository, GitRemote remote, String name) {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  /** Whether a branch of this name was ever fetched, judging by git's files: it starts nothing. */
  public static boolean hasLeftFiles(Repository repository, String name) {
    for (Path remote : FileOperations.list(repository.commonFolder().resolve("refs/remotes"))) {
      if (Files.exists(remote.resolve(name))) {
        return true;
      }
    }
    Path packed = repository.commonFolder().resolve("packed-refs");
    return FileOperations.read(packed).orElse("").contains("/" + name + "\n");
  }

  /** Its tip when it was last fetched, by Tenon or by the user. */
  public Optional<String> known() {
    return repository.commit(tracking());
  }

  /** Its tip now; empty if the remote has no such branch. */
  public Optional<String> fetch() {
    Git.Result fetched =
        contact(
            "fetch",
            "-q",
            "--no-tags",
            "--no-prune",
            "--no-write-fetch-head",
            "--no-recurse-submodules",
            "--",
            remote.name(),
            "+refs/heads/" + name + ":" + tracking());
    if (fetched.ok()) {
      return known();
    }
    if (!fetched.error().contains("couldn't find remote ref")) {
      throw new StopException(
          ErrorCode.REMOTE_UNREACHABLE,
          remote + " cannot be reached:\n" + GitRemote.complaint(fetched),
          "see that `git fetch` works, then give the same command");
    }
    known().ifPresent(stale -> repository.git().run("update-ref", "-d", tracking()));
    return Optional.empty();
  }

  public Optional<byte[]> read(String commit, String file) {
    return repository.gitObjects().read(commit, file);
  }

  /** Puts one file on top of {@code tip}, and returns git's complaint if the remote says no. */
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
                repository.flag("commit.gpgSign", false),
                GitObjects.SIGNING_LIMIT);
    Git.Result pushed =
        contact(
            "push",
            "-q",
            "--no-follow-tags",
            "--recurse-submodules=no",
            "--",
            remote.name(),
            commit + ":refs/heads/" + name);
    if (!pushed.ok()) {
      return Optional.of(GitRemote.complaint(pushed));
    }
    // Git does this itself, unless the clone follows only one branch.
    var unused = git.attempt("update-ref", tracking(), commit);
    return Optional.empty();
  }

  private Git.Result contact(String... arguments) {
    return repository.git().attempt(new byte[0], LIMIT, arguments);
  }

  private String tracking() {
    return "refs/remotes/" + remote.name() + "/" + name;
  }
}

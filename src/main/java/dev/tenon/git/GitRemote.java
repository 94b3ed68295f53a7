package dev.tenon.git;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A git remote that Tenon pushes to.
 *
 * @param url the remote's push URL, without any user name or password
 */
public record GitRemote(String name, String url) {
  private static final Duration LIMIT = Duration.ofMinutes(30);

  /**
   * Returns the remote that git would push the branch to. If none is configured, it is origin, or
   * else the only remote.
   */
  public static GitRemote forBranch(Repository repository, String branch) {
    Git git = repository.git();
    List<String> all = repository.remotes();
    String name =
        Stream.of(
                Stream.of(
                        "branch." + branch + ".pushRemote",
                        "remote.pushDefault",
                        "branch." + branch + ".remote")
                    .flatMap(key -> git.find("config", key).stream()),
                Stream.of("origin"),
                all.stream().filter(only -> all.size() == 1))
            .flatMap(names -> names)
            .filter(all::contains)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.NO_REMOTE,
                        "there is no remote to push " + branch + " to",
                        all.isEmpty()
                            ? "add one with `git remote add origin URL`"
                            : "choose one with `git config remote.pushDefault NAME`"));
    return named(git, name);
  }

  /**
   * Returns the remote that a team shares, regardless of the current branch. It is the {@code
   * chosen} remote, or else origin, or else the first one.
   */
  public static Optional<GitRemote> forTeam(Repository repository, @Nullable String chosen) {
    List<String> all = repository.remotes();
    if (chosen != null && !all.isEmpty() && !all.contains(chosen)) {
      throw new InputException(
          ErrorCode.NO_REMOTE,
          "the config's `team.remote` is " + chosen + ", and this clone has no such remote",
          "add it with `git remote add " + SafeNames.shellQuote(chosen) + " URL`");
    }
    return Stream.concat(Stream.of(chosen == null ? "origin" : chosen), all.stream())
        .filter(all::contains)
        .findFirst()
        .map(name -> named(repository.git(), name));
  }

  private static GitRemote named(Git git, String name) {
    return new GitRemote(
        name, withoutCredentials(git.run("remote", "get-url", "--push", "--", name).text()));
  }

  /**
   * Pushes a commit to a branch. The push is never forced, runs the user's pre-push hook, and
   * includes no tags or submodules.
   */
  public void push(
      EnvironmentVariables environment, Repository repository, String commit, String branch) {
    Git.Result pushed =
        Git.from(environment, repository.topFolder())
            .tryRun(
                new byte[0],
                LIMIT,
                "--git-dir=" + repository.gitFolder(),
                "push",
                "-q",
                "--no-follow-tags",
                "--recurse-submodules=check",
                "--",
                name,
                commit + ":refs/heads/" + branch);
    if (!pushed.ok()) {
      String error = errorMessage(pushed);
      throw new StopException(
          ErrorCode.PUSH_FAILED,
          branch + " was not pushed to " + this + ":\n" + error,
          (error.contains("[rejected]")
                  ? "merge the commits that "
                      + name
                      + " has, with `git pull --no-rebase "
                      + SafeNames.shellQuote(name)
                      + " "
                      + SafeNames.shellQuote(branch)
                      + "` on "
                      + branch
                  : "fix that")
              + "; then run the same command again");
    }
  }

  /**
   * Fetches a branch from where {@link #push} would send it, and returns its last commit. No local
   * branch moves. The result is empty if there is no such branch.
   */
  public Optional<String> fetch(Repository repository, String branch) {
    Git git = repository.git();
    String pushUrl = git.run("remote", "get-url", "--push", "--", name).text();
    String source =
        pushUrl.equals(git.run("remote", "get-url", "--", name).text()) ? name : pushUrl;
    String ref = "refs/heads/" + branch;
    Optional<String> tip =
        contact(git, "ls-remote", "--", source, ref)
            .lines()
            .filter(line -> line.endsWith("\t" + ref))
            .map(line -> line.substring(0, line.indexOf('\t')))
            .findFirst();
    if (tip.isPresent() && repository.resolveCommit(tip.get()).isEmpty()) {
      contact(
          git,
          "fetch",
          "-q",
          "--no-tags",
          "--no-prune",
          "--no-write-fetch-head",
          "--no-recurse-submodules",
          "--",
          source,
          ref);
    }
    return tip;
  }

  private String contact(Git git, String... arguments) {
    Git.Result result = git.tryRun(new byte[0], LIMIT, arguments);
    if (!result.ok()) {
      throw new StopException(
          ErrorCode.REMOTE_UNREACHABLE,
          this + " cannot be read:\n" + errorMessage(result),
          "run the same command again when the remote can be reached");
    }
    return result.text();
  }

  /**
   * Returns the output of a failed git call, without git's hints and without credentials in URLs.
   */
  static String errorMessage(Git.Result failed) {
    return Strings.tail(
        withoutCredentials(
            (failed.text() + "\n" + failed.error())
                .lines()
                .filter(line -> !line.startsWith("hint:"))
                .collect(joining("\n"))
                .strip()),
        1500);
  }

  public static String withoutCredentials(String text) {
    return text.replaceAll("(?i)(https?://)[^/\\s]*@", "$1");
  }

  @Override
  public String toString() {
    return name + " (" + url + ")";
  }
}

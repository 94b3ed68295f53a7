package dev.tenon.github;

import dev.tenon.git.Repository;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out which repository is meant, from the command line, the environment and the git remotes.
 */
final class GitHubRepositoryResolver {
  private static final Pattern TYPED =
      Pattern.compile(
          "(?:(%s%s)/)?(%s)"
              .formatted(
                  GitHubRepositoryAddress.HOST,
                  GitHubRepositoryAddress.PORT,
                  GitHubRepositoryAddress.PATH));

  private final EnvironmentVariables environment;
  private final Optional<Repository> checkout;

  GitHubRepositoryResolver(EnvironmentVariables environment, Optional<Repository> checkout) {
    this.environment = environment;
    this.checkout = checkout;
  }

  /** Returns the repository from {@code --repo}, or else {@code GH_REPO}, or else a git remote. */
  GitHubRepositoryAddress repository(@Nullable String typed) {
    if (typed != null) {
      return parse(typed, "--repo");
    }
    return environment
        .get("GH_REPO")
        .map(value -> parse(value, "GH_REPO"))
        .or(this::remote)
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.NO_REPOSITORY,
                    "no git remote here points to a GitHub repository",
                    "add one, or name the repository: set GH_REPO to OWNER/NAME, or pass --repo"
                        + " to `tenon github`"));
  }

  /** Returns the host to use for an {@code owner/name} that has no host. */
  String defaultHost() {
    return chosenHosts()
        .findFirst()
        .or(
            () ->
                remote()
                    .map(GitHubRepositoryAddress::host)
                    .filter(
                        host ->
                            GitHubServerAddress.isCloud(host)
                                || GitHubTokenFinder.fromGhCli(environment, host).isPresent()))
        .orElse(GitHubServerAddress.PUBLIC);
  }

  /** Whether an environment variable names the host. A git remote does not count. */
  boolean isNamedByEnvironment(String host) {
    return chosenHosts().anyMatch(host::equals);
  }

  boolean isKnown(String host) {
    return host.equals(GitHubServerAddress.PUBLIC)
        || isNamedByEnvironment(host)
        || remotes().stream().anyMatch(remote -> remote.host().equals(host));
  }

  private Stream<String> chosenHosts() {
    return Stream.of(
            environment
                .get("GH_REPO")
                .flatMap(GitHubRepositoryResolver::parseWithHost)
                .map(GitHubRepositoryAddress::host),
            environment.get("GH_HOST").map(GitHubRepositoryResolver::checkedHost),
            GitHubServerAddress.hostOfApiVariable(environment))
        .flatMap(Optional::stream);
  }

  private static String checkedHost(String value) {
    if (!value.matches(GitHubRepositoryAddress.HOST + GitHubRepositoryAddress.PORT)) {
      throw new InputException(
          ErrorCode.BAD_ADDRESS,
          "GH_HOST is not a host name",
          "write the name alone, such as github.example.com");
    }
    return GitHubServerAddress.canonical(value);
  }

  /** Parses a repository's address, or returns empty if the text does not include a host. */
  static Optional<GitHubRepositoryAddress> parseWithHost(String text) {
    Matcher typed = TYPED.matcher(text);
    return typed.matches() && typed.group(1) != null
        ? Optional.of(
            new GitHubRepositoryAddress(
                GitHubServerAddress.canonical(typed.group(1)), typed.group(2)))
        : GitHubRepositoryAddress.ofRemote(text);
  }

  private GitHubRepositoryAddress parse(String text, String source) {
    if (text.matches(GitHubRepositoryAddress.PATH)) {
      return new GitHubRepositoryAddress(defaultHost(), text);
    }
    return parseWithHost(text)
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.BAD_ADDRESS,
                    source + " does not name a repository",
                    "write OWNER/NAME, or HOST/OWNER/NAME"));
  }

  /** Returns the first remote that is certainly on GitHub, or else the first that might be. */
  private Optional<GitHubRepositoryAddress> remote() {
    return remotes().stream()
        .min(
            Comparator.comparing(
                remote ->
                    !GitHubServerAddress.isCloud(remote.host())
                        && !isNamedByEnvironment(remote.host())));
  }

  private List<GitHubRepositoryAddress> remotes() {
    return checkout.map(Repository::git).stream()
        .flatMap(
            git ->
                git.run("remote")
                    .text()
                    .lines()
                    .sorted(Comparator.comparing(name -> !name.equals("origin")))
                    .flatMap(name -> git.find("remote", "get-url", "--", name).stream()))
        .flatMap(url -> GitHubRepositoryAddress.ofRemote(url).stream())
        .toList();
  }
}

package dev.tenon.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.SuspendAwareStopwatch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the token for a host, searching in the same order as {@code gh}. */
final class GitHubTokenFinder {
  private static final List<String> CLOUD = List.of("GH_TOKEN", "GITHUB_TOKEN");
  private static final List<String> SERVER =
      List.of("GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN");
  private static final String FORM = "[!-~]+";
  private static final int GH_SECONDS = 30;

  /**
   * A token and its source. {@link #toString} returns only the source, to keep the token secret.
   */
  record Token(String value, String source) {
    @Override
    public String toString() {
      return source;
    }
  }

  private GitHubTokenFinder() {}

  /**
   * Finds the token. {@code chosen} says whether the user named the host explicitly. A git remote
   * can point to any server, so a remote alone is not enough for an unknown host to get a token
   * from the environment.
   */
  static Optional<Token> find(
      EnvironmentVariables environment, GitHubServerAddress host, boolean chosen) {
    for (String name : variables(environment, host, chosen)) {
      Optional<String> value = environment.get(name).map(String::strip);
      if (value.isPresent()) {
        if (!value.get().matches(FORM)) {
          throw new InputException(
              ErrorCode.BAD_TOKEN,
              name + " contains characters that are not valid in a token",
              "set it to the token alone");
        }
        return Optional.of(new Token(value.get(), name));
      }
    }
    return fromGhCli(environment, host.name());
  }

  private static List<String> variables(
      EnvironmentVariables environment, GitHubServerAddress host, boolean chosen) {
    var names =
        new ArrayList<>(
            GitHubServerAddress.isCloud(host.name()) ? CLOUD : chosen ? SERVER : List.of());
    // GitHub Actions sets GITHUB_API_URL and GITHUB_TOKEN as a pair, on any kind of host.
    GitHubServerAddress.hostOfApiVariable(environment)
        .ifPresent(
            owner -> {
              names.remove("GITHUB_TOKEN");
              if (owner.equals(host.name())) {
                names.add("GITHUB_TOKEN");
              }
            });
    return names;
  }

  /** Returns the token that {@code gh} has stored for the host. */
  static Optional<Token> fromGhCli(EnvironmentVariables environment, String host) {
    return environment
        .findProgram("gh")
        .flatMap(gh -> askGh(environment, gh, host))
        .filter(value -> value.matches(FORM))
        .map(value -> new Token(value, "gh"));
  }

  private static Optional<String> askGh(EnvironmentVariables environment, Path gh, String host) {
    ProcessBuilder call =
        environment
            .processBuilder(
                List.of(gh.toString(), "auth", "token", "--hostname", host),
                FileOperations.parent(gh),
                Map.of())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    // If these variables were set, gh would return their token for any host that
    // it is asked about.
    CLOUD.forEach(call.environment()::remove);
    SERVER.forEach(call.environment()::remove);
    try {
      Process process = call.start();
      BackgroundThreads.writeInputAndClose(process, new byte[0]);
      var output =
          BackgroundThreads.start(
              () -> FileOperations.unchecked(process.getInputStream()::readAllBytes));
      if (!SuspendAwareStopwatch.await(Duration.ofSeconds(GH_SECONDS), process::waitFor)) {
        process.destroyForcibly();
        return Optional.empty();
      }
      return process.exitValue() == 0
          ? Optional.of(new String(BackgroundThreads.join(output), UTF_8).strip())
          : Optional.empty();
    } catch (IOException cannotStart) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw InterruptFlag.stopException();
    }
  }

  static String remedy(GitHubServerAddress host) {
    return "run `gh auth login --hostname "
        + host.name()
        + "`, or set "
        + (GitHubServerAddress.isCloud(host.name())
            ? "GH_TOKEN"
            : "GH_HOST=" + host.name() + " and GH_ENTERPRISE_TOKEN if that is a GitHub server");
  }
}

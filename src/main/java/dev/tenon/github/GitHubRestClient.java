package dev.tenon.github;

import dev.tenon.github.GitHubTokenFinder.Token;
import dev.tenon.system.Durations;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.HttpTransport;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.StopException;
import dev.tenon.system.TenonException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Sends requests to one host's API, one at a time. Unlike a general GitHub library, it never
 * repeats a write that may have arrived, sends the token to no other host, and stops with a remedy
 * where a rate limit would mean a long wait.
 */
final class GitHubRestClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(90);
  private static final Duration BETWEEN_WRITES = Duration.ofSeconds(1);
  private static final int RETRIES = 2;
  private static final int MOST_REDIRECTS = 5;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 307, 308);

  private final GitHubServerAddress host;
  private final @Nullable Token token;
  private final InterruptFlag interruption;
  private final Consumer<String> notes;
  private final HttpTransport http;
  private Duration pendingWait = Duration.ZERO;
  private boolean hasWritten;

  GitHubRestClient(
      EnvironmentVariables environment,
      GitHubServerAddress host,
      @Nullable Token token,
      InterruptFlag interruption,
      Consumer<String> notes) {
    this.host = host;
    this.token = token;
    this.interruption = interruption;
    this.notes = notes;
    this.http = new HttpTransport(environment, host.api(), Duration.ofSeconds(20));
  }

  /** Whether the token is a GitHub App's installation token, as in GitHub Actions. */
  boolean hasInstallationToken() {
    return token != null && token.value().startsWith("ghs_");
  }

  boolean hasToken() {
    return token != null;
  }

  String loginRemedy() {
    return GitHubTokenFinder.remedy(host);
  }

  GitHubApiResponse get(String path) {
    return call("GET", path, null);
  }

  /**
   * Sends a request, and returns a success or a client error about the request itself. Rate limits,
   * login failures and outages are retried or thrown instead.
   */
  GitHubApiResponse call(String method, String path, @Nullable Json body) {
    return sendFollowingRedirects(method, URI.create(host.api() + path), body);
  }

  /** Sends a GraphQL query or mutation, and returns its data. It throws if there is any error. */
  Json graphQl(String query, Json variables, String action) {
    GitHubApiResponse response =
        sendFollowingRedirects(
            "POST", host.graphQl(), new Json().put("query", query).put("variables", variables));
    Json answer = parseObject(response, action);
    if (answer.objects("errors").stream()
        .anyMatch(error -> error.string("type").matches("FORBIDDEN|INSUFFICIENT_SCOPES"))) {
      throw forbidden(response, action);
    }
    if (answer.has("errors") || !answer.has("data")) {
      throw refused(response, action);
    }
    return answer.object("data");
  }

  /** Returns the address to which the API redirects a download, without following the redirect. */
  Optional<String> downloadAddress(String path) {
    return Optional.of(sendWithRetries("GET", URI.create(host.api() + path), null))
        .filter(response -> response.status() == 302)
        .flatMap(response -> response.header("location"));
  }

  boolean isLocal() {
    return host.isLocal();
  }

  /** Fetches the first page of a list. */
  GitHubApiResponse firstPage(String path) {
    return get(path + (path.contains("?") ? "&" : "?") + "per_page=100");
  }

  /** Returns the items of the given first page, and fetches those of all later pages. */
  <T> List<T> readAllPages(GitHubApiResponse first, String action, Function<Json, T> convert) {
    return readAllPages(first, "", action, convert);
  }

  /** Reads all pages of a list that is in the given member of each page. */
  <T> List<T> readAllPages(
      GitHubApiResponse first, String member, String action, Function<Json, T> convert) {
    var items = new ArrayList<T>();
    var seen = new HashSet<String>();
    for (GitHubApiResponse page = first; ; ) {
      requireSuccess(page, action).items(member).orElseThrow(this::notGitHub).stream()
          .map(convert)
          .forEach(items::add);
      Optional<String> next = page.nextPage();
      if (next.isEmpty()) {
        return items;
      }
      if (!seen.add(next.get())) {
        throw notGitHub();
      }
      page = sendFollowingRedirects("GET", resolveOnSameHost(host.api(), next.get()), null);
    }
  }

  Json parseObject(GitHubApiResponse response, String action) {
    return Json.parse(requireSuccess(response, action).body()).orElseThrow(this::notGitHub);
  }

  /**
   * Returns the response if it succeeded, and throws otherwise. {@code action} completes the error
   * message after "refused to".
   */
  GitHubApiResponse requireSuccess(GitHubApiResponse response, String action) {
    if (response.ok()) {
      return response;
    }
    throw response.status() == 403 || response.status() == 404
        ? forbidden(response, action)
        : refused(response, action);
  }

  private StopException forbidden(GitHubApiResponse response, String action) {
    return new StopException(
        ErrorCode.FORBIDDEN,
        refusal(response, action),
        token == null
            ? loginRemedy()
            : "let the token from "
                + token
                + " read and write this repository's issues and pull requests");
  }

  private InputException refused(GitHubApiResponse response, String action) {
    return new InputException(
        ErrorCode.REFUSED,
        refusal(response, action),
        "fix the problem that GitHub names, then run the same command again");
  }

  private String refusal(GitHubApiResponse response, String action) {
    return host.name() + " refused to " + action + " (" + response.explanation() + ")";
  }

  private GitHubApiResponse sendFollowingRedirects(String method, URI first, @Nullable Json body) {
    URI address = first;
    for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
      GitHubApiResponse response = sendWithRetries(method, address, body);
      if (!REDIRECTS.contains(response.status())) {
        return response;
      }
      address =
          resolveOnSameHost(address, response.header("location").orElseThrow(this::notGitHub));
    }
    throw notGitHub();
  }

  private URI resolveOnSameHost(URI from, String target) {
    URI address;
    try {
      address = from.resolve(target);
    } catch (IllegalArgumentException e) {
      throw notGitHub();
    }
    if (!host.isApiAddress(address)) {
      throw new InputException(
          ErrorCode.OTHER_HOST,
          host.api()
              + " points to another server, "
              + address.getHost()
              + ", which Tenon did not contact",
          "if GitHub is there now, name it in the remote, GH_HOST or GITHUB_API_URL");
    }
    return address;
  }

  private GitHubApiResponse sendWithRetries(String method, URI address, @Nullable Json body) {
    boolean reads =
        method.equals("GET") || (body != null && body.string("query").startsWith("query"));
    for (int retries = 0; ; retries++) {
      waitForRateLimit();
      if (!reads) {
        pauseBetweenWrites();
      }
      String outage;
      try {
        GitHubApiResponse response = send(method, address, body);
        Optional<Duration> limit = GitHubRetryDelayParser.retryDelay(response, retries);
        pendingWait =
            limit.or(() -> GitHubRetryDelayParser.untilReset(response)).orElse(Duration.ZERO);
        if (limit.isPresent()) {
          if (retries == RETRIES) {
            throw rateLimitReached();
          }
          continue;
        }
        if (response.status() == 401) {
          throw new StopException(
              ErrorCode.LOGIN,
              host.name()
                  + (token == null ? " requires a token" : " rejects the token from " + token),
              loginRemedy());
        }
        if (response.status() < 500) {
          return response;
        }
        outage = response.explanation();
      } catch (IOException e) {
        outage =
            e instanceof SSLException
                ? "Java does not trust its certificate, or TLS failed"
                : e instanceof HttpTimeoutException ? "no answer in time" : "no answer";
      }
      // Never retry a write, because the server may have applied it. The next run reads the state
      // on GitHub before it writes again.
      if (!reads || retries == RETRIES) {
        throw new StopException(
            ErrorCode.UNREACHABLE,
            host.api() + (http.usesProxy() ? " failed through the proxy: " : " failed: ") + outage,
            "run the same command again when the server can be reached; nothing is filed twice");
      }
      interruption.sleepUnlessRequested(Duration.ofMillis(250L << retries));
    }
  }

  private GitHubApiResponse send(String method, URI address, @Nullable Json body)
      throws IOException {
    var request =
        HttpRequest.newBuilder(address)
            .header("Accept", "application/vnd.github+json")
            .header("X-GitHub-Api-Version", "2022-11-28")
            .header("User-Agent", "tenon")
            .method(
                method,
                body == null ? BodyPublishers.noBody() : BodyPublishers.ofString(body.toString()));
    if (body != null) {
      request.header("Content-Type", "application/json");
    }
    if (token != null) {
      request.header("Authorization", "Bearer " + token.value());
    }
    HttpResponse<String> answer =
        http.send(request, BodyHandlers.ofString(), interruption, TIMEOUT);
    // Hide the token, because a proxy's error page may quote the request.
    String text =
        token == null || answer.statusCode() < 300
            ? answer.body()
            : answer.body().replace(token.value(), "[hidden]");
    return new GitHubApiResponse(answer.statusCode(), answer.headers(), text);
  }

  private void waitForRateLimit() {
    if (pendingWait.compareTo(LONGEST_WAIT) > 0) {
      throw rateLimitReached();
    }
    if (!pendingWait.isZero()) {
      notes.accept("Waiting " + Durations.format(pendingWait) + " for GitHub's rate limit");
      interruption.sleepUnlessRequested(pendingWait);
      pendingWait = Duration.ZERO;
    }
  }

  // GitHub recommends this pause to avoid its secondary rate limits.
  private void pauseBetweenWrites() {
    if (hasWritten && !host.isLocal()) {
      interruption.sleepUnlessRequested(BETWEEN_WRITES);
    }
    hasWritten = true;
  }

  private StopException rateLimitReached() {
    return new StopException(
        ErrorCode.RATE_LIMIT,
        "The rate limit of "
            + host.name()
            + " is reached until "
            + Instant.now().plus(pendingWait).truncatedTo(ChronoUnit.SECONDS),
        "run the same command again after that time"
            + (token == null ? "; for a higher limit, " + loginRemedy() : ""));
  }

  TenonException notGitHub() {
    return new InputException(
        ErrorCode.NOT_GITHUB,
        host.api() + " does not answer like GitHub's API",
        "check the remote, GH_HOST and GITHUB_API_URL");
  }
}

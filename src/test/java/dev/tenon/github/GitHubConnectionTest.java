package dev.tenon.github;

import static dev.tenon.github.GitHubStandIn.TOKEN;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.tenon.github.GitHubStandIn.Answer;
import dev.tenon.github.GitHubStandIn.Call;
import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Logins, limits, redirects and refusals, as a push meets them. */
class GitHubConnectionTest {
  @AutoClose private final GitHubStandIn github = new GitHubStandIn();
  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = github.serve(Sandbox.init(dir).plan(task("T1"), task("T2")));
  }

  private CommandOutcome push() {
    return repo.tenon("github", "push", "--yes", "--json");
  }

  @Test
  void theLoginOfGhServesAndIsStoredNowhere() {
    repo.env("GH_TOKEN", "");
    push().stops("login").says("gh auth login --hostname github.com", "GH_TOKEN");
    assertThat(github.calls).isEmpty();

    GitHubStandIn.gh(repo, "echo \"$*\" > \"$SIDE/asked\"; echo " + TOKEN);
    github.refuse("POST .*/issues", Answer.error(403, "Bearer " + TOKEN + " may not"));
    assertThat(push().stops("forbidden").out()).contains("may not").doesNotContain(TOKEN);
    push().exits(0);
    assertThat(repo.sign("asked")).isEqualTo("auth token --hostname github.com");
    assertThat(repo.sh("grep -rl " + TOKEN + " . \"$HOME\"; true")).isEmpty();
  }

  @Test
  void aBadTokenIsNamedByItsSource() {
    repo.env("GH_TOKEN", "expired-0002");
    assertThat(push().stops("login").out()).contains("GH_TOKEN").doesNotContain("expired-0002");
    repo.env("GH_TOKEN", "two\nlines");
    assertThat(push().refuses("bad-token").out()).doesNotContain("lines");
  }

  @Test
  void anEnterpriseServerGetsItsTokenOnceTheUserHasNamedIt() {
    github.host = "git.example.com";
    github.hasDependencies = false;
    repo.plan(task("T1"), task("T2", "needs: T1"))
        .env("GITHUB_API_URL", github.url() + "/api/v3")
        .env("GH_TOKEN", "for-another-host")
        .env("GH_ENTERPRISE_TOKEN", TOKEN)
        .sh("git remote set-url origin https://git.example.com/acme/shop.git");
    GitHubStandIn.gh(repo, "echo \"$GH_ENTERPRISE_TOKEN\"");
    push().stops("login").says("GH_HOST=git.example.com");

    repo.env("GH_HOST", "git.example.com");
    push().exits(0).says("cannot link dependencies");
    assertThat(github.writes()).allMatch(line -> line.contains(" /api/v3/"));
    assertThat(github.issue(2).body).contains("Depends on #1");
    assertThat(repo.read("plan.md")).contains("https://git.example.com/acme/shop/issues/2");
    push().exits(0);
    assertThat(github.writes()).isEmpty();
  }

  @Test
  void aShortLimitIsSatOutAndALongOneStops() {
    github.refuse(
        "POST .*/issues",
        Answer.error(403, "secondary rate limit").with(Map.of("Retry-After", "1")));
    String reset = String.valueOf(Instant.now().getEpochSecond() + 3000);
    github.refuse(
        "POST .*/issues",
        Answer.error(403, "API rate limit exceeded")
            .with(Map.of("X-RateLimit-Remaining", "0", "X-RateLimit-Reset", reset)));
    push().stops("rate-limit").says("Waiting 1s", "until 20");
    assertThat(push().exits(0).ids("created")).containsExactly("T1", "T2");
  }

  @Test
  void aLimitThatNamesNoTimeIsGivenAMinuteAndThenTwo() {
    var none = HttpHeaders.of(Map.of(), (name, value) -> true);
    var limited = new GitHubApiResponse(403, none, "You have exceeded a secondary rate limit");
    assertThat(GitHubRetryDelayParser.retryDelay(limited, 0)).contains(Duration.ofMinutes(1));
    assertThat(GitHubRetryDelayParser.retryDelay(limited, 1)).contains(Duration.ofMinutes(2));
    assertThat(GitHubRetryDelayParser.retryDelay(new GitHubApiResponse(403, none, "Forbidden"), 0))
        .isEmpty();
  }

  @Test
  void aReadIsRepeatedAfterAnOutage() {
    github.refuse("GET .*/issues.*", Answer.error(502, "Bad Gateway"));
    push().exits(0);
  }

  @Test
  void noLinkOrRedirectLeadsToAnotherServer() {
    try (var other = new GitHubStandIn()) {
      String there = other.url() + "/repos/acme/shop";
      github.refuse(
          "GET /repos/acme/shop", Answer.error(301, "Moved").with(Map.of("Location", there)));
      push().refuses("other-host");
      github.refuse(
          "GET .*/issues.*",
          new Answer(200, "[]", Map.of("Link", "<" + there + "/issues>; rel=\"next\"")));
      push().refuses("other-host");
      assertThat(other.calls).isEmpty();
      assertThat(github.writes()).isEmpty();
    }
  }

  @Test
  void aPageThatIsNoListIsNotTakenForAnEmptyOne() {
    github.refuse("GET .*/issues.*", new Answer(200, "<html>Sign in</html>", Map.of()));
    push().refuses("not-github");
    assertThat(github.writes()).isEmpty();
  }

  @Test
  void aMovedRepositoryIsFollowedAndNamed() {
    repo.sh("git remote set-url origin https://github.com/acme/old");
    assertThat(push().exits(0).says("acme/old has moved").json().string("repository"))
        .isEqualTo("github.com/acme/shop");
    assertThat(github.calls).extracting(Call::authorization).containsOnly("Bearer " + TOKEN);
  }

  @Test
  void aRepositoryThatTakesNoIssuesSaysWhy() {
    repo.tenon("github", "push", "--repo", "acme/none", "--json").refuses("no-repository");
    repo.tenon("github", "push", "--repo", "shop", "--json").refuses("bad-address");
    github.about.put("archived", true);
    push().refuses("archived");
    github.about.put("archived", false).put("has_issues", false);
    push().refuses("issues-disabled").says("--repo");
    repo.sh("git remote remove origin");
    push().refuses("no-repository");
  }

  @Test
  void theProxyIsUsed() {
    URI standIn = URI.create(repo.environment().get("GITHUB_API_URL").orElseThrow());
    var host =
        new GitHubServerAddress(
            "github.invalid", URI.create("http://github.invalid" + standIn.getPath()));
    repo.env("http_proxy", standIn.getAuthority());
    var rest =
        new GitHubRestClient(repo.environment(), host, null, new InterruptFlag(), note -> {});
    assertThat(rest.get("/repos/acme/shop").ok()).isTrue();
  }

  @Test
  void ctrlCEndsTheWaitForAnAnswer() throws IOException {
    var interruption = new InterruptFlag();
    var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", call -> interruption.request());
    server.start();
    try {
      var host =
          new GitHubServerAddress(
              "here", URI.create("http://127.0.0.1:" + server.getAddress().getPort()));
      var rest = new GitHubRestClient(repo.environment(), host, null, interruption, note -> {});
      assertThatThrownBy(() -> rest.call("POST", "/", null)).hasMessageContaining("Interrupted");
    } finally {
      server.stop(0);
    }
  }

  @Test
  void aWaitForAnIssueToPlanFromIsAnnounced() {
    github.add("Refunds", "- Give money back\n");
    github.refuse(
        "GET .*/issues/1",
        Answer.error(403, "secondary rate limit").with(Map.of("Retry-After", "1")));
    repo.tenon("plan", "--from", "#1", "--dry-run").says("Waiting 1s");
  }
}

package dev.tenon.github;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.git.Repository;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.testing.Sandbox;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which address and which token are chosen. Nothing here sends a request. */
class GitHubRepositoryAddressTest {
  private static EnvironmentVariables having(String variables) {
    var map = new HashMap<String, String>();
    for (String variable : variables.split(" ", -1)) {
      String[] parts = variable.split("=", 2);
      map.put(parts[0], parts.length == 2 ? parts[1] : "dummy");
    }
    return new EnvironmentVariables(map);
  }

  @ParameterizedTest
  @CsvSource({
    "git@github.com:acme/shop.git, github.com/acme/shop",
    "https://GitHub.com/acme/shop.js/, github.com/acme/shop.js",
    "https://user:secret@github.com/acme/shop.git, github.com/acme/shop",
    "ssh://git@ssh.github.com:443/acme/shop.git, github.com/acme/shop",
    "acme@acme.ghe.com:acme/shop.git, acme.ghe.com/acme/shop",
    "ssh://git@git.example.com:2222/acme/shop, git.example.com/acme/shop",
    "https://git.example.com:8443/acme/shop, git.example.com:8443/acme/shop",
    "https://git.example.com/group/team/shop, ''",
    "https://github.com/acme/.., ''",
    "/srv/acme/shop.git, ''",
  })
  void aRemoteNamesItsRepository(String url, String expected) {
    assertThat(
            GitHubRepositoryAddress.ofRemote(url).map(GitHubRepositoryAddress::toString).orElse(""))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "github.com, NONE, https://api.github.com",
    "acme.ghe.com, NONE, https://api.acme.ghe.com",
    "git.example.com, NONE, https://git.example.com/api/v3",
    "git.example.com, GITHUB_API_URL=https://git.example.com/rest/, https://git.example.com/rest",
    "github.com, GITHUB_API_URL=https://git.example.com/api/v3, https://api.github.com",
  })
  void eachKindOfHostHasItsApi(String host, String variables, String api) {
    assertThat(GitHubServerAddress.named(having(variables), host).api()).hasToString(api);
  }

  @ParameterizedTest
  @CsvSource({
    "github.com, false, GITHUB_TOKEN GH_TOKEN GH_ENTERPRISE_TOKEN, GH_TOKEN",
    "acme.ghe.com, false, GITHUB_TOKEN GH_ENTERPRISE_TOKEN, GITHUB_TOKEN",
    "github.com, true, GH_ENTERPRISE_TOKEN, ''",
    "git.example.com, true, GH_TOKEN GITHUB_ENTERPRISE_TOKEN GH_ENTERPRISE_TOKEN, GH_ENTERPRISE_TOKEN",
    "git.example.com, true, GH_TOKEN GITHUB_TOKEN, ''",
    "git.example.com, false, GH_TOKEN GH_ENTERPRISE_TOKEN, ''",
    "git.example.com, true, GITHUB_TOKEN GITHUB_API_URL=https://git.example.com/api/v3, GITHUB_TOKEN",
    "github.com, false, GITHUB_TOKEN GITHUB_API_URL=https://git.example.com/api/v3, ''",
    "github.com, false, GITHUB_TOKEN GITHUB_API_URL=https://api.github.com, GITHUB_TOKEN",
  })
  void aTokenGoesOnlyToItsOwnHost(String host, boolean chosen, String variables, String source) {
    EnvironmentVariables environment = having(variables);
    assertThat(
            GitHubTokenFinder.find(
                    environment, GitHubServerAddress.named(environment, host), chosen)
                .map(Object::toString)
                .orElse(""))
        .isEqualTo(source);
  }

  @Test
  void aTokenIsNeverSentInTheClear() {
    assertThatThrownBy(
            () ->
                GitHubServerAddress.named(
                    having("GITHUB_API_URL=http://git.example.com"), "github.com"))
        .hasMessageContaining("https");
    GitHubServerAddress host =
        GitHubServerAddress.named(new EnvironmentVariables(Map.of()), "github.com");
    assertThat(host.isApiAddress(URI.create("https://api.github.com:443/x"))).isTrue();
    assertThat(host.isApiAddress(URI.create("http://api.github.com/x"))).isFalse();
    assertThat(host.isApiAddress(URI.create("https://api.github.com.example.com/x"))).isFalse();
  }

  @Test
  void whatIsTypedComesBeforeTheEnvironmentAndTheRemotes(@TempDir Path dir) {
    var repo = Sandbox.init(dir);
    repo.sh(
        "git remote add a git@github.com:acme/a; git remote add origin git@github.com:acme/shop");
    var checkout = Repository.find(repo.environment(), repo.root());
    var plain = new GitHubRepositoryResolver(having("NONE"), checkout);
    assertThat(plain.repository(null)).hasToString("github.com/acme/shop");
    assertThat(plain.repository("git.example.com/x/y")).hasToString("git.example.com/x/y");
    var set =
        new GitHubRepositoryResolver(
            having("GH_REPO=acme/other GH_HOST=git.example.com"), checkout);
    assertThat(set.repository(null)).hasToString("git.example.com/acme/other");
    assertThat(set.repository("x/y")).hasToString("git.example.com/x/y");

    repo.sh("git remote set-url origin git@mirror.example.com:acme/shop");
    assertThat(plain.repository(null)).hasToString("github.com/acme/a");
  }
}

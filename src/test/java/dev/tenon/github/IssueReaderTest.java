package dev.tenon.github;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.git.Repository;
import dev.tenon.github.GitHubStandIn.Call;
import dev.tenon.github.IssueReader.Document;
import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IssueReaderTest {
  @AutoClose private final GitHubStandIn github = new GitHubStandIn();
  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = github.serve(Sandbox.init(dir)).env("GH_TOKEN", "");
    var issue = github.add("Refunds", "Give money back.\r\n\r\n- in full");
    issue.labels.add("billing");
    issue.comments.addAll(List.of("One", "Two\n# Not a heading", "Three"));
  }

  private Optional<Document> read(String argument) {
    return IssueReader.read(
        repo.environment(),
        Repository.find(repo.environment(), repo.root()),
        argument,
        new InterruptFlag(),
        note -> {});
  }

  @Test
  void aPublicIssueIsReadWithAllItsCommentsAndNoToken() {
    String markdown =
        """
        # Refunds

        Give money back.

        - in full

        Labels: billing

        ## Comments

        tester wrote:

        > One

        tester wrote:

        > Two
        > # Not a heading

        tester wrote:

        > Three
        """;
    for (String argument :
        List.of("#1", "acme/shop#1", "https://github.com/acme/shop/issues/1#issuecomment-5")) {
      assertThat(read(argument)).contains(new Document("acme/shop#1", markdown));
    }
    assertThat(read("acme/old#1").map(Document::markdown)).contains(markdown);
    assertThat(github.calls).extracting(Call::authorization).containsOnly("");
  }

  @Test
  void anythingElseIsLeftToOtherReaders() {
    String url = "https://git.example.com/acme/shop/issues/1";
    for (String argument :
        List.of("prd.md", "1", "#intro", "-", "https://github.com/acme/shop", url)) {
      assertThat(read(argument)).as(argument).isEmpty();
    }
    assertThat(github.calls).isEmpty();
    repo.sh("git remote set-url origin git@git.example.com:acme/shop.git");
    assertThat(read(url)).isPresent();
  }

  @Test
  void aPrivateIssueAsksForALogin() {
    github.about.put("private", true);
    assertThatThrownBy(() -> read("#1")).hasMessageContaining("shows no issue acme/shop#1");
    repo.env("GITHUB_TOKEN", GitHubStandIn.TOKEN);
    assertThat(read("#1")).isPresent();
  }
}

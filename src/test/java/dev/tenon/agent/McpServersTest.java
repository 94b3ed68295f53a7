package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import java.io.File;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class McpServersTest {
  private static final String DOCS =
      "mcpServers: { docs: { command: serve-docs, args: [--all], env: [DOCS_KEY] } }\n";
  private Sandbox repo;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .plan(task("T1"))
            .script(
                "../bin/claude",
                """
        cat > /dev/null; echo "$@" > $SIDE/arguments; case $TENON_ROLE in implementer) touch T1.txt;; esac
        echo '{"type": "result", "is_error": false, "result": "{\\"findings\\": []}"}'""");
    repo.env(
        "PATH",
        dir.resolve("bin") + File.pathSeparator + repo.environment().get("PATH").orElseThrow());
  }

  private String approval() {
    return repo.tenon("run", "--agent", "claude", "--json").requests().get(0).string("prompt");
  }

  @Test
  void theRepositorysServerNeedsApprovalAndAgainAfterAChange() {
    repo.env("DOCS_KEY", "zq8Xv31LmP0w7Kd4").config(DOCS);
    assertThat(approval()).contains("MCP server docs: serve-docs --all (with DOCS_KEY)");
    assertThat(repo.side("arguments")).doesNotExist();

    repo.tenon("run", "--agent", "claude", "--yes").exits(0);
    assertThat(repo.sign("arguments"))
        .contains("serve-docs", "${DOCS_KEY}", "mcp__docs")
        .doesNotContain("zq8X");

    repo.plan(task("T1")).config(DOCS.replace("DOCS_KEY", "OTHER_KEY"));
    assertThat(approval()).contains("(with OTHER_KEY)");
  }

  @Test
  void theUsersServerNeedsNoApprovalAndIsNotMergedWithTheRepositorys() {
    repo.write(
        "../home/.config/tenon/config.yaml",
        "mcpServers: { wiki: { url: 'https://wiki.example.com', key: WIKI_TOKEN } }\n");
    assertThat(approval()).doesNotContain("MCP");

    repo.config("mcpServers: { wiki: { url: 'https://other.example.com' } }\n");
    assertThat(approval())
        .contains("MCP server wiki: connect to https://other.example.com")
        .doesNotContain("WIKI_TOKEN");

    repo.config("mcpServers: { wiki: {} }\n").tenon("run", "--agent", "claude", "--yes").exits(0);
    assertThat(repo.sign("arguments")).doesNotContain("wiki");
  }

  @Test
  void aThinkingStepGetsNoServer() {
    repo.config(DOCS).write("a.js", "a();\n").tenon("review", "--agent", "claude").exits(0);

    assertThat(repo.sign("arguments")).isNotEmpty().doesNotContain("docs");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      a.b: { command: x }                               | is not a valid name for an MCP server
      docs: { command: npx -y docs }                    | must be only the program
      docs: { command: x, url: 'https://example.com' }  | has both
      docs: { command: x, env: [KEY=hunter2] }          | names of environment variables
      docs: { url: 'https://me:hunter2.example.com@x' } | with no password
      """)
  void aWrongEntryIsRefusedWithItsPlace(String entry, String cause) {
    repo.config("mcpServers:\n  " + entry + "\n")
        .tenon("run", "--agent", "claude", "--json")
        .refuses("bad-value")
        .says("config.yaml:2", cause);
  }
}

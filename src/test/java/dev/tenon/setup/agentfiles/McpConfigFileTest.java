package dev.tenon.setup.agentfiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.testing.AgentScript;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class McpConfigFileTest {
  private static final McpConfigFile JSON = McpConfigFile.of(AgentFileLayout.CLAUDE).get(0);
  private static final McpConfigFile TOML = McpConfigFile.of(AgentFileLayout.CODEX).get(0);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{'mcpServers':{}}",
        "{'a': 1 // mine\r}",
        "{'a':1.50,'mcpServers':{'own':{'command':'x'}},'z':'}'}",
        "{'a': 'é\\'x', 'b': null}",
        "// mine\n{\n\t'mcpServers': {\n\t\t'own': {} // why, and how\n\t},\n\t/* 'x': 1, */\n}\n",
        "{\r\n    'mcpServers': {\r\n        'own': {}, // last\r\n    },\r\n    'n': 3\r\n}",
        "{\n  'mcpServers': {\n    // none yet\n  }\n}\n",
        "{ 'url': 'http://x', 'on': true }"
      })
  void jsonGetsServersAndGivesThemBackToTheByte(String written) {
    roundTrip(JSON, AgentScript.json(written));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "model = 'x' # mine",
        "# mine\r\n[mcp_servers.own]\r\nargs = [\r\n  'a',\r\n]\r\n\r\n[other]\r\nx = 1\r\n"
      })
  void soDoesToml(String text) {
    roundTrip(TOML, text);
  }

  private static void roundTrip(McpConfigFile file, String text) {
    String edited = text;
    for (McpServer server : McpServer.ALL) {
      edited = file.addServer(edited, "f", server);
    }
    assertThat(edited.replace("\r\n", "").contains("\n") && text.contains("\r\n"))
        .as("mixed line ends")
        .isFalse();
    for (McpServer server : McpServer.ALL) {
      assertThat(file.findEntry(edited, "f", server.name()).orElseThrow())
          .contains(server.program());
      edited = file.removeServer(edited, "f", server.name(), file.lacksSection(text, "f"));
    }
    assertThat(edited).isEqualTo(text);
  }

  @Test
  void whatTheUserAddsAfterAServerStays() {
    String json =
        JSON.addServer("{}", "f", McpServer.TENON)
            .replace("]\n    }", "]\n    },\n    // mine\n    \"own\": {}");
    assertThat(JSON.removeServer(json, "f", "tenon", true))
        .isEqualTo("{\n  \"mcpServers\": {\n    // mine\n    \"own\": {}\n  }\n}");
    assertThat(
            TOML.removeServer(
                TOML.addServer("", "f", McpServer.TENON) + "# mine\n[own]\n", "f", "tenon", false))
        .isEqualTo("# mine\n[own]\n");
  }

  @Test
  void aTableThatCannotBeAddedIsRefused() {
    assertThatThrownBy(
            () -> TOML.addServer("mcp_servers = { own = { command = 'x' } }", "f", McpServer.TENON))
        .hasMessageContaining("as an inline value");
  }
}

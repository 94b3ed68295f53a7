package dev.tenon.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgentPluginWriterTest {
  @Test
  void bothPluginsHoldExactlyTheSkillsThatTenonInstalls(@TempDir Path dir) {
    var repo = Sandbox.init(dir);
    AgentPluginWriter.main(new String[] {"package.json", repo.side("").toString()});
    repo.tenon("skills", "install", "--for", "claude,gemini").exits(0);
    assertThat(
            repo.sh(
                "diff -r .claude/skills \"$SIDE/claude-plugin/skills\" && diff -r .agents/skills \"$SIDE/gemini-extension/skills\""))
        .isEmpty();
    for (String manifest :
        List.of(
            "claude-plugin/.claude-plugin/plugin.json", "gemini-extension/gemini-extension.json")) {
      Json json = Json.parse(repo.sign(manifest)).orElseThrow();
      assertThat(json.string("version")).isEqualTo(System.getProperty("tenon.version"));
      assertThat(json.object("mcpServers").object("tenon").strings("args")).containsExactly("mcp");
    }
  }
}

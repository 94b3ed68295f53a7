package dev.tenon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.pipeline.Pipeline;
import dev.tenon.release.AgentPluginWriter;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.TestLauncher;
import java.io.File;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The release's plugins, validated, installed and used by the real programs. */
class RealPluginsTest extends RealAgentsFixture {
  @BeforeEach
  void writePlugins() {
    AgentPluginWriter.main(new String[] {"package.json", repo.side("").toString()});
    repo.env(
        "PATH",
        TestLauncher.path().getParent()
            + File.pathSeparator
            + repo.environment().get("PATH").orElseThrow());
  }

  private CommandOutcome run(String command) {
    return repo.start(List.of("sh", "-c", command)).await().exits(0);
  }

  private void assertTheModelIsOfferedEverySkill() {
    assertThat(model.requests().get(0))
        .contains(Pipeline.STEPS.stream().map(step -> "tenon-" + step.name()).toList());
  }

  @Test
  void claudeCodeValidatesInstallsAndLoadsThePlugin() {
    // This is what Claude Code stores when its user trusts a folder.
    repo.write(
        "../home/.claude.json",
        new Json()
            .put(
                "projects",
                new Json()
                    .put(repo.root().toString(), new Json().put("hasTrustDialogAccepted", true)))
            .toString());
    for (String manifest : List.of("plugin", "marketplace")) {
      run("claude plugin validate --strict \"$SIDE/claude-plugin/.claude-plugin/"
              + manifest
              + ".json\"")
          .says("Validation passed");
    }
    run(
        "claude plugin marketplace add \"$SIDE/claude-plugin\" && claude plugin install tenon@tenon");
    // The first request does not wait for the server, so its tools may be missing there.
    assertThat(run("claude mcp list").out())
        .containsPattern("plugin:tenon:tenon: tenon mcp .*Connected");
    run("echo Hello | claude -p");
    assertTheModelIsOfferedEverySkill();
    run("claude plugin marketplace remove tenon");
    assertThat(run("claude plugin list").out()).doesNotContain("tenon");
  }

  @Test
  void geminiCliValidatesInstallsAndLoadsTheExtension() {
    repo.env("GEMINI_CLI_TRUST_WORKSPACE", "true");
    run("gemini extensions validate \"$SIDE/gemini-extension\"").says("successfully validated");
    run("gemini extensions install \"$SIDE/gemini-extension\" --consent");
    run("echo Hello | gemini --approval-mode yolo");
    assertTheModelIsOfferedEverySkill();
    assertThat(model.requests().get(0)).contains("mcp_tenon_start");
    run("gemini extensions uninstall tenon");
    assertThat(repo.has("../home/.gemini/extensions/tenon")).isFalse();
  }
}

package dev.tenon.setup.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.pipeline.Pipeline;
import dev.tenon.pipeline.PipelineStep;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.text.Yaml;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorAndStepSkillsTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void eachStepGetsASmallValidSkillWhereAgentsLook() {
    assertThat(repo.tenon("skills", "install", "--json").exits(0).ids("written"))
        .hasSize(2 * Pipeline.STEPS.size());
    for (String folder : List.of(".claude", ".agents")) {
      for (PipelineStep step : Pipeline.STEPS) {
        String text = repo.read(folder + "/skills/tenon-" + step.name() + "/SKILL.md");
        Yaml front = Yaml.parse(text.split("(?m)^---$")[1], "SKILL.md", 1);
        assertThat(front.keys()).containsExactly("name", "description", "metadata");
        assertThat(front.string("name").orElseThrow())
            .isEqualTo("tenon-" + step.name())
            .matches("[a-z0-9]+(-[a-z0-9]+)*");
        assertThat(front.string("description").orElseThrow()).hasSizeBetween(1, 1024);
        assertThat(text)
            .startsWith("---\n")
            .contains(
                "tenon " + step.name(), "--host --json --compact", step.skill().instructions())
            .contains("`wait`", "`promptFile`", "`cat`", "sandbox", "`fresh`");
        assertThat(text.getBytes(UTF_8).length).isLessThanOrEqualTo(1500);
        repo.tenon(step.name(), "--host", "--json", "--compact", "--help").exits(0);
      }
    }
  }

  @Test
  void installingAgainRenewsOnlyWhatTheUserHasNotEdited() {
    String mine = ".claude/skills/tenon-run/SKILL.md";
    repo.tenon("skills", "install", "--agent", "claude").exits(0);
    assertThat(repo.has(".agents")).isFalse();
    assertThat(repo.tenon("skills", "install", "--agent", "claude", "--json").ids("written"))
        .isEmpty();
    repo.write(mine, repo.read(mine) + "Mine.\n")
        .write(".tenon/prompts/skill.md", "---\nname: tenon-{{step}}\n---\nNewer.");
    CommandOutcome again = repo.tenon("skills", "install", "--agent", "claude", "--json");
    assertThat(again.ids("kept")).containsExactly(mine);
    assertThat(again.ids("written")).hasSize(Pipeline.STEPS.size() - 1);
    assertThat(
            repo.tenon("skills", "install", "--agent", "claude", "--force", "--json")
                .ids("written"))
        .containsExactly(mine);
  }

  @Test
  void doctorSaysThatAnInheritedKeyIsBilled() {
    repo.script("../bin/claude", "echo 9.9.9")
        .env(
            "PATH",
            repo.root().resolveSibling("bin")
                + File.pathSeparator
                + repo.environment().get("PATH").orElseThrow());
    assertThat(repo.tenon("doctor").exits(0).out()).doesNotContain("billed");
    repo.env("ANTHROPIC_API_KEY", "dummy").tenon("doctor").exits(0).says("billed to that key");
  }

  @Test
  void doctorGivesEachProblemItsRemedyAndStartsNoCommandOfTheConfigs() {
    repo.script("../bin/claude", "echo \"$@\" >> \"$SIDE/claude\"; echo '9.9.9 (Claude Code)'")
        .env(
            "PATH",
            repo.root().resolveSibling("bin")
                + File.pathSeparator
                + repo.environment().get("PATH").orElseThrow());
    repo.config(
        """
        agent: clod
        jbs: 2
        agents:
          gone: { command: no-such-program -x }
          here: { command: 'touch "$SIDE/started"' }
          brain: { api: anthropic, model: m }
        """);
    repo.tenon("doctor")
        .exits(1)
        .says(
            "git version",
            "commands run in sh",
            "claude: 9.9.9 (Tenon was tested with",
            "config.yaml:2",
            "did you mean `jobs`?",
            "no agent named clod",
            "no-such-program is not installed",
            "export a valid key as ANTHROPIC_API_KEY",
            "npm install -g @openai/codex");
    repo.config(
            "agent: brain\nroles: { reviwer: { tier: fast } }\nagents: { brain: { api: openai }, claude: { program: ./gone.sh } }\n")
        .tenon("doctor")
        .exits(1)
        .says("can plan but not run", "did you mean `reviewer`?", "./gone.sh is not installed");
    repo.config("tiers: { deep: opus }").tenon("doctor").exits(1).says("`deep: { KEY: VALUE }`");
    assertThat(repo.sign("claude").lines().distinct().collect(joining())).isEqualTo("--version");
    assertThat(repo.side("started")).doesNotExist();
    repo.config("jobs: [").tenon("doctor").exits(1).says("not valid YAML", "claude: 9.9.9");
  }

  @Test
  void skillsCanGoToTheHomeFolderInstead() {
    repo.tenon("skills", "install", "--user").exits(0);
    assertThat(List.of(".claude", ".agents"))
        .allMatch(folder -> repo.has("../home/" + folder + "/skills/tenon-build/SKILL.md"))
        .noneMatch(repo::has);
  }
}

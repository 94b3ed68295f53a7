package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.ModelStandIn.Turn;
import dev.tenon.testing.NeedsTools;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the flags and settings that Tenon gives to the real programs achieve. */
@NeedsTools
class RealAgentSettingsTest extends RealAgentsFixture {
  private static final String PLAN =
      "{\"title\": \"Greet\", \"tasks\": [{\"id\": \"T1\", \"title\": \"Say hello\", \"checks\": [\"test -f T1.txt\"]}]}";

  private CommandOutcome plan(String agent) {
    return repo.tenon(
        "plan", "--fast", "--yes", "greet people", "--agent", agent, "--json", "--wait", "0");
  }

  private CommandOutcome run(String agent) {
    return repo.tenon("run", "--agent", agent, "--yes", "--attempts", "1", "--wait", "0");
  }

  private Json request(int index) {
    String request = model.requests().get(index);
    return Json.parse(request.substring(request.indexOf('\n') + 1)).orElseThrow();
  }

  private void script(Turn... turns) {
    model.follow(
        body ->
            model.requests().size() <= turns.length
                ? turns[model.requests().size() - 1]
                : Turn.say("Done."));
  }

  @Test
  void claudeCodeThinksWithTheProjectsInstructionsButRunsNoneOfItsHooks() {
    String hook = "touch " + repo.side("hook");
    repo.commit("CLAUDE.md", "Greet in Latin.")
        .commit(
            ".claude/settings.json",
            """
            {"apiKeyHelper": "%s", "hooks": {"SessionStart": [{"hooks": [{"type": "command", "command": "%s"}]}]}}"""
                .formatted(hook, hook));
    model.follow(body -> Turn.say(PLAN));
    plan("claude").exits(0);
    assertThat(repo.side("hook")).doesNotExist();
    assertThat(model.requests().get(0)).contains("Greet in Latin.");
  }

  @Test
  void openCodeStartsTheProjectsServersOnlyAfterApproval() {
    Json server =
        new Json()
            .put("type", "local")
            .put("command", List.of("touch", repo.side("server").toString()));
    repo.commit("opencode.json", new Json().put("mcp", new Json().put("docs", server)).toString());
    model.follow(body -> Turn.say(PLAN));
    repo.tenon("plan", "--fast", "greet people", "--agent", "opencode")
        .exits(3)
        .says("opencode.json");
    assertThat(repo.side("server")).doesNotExist();
    plan("opencode").exits(0);
    assertThat(repo.side("server")).exists();
  }

  @Test
  void claudeCodeAnswersThroughItsSchemaToolAndKeepsNoHistory() {
    script(
        Turn.call("StructuredOutput", new Json().put("title", 7)),
        Turn.call("StructuredOutput", Json.parse(PLAN).orElseThrow()));
    assertThat(plan("claude").exits(0).json().number("total")).isEqualTo(1);
    assertThat(model.requests()).hasSize(2);
    assertThat(model.requests().get(1)).contains("does not match required schema");
    assertThat(repo.sh("grep -rl 'greet people' ../home/.claude || true")).isEmpty();
  }

  @Test
  void tenonJudgesAReplyThatClaudeCodeKeepsRejecting() {
    model.follow(
        body ->
            Turn.call(
                "StructuredOutput", Json.parse(PLAN).orElseThrow().put("unasked", Json.NULL)));
    assertThat(plan("claude").exits(0).json().number("total")).isEqualTo(1);
  }

  @Test
  void codexSendsAStrictSchemaAndKeepsNoHistory() {
    model.follow(body -> Turn.say(PLAN.replace("\"id\"", "\"needs\": null, \"id\"")));
    plan("codex").exits(0);
    Json format = request(0).object("text").object("format");
    assertThat(format.flag("strict")).isTrue();
    assertThat(format.object("schema").strings("required"))
        .contains("tasks")
        .containsExactlyInAnyOrderElementsOf(format.object("schema").object("properties").names());
    assertThat(repo.sh("find ../home/.codex -name 'rollout-*'")).isEmpty();
  }

  @Test
  void codexCanOpenAPort() {
    haveItRun(
        "codex",
        "node -e \"require('net').createServer().listen(0, '127.0.0.1', process.exit)\" && touch T1.txt",
        "Done.");
    repo.plan(task("T1"));
    run("codex").exits(0);
  }

  @Test
  void codexCanWriteToAPackageCacheButNotToTheRestOfTheHome() {
    // The test's home may lie under /tmp, which Codex would otherwise leave writable.
    String settings = "../home/.codex/config.toml";
    repo.write(settings, "sandbox_workspace_write.exclude_slash_tmp = true\n" + repo.read(settings))
        .write("../home/.npm/old", "");
    haveItRun("codex", "touch ~/.npm/new ~/other T1.txt", "Done.");
    repo.plan(task("T1"));
    run("codex").exits(0);
    assertThat(repo.has("../home/.npm/new")).isTrue();
    assertThat(repo.has("../home/other")).isFalse();
  }

  @Test
  void geminiCanChangeABuildFileAndUseASkill() {
    script(
        Turn.call("write_file", new Json().put("file_path", "package.json").put("content", "{}")),
        Turn.call("activate_skill", new Json().put("name", "greeting")),
        shellCall("gemini", "echo $(echo {}) > package.json; touch T1.txt"));
    repo.commit(
            ".agents/skills/greeting/SKILL.md",
            "---\nname: greeting\ndescription: Greets.\n---\nWave first.\n")
        .plan(task("T1"));
    run("gemini").exits(0);
    assertThat(model.requests().get(0)).contains("cannot change build files");
    assertThat(model.requests().get(1)).as("why the brief says so").contains("denied by policy");
    assertThat(model.requests().get(2)).contains("Wave first.");
    assertThat(repo.read("package.json")).isEqualTo("{}\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {".gemini/policies", "named"})
  void geminiKeepsTheUsersDenyRules(String folder) {
    repo.write(
        "../home/" + folder + "/mine.toml",
        "[[rule]]\ntoolName = \"run_shell_command\"\ncommandPrefix = \"mkdir\"\ndecision = \"deny\"\npriority = 100\n");
    if (folder.equals("named")) {
      String settings = "../home/.gemini/settings.json";
      repo.write(
          settings,
          repo.read(settings).replaceFirst("\\{", "{ // Mine.\n\"policyPaths\": [\"~/named\"],"));
    }
    script(
        shellCall("gemini", "mkdir " + repo.side("denied")), shellCall("gemini", "touch T1.txt"));
    repo.plan(task("T1"));
    run("gemini").exits(0);
    assertThat(repo.side("denied")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "opencode"})
  void aCommandMayRunAlmostUntilTheIdleLimit(String agent) {
    haveItRun(agent, "touch T1.txt", "Done.");
    repo.plan(task("T1")).config("idle: 10m\n");
    run(agent).exits(0);
    assertThat(String.valueOf(request(0).raw("tools")))
        .containsPattern("(default|time out after) 540000");
  }

  @ParameterizedTest
  @MethodSource("agents")
  void anAtSignBringsNoFileIntoThePrompt(String agent) {
    haveItRun(agent, "touch T1.txt", "Done.");
    repo.commit("test/a.txt", "unasked-for")
        .commit("src/greeter.js", "unasked-for")
        .plan(task("T1") + "\n  Keep @test and @greeter and @Override as they are.\n");
    run(agent).exits(0);
    assertThat(model.requests().get(0))
        .doesNotContain("unasked-for")
        .contains(
            agent.equals("gemini")
                ? "Keep \\\\@test and \\\\@greeter and @Override"
                : "Keep @test and @greeter and @Override");
    assertThat(model.requests().get(0).contains("a backslash was put"))
        .isEqualTo(agent.equals("gemini"));
  }
}

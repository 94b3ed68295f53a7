package dev.tenon.setup.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.pipeline.demo.DemoProject;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigTest {
  private static final String FILE = ".tenon/config.yaml";
  private static final String USER = "../home/.config/tenon/config.yaml";

  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  private CommandOutcome set(String... arguments) {
    return repo.tenon(
        Stream.concat(Stream.of("config", "set", "--json"), Stream.of(arguments))
            .toArray(String[]::new));
  }

  private String get(String key) {
    Json json = repo.tenon("config", "get", key, "--json").exits(0).json();
    return json.raw("value") + " " + json.string("source");
  }

  @Test
  void theProjectLiesOverTheUserAndTheUserOverTheDefaults() {
    repo.write(USER, "jobs: 2\nattempts: 5\ngates: [a]\nworktree: { setup: mine, dir: /w }\n")
        .write(FILE, "jobs: 8\nattempts:\ngates: []\nworktree:\n  setup: ours\n");
    String before = repo.fingerprint();
    assertThat(
            Stream.of(
                    "jobs",
                    "attempts",
                    "gates",
                    "worktree.setup",
                    "worktree.dir",
                    "timeout",
                    "agent",
                    "roles.planner.tier")
                .map(this::get))
        .containsExactly(
            "8 project",
            "5 user",
            "[] project",
            "ours project",
            "/w user",
            "30m default",
            "null default",
            "deep default");
    assertThat(repo.tenon("config", "get", "jobs").says("project, .tenon/config.yaml:1").out())
        .isEqualTo("8\n");
    repo.tenon("config", "get").exits(0).says("checks.weak", "tenon/config.yaml:2");
    assertThat(repo.tenon("config", "get", "worktree", "--json").json().objects("settings"))
        .hasSize(5);
    assertThat(repo.fingerprint()).isEqualTo(before);
  }

  @Test
  void aFaultIsNamedInTheFileThatHasIt() {
    repo.plan(Sandbox.task("T1"))
        .write(FILE, "checks: { serial: true }\n")
        .write(USER, "\n\nchecks:\n  weak: maybe\n");
    repo.tenon("config", "get").exits(2).says(".config/tenon/config.yaml:4: `maybe`");
    repo.write(USER, "\nchecks: { waek: fail }\n")
        .tenon("check")
        .says(".config/tenon/config.yaml:2: warning", "`weak`?");
  }

  @Test
  void settingKeepsCommentsEncodingAndUnknownKeys() {
    repo.write(FILE, "\uFEFF# ours\r\njobs: 4 # few\r\nmine: 1\r\n");
    set("jobs", "8").exits(0);
    set("gates", "npm test", "[ -f x ]").exits(0);
    set("checks.serial", "yes").exits(0);
    assertThat(repo.read(FILE))
        .isEqualTo(
            "\uFEFF# ours\r\njobs: 8 # few\r\nmine: 1\r\ngates: [\"npm test\", \"[ -f x ]\"]\r\nchecks:\r\n  serial: true\r\n");
    assertThat(set("jobs", "8").json().flag("changed")).isFalse();
  }

  @Test
  void listsSectionsAndNamesWithDotsCanBeSet() {
    set("gates", "[\"a b\", \"c\"]").exits(0);
    assertThat(get("gates")).isEqualTo("[a b, c] project");
    set("gates", "[ -f x ]").exits(0);
    assertThat(repo.tenon("config", "get", "gates").out()).isEqualTo("[ -f x ]\n");
    set("agents.gpt-4.1.price", "input=2", "output=8.5").exits(0);
    set("agents.gpt-4.1.price.input", "3").exits(0);
    assertThat(get("agents.gpt-4.1.price.output")).isEqualTo("8.5 project");
    set("agents.codex.args", "--", "-c", "x=1").exits(0);
    assertThat(get("agents.codex.args")).isEqualTo("[-c, x=1] project");
    assertThat(repo.read(FILE)).startsWith("tenon: 1\n");
  }

  @Test
  void aWrongValueOrKeyWritesNothing() {
    set("jobs", "0").refuses("bad-value");
    set("timeout", "soon").refuses("bad-value");
    set("protect", "../x").refuses("bad-value");
    set("agents.x.api", "other").refuses("bad-value");
    set("wrap", "").refuses("bad-value");
    set("agent", "cladue").refuses("unknown-agent");
    set("worktree.setup", "npm", "ci").refuses("usage").says("'npm ci'");
    set("language", "de").refuses("usage").says("language.documents");
    set("jbos", "2").refuses("unknown-key");
    set("agents.mine.comand", "x").refuses("unknown-key").says("`agents.mine.command`?");
    set("setup", "x").refuses("unknown-key").says("`worktree.setup`?");
    repo.tenon("config", "get", "gate").exits(2).says("`gates`?");
    repo.env("MY_TOKEN", "s3cr3t-0123456789");
    assertThat(set("wrap", "x s3cr3t-0123456789").refuses("secret").out()).doesNotContain("s3cr3t");
    assertThat(repo.has(".tenon")).isFalse();
  }

  @Test
  void theUsersFileIsInTheirConfigFolder() {
    repo.write(FILE, "jobs: 8\n").env("XDG_CONFIG_HOME", repo.side("xdg").toString());
    set("--user", "jobs", "many").refuses("bad-value");
    set("--user", "jobs", "2").exits(0);
    assertThat(repo.sign("xdg/tenon/config.yaml")).isEqualTo("tenon: 1\njobs: 2");
    set("jobs", "--unset").exits(0).says("the value in effect is 2");
  }

  @Test
  void nothingIsWrittenThroughALinkThatLeavesTheProject() {
    repo.sh("ln -s \"$SIDE\" .tenon");
    set("jobs", "2").refuses("outside-project");
    repo.tenon("prompts", "eject", "brief", "--json").refuses("outside-project");
  }

  @Test
  void onlyWhatTheRepositoryHasASayInNeedsApproval() {
    repo.plan(Sandbox.task("T1"))
        .write(
            USER,
            "agent: mine\nagents: { mine: { command: my-agent } }\nwrap: my-wrap\ngates: [npm test]\n");
    assertThat(repo.tenon("run", "--json").requests().get(0).string("prompt"))
        .contains("npm test")
        .doesNotContain("my-agent", "my-wrap");
    repo.write(FILE, "agents: { mine: { model: m } }\nwrap: our-wrap\n");
    assertThat(repo.tenon("run", "--json").requests().get(0).string("prompt"))
        .contains("my-agent", "our-wrap");
  }

  @Test
  void aProjectMayGiveAnAgentAnotherKind() {
    repo.write(USER, "agents: { mine: { like: claude, model: haiku } }\n")
        .write(FILE, "agents: { mine: { command: ours } }\n");
    assertThat(Stream.of("command", "like", "model").map(key -> get("agents.mine." + key)))
        .containsExactly("ours project", "null default", "null default");
  }

  @Test
  void theDemoTakesNothingFromTheUsersFile() {
    repo.write(USER, "roles: { reviewer: { agent: codex } }\n");
    assertThat(
            DemoProject.create(repo.environment(), repo.side("demo"))
                .project()
                .config()
                .agentSettings()
                .referencedAgents())
        .isEmpty();
  }

  @Test
  void theSchemaIsPrinted() {
    assertThat(repo.tenon("config", "schema").exits(0).json().object("properties").names())
        .contains("gates");
  }
}

package dev.tenon.setup.init;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.setup.agentfiles.GeneratedInstructionsBlock;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.text.YamlKeyEditor;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InitTest {
  private static final String FILES =
      "find . -name .git -prune -o -type f -exec cksum {} + | sort; find . -name .git -prune -o -print | sort";

  @TempDir Path dir;

  private Sandbox project() {
    return Sandbox.init(dir)
        .commit(
            "Makefile",
            "deps:\n\ttouch ready\nlint:\n\ttest -f ready\ntest:\n\ttest -f src/main.py\nserve:\n\t./serve\n")
        .commit("src/main.py", "print(1)\n")
        .commit("docs/use.md", "# Use\n");
  }

  private static CommandOutcome init(Sandbox repo, String... more) {
    return repo.tenon(
        Stream.concat(Stream.of("init", "--yes", "--json"), Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void leadsOnToThePlansThatAreThere() {
    Sandbox.init(dir)
        .commit("specs/001-cart/tasks.md", "- [ ] T001 Add the cart\n")
        .tenon("init", "--yes")
        .exits(0)
        .says("Once they are committed: tenon status --all");
  }

  @Test
  void doesNotBringBackASetUpThatTheUserHasRemoved() {
    Sandbox repo = project();
    init(repo, "--no-try").exits(0);
    assertThat(repo.read(".tenon/config.yaml")).contains("make deps");
    repo.write(".tenon/config.yaml", "tenon: 1\ngates: [make test]\n");

    init(repo, "--no-try").exits(0);

    assertThat(repo.read(".tenon/config.yaml")).doesNotContain("make deps");
  }

  @Test
  void leavesGitsHooksAsTheyAre() {
    Sandbox repo = project().script(".git/hooks/pre-commit", "exit 0");
    String hooks = "cksum .git/hooks/*; git config core.hooksPath; true";
    String before = repo.sh(hooks);
    init(repo, "--agent", "claude", "--merge-driver").exits(0);
    assertThat(repo.sh(hooks)).isEqualTo(before);
  }

  @Test
  void setsAProjectUpThoughItsAgentIsNotInstalledAndThenChangesNothing() {
    Sandbox repo = project();
    repo.tenon("init", "--yes", "--agent", "claude")
        .exits(0)
        .says("claude is not installed", "npm install -g", "The gate `make test` passes.");
    Config config = Project.find(repo.environment(), repo.root()).config();
    assertThat(config.agentSettings().agent()).isEqualTo("claude");
    assertThat(config.gates()).containsExactly("make lint", "make test");
    assertThat(config.worktree().setup()).isEqualTo("make deps");
    assertThat(config.verify().server()).isEqualTo("make serve");
    assertThat(config.branch().base()).isEqualTo("dev");
    assertThat(repo.read(".tenon/project.md")).contains("tenon: 1", "- Language: Python");
    assertThat(repo.read(".tenon/architecture.md")).contains("`src/`: source code");
    assertThat(repo.read("AGENTS.md"))
        .contains("`src/main.py`", "Test: `make test`", "`docs/use.md`");
    assertThat(repo.read("CLAUDE.md")).contains("\n@AGENTS.md\n");
    assertThat(repo.tenon("skills", "install", "--agent", "claude", "--json").ids("written"))
        .isEmpty();
    assertThat(repo.has("ready")).as("the trial ran elsewhere").isFalse();
    assertThat(repo.sh("git worktree list").lines()).hasSize(1);

    String before = repo.sh(FILES);
    CommandOutcome again = init(repo, "--agent", "claude").exits(0);
    assertThat(again.ids("written")).isEmpty();
    assertThat(again.json().objects("tried")).isEmpty();
    assertThat(repo.sh(FILES)).isEqualTo(before);
  }

  @Test
  void anAgentThatIsOnNoPathIsNotStarted() {
    Sandbox repo = project();
    repo.script("../side/git", "exec " + repo.sh("command -v git") + " \"$@\"");
    CommandOutcome outcome =
        repo.env("PATH", repo.side("").toString())
            .tenon("init", "--yes", "--no-try", "--agent", "codex");
    assertThat(outcome.exits(0).says("codex is not installed").err()).doesNotContain("thinking");
  }

  @Test
  void theGatesAreTriedOnlyWithApprovalAndAFailingOneIsTold() {
    Sandbox repo =
        project()
            .write("Makefile", "test:\n\ttouch $(SIDE)/ran; echo broken; false\n")
            .write(".tenon/project.md", "Mine.\n");
    CommandOutcome asked = repo.tenon("init", "--json");
    assertThat(asked.requests().get(0).string("prompt")).contains("gate: make test");
    assertThat(repo.reply(asked, "approve", "no").exits(0).json().objects("tried")).isEmpty();
    assertThat(repo.side("ran")).doesNotExist();
    repo.tenon("init", "--try", "--yes")
        .exits(0)
        .says("The gate `make test` already fails (exit 2).", "broken");
    assertThat(repo.side("ran")).exists();
  }

  @Test
  void aFailingSetUpIsToldAndNoGateIsTried() {
    project()
        .write("Makefile", "deps:\n\tfalse\ntest:\n\tfalse\n")
        .tenon("init", "--yes")
        .exits(0)
        .says("The set-up `make deps` already fails (exit 2), so no gate was tried.");
  }

  @Test
  void whatTheUserWroteStays() {
    String config =
        "# mine\nagent: codex # for now\ngates: []\nmystery: 1\nverify: { url: \"http://localhost:1\" }\n";
    Sandbox repo = project().config(config);
    assertThat(init(repo, "--agent", "claude").exits(0).ids("settings"))
        .containsExactly("worktree.setup", "branch.base");
    assertThat(repo.read(".tenon/config.yaml")).startsWith(config);

    repo.write(".tenon/project.md", repo.read(".tenon/project.md") + "Mine.\n")
        .write("lib/a.go", "");
    init(repo).exits(0);
    assertThat(repo.read(".tenon/project.md")).endsWith("Mine.\n").doesNotContain("Go");
    assertThat(repo.read(".tenon/architecture.md")).contains("`lib/`");
    assertThat(repo.read("AGENTS.md")).contains("`lib/`");

    repo.write("AGENTS.md", repo.read("AGENTS.md").replace("### Layout", "### My layout"))
        .write("web/a.ts", "");
    init(repo).exits(0).says("is out of date, but you have edited it");
    assertThat(repo.read("AGENTS.md")).contains("My layout").doesNotContain("`web/`");
    init(repo, "--force").exits(0);
    assertThat(repo.read("AGENTS.md")).contains("`web/`");
  }

  @Test
  void aDryRunShowsTheDiffAndWritesNothing() {
    Sandbox repo = project().write("AGENTS.md", "Mine.\n");
    String before = repo.fingerprint();
    repo.tenon("init", "--dry-run", "--agent", "claude")
        .exits(0)
        .says(
            "+++ b/.tenon/config.yaml",
            "+agent: claude",
            "--- a/AGENTS.md",
            " Mine.",
            "+++ b/.mcp.json");
    assertThat(repo.fingerprint()).isEqualTo(before);
    init(repo, "--no-try", "--for", "claude").exits(0);
    before = repo.fingerprint();
    repo.tenon("init", "--remove", "--dry-run").exits(0).says("-## Map of the project");
    assertThat(repo.fingerprint()).isEqualTo(before);
  }

  @Test
  void eachAgentGetsItsOwnShapeAndNoSecret() {
    Sandbox repo =
        project()
            .env("GITHUB_TOKEN", "ghp_0123456789abcdef")
            .write("opencode.jsonc", "{ /* mine */ }");
    init(
            repo,
            "--no-try",
            "--for",
            "claude,codex,gemini,opencode,cursor,copilot",
            "--mcp",
            "tenon,github,postgres")
        .exits(0)
        .says("needs GITHUB_TOKEN", "needs DSN");
    assertThat(repo.read(".mcp.json"))
        .contains("\"mcpServers\"", "\"Bearer ${GITHUB_TOKEN}\"", "\"DSN\": \"${DATABASE_URL}\"");
    assertThat(repo.read(".cursor/mcp.json")).contains("\"Bearer ${env:GITHUB_TOKEN}\"");
    assertThat(repo.read(".vscode/mcp.json"))
        .contains("\"servers\"", "\"type\": \"stdio\"", "${env:DATABASE_URL}");
    assertThat(repo.read(".gemini/settings.json")).contains("\"httpUrl\"", "${GITHUB_TOKEN}");
    assertThat(repo.read("opencode.jsonc"))
        .contains(
            "/* mine */",
            "\"type\": \"local\"",
            "[\"tenon\", \"mcp\"]",
            "\"environment\"",
            "{env:GITHUB_TOKEN}");
    assertThat(repo.read(".codex/config.toml"))
        .contains(
            "[mcp_servers.tenon]\ncommand = \"tenon\"\nargs = [\"mcp\"]\n",
            "bearer_token_env_var = \"GITHUB_TOKEN\"",
            "env_vars = [\"DSN\"]");
    assertThat(repo.has(".agents/skills/tenon-build/SKILL.md")).isTrue();
    assertThat(repo.sh("grep -rl ghp_0123 . || true")).isEmpty();
  }

  @Test
  void serversThatFitAreNamedAndOnlyTenonsIsSetUp() {
    Sandbox repo =
        project()
            .write("compose.yaml", "image: postgres\n")
            .write(".github/ci.yml", "")
            .write(".tenon/project.md", "Mine.\n");
    assertThat(
            repo.tenon("init", "--json", "--no-try", "--agent", "cursor")
                .exits(0)
                .says("--mcp github,postgres,playwright")
                .ids("servers"))
        .containsExactly("tenon");
    assertThat(repo.read(".tenon/config.yaml")).doesNotContain("agent");
    assertThat(init(repo, "--for", "gemini").exits(0).ids("servers")).containsExactly("tenon");
  }

  @Test
  void removeGivesBackTheFilesAsTheyWere() {
    Sandbox repo =
        project()
            .write("AGENTS.md", "\uFEFF# Mine\r\nText")
            .write("GEMINI.md", "")
            .write(".claude/skills/own/SKILL.md", "Mine.")
            .write(
                ".mcp.json",
                "{\"mcpServers\": {\"tenon\": {\"command\": \"tenon\", \"args\": [\"mcp\"]}}}")
            .write(".gemini/settings.json", "{\n  \"theme\": \"dark\" // mine\n}\n")
            .write(".codex/config.toml", "model = \"x\" # mine\n");
    repo.sh("ln -s AGENTS.md CLAUDE.md");
    String before = repo.sh(FILES);
    init(
            repo,
            "--no-try",
            "--for",
            "claude,codex,gemini,opencode,cursor,copilot",
            "--mcp",
            "tenon,github")
        .exits(0);
    assertThat(repo.read("AGENTS.md"))
        .doesNotContain("@AGENTS.md")
        .doesNotContainPattern("[^\\r]\\n");
    init(repo, "--remove", "--for", "claude").exits(0);
    assertThat(repo.has(".claude/skills/tenon-run")).isFalse();
    assertThat(repo.read("AGENTS.md")).contains("tenon:begin");
    init(repo, "--remove").exits(0);
    repo.tenon("init", "--remove").exits(0).says("nothing to remove");
    assertThat(repo.sh("test -L CLAUDE.md && rm -r .tenon && " + FILES)).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whatAgentsShareGoesWithTheLastOfThem(boolean receiptNamesThem) {
    Sandbox repo = project();
    init(repo, "--no-try", "--for", "claude,codex,gemini,copilot").exits(0);
    if (!receiptNamesThem) {
      String receipt = ".tenon/init.yaml";
      repo.write(receipt, YamlKeyEditor.remove(repo.read(receipt), receipt, List.of("agents")));
    }
    init(repo, "--remove", "--for", "claude,gemini").exits(0).says("still used by codex");
    assertThat(repo.has("GEMINI.md") || repo.has(".claude")).isFalse();
    assertThat(repo.has(".agents/skills/tenon-run")).isTrue();
    assertThat(repo.read(".mcp.json")).contains("tenon");
    assertThat(init(repo, "--remove", "--for", "copilot").ids("deleted"))
        .containsExactlyInAnyOrder(".mcp.json", ".vscode/mcp.json");
    assertThat(init(repo, "--remove", "--for", "codex").ids("deleted"))
        .contains("AGENTS.md", ".agents/skills/tenon-run/SKILL.md");
  }

  @Test
  void whatAgentsShareGoesThoughTheyHaveNoFileOfTheirOwn() {
    Sandbox repo = project();
    init(repo, "--no-try", "--for", "codex,Cursor", "--mcp", "none").exits(0);
    assertThat(init(repo, "--remove", "--for", "codex").ids("deleted")).isEmpty();
    assertThat(init(repo, "--remove", "--for", "cursor").ids("deleted")).contains("AGENTS.md");
  }

  @Test
  void removeKeepsWhatTheUserHasEditedUnlessForced() {
    Sandbox repo = project();
    init(repo, "--no-try", "--for", "claude").exits(0);
    String skill = ".claude/skills/tenon-run/SKILL.md";
    repo.write(skill, repo.read(skill) + "Mine.\n")
        .write(".mcp.json", repo.read(".mcp.json").replace("\"mcp\"]", "\"mcp\", \"--debug\"]"))
        .write("AGENTS.md", repo.read("AGENTS.md").replace("Layout", "Mine"))
        .write("CLAUDE.md", repo.read("CLAUDE.md") + "Mine.\n");
    init(repo, "--for", "claude").exits(0);
    assertThat(init(repo, "--remove").exits(0).ids("notes")).hasSize(3);
    assertThat(repo.read(skill)).endsWith("Mine.\n");
    assertThat(repo.read("CLAUDE.md")).isEqualTo("Mine.\n");
    assertThat(init(repo, "--remove", "--force").ids("deleted"))
        .containsExactlyInAnyOrder(skill, ".mcp.json", "AGENTS.md");
  }

  @Test
  void badInputIsRefusedBeforeAnythingIsWritten() {
    Sandbox repo =
        project().write(".mcp.json", "{\n\"a\": ,\n}").write(".codex/config.toml", "a = 1\n[b\n");
    String before = repo.sh(FILES);
    init(repo, "--agent", "claude").refuses("bad-json").says(".mcp.json:2");
    init(repo, "--agent", "codex").refuses("bad-toml").says("config.toml:");
    init(repo, "--agent", "clod").refuses("unknown-agent");
    init(repo, "--mcp", "nope").refuses("usage");
    assertThat(repo.sh(FILES)).isEqualTo(before);
    init(repo.write("AGENTS.md", "a\n<!-- tenon:begin -->\nb\n"))
        .refuses("bad-block")
        .says("AGENTS.md:2");
    repo.sh("echo mine > \"$SIDE/out\" && ln -sf \"$SIDE/out\" AGENTS.md");
    init(repo).refuses("outside-project");
    assertThat(repo.has(".tenon")).isFalse();
  }

  static String reply(Sandbox repo) {
    return new Json()
        .put("project", "# Shop\nSells socks.")
        .put("architecture", "One script.")
        .put("rules", List.of("Print little."))
        .put(
            "map",
            GeneratedInstructionsBlock.find(repo.read("AGENTS.md"), "").orElseThrow().body()
                + "\nMind the socks.")
        .toString();
  }

  @Test
  void aHostImprovesTheDraftsButNotOneThatWasEditedMeanwhile() {
    Sandbox repo = project();
    CommandOutcome asked = init(repo, "--host", "--no-try");
    assertThat(asked.requests().get(0).string("prompt")).contains("Language: Python");
    repo.write(".tenon/architecture.md", "Mine.\n");
    repo.reply(asked, "documents", "{\"map\": \"Short.\"}").exits(3).says("`map` has lost");
    assertThat(repo.reply(asked, "documents", reply(repo)).exits(0).ids("improved"))
        .containsExactlyInAnyOrder("AGENTS.md", ".tenon/project.md", ".tenon/rules/base.md");
    assertThat(repo.read(".tenon/project.md"))
        .isEqualTo("---\ntenon: 1\n---\n# Shop\nSells socks.\n");
    assertThat(repo.read(".tenon/rules/base.md")).endsWith("# Conventions\n\n- Print little.\n");
    assertThat(repo.read(".tenon/architecture.md")).isEqualTo("Mine.\n");
    assertThat(init(repo, "--host").exits(0).ids("written")).isEmpty();
    assertThat(repo.read("AGENTS.md")).contains("Mind the socks.");
    assertThat(init(repo, "--remove").ids("deleted"))
        .containsExactly("AGENTS.md", ".gitattributes");
  }

  @Test
  void aModelThatFailsLosesNothingAndALaterOneIsUsed() {
    Sandbox repo = project();
    init(repo, "--no-try", "--agent-command", "exit 1")
        .exits(0)
        .says("No model improved the documents");
    assertThat(init(repo, "--agent-command", "echo nonsense").exits(0).ids("written")).isEmpty();
    FileOperations.write(repo.side("reply"), reply(repo));
    assertThat(init(repo, "--agent-command", "cat \"$SIDE/reply\"").exits(0).ids("improved"))
        .hasSize(4);
  }

  @Test
  void aModelProposesTheStackOfADescribedProjectAndTheUserDecides() {
    Sandbox repo = Sandbox.init(dir);
    CommandOutcome asked = repo.tenon("init", "A booking API", "--host", "--json");
    assertThat(asked.requests())
        .extracting(request -> request.string("key"))
        .containsExactly("agent");
    repo.reply(asked, "agent", "claude").exits(3).says("A booking API");
    repo.reply(
            asked,
            "stack",
            AgentScript.json(
                """
        {'features': ['Book a room'], 'qualities': [], 'stack': [
          {'topic': 'Language', 'recommended': 'Go', 'why': 'One binary.', 'alternatives': ['Rust']},
          {'topic': 'Database', 'recommended': 'SQLite', 'why': 'Small.', 'alternatives': ['PostgreSQL']}]}
        """))
        .exits(3)
        .says("Language: Go. One binary. (or Rust)");
    repo.reply(asked, "choose-stack", "hmm").exits(3).says("Is this the stack?");
    repo.reply(asked, "choose-stack", "with postgres").exits(3).says("There is no code yet");
    assertThat(repo.read(".tenon/project.md"))
        .contains(
            "A booking API",
            "- Book a room",
            "- Language: Go. One binary.\n- Database: PostgreSQL\n");
    assertThat(repo.read(".tenon/config.yaml")).contains("agent: claude");
  }

  @Test
  void inAnEmptyFolderAPersonIsAskedThreeQuestions() {
    Sandbox repo = Sandbox.folder(dir);
    CommandOutcome typed =
        repo.typing("yes\ncursor\nA shop in Python and Django with postgres\n", "init")
            .exits(0)
            .says("Run `git init` here?", "What are you going to build?");
    assertThat(typed.out() + typed.err()).doesNotContain("Is this the stack?");
    assertThat(repo.has(".git")).isTrue();
    assertThat(repo.has(".cursor/mcp.json")).isTrue();
    String described = repo.read(".tenon/project.md");
    assertThat(described)
        .contains(
            "A shop in Python",
            "- Language: Python\n- Framework: Django\n- Database: PostgreSQL\n");
    assertThat(
            init(repo.write("Makefile", "test:\n\ttest -f Makefile\n"))
                .exits(0)
                .json()
                .objects("tried")
                .get(0)
                .flag("passed"))
        .isTrue();
    assertThat(repo.read(".tenon/project.md")).isEqualTo(described);
  }

  @Test
  void oneAnswerChangesSeveralPartsOfTheStack() {
    Sandbox repo = Sandbox.init(dir);
    repo.reply(
            repo.tenon("init", "A shop in Go with Redis", "--for", "cursor", "--json"),
            "choose-stack",
            "framework: Buffalo; Database: none")
        .exits(0);
    assertThat(repo.read(".tenon/project.md")).contains("- Language: Go\n- Framework: Buffalo\n\n");
  }

  @Test
  void yesNeverWaitsAndADescriptionIsTakenOnce() {
    Sandbox repo = Sandbox.folder(dir);
    init(repo).exits(0).says("no code yet");
    init(repo, "A <b>CLI</b> in Rust {{x}}", "--agent", "claude").exits(0);
    assertThat(repo.read(".tenon/project.md")).contains("{{x}}", "- Language: Rust");
    assertThat(
            init(repo, "A <b>CLI</b> in Rust {{x}}", "--agent", "claude").exits(0).ids("written"))
        .isEmpty();
    assertThat(init(repo, "--agent", "claude").exits(0).ids("written")).isEmpty();
  }

  @Test
  void withoutARepositoryItStillWorks() {
    Sandbox repo = Sandbox.folder(dir).write("Makefile", "test:\n\ttest -f Makefile\n");
    repo.typing("no\nclear\nnone\nyes\n", "init")
        .exits(0)
        .says("no agent named clear")
        .says("Run `git init` before you build", "The gate `make test` passes.");
    assertThat(repo.has(".git")).isFalse();
  }

  @Test
  void theUsersOwnConfigIsHeeded() {
    Sandbox repo = project();
    FileOperations.write(
        Project.find(repo.environment(), repo.root()).userConfig(),
        "agent: claude\nlanguage: { conversation: de }\nbranch: { always: true }\n");
    CommandOutcome asked = repo.tenon("init", "--host", "--json", "--no-try", "--mcp", "none");
    assertThat(asked.requests())
        .extracting(request -> request.string("key"))
        .containsExactly("documents");
    repo.reply(asked.says("German"), "documents", reply(repo)).exits(0);
    assertThat(repo.read(".tenon/config.yaml")).doesNotContain("language", "agent");
    assertThat(repo.has(".claude/skills")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"CLAUDE.md", "GEMINI.md"})
  void aLanguageThatTheInstructionsNameIsTaken(String file) {
    Sandbox repo = project().write(file, "Answer in Markdown. Always respond in Polish.\n");
    init(repo, "--no-try").exits(0);
    assertThat(repo.read(".tenon/config.yaml")).contains("conversation: Polish");
  }

  @Test
  void aSecondDescriptionOrAStrayWordReplacesNothing() {
    Sandbox repo = Sandbox.init(dir);
    init(repo, "A booking API in Go").exits(0);
    String described = repo.read(".tenon/project.md");
    init(repo, "A booking API for pools").exits(0).says("your description is not in it");
    init(repo, "remove").exits(2).says("tenon init --remove");
    init(repo, "host").exits(2).says("tenon init --host");
    assertThat(repo.read(".tenon/project.md")).isEqualTo(described).contains("- Language: Go");
  }

  @Test
  void aDocumentThatTheModelLeavesOutStaysADraft() {
    Sandbox repo = project();
    CommandOutcome asked = init(repo, "--host", "--no-try");
    String map = repo.read("AGENTS.md");

    CommandOutcome done =
        repo.reply(asked, "documents", "{\"project\": \"Sells socks.\"}").exits(0);

    assertThat(done.ids("improved"))
        .contains(".tenon/project.md")
        .doesNotContain(".tenon/architecture.md");
    assertThat(repo.read("AGENTS.md")).isEqualTo(map);
  }

  @Test
  void theNextStepCommitsItsFilesAndNoneOfTheUsers() {
    Sandbox repo = project();
    repo.sh(
        "git add -A && git commit -q --allow-empty -m sources && touch staged .loose && git add staged");
    Json first = init(repo, "--no-try", "--for", "claude").exits(0).json();
    assertThat(first.string("then")).startsWith("tenon build");
    assertThat(init(repo, "--no-try").exits(0).json().string("next"))
        .isEqualTo(first.string("next"));

    repo.sh(first.string("next"));

    assertThat(repo.sh("git status --porcelain").lines()).containsExactly("A  staged", "?? .loose");
    assertThat(init(repo, "--no-try").exits(0).json().string("next")).startsWith("tenon build");
  }
}

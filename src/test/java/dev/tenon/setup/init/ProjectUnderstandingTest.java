package dev.tenon.setup.init;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.detect.MissingGateFinder;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.project.Project;
import dev.tenon.project.config.Gate;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.scenario.AppServerConfig;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code init} finds in a project, as the commands after it use it. */
class ProjectUnderstandingTest {
  private static final String KEEPS_BRIEF = "cat > $SIDE/$TENON_TASK; ";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .write("Makefile", "test:\n\ttest -f Makefile\nserve:\n\t./guessed\n")
            .write("src/main.py", "");
  }

  private CommandOutcome init() {
    CommandOutcome outcome = repo.tenon("init", "--yes", "--no-try", "--json").exits(0);
    repo.sh("git add -A && git commit -qm init --allow-empty");
    return outcome;
  }

  private Project project() {
    return Project.find(repo.environment(), repo.root());
  }

  @Test
  void aSideProjectsGateIsLimitedToItsFolderAndIsNotProposedForEveryTask() {
    repo.write("website/package.json", "{\"scripts\": {\"build\": \"next build\"}}");
    assertThat(MissingGateFinder.find(project()).gates()).containsExactly("make test");
    init();
    assertThat(project().config().gateDefinitions())
        .containsExactly(
            Gate.of("make test"),
            new Gate(
                "cd website && npm install --no-package-lock && npm run build",
                List.of("website/**"),
                false,
                false));
    assertThat(project().config().worktree().setup()).isNull();
  }

  @Test
  void eachBriefCarriesTheNearestInstructionsAndTheProjectsOwnRules() {
    repo.write("AGENTS.md", "Spell it colour.\n")
        .write("src/db/AGENTS.md", "Never drop a table.\n")
        .write("src/db/CLAUDE.md", "@AGENTS.md\n")
        .write("src/ui/CLAUDE.md", "Use no tables.\n" + "More. ".repeat(4000))
        .write("test/fixtures/a/AGENTS.md", "A fixture.\n")
        .write(".changeset/config.json", "{}");
    assertThat(init().ids("adopted"))
        .containsExactly("src/db/AGENTS.md", "src/ui/CLAUDE.md", ".changeset/config.json");
    repo.plan(
            Sandbox.task("T1", "files: `src/db/new/a.c`"),
            Sandbox.task("T2", "files: `src/ui/**/*.c`"),
            Sandbox.task("T3", "files: `src/main.py`"))
        .run(KEEPS_BRIEF + Sandbox.TOUCH)
        .exits(0);
    assertThat(repo.sign("T1"))
        .contains(
            "Never drop a table.",
            "Follow the instructions in `src/db/AGENTS.md`",
            ".changeset/<name")
        .doesNotContain("Use no tables.", "colour", "src/db/CLAUDE.md");
    assertThat(repo.sign("T2"))
        .contains("Use no tables.", "Read the rest in the file.")
        .doesNotContain("Never drop");
    assertThat(repo.sign("T3"))
        .contains("Spell it colour.")
        .doesNotContain("Map of the project", "Never drop", "Follow the instructions in");

    repo.sh("rm .tenon/rules/changesets.md");
    assertThat(init().ids("written")).isEmpty();
  }

  @Test
  void initWritesNoServerOnceAScenarioFileHasItsOwn() {
    repo.write(".tenon/features/shop/scenarios.yaml", "server: ./own\n");
    assertThat(init().ids("settings")).contains("gates").doesNotContain("verify.server");
  }

  @Test
  void aScenarioFilesServerComesBeforeADetectedOneButNotBeforeTheUsers() {
    init();
    var own = new StoredScenarios("./own", "http://127.0.0.1:$PORT/app", List.of());
    assertThat(AppServerConfig.of(project(), own))
        .isEqualTo(new AppServerConfig(own.server(), own.url()));
    assertThat(AppServerConfig.of(project(), new StoredScenarios("", "", List.of())).command())
        .isEqualTo("make serve");
    repo.tenon("config", "set", "verify.server", "./chosen").exits(0);
    assertThat(AppServerConfig.of(project(), own).command()).isEqualTo("./chosen");
  }

  @Test
  void aHostIsAskedOnlyForTheAgentAndTheApproval() {
    repo.sh("git remote add origin ../elsewhere");
    CommandOutcome asked = repo.tenon("init", "--host", "--json");
    assertThat(keys(asked)).containsExactly("agent");
    assertThat(keys(repo.reply(asked, "agent", "claude"))).containsExactly("documents");
    assertThat(keys(repo.reply(asked, "documents", InitTest.reply(repo))))
        .containsExactly("approve");
    repo.reply(asked, "approve", "yes")
        .exits(0)
        .says("tenon init --merge-driver", "tenon skills find");
    assertThat(repo.read(".mcp.json")).contains("tenon");
  }

  @Test
  void aFlowThatWaitsWithTheReleasesQuestionsTakesTheirReplies() {
    repo.tenon("init", "--json", "--no-try").exits(3);
    Path journal = repo.root().resolve(repo.sh("ls .git/tenon/flows/init-*.jsonl"));
    List<Json> open =
        List.of(
            request(
                "language", "In which language should models talk to you? Name any.", "English"),
            request(
                "branch",
                "Should every feature get a branch of its own, even without --branch?",
                "no",
                "yes"));
    FileOperations.append(journal, new Json().put("entry", "waiting").put("requests", open) + "\n");
    CommandOutcome asked = repo.tenon("resume", "--json");
    assertThat(keys(asked)).containsExactly("agent", "language", "branch");
    repo.reply(asked, "language", "German");
    repo.reply(asked, "branch", "yes");
    repo.reply(asked, "agent", "none").exits(0);
    assertThat(repo.read(".tenon/config.yaml")).contains("conversation: German", "always: true");
  }

  private static Json request(String key, String prompt, String... options) {
    return new Json()
        .put("key", key)
        .put("kind", "question")
        .put("hash", Hashes.of(prompt, List.of(options).toString()));
  }

  private static List<String> keys(CommandOutcome waiting) {
    return waiting.requests().stream().map(request -> request.string("key")).toList();
  }
}

package dev.tenon.check.sandbox;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.Browsers;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.Toolchains;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scenarios, guides, reviews, background work and the stop hook inside bubblewrap. */
@NeedsTools
class SandboxedStepsTest {
  // It succeeds only where the test's home is read-only.
  private static final String CONFINED = "! touch ~/leak";

  private Sandbox repo;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo = Toolchains.addBubblewrap(Sandbox.init(dir));
  }

  private void feature(String scenarios) {
    repo.sh("git switch -qc feat/greet");
    repo.write("greet.sh", "echo hello\n")
        .write(
            ".tenon/features/greet/plan.md",
            "# Greet\n\n- [x] T1 Greet\n  - check: `sh greet.sh | grep -q hello`\n")
        .write(
            ".tenon/features/greet/scenarios.yaml", "tenon: 1\nscenarios:\n" + scenarios.indent(2))
        .sh("git add -A && git commit -qm greet");
  }

  private CommandOutcome verify(String... statuses) {
    CommandOutcome outcome = repo.tenon("verify", "--sandbox", "--yes", "--no-fix", "--json");
    assertThat(outcome.json().objects("scenarios"))
        .as(outcome.toString())
        .extracting(scenario -> scenario.string("status"))
        .containsExactly(statuses);
    assertThat(repo.has("../home/leak")).isFalse();
    return outcome;
  }

  @Test
  void aScenariosCommandWritesOnlyToItsWorktreeAndItsFailureNamesTheSetting() {
    feature(
        """
        S1: { title: Greets, command: 'sh greet.sh > out && cp out /tmp/copy && grep -q hello /tmp/copy' }
        S2: { title: Saves, command: 'sh greet.sh > ~/leak && grep -q hello ~/leak' }
        """);

    verify("passed", "failed").exits(1).says("`sandboxOptions.write`");
  }

  @Test
  void theBrowserAndACommandReachAConfinedServerThoughChecksHaveNoNetwork() {
    Browsers.require();
    repo.config("sandboxOptions: { network: false }")
        .write("package.json", "{\"scripts\": {\"start\": \"node server.js\"}}")
        .write(
            "server.js",
            """
        let page = 'saved';
        try { require('fs').writeFileSync(process.env.HOME + '/leak', ''); } catch (e) { page = e.code; }
        require('http').createServer((request, response) => response.end(page)).listen(process.env.PORT, '127.0.0.1');
        """);
    feature(
        """
        S1: { title: In the browser, browser: ['open /', 'expect "EROFS"'] }
        S2:
          title: With a command
          command: node -e "fetch('$TENON_URL').then(r => r.text()).then(t => process.exit(+(t != 'EROFS')))"
        """);

    verify("passed", "passed");
  }

  @Test
  void aGuidesCommandsAndItsAgentWriteOnlyToTheCheckoutsOwnFiles() {
    repo.plan(task("T1"))
        .commit(
            ".tenon/guides/run.md",
            """
        ## Before
        - `%s && touch before`
        ## After
        - Write the notes.
        - `git tag released`
        """
                .formatted(CONFINED));

    CommandOutcome run =
        repo.run(
                CONFINED
                    + " && ! touch $REPO/.tenon/new && case $TENON_TASK in T1) touch T1.txt;; *) touch notes;; esac",
                "--sandbox")
            .exits(1)
            .says("Read-only file system", "git's data");

    assertThat(run.json().objects("guide"))
        .extracting(step -> step.string("state"))
        .containsExactly("done", "done", "failed");
    assertThat(repo.sh("git status --porcelain; git tag").lines())
        .containsExactly("?? before", "?? notes");
  }

  @Test
  void aReviewerReadsItsCopyAndItsHistoryAndCannotChangeIt() {
    repo.script(
            "tools/agent",
            """
        touch new ~/leak 2>/dev/null
        echo "{\\"findings\\": []}"
        echo $(cat README) $(git log --format=%s -1) $(git show HEAD~1:README) $(ls) > ~/.npm/seen""")
        .write("../home/.npm/seen", "");
    repo.sh(
        "git switch -qc other; echo changed > README; git commit -qam reword; git switch -q dev");

    repo.tenon(
            "review", "other", "--sandbox", "--economy", "--yes", "--agent-command", "tools/agent")
        .exits(0);

    assertThat(repo.read("../home/.npm/seen")).isEqualTo("changed reword hello README tools\n");
    assertThat(repo.has("../home/leak")).isFalse();
  }

  @Test
  void theBackgroundProcessOfACompactFlowStaysConfined() {
    // The check waits for the test, so it must outlive the call that started it.
    repo.config("checks: { weak: off }")
        .env("TENON_COMPACT_WAIT", "5m")
        .plan(
            "- [ ] T1 Make it\n  - check: `test -f T1.txt || exit 1; "
                + Sandbox.awaitSign("go")
                + CONFINED
                + "`\n");
    CommandOutcome waiting =
        repo.tenon("run", "--host", "--compact", "--sandbox", "--yes", "--json");
    Json request = waiting.requests().get(0);
    FileOperations.write(Path.of(request.string("directory"), "T1.txt"), "made");

    assertThat(
            repo.env("TENON_COMPACT_WAIT", "0")
                .reply(waiting, request.string("key"), "done")
                .requests())
        .isEmpty();
    repo.sh("touch $SIDE/go");
    repo.env("TENON_COMPACT_WAIT", "5m")
        .tenon("resume", waiting.json().string("flow"), "--json")
        .exits(0);

    assertThat(repo.landed()).containsExactly("T1");
    repo.commit("plan.md", "- [ ] T2 Other\n  - check: `" + CONFINED + " && test -f T1.txt`\n")
        .tenon("task", "done", "T2", "--compact", "--sandbox", "--yes", "--json")
        .exits(0);
    assertThat(repo.has("../home/leak")).isFalse();
  }

  @Test
  void theStopHooksGatesAreConfined() {
    repo.config("sandbox: true\ngates: ['touch ~/leak']")
        .tenon("hook", "install", "--yes", "--for", "claude")
        .exits(0);

    repo.write("README", "changed")
        .tenon("hook", "run")
        .says("\"block\"", "`sandboxOptions.write`");

    assertThat(repo.has("../home/leak")).isFalse();
  }

  @Test
  void aMissingWritablePathIsCreatedOnlyIfItEndsWithASlash() {
    repo.write("../home/old.log", "")
        .config("sandbox: true\nsandboxOptions: { write: [~/new/cache/, ~/old.log, ~/.toolrc] }")
        .plan(task("T1"));

    repo.run("touch T1.txt ~/new/cache/a; echo more >> ~/old.log; touch ~/.toolrc; true")
        .exits(0)
        .says("The path must exist, or end with /");

    assertThat(repo.has("../home/new/cache/a")).isTrue();
    assertThat(repo.read("../home/old.log")).isEqualTo("more\n");
    assertThat(repo.has("../home/.toolrc")).isFalse();
    assertThat(repo.tenon("doctor").says("~/.toolrc").out()).doesNotContain("old.log", "~/new");
  }
}

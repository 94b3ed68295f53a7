package dev.tenon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.ModelStandIn.Turn;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.TestLauncher;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The real programs as hosts. The stand-in model does what Tenon's skills and messages tell a host
 * to do.
 */
@NeedsTools
class RealHostsTest extends RealAgentsFixture {
  private static final String START = "tenon run --host --compact --yes --json";
  private final List<String> results = new CopyOnWriteArrayList<>();

  @BeforeEach
  void planOneTask() {
    repo.env(
            "PATH",
            TestLauncher.path().getParent()
                + File.pathSeparator
                + repo.environment().get("PATH").orElseThrow())
        .env("TENON_COMPACT_WAIT", "5m");
    repo.config("checks: { weak: off }\n")
        .plan(
            "- [ ] T1 Polish the doorknob\n  - check: `grep -q polished README || exit 1; "
                + Sandbox.awaitSign("go")
                + "test -d .`\n");
    repo.tenon("skills", "install").exits(0);
  }

  @AfterEach
  void letTheCheckEnd() {
    FileOperations.write(repo.side("go"), "");
  }

  /**
   * The model takes these turns in order. {@link #results} gets the request that follows each turn.
   */
  private void follow(List<Supplier<Turn>> turns) {
    results.clear();
    model.requests().clear();
    model.follow(
        body -> {
          int at = model.requests().size() - 1;
          if (at > 0) {
            results.add(body);
          }
          return at < turns.size() ? turns.get(at).get() : Turn.say("Done.");
        });
  }

  private static Turn codexCall(String command) {
    // A login shell would reset the PATH, on which the test has put Tenon.
    return Turn.call(
        "exec_command",
        new Json().put("cmd", command).put("login", false).put("yield_time_ms", 30_000));
  }

  private void runCodex() {
    repo.sh("echo Go | codex exec -s workspace-write -");
  }

  @Test
  void codexIsToldToLeaveItsSandbox() {
    follow(List.of(() -> codexCall(START)));
    runCodex();
    assertThat(model.requests().get(0)).contains("tenon-run");
    assertThat(results.get(0))
        .contains("exited with code 4", "read-only", ".git/tenon", "require_escalated");
    assertThat(repo.has(".git/tenon")).isFalse();
  }

  @Test
  void codexLandsATaskWithOnlyTenonOutsideItsSandbox() {
    // Codex saves this rule when its user allows the prefix `tenon` for good.
    repo.write(
        "../home/.codex/rules/default.rules",
        "prefix_rule(pattern=[\"tenon\"], decision=\"allow\")\n");
    Json work = repo.tenon(START.substring("tenon ".length()).split(" ")).requests().get(0);
    Path answer = Path.of(work.string("promptFile")).resolveSibling("answer");
    repo.env("TENON_COMPACT_WAIT", "0");
    follow(
        List.of(
            () ->
                codexCall(
                    "cat "
                        + work.string("promptFile")
                        + "; echo polished > "
                        + work.string("directory")
                        + "/README; echo Done > "
                        + answer),
            () -> codexCall(work.string("reply") + " < " + answer),
            () -> codexCall(work.string("reply") + " --file " + answer)));
    runCodex();
    assertThat(results.get(0)).contains("# Task T1");
    assertThat(results.get(1))
        .as("the rule does not cover a redirection")
        .contains("exited with code 4");
    assertThat(results.get(2)).contains("still running in the background");
    assertLandsAfterTheHostHasGone();
  }

  @Test
  void geminiReadsTheIgnoredFolderWithItsShellAndEditsThere() {
    Json work = repo.tenon(START.substring("tenon ".length()).split(" ")).requests().get(0);
    repo.env("TENON_COMPACT_WAIT", "0");
    follow(
        List.of(
            () -> readFile(work.string("promptFile")),
            () -> shellCall("gemini", "cat " + work.string("promptFile")),
            () ->
                Turn.call(
                    "replace",
                    new Json()
                        .put("file_path", work.string("directory") + "/README")
                        .put("instruction", "Polish")
                        .put("old_string", "hello")
                        .put("new_string", "polished")),
            () ->
                Turn.call(
                    "write_file",
                    new Json()
                        .put("file_path", work.string("directory") + "/cloth.txt")
                        .put("content", "soft\n")),
            () -> shellCall("gemini", "echo Done | " + work.string("reply"))));
    runGemini();
    assertThat(model.requests().get(0)).contains("tenon-run");
    assertThat(results.get(0))
        .contains("is ignored by configured ignore patterns")
        .doesNotContain("# Task T1");
    assertThat(results.get(1)).contains("# Task T1");
    assertThat(results.get(4)).contains("still running in the background");
    assertLandsAfterTheHostHasGone();
    assertThat(repo.read("cloth.txt")).isEqualTo("soft\n");
  }

  @Test
  void aLineInGeminiignoreLetsGeminisFileToolReadThere() {
    repo.commit(".geminiignore", "!.tenon/local/**\n");
    Json work = repo.tenon(START.substring("tenon ".length()).split(" ")).requests().get(0);
    FileOperations.write(Path.of(work.string("directory"), "note.txt"), "brass, not steel\n");
    follow(
        List.of(
            () -> readFile(work.string("promptFile")),
            () -> readFile(work.string("directory") + "/note.txt")));
    runGemini();
    assertThat(results.get(1)).contains("# Task T1", "brass, not steel");
  }

  private static Turn readFile(String path) {
    return Turn.call("read_file", new Json().put("file_path", path));
  }

  private void runGemini() {
    repo.sh(
        "echo Go | GEMINI_CLI_TRUST_WORKSPACE=true gemini --approval-mode yolo -m "
            + MODELS.get("gemini"));
  }

  private void assertLandsAfterTheHostHasGone() {
    // One start shows that the process has outlived the host, and was not started again here.
    repo.tenon("resume").exits(3).says("The work continues in the background");
    assertThat(repo.sh("cat .git/tenon/background/*/state.json")).contains("\"starts\":1");
    letTheCheckEnd();
    assertThat(repo.env("TENON_COMPACT_WAIT", "5m").tenon("resume", "--json").exits(0).ids("done"))
        .containsExactly("T1");
    assertThat(repo.read("README")).isEqualTo("polished\n");
  }
}

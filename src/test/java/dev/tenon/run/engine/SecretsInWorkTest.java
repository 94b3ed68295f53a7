package dev.tenon.run.engine;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of the environment's values in attempts and in plans. */
class SecretsInWorkTest {
  private static final String VALUE = "tok-0123456789";
  private static final String WRITES_IT = "echo $API_TOKEN > T1.txt";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).env("API_TOKEN", VALUE);
  }

  @Test
  void anAddressIsNoSecret() {
    repo.env("KEYCLOAK_URL", "http://localhost:8080").plan(task("T1"));
    repo.run("echo $KEYCLOAK_URL > T1.txt", "--attempts", "1").exits(0);
    assertThat(repo.read("T1.txt")).isEqualTo("http://localhost:8080\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {".tenon/config.yaml", "../home/.config/tenon/config.yaml"})
  void aLeakNamesItsVariableWhichTheUserCanExempt(String config) {
    repo.plan(task("T1"))
        .run(WRITES_IT, "--attempts", "1")
        .exits(1)
        .says("into T1.txt: the value of API_TOKEN", "`secrets.exempt`");
    repo.tenon("log", "T1").says("+$API_TOKEN");
    repo.write(config, "secrets: { exempt: [API_TOKEN] }\n")
        .run(WRITES_IT, "--attempts", "1")
        .exits(0);
    assertThat(repo.read("T1.txt")).isEqualTo(VALUE + "\n");
  }

  @Test
  void workThatHeldASecretIsNotCarriedOnWhateverEndedIt() {
    repo.plan(task("T1"))
        .run("if [ $TENON_ATTEMPT = 1 ]; then " + WRITES_IT + "; exit 1; fi; " + TOUCH)
        .exits(0);
    assertThat(repo.read("T1.txt")).isEqualTo("T1\n");
  }

  @Test
  void aValueThatIsCommittedAlreadyMayBeWrittenAgain() {
    repo.commit("deploy/compose.yaml", "token: " + VALUE + "\n").plan(task("T1"));
    repo.run(WRITES_IT, "--attempts", "1").exits(0);
    assertThat(repo.read("T1.txt")).isEqualTo(VALUE + "\n");
  }

  @Test
  void aPlaceholderThatAnAgentCopiesFromItsBriefDoesNotLand() {
    repo.plan(task("T1") + "\n  Use " + VALUE + " here.\n")
        .run("grep '^Use ' > T1.txt", "--attempts", "1")
        .exits(1)
        .says("the placeholder that hides the value of API_TOKEN into T1.txt");
    assertThat(repo.has("T1.txt")).isFalse();
  }

  @Test
  void aPlannersCheckGetsTheVariableAndStillWorks() {
    String check = "test '" + VALUE + "' = \"$(printenv API_TOKEN)\" -a -f T1.txt";
    Json task = Json.parse(AgentScript.task("T1")).orElseThrow().put("checks", List.of(check));
    FileOperations.write(
        repo.side("answer-draft"),
        new Json().put("title", "Log in").put("tasks", List.of(task)).toString());
    new AgentScript(repo).tenon("plan", "log in with " + VALUE, "--fast", "--yes").exits(0);
    assertThat(repo.sh("cat .tenon/features/*/*"))
        .contains("test \"$API_TOKEN\" = ", "log in with $API_TOKEN")
        .doesNotContain("[hidden", VALUE);
    repo.run(TOUCH, "--attempts", "1").exits(0);
  }

  @Test
  void anEditAddsNoPlaceholderToAPlan() {
    repo.plan(task("T1")).tenon("task", "add", "Fix the 401 for [hidden API_TOKEN]").exits(0);
    assertThat(repo.read("plan.md")).contains("Fix the 401 for $API_TOKEN");
    repo.plan("- [ ] T1 Explain [hidden API_TOKEN]\n").tenon("task", "add", "More").exits(0);
    assertThat(repo.read("plan.md")).contains("T1 Explain [hidden API_TOKEN]");
  }
}

package dev.tenon.setup.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.ModelStandIn;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgentTrialTest {
  private static final String READ =
      "word=$(sed -n 's/.*the string `\\(.*\\)`.*/\\1/p'); pwd >> $SIDE/calls; ";
  private static final String EDIT = "echo $word > note.txt; ";
  private static final String RUN = "sh probe.sh; ";
  private static final String ANSWER = "echo \"Here: {\\\"word\\\": \\\"$word\\\"}\"";
  private Sandbox repo;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo = Sandbox.folder(dir);
  }

  private static List<@Nullable Object> results(CommandOutcome outcome) {
    return Stream.of("login", "edit", "command", "json")
        .map(outcome.json().object("trial")::raw)
        .toList();
  }

  private CommandOutcome tryCommand(String command) {
    return repo.tenon("doctor", "--try", "--yes", "--json", "--agent-command", command);
  }

  @Test
  void itAsksFirstAndThenMakesOneCallInAFolderThatItRemoves() {
    String[] arguments = {
      "doctor", "--try", "--json", "--agent-command", READ + EDIT + RUN + ANSWER
    };
    repo.reply(repo.tenon(arguments).exits(3), "try", "no").stops("not-approved");
    CommandOutcome waiting = repo.tenon(arguments).exits(3);
    assertThat(repo.side("calls")).doesNotExist();

    assertThat(results(repo.reply(waiting, "try", "yes").exits(0)))
        .containsExactly(true, true, true, true);
    assertThat(repo.sign("calls").lines())
        .singleElement()
        .satisfies(folder -> assertThat(Path.of(folder)).doesNotExist());
    assertThat(repo.sh("ls -A")).isEmpty();
  }

  @Test
  void eachAbilityIsJudgedByWhatHappened() {
    assertThat(results(tryCommand(READ + "echo 'I edited it and ran it.'; " + ANSWER).exits(1)))
        .containsExactly(true, false, false, true);
    assertThat(results(tryCommand(READ + EDIT + "echo 0123abcd > hash.txt; " + ANSWER).exits(1)))
        .containsExactly(true, true, false, true);
    assertThat(results(tryCommand(READ + EDIT + RUN + "echo The word is $word").exits(1)))
        .containsExactly(true, true, true, false);
    assertThat(results(tryCommand("no-such-agent").exits(1)))
        .containsExactly(false, null, null, null);
  }

  @Test
  void neitherTheFallbackNorARolesAgentHidesAFailedLogin() {
    repo.write(
        ".tenon/config.yaml",
        """
        fallback: other
        roles: { implementer: { agent: other } }
        agents:
          mine: { command: "echo 'Not logged in'; exit 1" }
          other: { command: "touch $SIDE/other" }
        """);
    assertThat(
            repo.tenon("doctor", "--try", "--agent", "mine", "--json")
                .requests()
                .get(0)
                .string("prompt"))
        .contains("agent mine: echo");

    repo.tenon("doctor", "--try", "--agent", "mine", "--yes")
        .exits(1)
        .says("login: mine is not logged in", "edit: not tried");
    assertThat(repo.side("other")).doesNotExist();
  }

  @Test
  void aModelApiIsOnlyAskedForJson() {
    try (var model = new ModelStandIn()) {
      model.follow(
          body ->
              ModelStandIn.Turn.say(
                  "{\"word\": \""
                      + body.replaceFirst("(?s).*the string `(\\w+)`.*", "$1")
                      + "\"}"));
      repo.write(
          ".tenon/config.yaml",
          "agent: local\nagents: { local: { api: openai, url: '"
              + model.url()
              + "/v1', model: m } }\n");

      assertThat(results(repo.tenon("doctor", "--try", "--yes", "--json").exits(0)))
          .containsExactly(true, null, null, true);
    }
  }

  @Test
  void itNeverPicksAnAgent() {
    repo.tenon("doctor", "--try", "--yes", "--json").refuses("no-agent");
    repo.tenon("doctor", "--agent", "claude", "--json").refuses("usage");
  }
}

package dev.tenon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.ModelStandIn;
import dev.tenon.testing.ModelStandIn.Turn;
import dev.tenon.testing.NeedsTools;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@NeedsTools
class RealAgentTrialTest extends RealAgentsFixture {
  @ParameterizedTest
  @MethodSource("agents")
  void doctorTriesTheAgent(String agent) {
    model.follow(
        body -> {
          String word =
              Pattern.compile("the string `(\\w+)`")
                  .matcher(body)
                  .results()
                  .findFirst()
                  .orElseThrow()
                  .group(1);
          return ModelStandIn.hasToolResult(body)
              ? Turn.say(new Json().put("word", word).toString())
              : shellCall(agent, "echo " + word + " > note.txt; sh probe.sh");
        });

    Json trial =
        repo.tenon("doctor", "--try", "--agent", agent, "--yes", "--json")
            .exits(0)
            .json()
            .object("trial");

    assertThat(List.of("login", "edit", "command", "json")).allMatch(trial::flag);
  }
}

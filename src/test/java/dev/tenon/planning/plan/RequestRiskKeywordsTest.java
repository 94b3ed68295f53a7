package dev.tenon.planning.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestRiskKeywordsTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      add a wish list                                                    | survey
      migrate the orders table                                           | survey
      migrate the password store                                         | survey
      just fix the typo                                                  | survey
      just fix the typo in README.md                                     | draft
      just a quick typo in the password check                            | survey
      a wish list, with no migration and no breaking change              | survey
      migrate authentication across all services                         | survey
      """)
  void threeSignsOfASmallChangeChooseAFastPlan(String request, String first) {
    Json asked = Sandbox.init(dir).tenon("plan", request, "--host", "--json").requests().get(0);
    assertThat(asked.string("key")).isEqualTo(first);
  }

  @Test
  void twoSignsProposeADepthIfTheFirstReplyHasNoPlan() {
    AgentScript model = PlanningAnswers.sound(Sandbox.init(dir));
    CommandOutcome asked = model.tenon("plan", "migrate the password store");
    assertThat(asked.requests().get(0).string("prompt")).contains("a migration, security");
    model.repo().reply(asked, "depth", "normal").exits(3);
    assertThat(model.asked("approaches")).contains("2 or 3 ways");
    assertThat(
            model
                .tenon("plan", "migrate auth across all services", "--depth", "normal", "--yes")
                .exits(0)
                .json()
                .string("depth"))
        .isEqualTo("normal");
  }

  @Test
  void inALongDocumentOnlyWhatItKeepsComingBackToCounts() {
    String filler = "Words and more words. ".repeat(200);
    assertThat(RequestRiskKeywords.detect("", filler + "migration security breaking").hard())
        .isEmpty();
    assertThat(RequestRiskKeywords.detect("", filler + "migration security ".repeat(4)).hard())
        .containsExactly("a migration", "security");
  }
}

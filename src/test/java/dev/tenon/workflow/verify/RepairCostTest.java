package dev.tenon.workflow.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.os.Json;
import dev.tenon.testing.Outcome;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A round of repairs repeats nothing whose result is known. */
class RepairCostTest {
  @TempDir Path dir;

  @Test
  void theGatesRunOnceForEachVersionOfTheCodeAndTheRepairedScenarioIsNotPlayedAgain() {
    var host =
        new HostedBuild(dir)
            .scenarios(
                Stubs.scenario("Shouts", "EDGE", "R1")
                    .put("command", "grep -q SHOUT greet.sh && echo scenario >> $SIDE/ran"))
            .says("T2-1", "echo '# SHOUT' >> greet.sh")
            .says("review-combined", HostedBuild.CLEAN, HostedBuild.CLEAN);
    host.repo.config(
        "gates: ['echo gate >> $SIDE/ran; test -f README']\nworktree: { setup: 'echo install >> $SIDE/ran', locks: [README] }\n");

    Outcome built = host.answerAll(host.start("--yes")).exits(0);

    List<String> ran = host.repo.sign("ran").lines().toList();
    assertThat(List.of("install", "gate", "scenario"))
        .map(word -> Collections.frequency(ran, word))
        .containsExactly(2, 3, 1);
    built.says("Reusing the result of the set-up", "Reusing the result of S7 Shouts");
    assertThat(built.err()).doesNotContain("Running the set-up");
    assertThat(built.json().object("verify").objects("checks"))
        .allMatch(proof -> proof.flag("reused"));

    Json fresh =
        host.repo
            .tenon("verify", "--fresh", "--yes", "--json")
            .exits(0)
            .says("Running the set-up", "Playing S7")
            .json();
    assertThat(fresh.objects("checks")).noneMatch(proof -> proof.flag("reused"));
  }
}

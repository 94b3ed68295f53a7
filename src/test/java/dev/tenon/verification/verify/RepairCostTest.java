package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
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
                StubAgent.scenario("Shouts", "EDGE", "R1")
                    .put("command", "grep -q SHOUT greet.sh && echo scenario >> $SIDE/ran"))
            .says("T2-1", "echo '# SHOUT' >> greet.sh")
            .says("review-combined", HostedBuild.CLEAN, HostedBuild.CLEAN);
    host.repo.config(
        "gates: ['echo gate >> $SIDE/ran; test -f README']\nworktree: { setup: 'echo install >> $SIDE/ran', locks: [README] }\n");

    CommandOutcome built = host.answerAll(host.start("--yes")).exits(0);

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
            .says("Running the set-up", "Running the scenario S7")
            .json();
    assertThat(fresh.objects("checks")).noneMatch(proof -> proof.flag("reused"));
  }

  @Test
  void aRepairIsNamedForItsFixAndOnlyTheRequirementsBesideItAreJudgedAgain() {
    var host =
        new HostedBuild(dir)
            .says(
                "T2-1",
                "mkdir test; touch test/order_test.sh; sed 's/^written-line-5$/sorted\\\nlines/' T1.txt > new; mv new T1.txt")
            .says(
                "review-combined",
                "{'findings': [{'severity': 'critical', 'file': 'T1.txt', 'line': 5, 'title': 'The order is lost', 'detail': 'Sort the lines.', 'fix': 'Keep the lines in order', 'check': 'grep -q sorted T1.txt'}], 'judgements': ["
                    + StubAgent.found("R1", "T1.txt:600", "written-line-600")
                    + ", "
                    + StubAgent.found("R2", "T1.txt:3", "written-line-3")
                    + "]}",
                "{'findings': [], 'judgements': ["
                    + StubAgent.found("R2", "T1.txt:3", "written-line-3")
                    + "]}")
            .says(
                "verify-scenarios",
                new Json()
                    .put(
                        "scenarios",
                        Stream.concat(
                                HostedBuild.passing("R1"),
                                Stream.of(GreeterFeature.greets("EDGE", "R2", "g", "hello g")))
                            .toList())
                    .toString());
    host.repo.commit(
        GreeterFeature.FOLDER + "spec.md",
        "# Greet\n\n## Requirements\n\n- R1 It greets by name\n- R2 It keeps the order\n");

    CommandOutcome built = host.answerAll(host.start("--yes")).exits(0);

    assertThat(host.prompts("T2-1").get(0)).containsOnlyOnce("Sort the lines.");
    assertThat(host.subjects()).contains("fix: keep the lines in order");
    assertThat(built.out()).doesNotContain("outside its").contains("T1.txt:601");
    assertThat(host.prompts("review-combined").get(1)).contains("Judge these in `judgements`: R2.");
  }
}

package dev.tenon.discovery.thinking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A model ranks the techniques, and a program of release 0.1 still gets only the requests that it
 * knows.
 */
class TechniqueRankingTest {
  private static final String RANKED =
      "{'ranking': [{'id': '%s', 'reason': 'Drills can be stolen.'}, {'id': 'scope', 'reason': 'It lists no features.'}], 'questions': [], 'interview': {'questions': [{'question': 'How long may a stranger keep a drill?'}]}}";
  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .write(".tenon/concept.md", "# Shed\n\nAn app in which everyone will lend tools.\n");
    model = new AgentScript(repo);
  }

  @Test
  void theModelRanksTheTechniquesAndOpensTheBestInOneRequest() {
    repo.tenon("critique", "--json")
        .exits(3)
        .says(
            "No model has ranked these",
            "pre-mortem: Supposes that it has failed, and asks why.\"");
    repo.tenon("resume", "--drop").exits(0);
    CommandOutcome asked =
        model.says("questions-pre-mortem", RANKED.formatted("theft")).tenon("critique");
    repo.reply(asked, "technique", "1").exits(1).says("`theft` must be the id");
    model.calls();
    asked =
        model
            .says("questions-pre-mortem", RANKED.formatted("misuse"))
            .says(
                "misuse-turn-2",
                "{'last': true, 'questions': [{'question': 'When does the deposit come back?', 'options': ['One week', 'Never']}]}")
            .says(
                "synthesis-misuse",
                "{'found': ['Theft'], 'open': [], 'changes': [], 'insights': []}")
            .tenon("critique");
    assertThat(asked.requests().get(0).strings("options"))
        .containsExactly("misuse: Drills can be stolen.", "scope: It lists no features.");
    asked =
        repo.reply(
            repo.reply(asked, "technique-ranked", "misuse"), "misuse-q1", "Only with a deposit");
    asked = repo.reply(asked, "misuse-q2", "One week");
    assertThat(asked.requests().get(0).strings("options"))
        .containsExactly("write the refined document", "scope: It lists no features.");
    assertThat(model.calls())
        .containsExactly("questions-pre-mortem", "misuse-turn-2", "synthesis-misuse");
    assertThat(model.asked("synthesis-misuse"))
        .contains("Only with a deposit", "come back? One week");
  }

  @Test
  void aPersonAtATerminalSeesTheRankingAtOnce() {
    model.says("questions-pre-mortem", RANKED.formatted("misuse"));
    assertThat(
            repo.typing("1\nstop\n1\n", "critique", "--agent-command", AgentScript.AGENT)
                .exits(0)
                .err())
        .contains("Drills can be stolen.")
        .doesNotContain("have the model rank");
  }

  @ParameterizedTest
  @CsvSource({"1, pre-mortem", "scope, scope"})
  void aHostOfTheReleaseGetsTheReleasedSequence(String choice, String id) {
    var replies = new LinkedHashMap<String, String>();
    replies.put("technique", choice);
    replies.put(
        "questions-" + id,
        IntStream.range(0, 4)
            .mapToObj(n -> "{'question': 'Drill " + n + "?', 'suggestions': ['Keep', 'Sell']}")
            .collect(Collectors.joining(", ", "{'questions': [", "]}")));
    IntStream.rangeClosed(1, 4).forEach(n -> replies.put(id + "-" + n, "Keep"));
    replies.put(
        "synthesis-" + id, "{'found': ['Theft'], 'open': [], 'changes': [], 'insights': []}");
    replies.put("technique-2", "1");
    replies.put("refine", "{'document': '# Shed\\n\\nDrills are kept.'}");
    replies.put("save", "yes");
    CommandOutcome outcome = repo.tenon("critique", "--host", "--json");
    for (Map.Entry<String, String> reply : replies.entrySet()) {
      assertThat(outcome.requests().get(0).string("key")).isEqualTo(reply.getKey());
      outcome = repo.reply(outcome, reply.getKey(), AgentScript.json(reply.getValue()));
    }
    outcome.exits(0);
    assertThat(repo.read(".tenon/concept.md")).contains("Drills are kept.");
  }
}

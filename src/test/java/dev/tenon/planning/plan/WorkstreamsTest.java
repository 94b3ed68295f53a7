package dev.tenon.planning.plan;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A large request, broken into streams that are planned one by one. */
class WorkstreamsTest {
  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).commit("src/sum.js", "// Sums.\nexport const sum = 1;\n");
    model = PlanningAnswers.sound(repo);
  }

  @Test
  void workstreamsAreThreeToSevenAndEachIsBuiltByItsId() {
    IntFunction<String> stream =
        n ->
            "{'id': 'WS-"
                + n
                + "', 'title': 'Stream "
                + n
                + "', 'description': 'Does it.', 'priority': 'P"
                + n
                + "', 'complexity': 'M', 'needs': ["
                + (n == 1 ? "" : "'WS-1'")
                + "], 'covers': ['R1', 'R2'], 'acceptance': ['ACCEPT-"
                + n
                + "']}";
    IntFunction<String> streams =
        count ->
            "{'title': 'Shop', 'goal': 'A shop.', "
                + PlanningAnswers.REASONING
                + ", 'streams': ["
                + IntStream.rangeClosed(1, count).mapToObj(stream).collect(joining(", "))
                + "]}";
    model
        .says("streams", streams.apply(2))
        .tenon("plan", "a shop", "--workstreams", "--yes")
        .exits(1)
        .says("give 3 to 7 streams");
    Json made =
        model
            .says("streams", streams.apply(3))
            .tenon("plan", "a shop", "--workstreams", "--yes")
            .exits(0)
            .json();
    assertThat(made.objects("tasks").get(1).toString())
        .contains(
            "\"priority\":\"P2\"", "\"complexity\":\"M\"", "\"needs\":[\"WS-1\"]", "ACCEPT-2");
    model
        .tenon("build", "--no-review", "--no-verify", "WS-2", "--yes")
        .refuses("not-ready")
        .says("WS-2 needs WS-1");
    assertThat(
            model
                .tenon("build", "--no-review", "--no-verify", "ws-1", "--yes")
                .exits(0)
                .json()
                .string("plan"))
        .isEqualTo(".tenon/features/shop-ws-1/plan.md");
    assertThat(model.asked("survey"))
        .contains("ACCEPT-1", "WS-2 Stream 2 [todo]")
        .doesNotContain("ACCEPT-2");
    assertThat(repo.statuses()).containsExactly("done", "todo", "todo");
    repo.assertTidy();
  }

  @Test
  void aWorkstreamOfAnotherToolsSpecIsPointedTo(@TempDir Path other) {
    SamplePlan.of("workstreams")
        .committedIn(other)
        .tenon("build", "WS-2", "--host")
        .exits(2)
        .says("tenon run .claude/output/spec/cart/spec.md --only WS-2");
  }
}

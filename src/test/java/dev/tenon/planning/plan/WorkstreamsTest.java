package dev.tenon.planning.plan;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A large request, broken into streams that are planned one by one. */
class WorkstreamsTest extends PlannerFixture {
  private static final String SPEC = ".claude/output/spec/cart/spec.md";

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
  void aWorkstreamOfAnotherToolsSpecIsPlannedBuiltAndTicked() {
    SamplePlan.of("workstreams").in(repo).sh("git add -A && git commit -qm spec");
    model
        .tenon("build", "WS-3", "--yes")
        .refuses("not-ready")
        .says("WS-3 needs WS-1, WS-2", "tenon build cart/WS-1");
    model
        .tenon("build", "cart/WS-17", "--yes")
        .refuses("unknown-task")
        .says("name one of: cart/WS-1, cart/WS-2");

    assertThat(model.tenon("plan", "ws-1", "--yes").exits(0).json().string("plan"))
        .isEqualTo(".tenon/features/cart-ws-1/plan.md");
    assertThat(model.asked("survey"))
        .contains("A line has a price", "BACKGROUND", "WS-2 Add tax [todo]")
        .doesNotContain("By region");
    repo.write(SPEC, repo.read(SPEC).replace("has a price", "has a net price"));
    repo.tenon("check").says("the entry WS-1 of");
    repo.sh("git checkout " + SPEC);

    assertThat(repo.run(Sandbox.TOUCH).exits(0).ids("done")).containsExactly("T1", "T2");
    assertThat(repo.sh("git show --format=%B HEAD -- " + SPEC))
        .contains("cart-ws-1#T2", "+- [x] A line has a price");
    assertThat(repo.tenon("check").out()).doesNotContain("the entry WS-1 of");
    repo.tenon("task", "undo", "T2", "--plan", "cart-ws-1", "--yes").exits(0);
    assertThat(repo.read(SPEC)).doesNotContain("[x]");

    for (String feature : List.of("cart-ws-1", "cart-ws-2")) {
      assertThat(
              model
                  .tenon("build", "--next", "--no-review", "--no-verify", "--yes")
                  .exits(0)
                  .json()
                  .string("plan"))
          .contains(feature);
      // The model's next plan creates the same files.
      repo.sh("git rm -q T1.txt T2.txt && git commit -qm clear");
    }
    assertThat(repo.statuses()).containsExactly("done", "done", "todo");
    assertThat(repo.has(".tenon/overlays")).isFalse();
    repo.assertTidy();
  }

  @Test
  void theOtherWorkstreamsAreNoRequirementsOfAPlan() {
    String spec = SamplePlan.of("workstreams").in(repo).read(SPEC);
    repo.write(
        SPEC,
        spec.replace(
            "## Workstreams",
            "## Requirements\n\n- WS-1: Prices are kept\n- WS-2: Tax is added\n\n## Workstreams"));
    assertThat(repo.tenon("plan", "WS-1", "--host").exits(3).out()).contains("these ids: WS-1.");
  }

  @Test
  void withNoModelAWorkstreamIsOneTask() {
    SamplePlan.of("workstreams").in(repo).sh("git add -A && git commit -qm spec");
    String plan =
        repo.tenon("plan", "--from", SPEC, "WS-1", "--json").exits(0).json().string("plan");
    assertThat(repo.read(plan)).contains("A line has a price").doesNotContain("By region");
    assertThat(repo.run(Sandbox.TOUCH).exits(0).ids("done")).containsExactly("T1");
    assertThat(repo.read(SPEC)).contains("[x] A line has a price");
  }

  @Test
  void oneOfSeveralSpecsIsChosenByItsNameOrItsPath() {
    String spec = SamplePlan.of("workstreams").in(repo).read(SPEC);
    repo.write("docs/tax.md", spec).commit(".gitignore", ".claude\n");
    model.tenon("build", "WS-1", "--yes").refuses("ambiguous-plan").says("cart/WS-1, tax/WS-1");
    model.tenon("plan", "cart/WS-1", "--worktree", "--yes").exits(0);
    model.tenon("build", "cart/WS-1", "--no-review", "--no-verify", "--yes").exits(0);
    repo.tenon("finish", "--merge", "--force", "--yes").exits(0);
    assertThat(repo.sh("git branch --list 'feat/*'")).isEmpty();
    assertThat(repo.read(SPEC)).contains("[x] A line has a price");
    assertThat(repo.read("docs/tax.md")).isEqualTo(spec);

    repo.write("docs/cart/spec.md", spec).sh("git rm -q T1.txt T2.txt");
    model
        .tenon("plan", "cart/WS-1", "--yes")
        .refuses("ambiguous-plan")
        .says("docs/cart/spec.md/WS-1");
    String plan =
        model
            .tenon("plan", "--from", "docs/cart/spec.md", "implement WS-1", "--yes")
            .exits(0)
            .json()
            .string("plan");
    assertThat(repo.read(plan)).contains("docs/cart/spec.md#WS-1");
    assertThat(model.asked("survey")).doesNotContain("By region");
  }
}

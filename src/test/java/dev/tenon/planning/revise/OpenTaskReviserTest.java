package dev.tenon.planning.revise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OpenTaskReviserTest {
  private static final String PATH = ".tenon/features/cart/plan.md";
  private static final String DONE =
      "- [x] T1 Make   T1 <!-- mine -->\n  - covers: R1\n  - check: `test -f README`\n";
  private static final String PLAN =
      "---\ntenon: 1\n---\n# Cart\n\n## Requirements\n\n- R1 Prices\n- R2 Tax\n\n## Tasks\n\n"
          + DONE
          + Sandbox.task("T2", "covers: R2", "needs: T1", "owner: me")
          + Sandbox.task("T3", "needs: T2")
          + "\nMy note.\n";

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).commit(PATH, PLAN).commit(".tenon/features/cart/spec.md", "NEW SPEC");
    model = new AgentScript(repo);
  }

  private List<String> graph() {
    return repo.tenon("status", "--json").json().objects("tasks").stream()
        .map(task -> task.string("id") + task.strings("needs"))
        .toList();
  }

  private static String replan(String more, String... tasks) {
    return "{'summary': 'Fees are new.', 'tasks': ["
        + String.join(", ", tasks)
        + "], "
        + (more.contains("'dropped'") ? more : more + "'dropped': []")
        + "}";
  }

  @Test
  void anUpdateShowsTheDifferenceAndLeavesFinishedTasksAlone() {
    repo.sh("git config tenon.owner me");
    repo.run("echo BROKE; exit 1", "--attempts", "1").exits(1);
    model.says(
        "replan",
        replan(
            "'requirements': [{'id': 'R1', 'text': 'Prices'}, {'id': 'R2', 'text': 'Tax'}, {'id': 'R3', 'text': 'Fees'}], 'dropped': [{'id': 'T3', 'reason': 'Not wanted'}]",
            "{'id': 'T2', 'title': 'Add tax first'}",
            AgentScript.task("T4", "'covers': ['R3']", "'needs': ['T2']")));
    CommandOutcome asked = model.tenon("plan", "--update");
    assertThat(model.asked("replan"))
        .contains("NEW SPEC", "BROKE", "### T2 Make T2 [failed]", "from T4 on");
    assertThat(asked.requests().get(0).string("prompt"))
        .contains("-- [ ] T2 Make T2", "+- [ ] T2 Add tax first", "+- R3 Fees");
    assertThat(repo.read(PATH)).isEqualTo(PLAN);
    CommandOutcome saved = repo.reply(asked, "review", "yes").exits(0);
    assertThat(List.of(saved.ids("added"), saved.ids("changed"), saved.ids("cancelled")))
        .isEqualTo(List.of(List.of("T4"), List.of("T2"), List.of("T3")));
    assertThat(repo.read(PATH))
        .contains(
            DONE,
            "- R3 Fees\n\n## Tasks",
            "owner: me",
            "check: `test -f T2.txt`",
            "reason: Not wanted")
        .endsWith("\nMy note.\n");
    assertThat(repo.run(Sandbox.TOUCH).exits(0).ids("done")).containsExactly("T2", "T4");
  }

  @Test
  void anUpdateThatTouchesFinishedWorkOrLeavesAHoleGoesBack() {
    model
        .says(
            "replan",
            replan("'dropped': [{'id': 'T2', 'reason': 'x'}]", "{'id': 'T1', 'title': 'Other'}"))
        .tenon("plan", "--update", "--yes")
        .exits(1)
        .says(
            "T1 is done, and must not change",
            "no task covers R2",
            "T3 needs T2, which is cancelled");
    model
        .says(
            "replan",
            replan(
                "'requirements': [{'id': 'R1', 'text': 'Prices in yen'}, {'id': 'R2', 'text': 'Tax'}], "))
        .tenon("plan", "--update", "cart", "--yes")
        .exits(1)
        .says("R1 has changed, but only finished tasks cover it");
    model
        .says("replan", replan("", AgentScript.task("T4")))
        .tenon("plan", "--update", "add some fees", "--dry-run")
        .exits(0);
    assertThat(model.asked("replan")).contains("add some fees");
    repo.assertTidy();
  }

  @Test
  void anUpdateOfAHardPlanKeepsItsReviewsTrue() {
    repo.write(
        PATH,
        "---\ntenon: 1\ndepth: hard\n---\n"
            + Sandbox.task("T1", "phase: A")
            + Sandbox.task("RV1", "phase: A", "type: checkpoint", "role: reviewer", "needs: T1"));
    model
        .says(
            "replan",
            replan(
                "",
                AgentScript.task("T2", "'phase': 'A'", "'rollback': 'Revert'"),
                AgentScript.task("T3", "'phase': 'B'", "'rollback': 'Revert'")))
        .tenon("plan", "--update", "--yes")
        .exits(0);
    assertThat(graph()).containsExactly("T1[]", "T4[]", "RV1[T1, T4]", "T5[RV1]", "RV2[T5]");
    assertThat(repo.read(PATH)).contains("checkpoint: B");
  }

  @Test
  void aModelsPartsTakeOverNeedsAndDependants() {
    model
        .says(
            "parts",
            "{'tasks': ["
                + AgentScript.task("T2", "'checks': ['make a']")
                + ", "
                + AgentScript.task("T4")
                + "]}")
        .tenon("task", "split", "T2")
        .exits(1)
        .says("must keep the check `test -f T2.txt`", "no part covers R2");
    model
        .says(
            "parts",
            "{'tasks': ["
                + AgentScript.task("T2", "'covers': ['R2']")
                + ", "
                + AgentScript.task("T8", "'needs': ['T2']")
                + ", "
                + AgentScript.task("T9")
                + "]}")
        .tenon("task", "split", "T2")
        .exits(0);
    assertThat(graph()).containsExactly("T1[]", "T2[T1]", "T4[T2]", "T5[T1]", "T3[T4, T5]");
    assertThat(repo.tenon("task", "show", "T5", "--json").json().object("task").string("owner"))
        .isEqualTo("me");
  }

  @Test
  void titlesDivideATaskWithNoModel() {
    repo.tenon("task", "split", "T2", "--json").refuses("no-agent");
    repo.tenon("task", "split", "T1", "A", "B", "--json").refuses("not-open");
    repo.tenon("task", "split", "T2", "Rates", "Rounding").exits(0);
    assertThat(SamplePlan.tasks(repo.tenon("status", "--json")))
        .endsWith(
            "T2 todo | Rates | needs T1 | covers R2",
            "T4 todo | Rounding | needs T2 | covers R2 | check test -f T2.txt",
            "T3 todo | Make T3 | needs T4 | check test -f T3.txt");
  }

  @ParameterizedTest
  @MethodSource("dev.tenon.testing.SamplePlan#all")
  void anotherToolsTaskCanBeDivided(SamplePlan sample, @TempDir Path dir) {
    Sandbox folder = sample.in(Sandbox.folder(dir));
    String id = sample.openIds().get(0);
    List<String> waiting =
        folder.tenon("status", "--json").json().objects("tasks").stream()
            .filter(task -> task.strings("needs").contains(id))
            .map(task -> task.string("id"))
            .toList();
    CommandOutcome split =
        folder.tenon("task", "split", id, "Rates", "Rounding", "--json").exits(0);
    String added = split.ids("added").get(0);
    assertThat(split.json().objects("tasks"))
        .allMatch(
            task -> task.strings("needs").contains(added) == waiting.contains(task.string("id")));
    assertThat(folder.tenon("task", "show", added, "--json").json().object("task").strings("needs"))
        .containsExactly(id);
  }
}

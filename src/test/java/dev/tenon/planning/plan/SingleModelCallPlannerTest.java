package dev.tenon.planning.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanTextEditor;
import dev.tenon.model.Plan;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Planning with no depth, where the first reply may hold the plan. */
class SingleModelCallPlannerTest {
  private static final String PLAN = ".tenon/features/cart/plan.md";
  private static final String QUESTION =
      "'questions': [" + PlanningAnswers.question("SCOPE", "Which taxes?", "") + "]";

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    model =
        PlanningAnswers.sound(repo).says("survey", PlanningAnswers.direct(PlanningAnswers.PLAN));
  }

  @Test
  void oneRequestGivesAWholeFeatureAsOneTask() {
    String task =
        "{'id': 'T1', 'title': 'Add the cart', 'creates': ['a.js', 'b.js', 'c.js', 'd.js', 'e.js', 'f.js'], 'checks': ['test -f a.js'], 'lines': 650, 'risk': 4}";
    model
        .says(
            "survey", PlanningAnswers.direct("'plan': {'title': 'Cart', 'tasks': [" + task + "]}"))
        .tenon("plan", "a cart", "--yes")
        .exits(0);

    assertThat(model.calls()).containsExactly("survey");
    assertThat(repo.read(PLAN))
        .contains("depth: normal", "- R1 Prices are in cents", "covers: R1, R2", "risk: 4");
    repo.tenon("check").exits(0).says("0 errors and 0 warnings");
  }

  @Test
  void theSchemaRequiresOnlyWhatTheReleaseRequired() {
    Json request =
        repo.tenon("plan", "migrate the password store", "--host", "--json").requests().get(0);

    assertThat(request.string("key")).isEqualTo("survey");
    assertThat(request.object("schema").strings("required"))
        .containsExactlyInAnyOrder("complexity", "requirements", "explorers");
    assertThat(request.string("prompt"))
        .contains("give the whole plan in this reply", "suggest a migration, security");
  }

  @Test
  void aWrongPlanGoesBackUnderTheSameKey() {
    String wiring =
        "{'id': 'T2', 'title': 'Wire the cart into the shop', 'needs': ['T1'], 'files': ['README'], 'checks': ['grep -q cart README'], 'lines': 5}";
    model
        .says(
            "survey",
            PlanningAnswers.direct(
                "'plan': " + PlanningAnswers.draft(PlanningAnswers.FIRST, wiring)))
        .tenon("plan", "a cart", "--yes")
        .exits(1)
        .says("no task covers R2", "T2 only wires up T1");
    assertThat(model.calls()).containsOnly("survey");
  }

  @Test
  void explorersAreSentOnlyWhenAskedFor() {
    model
        .says(
            "survey",
            PlanningAnswers.direct("'alternatives': false")
                .replace(
                    "'explorers': []",
                    "'explorers': [{'kind': 'CODE', 'question': 'Who greets?'}]"))
        .says(
            "explore-1",
            "{'findings': [{'fact': 'The README greets', 'source': 'README:1', 'quote': 'hello'}]}")
        .tenon("plan", "a cart", "--yes")
        .exits(0);

    assertThat(model.calls()).containsExactly("survey", "explore-1", "draft");
    assertThat(model.asked("draft")).contains("The README greets");
  }

  @Test
  void alternativesAreWeighedWhenAskedFor() {
    model
        .says("survey", PlanningAnswers.direct("'alternatives': true", QUESTION))
        .says(
            "challenge",
            PlanningAnswers.challenge(
                "BENDS", PlanningAnswers.question("DETAIL", "Which colour?", "")));

    CommandOutcome waiting = model.tenon("plan", "a cart");
    repo.reply(waiting, "q1", "that").exits(3);
    repo.reply(waiting, "approach", "Intl").exits(3);
    repo.reply(waiting, "q2", "this").exits(3);
    repo.reply(waiting, "review", "yes").exits(0);

    assertThat(model.calls()).containsExactly("survey", "approaches", "challenge", "draft");
    assertThat(model.asked("approaches")).contains("Which taxes? **that**");
    assertThat(repo.read(PLAN))
        .contains("Which taxes? **that**", "Approach: **Intl**", "Which colour? **this**");
  }

  @ParameterizedTest
  @CsvSource({"this, survey", "that, survey draft"})
  void thePlanIsDraftedAgainOnlyIfAnAnswerIsNotTheRecommendedOne(String answer, String calls) {
    CommandOutcome waiting =
        model
            .says("survey", PlanningAnswers.direct(PlanningAnswers.PLAN, QUESTION))
            .tenon("plan", "a cart");
    repo.reply(waiting, "q1", answer).exits(3);
    repo.reply(waiting, "review", "yes").exits(0);

    assertThat(model.calls()).containsExactly(calls.split(" "));
    assertThat(repo.read(PLAN)).contains("Which taxes? **" + answer + "**");
  }

  @Test
  void aDangerousChangeIsRecordedAsHardAndNeedsItsRollout() {
    model
        .tenon("plan", "migrate authentication across all services", "--yes")
        .exits(1)
        .says("all of `rollout`");

    String hard = "'rollback': 'Revert it', 'covers': ['R1', 'R2'], 'phase': 'Store'";
    String plan =
        PlanningAnswers.draft(AgentScript.task("T1", hard), AgentScript.task("T2", hard))
            .replace("'tasks'", PlanningAnswers.ROLLOUT + ", 'tasks'");
    model.says("survey", PlanningAnswers.direct("'hard': true", "'plan': " + plan)).calls();
    assertThat(model.tenon("plan", "a cart", "--yes").exits(0).json().string("depth"))
        .isEqualTo("hard");
    assertThat(model.calls()).containsExactly("survey");
    assertThat(repo.read(PLAN)).contains("Point of no return: T2", "RV1 Review the phase");
  }

  @Test
  void aGivenDepthKeepsEveryStep() {
    PlanningAnswers.sound(repo).tenon("plan", "a cart", "--depth", "normal", "--yes").exits(0);

    assertThat(model.calls()).containsExactly("survey", "approaches", "challenge", "draft");
    assertThat(model.asked("survey")).doesNotContain("whole plan");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      docs/a.md       | words             | Keep it short                             | first standard true
      src/a.js        | sum()             | Keep it short                             | planned minimal false
      src/a.test.js   | logger.warn(1)    | Do not write tests that use the network   | first standard false
      src/a.test.js   | sum()             | Never write tests. Use verbose logging.   | none verbose false
      docs/a.js       | sum()             | Write tests after the code                | after minimal true
      docs/a.js       | sum()             | We follow TDD; do not update the docs     | first minimal false
      """)
  void preferencesComeFromTheRulesAndTheCode(
      String file, String code, String rule, String expected) {
    repo.commit(file, code)
        .commit(".tenon/rules.md", "- " + rule + "\n")
        .sh("git rm -q README && git commit -qm remove");

    repo.reply(model.tenon("plan", "a cart"), "review", "yes").exits(0);

    Plan.Header header = new NativePlanTextEditor(repo.read(PLAN), PLAN).plan().header();
    assertThat(header.tests() + " " + header.planning().logging() + " " + header.planning().docs())
        .isEqualTo(expected);
  }

  @Test
  void theConfigAndFlagsOutrankWhatTheProjectShows() {
    repo.config("preferences: { tests: after, logging: verbose }\n")
        .commit(".tenon/rules.md", "- Write tests first\n");
    model.tenon("plan", "a cart", "--logging", "minimal", "--yes").exits(0);

    assertThat(repo.read(PLAN)).contains("tests: after\nlogging: minimal");
  }
}

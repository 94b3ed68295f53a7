package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The user's recorded decisions reach the plan, the briefs, the judges and the scenarios. */
class ConstraintsInBuildTest {
  private static final String RECORD = ".tenon/decisions.md";
  private static final String SURVEY =
      "{'complexity': 'SIMPLE', 'requirements': [{'id': 'R1', 'text': 'It lists loans.'}], 'explorers': [], 'alternatives': false, %s,"
          + " 'plan': {'title': 'Loans', 'tasks': ["
          + AgentScript.task("T1")
          + "]%s}}";
  private static final String DEVICES =
      "'questions': [{'topic': '%s', 'question': 'Which devices?', 'options': ['An old iPad', 'Laptops'], 'reason': 'Usual', 'searched': 'README', 'requirements': ['R1']}]";

  @TempDir Path dir;
  private Sandbox repo;
  private StubAgent model;
  private AgentScript script;

  private void use(Sandbox sandbox) {
    repo = sandbox;
    model = new StubAgent(repo);
    script = new AgentScript(repo);
  }

  private String constraintId(String words) {
    return repo.read(RECORD)
        .lines()
        .filter(line -> line.startsWith("- C-") && line.contains(words))
        .findFirst()
        .orElseThrow()
        .split(" ", -1)[1];
  }

  @Test
  void aConstraintInAnAnswerBecomesARequirementAndAddsNoRequestOrCommit() {
    use(Sandbox.init(dir));
    model
        .says("survey", SURVEY.formatted(DEVICES.formatted("DETAIL"), ""))
        .says(
            "draft",
            "{'title': 'Loans', 'tasks': ["
                + AgentScript.task("T1")
                + "], 'constraints': [{'text': 'Only first names are shown.', 'quote': 'show first names only', 'tasks': ['T1'], 'wholeProduct': true}]}")
        .fixes("T1", "touch T1.txt")
        .says("review-combined", "{'findings': []}");
    CommandOutcome waiting = model.tenon("build", "List the loans", "--no-verify");
    while (waiting.exit() == 3) {
      String key = waiting.requests().get(0).string("key");
      waiting =
          repo.reply(waiting, key, key.equals("q1") ? "Phones, and show first names only" : "yes");
    }
    waiting.exits(0);
    String id = constraintId("first names");

    assertThat(model.calls()).containsExactly("survey", "draft", "T1", "review-combined");
    assertThat(repo.sh("git log --format=%s").lines()).hasSize(3);
    assertThat(repo.sh("git show HEAD^:" + RECORD))
        .contains(
            "  - from: plan, `.tenon/features/loans/plan.md`\n  - asked: Which devices?\n  - said: show first names only",
            "Which devices?\n  - answer: Phones, and show first names only\n  - feature: loans");
    assertThat(repo.read(".tenon/features/loans/plan.md"))
        .contains("- R2 Only first names are shown. (constraint " + id + ")", "covers: R1, R2");
    assertThat(List.of(script.asked("T1"), script.asked("review-combined")))
        .allMatch(prompt -> prompt.contains(id + " Only first names are shown."));
    repo.tenon("check").exits(0).says("0 warnings");

    model.fixes("T1", "touch other.txt").tenon("do", "Add a file", "--yes").exits(0);
    assertThat(script.asked("T1")).contains(id + " Only first names").doesNotContain("Phones");
    model
        .fixes("T1", "touch third.txt")
        .tenon("do", "Add another file", "--plan", "loans", "--yes")
        .exits(0);
    assertThat(script.asked("T1")).contains("Which devices? Phones");
  }

  @Test
  void thePlannersQuestionIsAskedOnceAndItsRecommendedConstraintIsCovered() {
    use(Sandbox.init(dir));
    model.says("survey", SURVEY.formatted(DEVICES.formatted("CONSTRAINT"), ""));
    String[] plan = StubAgent.with("plan", "List the loans", "--name", "loans");
    repo.typing("1\nyes\n", plan).exits(0).says("Which devices?");
    String cited = "- R1 It lists loans. (constraint " + constraintId("Which devices?") + ")";
    assertThat(repo.read(".tenon/features/loans/plan.md")).contains(cited);

    repo.sh("rm -r .tenon/features");
    String record = repo.read(RECORD);
    repo.typing("yes\n", plan).exits(0).says("Not asked again: Which devices?");
    assertThat(model.calls()).containsExactly("survey", "survey");
    assertThat(repo.read(RECORD)).isEqualTo(record);
  }

  @Test
  void aPlannerThatLeavesOutAConstraintIsRemindedOnceAndCheckWarns() {
    use(
        Sandbox.init(dir)
            .write(
                RECORD,
                "## Constraints\n\n- C1 It works offline.\n- C2 No ads.\n  - feature: loans\n- C2 Other.\n  - feature: loan\n  - topic: mood\n\n## Ideas\n\n- Stray\n"));
    model.says(
        "survey",
        SURVEY.formatted(
            "'hard': false", ", 'constraints': [{'id': 'C1', 'requirements': ['R1']}]"));
    model.tenon("plan", "List the loans", "--name", "loans", "--yes").exits(0);

    assertThat(model.calls()).containsExactly("survey", "survey");
    assertThat(script.asked("survey"))
        .contains("C1 It works offline.", "leaves out the constraints C2");
    repo.tenon("check", "loans")
        .exits(0)
        .says(
            RECORD + ":4",
            "no requirement of loans covers the constraint C2",
            "(constraint C2)",
            "1 warning");
    repo.write(RECORD, repo.read(RECORD).replace("C1", "C3"));
    assertThat(repo.tenon("check", "--json").exits(0).json().objects("problems"))
        .extracting(
            problem ->
                problem.string("code")
                    + " "
                    + problem.string("file").equals(RECORD)
                    + " "
                    + problem.strings("ids"))
        .containsExactlyInAnyOrder(
            "uncovered true [C3]",
            "uncovered true [C2]",
            "duplicate-id true [C2]",
            "bad-value true [C2]",
            "unknown-id true [C2]",
            "bad-value true []",
            "unknown-id false [C1]");
  }

  @Test
  void verifyShowsWhichScenarioTestsEachConstraint() {
    use(GreeterFeature.in(dir));
    repo.commit(
        RECORD,
        "## Constraints\n\n- C1 No name is shortened.\n- C2 It works with no name.\n- C3 It sounds friendly.\n  - feature: greet\n- C4 No ads.\n  - feature: shop\n");
    String spec = GreeterFeature.FOLDER + "spec.md";
    repo.commit(spec, repo.read(spec).replace("by default", "by default (constraint C2)"));
    GreeterFeature.content(
            repo, GreeterFeature.greets("EDGE", "C1", "Maximiliana", "hello Maximiliana"))
        .tenon("verify", "--yes")
        .exits(0)
        .says("No scenario tests the constraint C3");

    assertThat(script.asked("verify-scenarios"))
        .contains(
            "C1 No name is shortened.",
            "The constraints C1, C2, C3 each need",
            "leaves out the constraints C3:")
        .doesNotContain("No ads");
    assertThat(script.asked("verify-completeness")).contains("C3 It sounds friendly.");
    assertThat(repo.read(GreeterFeature.FOLDER + "verify.md"))
        .contains(
            "| C1 | No name is shortened. | none | S7 passed |",
            "| C2 | It works with no name. | R2 | S2 passed |",
            "| C3 | It sounds friendly. | none | none |");
    assertThat(repo.tenon("trace", "--json").out()).doesNotContain("unknown-id");
  }

  @Test
  void aTaskMayNameAConstraintAndAFastPlanGetsItsRequirements() {
    use(Sandbox.init(dir).write(RECORD, "## Constraints\n\n- C1 It works offline.\n"));
    model.says(
        "draft",
        "{'title': 'Loans', 'tasks': [" + AgentScript.task("T1", "'covers': ['C1']") + "]}");
    model.tenon("plan", "List the loans", "--fast", "--yes").exits(0);

    assertThat(model.calls()).containsExactly("draft");
    assertThat(repo.read(".tenon/features/loans/plan.md"))
        .contains("- R1 Loans\n- R2 It works offline. (constraint C1)", "covers: R1, R2\n");
  }

  @Test
  void aDesignCoversAConstraintAndAnAddedRequirementTakesNoneOfItsIds() {
    use(Sandbox.init(dir).write(RECORD, "## Constraints\n\n- C1 It works offline.\n"));
    String design = ".tenon/features/product/design.md";
    repo.commit(
        design,
        "# Product\n\n## Requirements\n\n- R1 It lists loans.\n- R2 It mails reminders.\n- R3 It needs no network. (constraint C1)\n");
    repo.tenon("check", RECORD).exits(0).says("0 warnings");

    model.says(
        "survey",
        SURVEY.formatted(
            "'leftOut': ['R2', 'R3']", ", 'constraints': [{'id': 'C1', 'tasks': ['T1']}]"));
    model.tenon("plan", "List the loans", "--from", design, "--name", "loans", "--yes").exits(0);

    assertThat(repo.read(".tenon/features/loans/plan.md"))
        .contains("- R4 It works offline. (constraint C1)", "covers: R1, R4");
    assertThat(repo.tenon("trace", "loans").out())
        .contains("It works offline.")
        .doesNotContain("reminders");
  }

  @Test
  void aConstraintThatTheSpecLacksIsNotShownAsAGuess() {
    use(Sandbox.init(dir).write(RECORD, "## Constraints\n\n- C1 It works offline.\n"));
    repo.commit(
        ".tenon/features/loans/spec.md", "# Loans\n\n## Requirements\n\n- R1 It lists loans.\n");
    model.says(
        "survey",
        SURVEY.formatted("'hard': false", ", 'constraints': [{'id': 'C1', 'tasks': ['T1']}]"));

    assertThat(model.tenon("plan", "loans").exits(3).requests().get(0).string("prompt"))
        .contains("- R2 It works offline. (constraint C1)\n")
        .doesNotContain("Guesses");
  }
}

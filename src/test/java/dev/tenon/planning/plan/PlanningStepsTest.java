package dev.tenon.planning.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The steps of planning, from the first look to the approval. */
class PlanningStepsTest extends PlannerFixture {
  private static final String PLAN = ".tenon/features/cart/plan.md";
  private static final String CODE = "{'kind': 'CODE', 'question': 'Where are prices?'}";
  private static final String FOUND =
      "{'findings': [{'fact': 'Prices are summed in one place', 'source': 'src/sum.js:1', 'quote': 'export const sum'}, {'fact': 'INVENTED', 'source': 'src/sum.js:2', 'quote': 'class Money'}, {'fact': 'NOWHERE', 'source': '../outside:1', 'quote': 'x'}]}";

  private static List<String> keys(CommandOutcome waiting) {
    return waiting.requests().stream().map(request -> request.string("key")).toList();
  }

  private static String prompt(CommandOutcome waiting) {
    return waiting.requests().get(0).string("prompt");
  }

  /** Gets as far as the approval. */
  private CommandOutcome toApproval(String... flags) {
    repo.config("preferences: { tests: first, logging: standard, docs: true }\n");
    return repo.reply(
        model.tenon(
            Stream.concat(Stream.of("plan", "a cart"), Stream.of(flags)).toArray(String[]::new)),
        "approach",
        "Own");
  }

  @Test
  void aPlanStatesItsReasoningAndMarksItsGuesses() {
    model
        .says(
            "challenge",
            PlanningAnswers.challenge(
                "BENDS", PlanningAnswers.question("SCOPE", "Which taxes?", "")))
        .tenon("plan", "a cart", "--yes")
        .exits(0);
    assertThat(model.calls()).containsExactly("survey", "approaches", "challenge", "draft");
    assertThat(repo.read(PLAN))
        .containsSubsequence(
            "## Goal",
            "## Approach\n\nOne module a rule.",
            "premise collapse: it bends. Yen has no cents. So: Keep an exponent.",
            "### Not chosen",
            "- Intl",
            "## Not building\n\n- Coupons",
            "## Requirements\n\n- R1 Prices are in cents\n- R2 Tax is added (inferred)",
            "## Tasks",
            "## Decisions",
            "Which taxes? **this** (inferred)",
            "## Assumptions\n\n- One currency (inferred)\n- Node 20 (package.json)",
            "## Risks");
    assertThat(model.asked("draft")).contains("Keep an exponent.", "Which taxes? **this**");
    assertThat(repo.tenon("run", "--dry-run").out())
        .contains("So: Keep an exponent.")
        .doesNotContain("Not chosen");
    repo.tenon("check").exits(0).says("0 errors and 0 warnings");
  }

  @Test
  void aFewLinesAreOneTaskWithNoExplorerOrQuestion() {
    model
        .says("survey", PlanningAnswers.SURVEY.formatted("").replace("MEDIUM", "TRIVIAL"))
        .says(
            "draft",
            "{'title': 'Cart', 'tasks': ["
                + AgentScript.task("T1", "'lines': 3")
                + ", "
                + AgentScript.task("T2", "'lines': 2")
                + "]}");
    model.tenon("plan", "make the limit 5").exits(1).says("make it one task");
    model.calls();
    model.says(
        "draft", "{'title': 'Cart', 'tasks': [" + AgentScript.task("T1", "'lines': 5") + "]}");
    assertThat(keys(model.tenon("build", "--no-review", "--no-verify", "make the limit 5")))
        .containsExactly("approve");
    assertThat(model.calls()).containsExactly("survey", "draft");
    assertThat(repo.sh("ls .tenon/features/cart")).isEqualTo("plan.md\nrequest.md");
  }

  @Test
  void explorersGoSideBySideAndOnlyWhatTheCodeShowsIsKept() {
    CommandOutcome survey = repo.tenon("plan", "a cart", "--host", "--yes", "--json");
    assertThat(
            repo.reply(
                    survey,
                    "survey",
                    AgentScript.json(
                        PlanningAnswers.SURVEY.formatted(CODE).replace("MEDIUM", "TRIVIAL")))
                .requests()
                .get(0)
                .strings("problems"))
        .containsExactly("TRIVIAL work gets 0 explorers at most");
    CommandOutcome exploring =
        repo.reply(
            survey,
            "survey",
            AgentScript.json(
                PlanningAnswers.SURVEY.formatted(
                    CODE + ", {'kind': 'DOCS', 'question': 'What does Intl offer?'}")));
    assertThat(exploring.requests())
        .extracting(request -> request.string("key") + " " + request.flag("web"))
        .containsExactly("explore-1 false", "explore-2 true");
    repo.reply(survey, "explore-1", AgentScript.json(FOUND)).exits(3);
    repo.reply(
            survey,
            "explore-2",
            AgentScript.json(
                "{'findings': [{'fact': 'It formats', 'source': 'https://example.com/intl'}, {'fact': 'It rounds'}]}"))
        .exits(3);
    model.tenon("resume").exits(0).says("2 findings that the cited code does not support");
    assertThat(repo.read(".tenon/features/cart/research.md"))
        .contains(
            "one place (`src/sum.js:2`)",
            "It formats (https://example.com/intl)",
            "It rounds (from memory)")
        .doesNotContain("INVENTED", "NOWHERE");
  }

  @Test
  void anAnswerIsKeptUntilItsFilesChange() {
    model
        .says("survey", PlanningAnswers.SURVEY.formatted(CODE))
        .says("explore-1", FOUND)
        .tenon("plan", "a cart", "--yes")
        .exits(0);
    assertThat(model.calls()).contains("explore-1");
    repo.commit("README", "other");
    model.tenon("plan", "another cart", "--yes").exits(0);
    assertThat(model.calls()).doesNotContain("explore-1");
    assertThat(model.asked("survey")).contains("CODE: Where are prices?");
    assertThat(model.asked("draft")).contains("summed in one place");
    repo.write("src/sum.js", "export const sum = 2;\n");
    model.tenon("plan", "a third cart", "--yes").exits(0);
    assertThat(model.calls()).contains("explore-1");
  }

  @Test
  void approachesComeFirstThenQuestionsByConsequenceThenPreferencesOnce() {
    model.says(
        "challenge",
        PlanningAnswers.challenge(
            "WITHSTANDS",
            PlanningAnswers.question("DETAIL", "Which colour?", ""),
            PlanningAnswers.question(
                "BRANCHING", "Where is the sum?", ", 'answeredAt': 'src/sum.js:2'"),
            PlanningAnswers.question("CONFLICT", "Net or gross?", "")));
    CommandOutcome approach = model.tenon("plan", "a cart", "--depth", "normal");
    assertThat(prompt(approach))
        .startsWith("2) Intl (built in)")
        .contains("For: good", "Against: bad");
    assertThat(approach.requests().get(0).strings("options"))
        .containsExactly("Own", "Intl", "Library");
    CommandOutcome questions = repo.reply(approach, "approach", "2");
    assertThat(model.asked("challenge")).contains("By Intl.");
    assertThat(questions.requests())
        .extracting(request -> request.string("prompt").lines().findFirst().orElseThrow())
        .containsExactly("A conflict in the request: Net or gross?", "Which colour?");
    repo.reply(approach, "q1", "stop").exits(3);
    repo.reply(approach, "q2", "you decide").stops("paused").says("Net or gross?");
    assertThat(keys(model.tenon("plan", "a cart", "--depth", "normal"))).containsExactly("q1");
    assertThat(keys(repo.reply(approach, "q1", "gross, always")))
        .containsExactly("tests", "logging", "docs");
    repo.reply(approach, "tests", "after").exits(3);
    repo.reply(approach, "logging", "loud").exits(3);
    assertThat(keys(repo.reply(approach, "docs", "no"))).containsExactly("logging");
    repo.reply(approach, "logging", "minimal").exits(3);
    repo.reply(approach, "review", "yes").exits(0);
    assertThat(repo.read(PLAN))
        .contains(
            "tests: after\nlogging: minimal\ndocs: false",
            "Net or gross? **gross, always**\n",
            "Which colour? **this** (inferred)");

    CommandOutcome second =
        model
            .says("challenge", PlanningAnswers.challenge("WITHSTANDS"))
            .tenon("plan", "a second cart", "--depth", "normal");
    assertThat(keys(repo.reply(second, "approach", "1"))).containsExactly("review");
  }

  @Test
  void anApproachThatBreaksIsGivenUpOpenly() {
    model
        .says("challenge", PlanningAnswers.challenge("BREAKS"))
        .says("challenge-2", PlanningAnswers.challenge("WITHSTANDS"));
    assertThat(prompt(toApproval())).contains("Own does not survive", "Yen has no cents");
    repo.tenon("resume", "--yes").exits(0);
    assertThat(model.asked("challenge-2")).contains("By Intl.");
    assertThat(repo.read(PLAN))
        .contains("Own. Rejected because of premise collapse", "Approach: **Intl**");
  }

  @Test
  void wrongApproachesAndAttacksGoBack() {
    model
        .says("approaches", PlanningAnswers.approaches(1))
        .tenon("plan", "a cart", "--yes")
        .exits(1)
        .says("give 2 or 3 approaches", "framework's own");
    model
        .says("approaches", PlanningAnswers.approaches(2))
        .tenon("plan", "a cart", "--hard", "--yes")
        .exits(1)
        .says("give 3 or 4 approaches");
    model
        .says(
            "challenge",
            PlanningAnswers.challenge("BENDS").replace("ROLLBACK_COST", "TENFOLD_SCALE"))
        .tenon("plan", "a cart", "--yes")
        .exits(1)
        .says("angle ROLLBACK_COST");
  }

  @Test
  void aDocumentsOwnRequirementsCannotBeLost() {
    repo.write(
        "prd.md",
        "# Cart\n## Requirements\n- FR-1: Keep a cart\n- FR-2: Add tax\n- FR-3: Add coupons\n");
    model
        .tenon("plan", "--from", "prd.md", "--yes")
        .exits(1)
        .says("FR-1, FR-2, FR-3 must be among");
    model
        .says("draft", PlanningAnswers.draft(AgentScript.task("T1", "'covers': ['FR-1', 'FR-2']")))
        .tenon("plan", "--from", "prd.md", "--fast", "--yes")
        .exits(1)
        .says("no task covers FR-3");
  }

  @Test
  void aHardPlanHasRolloutRollbacksAndAReviewAfterEachPhase() {
    model
        .says("survey", PlanningAnswers.SURVEY.formatted(CODE))
        .says("explore-1", FOUND)
        .says("blast-radius", "{'findings': []}");
    model
        .tenon("plan", "a cart", "--hard", "--yes")
        .exits(1)
        .says("T1 must give its `rollback` and `phase`", "all of `rollout`");
    assertThat(model.asked("blast-radius")).contains("would break", "src/sum.js");
    String hard = "'rollback': 'Revert it', 'covers': ['R1', 'R2'], 'phase': ";
    model
        .says(
            "draft",
            PlanningAnswers.draft(
                    AgentScript.task("T1", hard + "'Store'"),
                    AgentScript.task("T2", hard + "'Switch'"),
                    AgentScript.task("T3", hard + "'Store'"))
                .replace("'tasks'", PlanningAnswers.ROLLOUT + ", 'tasks'"))
        .calls();
    CommandOutcome built =
        model
            .tenon(
                "build", "--no-review", "--no-verify", "a cart", "--hard", "--yes", "--jobs", "1")
            .exits(0);
    assertThat(built.ids("done")).containsExactly("T1", "T3", "RV1", "T2", "RV2");
    assertThat(built.ids("weak")).isEmpty();
    assertThat(repo.read(PLAN))
        .contains(
            "## Blast radius\n\nEvery order",
            "Point of no return: T2",
            "rollback: Revert it",
            "RV1 Review the phase \"Store\"\n  - needs: T1, T3");
    assertThat(model.asked("RV1"))
        .contains("Read this phase's commits")
        .doesNotContain("First write a test");
  }

  @Test
  void aFixStartsWithACommandThatShowsTheBug() {
    model.tenon("plan", "sums are wrong", "--bug", "--yes").exits(1).says("`reproduce`");
    model
        .says(
            "draft",
            PlanningAnswers.draft(
                AgentScript.task("T1", "'covers': ['R1', 'R2']", "'reproduce': 'sh T1.txt'")))
        .tenon("plan", "sums are wrong", "--fix", "--yes")
        .exits(1)
        .says("must run on the current code");
    model
        .says(
            "draft",
            PlanningAnswers.draft(
                AgentScript.task("T1", "'covers': ['R1', 'R2']", "'reproduce': 'test -f README'")))
        .calls();
    model
        .tenon("build", "--no-review", "--no-verify", "sums are wrong", "--fix", "--yes")
        .exits(1)
        .says("does not reproduce the bug");
    assertThat(model.calls()).doesNotContain("T1");
    repo.write(PLAN, repo.read(PLAN).replace("test -f README", "ls T?.txt"));
    model.tenon("run", "--yes").exits(0);
    assertThat(model.asked("T1")).contains("to see the bug. Then fix the cause.\n- `ls T?.txt`");
    assertThat(repo.sh("git log -1 --format=%s")).startsWith("fix:");
  }

  @Test
  void theSummaryShowsGraphPathSharedFilesAndTime() {
    String sum = "'files': ['src/sum.js'], 'covers': ['R1', 'R2']";
    model.says(
        "draft",
        PlanningAnswers.draft(
            AgentScript.task("T1", sum),
            AgentScript.task("T2", sum),
            AgentScript.task("T3", "'needs': ['T1']"),
            AgentScript.task("T4")));
    CommandOutcome approval = toApproval("--jobs", "2");
    assertThat(prompt(approval))
        .contains(
            "Requirements:\n- R1",
            "Tasks:\nT1 Make T1 *\n│  files: src/sum.js",
            "└─ T3 Make T3",
            "critical path: T1 -> T3",
            "T1 and T2 share src/sum.js",
            "Expected time: 20m with --jobs 2, and 40m with one task at a time",
            "Guesses:",
            "Yen has no cents");
    repo.reply(approval, "review", "no").stops("not-approved");
    assertThat(repo.has(".tenon/features")).isFalse();
  }

  @Test
  void theUserMayAskForChangesAndThenEdit() {
    model.says("draft-2", PlanningAnswers.draft(AgentScript.task("T1", "'covers': ['R1', 'R2']")));
    CommandOutcome approval = toApproval();
    assertThat(prompt(repo.reply(approval, "review", "no second task, please")))
        .contains("\n-- [ ] T2 Make T2")
        .containsOnlyOnce("Make T2");
    assertThat(model.asked("draft-2")).contains("- no second task, please", "[ ] T2 Make T2");
    String file =
        prompt(repo.reply(approval, "review-2", "edit")).replaceAll("Edit (.*), then.*", "$1");
    String text = repo.read(file);
    repo.write(file, text.replace("Make T1\n", "Make T1\n  - needs: T9\n"));
    assertThat(prompt(repo.reply(approval, "edit", "done"))).contains(file + ":", "T1 needs T9");
    repo.write(file, text.replace("Make T1", "Make it mine"));
    assertThat(prompt(repo.reply(approval, "edit-2", "done"))).contains("Make it mine");
    repo.reply(approval, "review-3", "yes").exits(0);
    assertThat(repo.read(PLAN)).isEqualTo(text.replace("Make T1", "Make it mine"));
    assertThat(repo.has(file)).isFalse();
  }

  @Test
  void aTerminalOpensTheUsersEditor() {
    repo.script("../editor", "sed 's/Make T1/Edited/' \"$1\" > \"$1.new\" && mv \"$1.new\" \"$1\"")
        .env("EDITOR", "../editor");
    repo.typing("1\nedit\nyes\n", "plan", "a cart", "--agent-command", AgentScript.AGENT).exits(0);
    assertThat(repo.read(PLAN)).contains("T1 Edited");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("'covers': []", "no task covers R2"),
        Arguments.of("'covers': ['R2', 'R9']", "covers R9, which is not"),
        Arguments.of("'files': ['src/gone.js']", "src/gone.js, which does not exist"),
        Arguments.of("'files': ['T1.txt']", "add T1, which creates it"),
        Arguments.of("'creates': ['src/sum.js']", "src/sum.js, which exists"),
        Arguments.of("'creates': ['T1.txt']", "both create T1.txt"),
        Arguments.of("'context': [{'file': 'src/sum.js:40', 'why': 'x'}]", "that file has 2 lines"),
        Arguments.of("'lines': 2500", "too large for one agent (2500 lines"),
        Arguments.of("'checks': ['npm test || true']", "proves nothing"),
        Arguments.of("'checks': []", "has no check"),
        Arguments.of("'description': 'Similar to step 1'", "placeholder"),
        Arguments.of("'creates': ['test/a.test.js']", "wants no new tests"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aWrongTaskGoesBack(String fault, String problem) {
    model
        .says(
            "draft",
            PlanningAnswers.draft(
                PlanningAnswers.FIRST,
                AgentScript.task(
                    "T2", fault.startsWith("'covers'") ? fault : "'covers': ['R2'], " + fault)))
        .tenon("plan", "a cart", "--yes", "--tests", "none")
        .exits(1);
    assertThat(model.asked("draft")).contains(problem);
  }

  @Test
  void aRequirementIsExcusedOnlyByCodeThatMeetsIt() {
    String draft =
        PlanningAnswers.draft(PlanningAnswers.FIRST)
            .replace("'tasks'", "'uncovered': [{'id': 'R2', 'why': 'It is there'%s}], 'tasks'");
    model
        .says("draft", draft.formatted(""))
        .tenon("plan", "a cart", "--yes")
        .exits(1)
        .says("R2 needs a task");
    model
        .says("draft", draft.formatted(", 'metAt': 'src/sum.js:2'"))
        .tenon("plan", "a cart", "--yes")
        .exits(0);
    assertThat(repo.read(PLAN)).contains("- R2: It is there (`src/sum.js:2`)");
  }

  @Test
  void aPartOfTheReasoningThatIsEmptyIsNamed() {
    model
        .says(
            "draft",
            PlanningAnswers.draft(AgentScript.task("T1", "'covers': ['R1', 'R2']"))
                .replaceFirst("(?s)(['\"]risks['\"]: \\[).*?]", "$1]"))
        .tenon("plan", "a cart", "--yes")
        .exits(1)
        .says("these must not be empty: reasoning.risks\n");
  }

  @Test
  void aPatternMustExistAndAnEditThatWeakensACheckIsPointedOut() {
    String covers = "'covers': ['R1', 'R2']";
    model
        .says(
            "draft",
            PlanningAnswers.draft(
                AgentScript.task("T1", covers, "'pattern': 'as src/gone.py:4 does'")))
        .tenon("plan", "another cart", "--yes")
        .exits(1)
        .says("src/gone.py, which does not exist");
    model.says("draft", PlanningAnswers.draft(AgentScript.task("T1", covers)));
    CommandOutcome approval = toApproval().says("check: test -f T1.txt");
    CommandOutcome editing = repo.reply(approval, "review", "edit it");
    repo.sh("sed -i 's/test -f T1.txt/true/' .tenon/local/draft-*");
    repo.reply(editing, "edit", "done").exits(3).says("Warning: the check of T1 proves nothing");
  }
}

package dev.tenon.discovery.interview;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The interviews that a model leads, in each step that has one. */
class AdaptiveInterviewTest {
  private static final String IDEA =
      "Neighbours lend each other tools. It must work on an old iPad.";
  private static final String DRAFT = ".tenon/ideas/shed/draft.md";
  private static final String CONTRACT = ".tenon/features/shed/contract.md";
  private static final String TODAY =
      "As I said: WhatsApp and a Google Sheet, and we lost two ladders that way last year";
  private static final String IPAD =
      "'entries': [{'kind': 'CONSTRAINT', 'text': 'It works on an old iPad.', 'quote': 'must work on an old iPad'}]";
  private static final String REVISION =
      "{'title': 'Shed', 'summary': 'First talk', 'assessment': '', 'sections': [{'part': 'SUMMARY', 'text': 'Neighbours see who has which tool.'}, {'part': 'ALTERNATIVES', 'text': '%s'}]}";
  private static final String PROSE = "Loans are agreed in a chat and noted in a spreadsheet.";
  private static final String WRITTEN =
      "{'title': 'Shed', 'problem': 'Tools get lost.', 'goals': ['%s'], 'success': ['A loan shows 1 name'], 'inScope': ['Loans'], 'outOfScope': ['Payments'], 'supersedes': [], 'users': ['Neighbours, who lend and borrow'], 'ratings': [{'dimension': 'SCOPE', 'level': 'CLEAR', 'quote': 'lend each other tools'}]}";
  private static final String SPEC =
      "{'requirements': [{'id': 'R1', 'text': '%s', 'acceptance': ['Lend 1 tool and see it']}], 'phases': [{'title': 'Shed', 'goal': 'It works.', 'needs': [], 'covers': ['R1']}], 'design': {'approach': 'One page.', 'innerLoop': 'npm test', 'components': [{'name': 'Page', 'does': 'It lists.', 'trivial': true, 'files': ['a.js'], 'covers': ['R1']}]}}";

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir).write(".tenon/ideas/.gitignore", "");
    model = new AgentScript(repo).says("draft", REVISION.formatted(PROSE));
  }

  private static String choice(String question) {
    return "{'question': '"
        + question
        + "', 'options': ['One week', 'Two weeks'], 'reason': 'It is usual.'}";
  }

  private static String turn(String more, String... questions) {
    return "{'questions': ["
        + String.join(", ", questions)
        + "]"
        + (more.isEmpty() ? "" : ", " + more)
        + "}";
  }

  private static String opening(String turn) {
    return "{'questions': [], 'interview': " + turn + "}";
  }

  private static String assessment(String turn) {
    return opening(turn)
        .replaceFirst(
            "\\{",
            Stream.of("PROBLEM", "GOALS", "SUCCESS", "SCOPE")
                .map(each -> "{'dimension': '" + each + "', 'level': 'VAGUE'}")
                .collect(Collectors.joining(", ", "{'contradictions': [], 'ratings': [", "], ")));
  }

  private static List<String> keys(CommandOutcome waiting) {
    return waiting.exits(3).requests().stream().map(request -> request.string("key")).toList();
  }

  @Test
  void anAnswerLeadsToResearchAndToTheNextQuestionAndTheDraftIsProse() {
    CommandOutcome asked =
        model
            .says(
                "questions",
                opening(
                    turn(
                        IPAD,
                        "{'question': 'What do you use today?', 'topic': 'EXISTING_SOLUTIONS'}")))
            .says(
                "interview-turn-2",
                turn("'research': [{'kind': 'WEB', 'question': 'Does Sheets run on iOS 12?'}]"))
            .says("explore-1", "{'findings': [{'fact': 'Sheets needs iOS 16'}]}")
            .says(
                "interview-turn-3",
                turn(
                    "'last': true, 'remark': 'The sheet cannot stay.'",
                    "{'question': 'What do you use today?'}",
                    choice("How long is a loan?")))
            .says("draft", REVISION.formatted(TODAY))
            .tenon("idea", "new", "shed", IDEA);
    asked = repo.reply(asked, "interview-q1", TODAY).says("The sheet cannot stay.", "It is usual.");
    assertThat(keys(asked)).containsExactly("interview-q2");
    assertThat(model.asked("interview-turn-3"))
        .contains("two ladders", "Sheets needs iOS 16", "Questions left: 3");
    repo.reply(asked, "interview-q2", "ok")
        .exits(1)
        .says("refers to the conversation", "is pasted");
    assertThat(model.calls())
        .as("a picked option of the last turn needs no further turn")
        .doesNotContain("interview-turn-4");
    model
        .says("draft", REVISION.formatted("word ".repeat(400)))
        .tenon("idea", "new", "shed", IDEA)
        .exits(1)
        .says("400 words at most");
    model.says("draft", REVISION.formatted(PROSE)).tenon("idea", "new", "shed", IDEA).exits(0);
    assertThat(repo.read(DRAFT)).contains(PROSE).doesNotContain("WhatsApp");
    assertThat(repo.read(".tenon/ideas/shed/notes.md")).contains(TODAY, "Sheets needs iOS 16");
    assertThat(repo.read(".tenon/ideas/shed/decisions.md"))
        .contains("It works on an old iPad.", "answer: WhatsApp and", "answer: One week");

    // Validation asks only for what is missing, and rates the earlier answer too.
    String mark = "{'point': '%s', 'strength': 'MODERATE', 'quote': '%s'}";
    asked =
        model
            .says(
                "rate",
                "{'ratings': [], 'interview': "
                    + turn(
                        "",
                        "{'question': 'Which tools exist?', 'topic': 'EXISTING_SOLUTIONS'}",
                        "{'question': 'Who would start?'}")
                    + "}")
            .says("interview-turn-2", turn(""))
            .says(
                "rate-interview",
                "{'sections': [{'part': 'USERS', 'text': 'Three households start.'}], 'ratings': ["
                    + String.join(
                        ", ",
                        mark.formatted("PROBLEM", "we lost two ladders")
                            .replace("}", ", 'prose': 'Two ladders went missing in a year.'}"),
                        mark.formatted("IMPACT", "we lost two ladders"),
                        mark.formatted("USERS", "Ana, Ben and Cy"),
                        mark.formatted("DIFFERENCE", "we lost two ladders"),
                        mark.formatted("SIMPLICITY", "see who has which tool"))
                    + "]}")
            .tenon("idea", "validate");
    assertThat(keys(asked)).containsExactly("interview-q1");
    assertThat(
            repo.reply(asked, "interview-q1", "Like I said, Ana, Ben and Cy")
                .exits(0)
                .json()
                .string("verdict"))
        .isEqualTo("validated");
    assertThat(repo.read(DRAFT))
        .contains("Three households start.", "(moderate): Two ladders went missing in a year.")
        .doesNotContain("said", "WhatsApp", "Ana");
  }

  @Test
  void theBudgetEndsAnInterviewAndAQuestionBackDoesNotUseItUp() {
    model
        .says(
            "questions", opening(turn("", choice("A?"), choice("B?"), choice("C?"), choice("D?"))))
        .says(
            "interview-turn-2",
            turn("'remark': 'Most take a week.'", choice("C?"), choice("D?"), choice("E?")));
    CommandOutcome asked = model.tenon("idea", "new", "shed", IDEA);
    assertThat(keys(asked)).hasSize(3);
    repo.reply(asked, "interview-q1", "you decide");
    repo.reply(asked, "interview-q2", "skip");
    asked = repo.reply(asked, "interview-q3", "What is usual?").says("Most take a week.");
    assertThat(keys(asked)).containsExactly("interview-q4", "interview-q5");
    repo.reply(asked, "interview-q4", "Ten days");
    assertThat(repo.reply(asked, "interview-q5", "Two weeks").exits(0).ids("open"))
        .containsExactly("B?", "E?");
    assertThat(model.calls()).containsExactly("questions", "interview-turn-2", "draft");
    assertThat(repo.read(".tenon/ideas/shed/decisions.md"))
        .contains("Ten days")
        .doesNotContain("A?", "usual");
  }

  @Test
  void aTerminalIsAskedNothingAfterStop() {
    model.says("questions", opening(turn("", choice("A?"), choice("B?"), choice("C?"))));
    CommandOutcome ended =
        repo.typing(
                "Ten days\nstop\n",
                "idea",
                "new",
                "shed",
                IDEA,
                "--agent-command",
                AgentScript.AGENT)
            .exits(0);
    assertThat(ended.err()).doesNotContain("C?");
    assertThat(model.calls()).containsExactly("questions", "draft");
    assertThat(repo.read(DRAFT)).contains("## Open questions\n\n- B?\n- C?");
  }

  @Test
  void aSmallSpecTakesThreeRequestsAndTwoApprovals() {
    repo.write(
        ".tenon/decisions.md",
        "## Decisions\n\n- D1 Where does it run?\n  - answer: On a Pi\n  - topic: deployment\n");
    model
        .says("assess", assessment(turn("")))
        .tenon("spec", IDEA)
        .exits(1)
        .says("too little for a contract");
    model.calls();
    CommandOutcome asked =
        model
            .says(
                "assess",
                assessment(
                    turn(
                        "'last': true, " + IPAD,
                        "{'question': 'Which host?', 'topic': 'DEPLOYMENT'}",
                        choice("How long is a loan?"),
                        choice("When is it late?"))))
            .says("write-contract", WRITTEN.formatted("A loan lasts a week"))
            .says("breakdown", SPEC.formatted("Loans are listed"))
            .says("breakdown-again-2", SPEC.formatted("Loans are sorted"))
            .tenon("spec", IDEA);
    assertThat(keys(asked)).containsExactly("interview-q1", "interview-q2");
    repo.reply(asked, "interview-q1", "One week");
    asked =
        repo.reply(repo.reply(asked, "interview-q2", "I don't know"), "approve-contract", "yes");
    assertThat(keys(asked)).containsExactly("approve-spec");
    assertThat(model.calls().stream().distinct())
        .containsExactly("assess", "write-contract", "breakdown");
    assertThat(model.asked("write-contract")).contains("On a Pi", "The user picked: One week");
    assertThat(repo.read(CONTRACT))
        .contains(
            "40 of 100",
            "## Users\n\n- Neighbours, who lend and borrow",
            "## Constraints\n\n- It works on an old iPad. (C-",
            "## Open questions\n\n- When is it late?")
        .doesNotContain("How long", "Supersedes", "## Decisions");
    asked = repo.reply(asked, "approve-spec", "sort them").says("+- R1 Loans are sorted");
    assertThat(repo.reply(asked, "approve-spec-2", "yes").exits(0).ids("open"))
        .containsExactly("When is it late?");
    assertThat(repo.read(".tenon/features/shed/spec.md"))
        .contains("Loans are sorted", "### Page")
        .doesNotContain("Execution plan");
    repo.tenon("check").exits(0);

    // A revised contract follows the record, and keeps a constraint that the user has added by
    // hand.
    repo.write(
            CONTRACT,
            repo.read(CONTRACT).replace("## Constraints\n\n", "## Constraints\n\n- No cookies\n"))
        .write(".tenon/decisions.md", "## Constraints\n\n- C1 It runs offline\n");
    asked =
        model
            .says("assess", assessment(turn("'last': true", choice("How long is a ban?"))))
            .tenon("spec", IDEA + " Also bans.", "--name", "shed");
    repo.reply(asked, "interview-q1", "One week")
        .says("-- It works on an old iPad.", "+- It runs offline (C1)", "\\n - No cookies");
  }

  @Test
  void exactWordingMayBeQuotedButNotPasted() {
    String wording = "Please bring the tool back by Sunday, clean and with all of its parts";
    var asked =
        new InterviewTurn.NextQuestion("What does the reminder say?", null, null, null, null, null);
    var transcript =
        new InterviewTranscript(
            List.of(InterviewExchange.of(asked, wording, false)),
            CodebaseResearchFindings.NONE,
            false);
    assertThat(transcript.proseProblems(wording, 100)).hasSize(1);
    assertThat(transcript.proseProblems("The reminder reads \"" + wording + "\".", 100)).isEmpty();
  }

  @Test
  void withNoModelTheDraftHasEachAnswerOnceAndWithoutItsOpeningPhrase() {
    repo.typing(
            "Ladders get lost\nAna and Ben\nWe buy more\nAs I said: WhatsApp and a sheet\nA list\nUptake\n",
            "idea",
            "new",
            "shed",
            IDEA)
        .exits(0);
    repo.typing("Cy asked twice\nmoderate\nmoderate\n", "idea", "research").exits(0);
    assertThat(repo.read(DRAFT))
        .containsOnlyOnce("WhatsApp and a sheet")
        .contains("(moderate): Cy asked twice")
        .doesNotContain("As I said");
  }

  @Test
  void yesTakesOneTurnOfRecommendationsAndRecordsNone() {
    model
        .says(
            "assess",
            assessment(turn("", choice("How long is a loan?"), "{'question': 'Who asked for it?'}"))
                .replace("'contradictions': []", "'contradictions': ['Free or paid']"))
        .says("write-contract", WRITTEN.formatted("Loans"))
        .tenon("spec", IDEA, "--yes")
        .exits(1)
        .says("appears twice");
    model
        .says("write-contract", WRITTEN.formatted("None is lost"))
        .says("breakdown", SPEC.formatted("Loans are listed"))
        .tenon("spec", IDEA, "--yes")
        .exits(0);
    assertThat(repo.read(CONTRACT))
        .contains(
            "One week (inferred)", "## Open questions\n\n- Who asked for it?\n- Free or paid");
    assertThat(repo.read(".tenon/decisions.md")).doesNotContain("One week");
  }
}

package dev.tenon.discovery.idea;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * With a model, the idea commands ask the model's questions, and none that the user has answered.
 */
class IdeaInterviewTest {
  private static final String RECORD = ".tenon/ideas/shed/decisions.md";
  private static final String SURVEY =
      "{'takeaway': 'There is a gap.', 'competitors': [], 'market': [{'fact': 'Forty people ask', 'showsDemand': true, 'source': 'https://forum.example/1'}]%s}";
  private static final String RATINGS =
      "{'ratings': [{'point': 'COMPETITION', 'strength': 'MODERATE', 'quote': 'We tried two apps'}, {'point': 'DEMAND', 'strength': 'WEAK', 'quote': ''}]}";
  private Sandbox repo;

  @BeforeEach
  void startIdeaWithoutModel(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    repo.tenon("idea", "new", "shed", "Neighbours lend each other tools.", "--yes").exits(0);
  }

  private static List<String> keys(CommandOutcome waiting) {
    return waiting.exits(3).requests().stream().map(request -> request.string("key")).toList();
  }

  private CommandOutcome reply(CommandOutcome waiting, String key, String answer) {
    assertThat(keys(waiting)).contains(key);
    return repo.reply(waiting, key, AgentScript.json(answer));
  }

  @Test
  void researchSearchesAndOpensTheInterviewInOneRequest() {
    CommandOutcome outcome =
        reply(
            repo.tenon("idea", "research", "--host", "--json"),
            "survey",
            SURVEY.formatted(
                ", 'interview': {'questions': [{'question': 'Which apps have you tried?'}]}"));
    outcome =
        reply(outcome.says("Which apps have you tried?"), "interview-q1", "We tried two apps");
    outcome = reply(outcome.says("We tried two apps"), "interview-turn-2", "{'questions': []}");
    assertThat(reply(outcome, "rate-interview", RATINGS).exits(0).json().number("met"))
        .isEqualTo(2);
  }

  @Test
  void repliesOfTheReleaseLeadToTheReleasedQuestions() {
    CommandOutcome outcome =
        reply(repo.tenon("idea", "research", "--host", "--json"), "survey", SURVEY.formatted(""));
    outcome =
        reply(reply(outcome, "competition", "We tried two apps"), "demand", "I believe in it");
    assertThat(reply(outcome, "rate", RATINGS).exits(0).json().number("met")).isEqualTo(2);

    outcome =
        reply(
            repo.tenon("idea", "validate", "--host", "--json"),
            "rate",
            "{'ratings': [{'point': 'PROBLEM', 'strength': 'WEAK', 'quote': 'I believe in it'}, {'point': 'USERS', 'strength': 'STRONG', 'quote': 'Ana, Ben and Cy'}]}");
    assertThat(keys(outcome)).containsExactly("impact", "users", "difference", "simplicity");
    outcome =
        reply(reply(reply(outcome, "impact", "skip"), "difference", "skip"), "simplicity", "skip");
    assertThat(reply(outcome, "users", "Ana, Ben and Cy").exits(1).json().number("met"))
        .as("ratings that quote the answers are not asked for again")
        .isEqualTo(3);
  }

  @Test
  void aValidationThatBeganWithTheBuiltInQuestionsGoesOnWithThem() {
    CommandOutcome asked = repo.tenon("idea", "validate", "--json");
    assertThat(keys(repo.tenon("resume", "--host", "--json"))).isEqualTo(keys(asked));
  }

  @Test
  void anIdeaThatHasOnlyANameIsInterviewedAndNotInvented() {
    CommandOutcome outcome =
        reply(repo.tenon("idea", "new", "pantry", "--host", "--json"), "idea", "skip");
    outcome =
        reply(
            outcome.says("The idea is called: Pantry"),
            "questions",
            "{'questions': [], 'interview': {'questions': [{'question': 'Whose pantry?'}]}}");
    assertThat(reply(outcome, "interview-q1", "stop").exits(0).ids("open"))
        .contains("Whose pantry?");
  }

  @Test
  void aQuestionInOtherWordsIsDroppedOrSentBack() {
    repo.write(
        RECORD,
        "## Decisions\n\n- D1 Suppose that this is never built. What happens?\n  - answer: We buy more ladders\n- D2 Where does it run?\n  - answer: On a Pi\n  - topic: deployment\n");
    String opening =
        "{'ratings': [], 'interview': {'questions': ["
            + "{'question': 'And if nobody makes it?', 'closest': 'D1'}, {'question': 'Which host?', 'topic': 'DEPLOYMENT'}, "
            + "{'question': 'What does a ladder cost?', 'closest': 'D1', 'missing': 'The price'}, "
            + "{'question': 'What if it is never built?', 'closest': 'new'}, {'question': 'Who lends most?', 'closest': '%s'}]}}";
    CommandOutcome outcome =
        reply(repo.tenon("idea", "validate", "--host", "--json"), "rate", opening.formatted("D9"));
    assertThat(outcome.requests().get(0).strings("problems"))
        .satisfiesExactly(
            problem -> assertThat(problem).contains("is much like", "We buy more ladders"),
            problem -> assertThat(problem).contains("D9"));

    outcome =
        reply(
            outcome,
            "rate",
            opening
                .formatted("new")
                .replace("built?', 'closest': 'new'", "built?', 'closest': 'D1'"));
    assertThat(outcome.requests())
        .extracting(request -> request.string("prompt"))
        .satisfiesExactly(
            prompt -> assertThat(prompt).contains("What does a ladder cost?"),
            prompt -> assertThat(prompt).contains("Who lends most?"));
    outcome.says("Not asked again: And if nobody makes it?", "Not asked again: Which host?");
  }

  @Test
  void graduationMovesTheDecisionsAndLaterAnswersJoinThem() {
    repo.typing("Ana asked twice\nA chat\n2\n2\n", "idea", "research").exits(0);
    assertThat(repo.read(RECORD)).contains("Ana asked twice");
    repo.tenon("idea", "graduate", "--feature", "lend", "--force").exits(0);
    assertThat(repo.has(RECORD)).isFalse();

    repo.typing("Loans\nTen loans\nPayments\nnone\nstop\nstop\nstop\n", "idea", "refine", "--force")
        .exits(0);
    assertThat(keys(repo.tenon("critique", "shed", "--technique", "problem-fit", "--json")))
        .containsExactly("problem-fit-3", "problem-fit-4");
    assertThat(repo.has(RECORD)).isFalse();
    assertThat(repo.read(".tenon/decisions.md"))
        .containsOnlyOnce("Ana asked twice")
        .contains("Ten loans");

    repo.write(RECORD, "My own note.\n\n## Constraints\n\n- C1 It is free\n");
    repo.tenon("idea", "graduate", "--feature", "share", "--force").exits(0);
    assertThat(repo.read(RECORD)).contains("My own note.").doesNotContain("free");
    assertThat(repo.read(".tenon/decisions.md"))
        .contains("It is free\n  - feature: share", "Ten loans\n  - feature: share");
  }
}

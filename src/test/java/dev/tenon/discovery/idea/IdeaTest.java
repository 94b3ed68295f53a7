package dev.tenon.discovery.idea;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IdeaTest {
  private static final String DRAFT = ".tenon/ideas/swap/draft.md";
  private static final String NOTES = ".tenon/ideas/swap/notes.md";
  private static final String EVIDENCE =
      "14 tickets in March ask for it\nTwo hours a week stay lost\nAna, Ben and Cy on ward 3\nThe chat cannot check rest rules\nNurses trade shifts by phone\n";
  private static final String REVISION =
      "{'title': 'Shift swap', 'summary': 'First talk', 'assessment': 'Vague.', 'sections': [{'part': 'SUMMARY', 'text': 'Nurses trade shifts.'}, {'part': 'PROBLEM', 'text': '%s'}]}";
  private static final String SURVEY =
      "{'takeaway': 'There is a gap.', 'competitors': [{'name': 'Rota', 'kind': 'DIRECT', 'does': 'Rotas', 'strengths': 'Cheap', 'weaknesses': 'No rules', 'difference': 'Rules', 'source': 'https://rota.example/'}], 'market': [{'fact': 'Forty nurses ask for swaps', 'showsDemand': true%s}]}";

  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  private void begin() {
    repo.tenon("idea", "new", "swap", "Nurses trade shifts. No more chat.", "--yes").exits(0);
  }

  private Json shown() {
    return repo.tenon("idea", "show", "swap", "--json").exits(0).json();
  }

  private List<String> met() {
    return shown().objects("checklist").stream()
        .filter(item -> item.flag("met"))
        .map(item -> item.string("id"))
        .toList();
  }

  private CommandOutcome answer(CommandOutcome waiting, String... answers) {
    List<Json> requests = waiting.requests();
    assertThat(requests).hasSize(answers.length);
    CommandOutcome last = waiting;
    for (int at = 0; at < answers.length; at++) {
      last = repo.reply(waiting, requests.get(at).string("key"), answers[at]);
    }
    return last;
  }

  @Test
  void anotherToolsIdeaIsTakenOverWholeAndValidatedAgain() {
    repo.commit(
            "ideas/swap/draft.md",
            """
            # Shift swap

            ## Problem
            Swaps get **lost**.

            ## Existing Solutions & Gaps
            A group chat.

            ## MVP Scope
            Not yet defined

            ## Open Questions
            - Who approves?

            ## Wild guesses
            Robots.
            """)
        .commit("ideas/swap/state.json", "{\"status\": \"ready\"}")
        .commit("ideas/swap/sessions/explore.md", "# Spark\n\nWard 3 asked.\n")
        .commit("ideas/swap/research/competitors.md", "Rota has no rules.\n")
        .commit("ideas/swap/research/market-notes.md", "Forty nurses.\n");
    repo.tenon("idea", "list").exits(0).says("tenon idea new swap");
    repo.tenon("idea", "validate", "swap").exits(2).says("tenon idea new swap");

    repo.tenon("idea", "new", "swap", "--yes").exits(0).says("Imported from ideas/swap");
    assertThat(repo.read(DRAFT))
        .contains("# Shift swap", "Swaps get **lost**.", "A group chat.", "- Who approves?");
    assertThat(repo.read(NOTES)).contains("Ward 3 asked.", "Robots.");
    assertThat(repo.read(".tenon/ideas/swap/competitors.md"))
        .contains("Rota")
        .doesNotContain("Forty");
    assertThat(repo.read(".tenon/ideas/swap/market.md")).contains("Forty").doesNotContain("Rota");
    assertThat(shown().string("state")).isEqualTo("exploring");
    assertThat(met()).isEmpty();
    assertThat(repo.sh("git status --porcelain ideas")).isEmpty();
    assertThat(repo.tenon("idea", "list", "--json").ids("elsewhere")).isEmpty();
  }

  @Test
  void aTitleKeepsTheUsersWordsAndANameOnlyTheTellingOnes() {
    repo.tenon("idea", "new", "so, wc should also list the top words. Maybe.", "--yes").exits(0);
    assertThat(repo.read(".tenon/ideas/wc-also-list-top/draft.md"))
        .contains("# Wc should also list the top words\n");
  }

  @Test
  void anInterviewTakesAnIdeaToAFeature() {
    repo.typing(
            "committed\nTrade shifts\nSwaps get lost, TBD how many\nNurses\nI don't know\nA chat\nPost a shift\nUptake\n",
            "idea",
            "new",
            "Swap")
        .exits(0)
        .says("swap: exploring", "never built", "Next: tenon idea research swap");
    assertThat(repo.sh("git status --porcelain -uall")).contains(DRAFT);
    String first = repo.read(NOTES);
    assertThat(first)
        .contains("> Swaps get lost, TBD how many")
        .containsPattern("## \\d{4}-\\d\\d-\\d\\d new");
    repo.typing("Ana asked twice\nstrong\nmoderate\n", "idea", "research")
        .exits(0)
        .says("swap: researching");
    assertThat(repo.read(".tenon/ideas/swap/competitors.md")).contains("A chat (source: the user)");
    repo.typing(
            "Two hours a week stay lost\nThe chat cannot check rest rules\nNurses trade shifts by phone\nvery\n2\n2\n2\n2\n",
            "idea",
            "validate")
        .exits(0)
        .says("Validation: validated", "7 of 7");
    repo.typing("20 swaps in a month\nPayroll\nRest rules\n", "idea", "refine")
        .exits(0)
        .says("Next: tenon idea graduate swap");
    repo.tenon("idea", "graduate", "--feature", "trade")
        .exits(0)
        .says("swap: ready", "Next: tenon spec trade");

    MarkdownDocument copy =
        MarkdownDocument.read(
                Project.find(repo.environment(), repo.root()),
                repo.root().resolve(".tenon/features/trade/idea.md"))
            .orElseThrow();
    assertThat(copy.frontMatter().string("idea")).contains("swap");
    assertThat(
            Stream.of("MVP scope", "Success criteria", "Out of scope", "Open questions")
                .map(copy::section))
        .containsExactly("Post a shift", "20 swaps in a month", "Payroll", "");
    assertThat(repo.read(NOTES)).startsWith(first);
    assertThat(repo.read(".tenon/ideas/swap/overview.md"))
        .contains("| validate | Verdict: validated |");
    repo.tenon("check", ".tenon/ideas").exits(0);

    repo.write(".tenon/features/trade/plan.md", Sandbox.task("T1"));
    assertThat(shown().string("state")).isEqualTo("graduated");
    repo.tenon("idea", "explore", "--json").refuses("graduated");
  }

  @Test
  void yesInventsNoEvidenceAndForceIsRecorded() {
    begin();
    assertThat(repo.sh("git status --porcelain")).isEmpty();
    var script = new AgentScript(repo);
    Json validated = script.tenon("idea", "validate", "--yes").exits(1).json();
    assertThat(script.calls()).isEmpty();
    assertThat(validated.string("verdict")).isEqualTo("not validated");
    assertThat(validated.strings("open")).contains(IdeaValidationCriterion.USERS.question);
    assertThat(met()).isEmpty();
    repo.tenon("idea", "refine", "--yes").exits(1).says("Reason to switch: name one thing");
    assertThat(repo.tenon("idea", "graduate", "--yes", "--json").exits(1).ids("missing"))
        .hasSize(8);
    assertThat(repo.has(".tenon/concept.md")).isFalse();

    repo.tenon("idea", "graduate", "--yes", "--force").exits(0).says("Forced: graduate");
    assertThat(repo.read(".tenon/concept.md"))
        .contains("idea: swap", "`--force`", "- MVP scope defined")
        .doesNotContain(IdeaValidationCriterion.USERS.question);
    assertThat(shown().flag("forced")).isTrue();
    repo.write(".tenon/backlog.md", "---\ncontext: [.tenon/concept.md]\n---\n");
    assertThat(shown().string("state")).isEqualTo("graduated");
  }

  @Test
  void theVerdictFollowsFromTheRatings() {
    begin();
    repo.typing(EVIDENCE + "2\n2\n1\n2\n2\n", "idea", "validate")
        .exits(1)
        .says("Validation: needs work", "find people");
    repo.typing("Ana and Ben\n2\n", "idea", "validate").exits(0);
    repo.tenon("idea", "validate", "--yes").exits(0);
    repo.typing("same\nNothing really changes.\nI don’t know yet\nsame\nsame\n", "idea", "validate")
        .exits(1)
        .says("Validation: not validated");
    assertThat(met()).containsExactly("problem", "difference");
  }

  @Test
  void aModelsRatingCountsOnlyWithAQuote() {
    begin();
    String marks =
        AgentScript.json(
            "{'ratings': [{'point': 'PROBLEM', 'strength': 'MODERATE', 'quote': '14 tickets in March'}, {'point': 'IMPACT', 'strength': 'STRONG', 'quote': 'we lose a million'}, {'point': 'USERS', 'strength': 'STRONG', 'quote': 'I do not know'}]}");
    CommandOutcome rating =
        answer(
            answer(repo.tenon("idea", "validate", "--host", "--json"), marks),
            "14 tickets in March ask for it",
            "It would be a pity",
            "I do not know",
            "skip",
            "skip");
    answer(answer(rating, marks).says("last quotes for IMPACT"), marks)
        .exits(1)
        .says("quoted neither you nor a source");
    assertThat(met()).containsExactly("problem");
  }

  @Test
  void onlyWhatWasLookedUpIsEvidence() {
    begin();
    String sourced = SURVEY.formatted(", 'source': 'https://forum.example/1'");
    new AgentScript(repo).says("survey", sourced).tenon("idea", "research", "--yes").exits(0);
    assertThat(repo.read(".tenon/ideas/swap/competitors.md"))
        .contains("Source: from memory")
        .doesNotContain("rota.example");
    assertThat(met()).isEmpty();
    answer(
            repo.tenon("idea", "research", "--yes", "--host", "--json"),
            AgentScript.json(SURVEY.formatted("")))
        .exits(0);
    assertThat(met()).containsExactly("competition");
    answer(repo.tenon("idea", "research", "--yes", "--host", "--json"), AgentScript.json(sourced))
        .exits(0);
    assertThat(met()).containsExactly("competition", "demand");
    assertThat(repo.read(".tenon/ideas/swap/market.md"))
        .contains("(from memory, no evidence)", "(https://forum.example/1)");
  }

  @Test
  void aModelRewritesItsOwnTextAndAddsToTheUsers() {
    repo.write(".tenon/guides/idea.md", "Think of night shifts.");
    var script = new AgentScript(repo).says("draft", REVISION.formatted("Swaps get lost."));
    assertThat(
            script
                .tenon("idea", "new", "so what if nurses could trade shifts", "--yes")
                .exits(0)
                .json()
                .string("idea"))
        .isEqualTo("shift-swap");
    assertThat(script.asked("draft")).contains("Think of night shifts.", "<material>\nso what if");
    script
        .says("draft", REVISION.formatted("Swaps vanish."))
        .tenon("idea", "explore", "--yes")
        .exits(0);
    String draft = ".tenon/ideas/shift-swap/draft.md";
    assertThat(repo.read(draft)).contains("Swaps vanish.").doesNotContain("get lost");

    CommandOutcome asked =
        answer(
            repo.tenon("idea", "explore", "--host", "--json"),
            "{\"questions\": [\"Who approves?\"]}");
    CommandOutcome drafting = answer(asked, "The ward lead");
    repo.write(
        draft,
        (repo.read(draft).replace("Swaps vanish.", "- [ ] Mine") + "\n## Own\n\nKept\n")
            .replace("\n", "\r\n"));
    answer(drafting, AgentScript.json(REVISION.formatted("Leads approve."))).exits(0);
    assertThat(repo.read(draft))
        .contains("- [ ] Mine\r\n\r\nLeads approve.\r\n", "## Own\r\n\r\nKept");
    script.tenon("idea", "new", "so what if nurses could trade shifts", "--yes").refuses("exists");
  }

  @Test
  void anotherConceptIsNeverOverwritten() {
    begin();
    repo.write(".tenon/concept.md", "# Mine\n")
        .write(".tenon/backlog.md", "---\ncontext: [.tenon/concept.md]\n---\n");
    repo.tenon("idea", "graduate", "--concept", "--force", "--yes", "--json").stops("in-the-way");
    assertThat(repo.read(".tenon/concept.md")).isEqualTo("# Mine\n");
    repo.tenon("idea", "graduate", "--concept", "--force", "--replace")
        .exits(0)
        .says("swap: ready");
    assertThat(repo.sh("cat .tenon/superseded/*")).isEqualTo("# Mine");
  }

  @Test
  void aParkedIdeaResumesAndReadingWritesNothing() {
    begin();
    repo.tenon("idea", "new", "I want a\n## Problem\n<b>menu</b> planner", "--yes").exits(0);
    repo.tenon("idea", "show", "--json").refuses("ambiguous-idea");
    repo.tenon("idea", "show", "../x", "--json").refuses("unknown-idea");
    repo.tenon("idea", "park", "sw", "no time now").exits(0).says("swap: parked");
    String before = repo.fingerprint();
    Json other = repo.tenon("idea", "show", "--json").exits(0).json();
    repo.tenon("idea", "list").exits(0).says("parked", "exploring", "Next: tenon idea show NAME");
    assertThat(repo.fingerprint()).isEqualTo(before);
    assertThat(repo.read(other.string("draft"))).contains("### Problem", "\\<b>");
    repo.tenon("idea", "research", "swap", "--yes").exits(0).says("swap: researching");
    repo.write(".tenon/ideas/swap/state.json", "{\"tenon\": 2}")
        .tenon("idea", "list", "--json")
        .refuses("newer-format");
  }

  @Test
  void aSittingThatWasCutOffIsRecordedOnce() {
    begin();
    Path overview = repo.root().resolve(".tenon/ideas/swap/overview.md");
    FileOperations.delete(overview);
    FileOperations.write(overview.resolve("in-the-way"), "");
    assertThat(repo.tenon("idea", "explore", "Add a ward board", "--yes").exit()).isNotZero();
    FileOperations.delete(overview);
    repo.tenon("resume").exits(0).says("2 sessions");
    assertThat(repo.read(NOTES)).containsOnlyOnce("Add a ward board");
    assertThat(repo.read(DRAFT)).containsOnlyOnce("Add a ward board");
  }

  @Test
  void theTitleKeepsTheUsersWordsAndTheirTextStandsOnce() {
    repo.tenon("idea", "new", "Größenänderung für Bäcker", "--yes").exits(0);
    Json made =
        repo.tenon("idea", "new", "护士在群里换班，记录经常丢失。需要一个看板。", "--yes", "--json").exits(0).json();
    assertThat(repo.read(made.string("draft")))
        .contains("# 护士在群里换班\n")
        .containsOnlyOnce("记录经常丢失")
        .contains("## Core concept\n\n需要一个看板。");
    repo.tenon("idea", "list").exits(0).says("Größenänderung für Bäcker", "护士在群里换班");
    repo.tenon("idea", "show", "护士").exits(0);
  }

  @Test
  void validateTakesAnEarlierAnswerAndSaysWhyItAsksAgain() {
    repo.typing(
            "1\nsame\nskip\nWe lose 300 a year\nskip\nskip\nskip\n",
            "idea",
            "new",
            "swap",
            "Nurses trade shifts.")
        .exits(0);
    assertThat(repo.read(DRAFT)).doesNotContain("same", "Core concept");
    repo.typing("skip\nskip\nskip\nskip\nvery\nstrong\n", "idea", "validate")
        .says("The answer was \"We lose 300 a year\"", "\"very\" is not one of the options");
    assertThat(met()).containsExactly("impact");
  }

  @Test
  void aDamagedStateIsFoundAndHidesNoOtherIdea() {
    begin();
    repo.write(".tenon/ideas/broken/state.json", "{");
    repo.tenon("check").exits(1).says("broken/state.json:1: error");
    repo.tenon("idea", "list").exits(0).says("exploring", "damaged");
    repo.tenon("idea", "park", "no time now").exits(0);
    repo.tenon("idea", "show", "swap").says("Parked: no time now", "Next: tenon idea list");
    repo.tenon("idea", "show", "broken", "--json").refuses("damaged");
  }
}

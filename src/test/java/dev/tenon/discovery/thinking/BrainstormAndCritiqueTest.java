package dev.tenon.discovery.thinking;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrainstormAndCritiqueTest {
  private static final String CONCEPT = ".tenon/concept.md";
  private static final String TEXT =
      "# Shed\n\nAn app in which members borrow tools.\n\n## Requirements\n\n- R1 Lends a tool\n";
  private static final String SHEET =
      IntStream.rangeClosed(1, 4)
          .mapToObj(
              n ->
                  "{'question': 'What of drill %d?', 'suggestions': ['Hold it %<d days', 'Sell it']}"
                      .formatted(n))
          .collect(joining(", ", "{'questions': [", "]}"));
  private static final String SYNTHESIS =
      "{'found': ['Drills go missing'], 'open': [], 'changes': [], 'insights': []}";
  private static final String REFINED = TEXT + "- Drills are held (inferred)\n";
  private static final String ANSWERS = "Nobody came\nskip\nWho pays?\nmove on\n";

  private Sandbox repo;

  @BeforeEach
  void start(@TempDir Path dir) {
    repo = Sandbox.init(dir).write(CONCEPT, TEXT);
  }

  private static String rewrite(String document) {
    return new Json().put("document", document).toString();
  }

  private AgentScript model() {
    return new AgentScript(repo)
        .says("questions-pre-mortem", SHEET)
        .says("synthesis-pre-mortem", SYNTHESIS)
        .says("refine", rewrite(REFINED));
  }

  /** Takes each first option as a person would, to the end. */
  private CommandOutcome agreeing(String... arguments) {
    CommandOutcome now =
        repo.tenon(Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray(String[]::new));
    while (now.exit() == 3) {
      now = repo.reply(now, now.requests().get(0).string("key"), "1");
    }
    return now.exits(0);
  }

  private List<Json> techniques(String command) {
    return repo.tenon(command, "--list", "--json").exits(0).json().objects("techniques");
  }

  private List<String> offers(String... arguments) {
    return repo.tenon(arguments).requests().get(0).strings("options").stream()
        .map(offer -> offer.split(":")[0])
        .toList();
  }

  /** A hosted critique of the concept, at its diff. */
  private CommandOutcome atTheDiff() {
    CommandOutcome now = repo.tenon("critique", "--technique", "pre-mortem", "--host", "--json");
    now = repo.reply(now, "questions-pre-mortem", AgentScript.json(SHEET));
    assertThat(now.requests()).hasSize(4);
    for (int n = 1; n <= 4; n++) {
      now = repo.reply(now, "pre-mortem-" + n, "1");
    }
    now = repo.reply(now, "synthesis-pre-mortem", AgentScript.json(SYNTHESIS));
    return repo.reply(now, "refine", rewrite(TEXT + "- Drills are held\n"));
  }

  @Test
  void anotherToolsConceptIsTheConceptWhereThereIsNoOther() {
    repo.sh("mkdir .project && mv " + CONCEPT + " .project/project-concept.md");
    repo.tenon("critique", "concept", "--json").exits(3).says("(.project/project-concept.md)");
    for (String step : List.of("spec", "design")) {
      repo.tenon(step, "--host", "--json").exits(3).says(".project/project-concept.md");
    }
  }

  @Test
  void thereAreEnoughTechniquesAndEachWorksWithNoModel() {
    assertThat(techniques("brainstorm")).hasSizeGreaterThanOrEqualTo(10);
    assertThat(
            techniques("critique").stream()
                .collect(groupingBy(each -> each.string("group"), counting())))
        .hasEntrySatisfying("universal", count -> assertThat(count).isGreaterThanOrEqualTo(4))
        .hasEntrySatisfying("creative", count -> assertThat(count).isGreaterThanOrEqualTo(5))
        .hasEntrySatisfying("product", count -> assertThat(count).isGreaterThanOrEqualTo(7));
    for (String command : List.of("brainstorm", "critique")) {
      for (Json technique : techniques(command)) {
        assertThat(
                repo.tenon(command, "--technique", technique.string("id"), "--yes", "--json")
                    .exits(0)
                    .ids("unanswered"))
            .hasSizeBetween(4, 6);
      }
    }
    assertThat(repo.read(CONCEPT)).isEqualTo(TEXT);
  }

  @Test
  void theIndexNamesEveryTechnique() {
    assertThat(FileOperations.readResource("techniques/index.txt").lines().map(id -> id + ".yaml"))
        .containsExactlyInAnyOrderElementsOf(
            FileOperations.list(Path.of("src/main/resources/techniques")).stream()
                .map(file -> String.valueOf(file.getFileName()))
                .filter(name -> !name.equals("index.txt"))
                .toList());
  }

  @Test
  void withNoModelYesInventsNothing() {
    repo.tenon("critique", "--yes")
        .exits(0)
        .says(
            "No document was changed",
            "--yes cannot answer the questions",
            "Next: tenon critique .tenon/concept.md --technique ");
    assertThat(repo.read(CONCEPT)).isEqualTo(TEXT);
    assertThat(repo.has(".tenon/thinking")).isFalse();
  }

  @Test
  void whatIsThoughtAboutAnIgnoredSubjectStaysIgnored() {
    repo.commit(CONCEPT, TEXT)
        .commit(".gitignore", "secret.js\n")
        .write("secret.js", "let key;\n")
        .write(".tenon/ideas/.gitignore", "*\n")
        .write(".tenon/ideas/swap/draft.md", TEXT);
    Json result = agreeing("critique", "swap").json();
    agreeing("critique", "secret.js");
    assertThat(repo.read(result.string("kept"))).isEqualTo(TEXT);
    assertThat(repo.sh("git status --porcelain -uall")).isEmpty();
    assertThat(offers("critique", "swap", "--json"))
        .doesNotContain(result.objects("techniques").get(0).string("id"));
  }

  @Test
  void slipsAreNotTakenForAnswers() {
    repo.tenon("critique", "concpet", "--json")
        .refuses("unknown-name")
        .says("did you mean `concept`?");
    CommandOutcome typed =
        repo.typing(
                "7\nsame\nNobody came\nmove on\nperhaps\nyes\n",
                "critique",
                "--technique",
                "pre-mortem")
            .exits(0)
            .says("\"7\" is not one of the options", "\"perhaps\" is not one of the options");
    assertThat(typed.err()).doesNotContain("ask a question");
    assertThat(repo.read(CONCEPT)).contains("first sign? Nobody came").doesNotContain("7", "same");
    CommandOutcome again =
        repo.reply(repo.tenon("brainstorm", "--json"), "technique", "9")
            .says("not one of the options");
    repo.reply(again, "technique", "scampi").says("is not one of the remaining techniques");
  }

  @Test
  void theRecordOfAForcedGraduationStays() {
    String record =
        "\n## Validation\n\nVerdict: untested.\n\nThe idea was graduated with `--force`, although these were missing:\n\n- Demand\n";
    repo.write(CONCEPT, TEXT + record);
    model().tenon("critique", "--technique", "pre-mortem", "--yes").exits(0);
    assertThat(repo.read(CONCEPT)).isEqualTo(REFINED + record);
  }

  @Test
  void techniquesAreRankedForTheSubjectAndNotOfferedTwice() {
    Map<String, String> groups =
        techniques("critique").stream()
            .collect(toMap(each -> each.string("id"), each -> each.string("group")));
    assertThat(
            offers(
                    "critique",
                    "A novel whose characters hunt a dragon, and a plot with two endings",
                    "--json")
                .stream()
                .map(groups::get))
        .hasSize(4)
        .contains("creative")
        .doesNotContain("product");
    String best = agreeing("critique").exits(0).json().objects("techniques").get(0).string("id");
    assertThat(groups.get(best)).isNotEqualTo("creative");
    assertThat(offers("critique", "--json")).hasSize(4).doesNotContain(best);
  }

  @Test
  void aProjectAddsItsOwnAndAFaultyOneIsNamed() {
    String own =
        "tenon: 1\nfor: critique\nname: On call\nabout: Asks what wakes someone.\nheading: Operations\nquestions:\n  A?: [a, b]\n  B?: [a, b]\n  C?: [a, b]\n";
    repo.write(".tenon/techniques/on-call.yaml", own);
    repo.tenon("critique", "--list").exits(2).says("on-call.yaml", "4 to 6");
    repo.write(".tenon/techniques/on-call.yaml", own + "  D?: [a, b]\n");
    repo.tenon("critique", "--technique", "on-cal").exits(2).says("did you mean `on-call`?");
    agreeing("critique", "--technique", "on-call");
    assertThat(repo.read(CONCEPT)).startsWith(TEXT).contains("## Operations", "D? a");
  }

  @Test
  void withNoModelTheUsersOwnAnswersAreAdded() {
    repo.typing(ANSWERS + "yes\n", "critique", "--technique", "pre-mortem")
        .exits(0)
        .says("+++ b/.tenon/concept.md", "Next: tenon backlog");
    assertThat(repo.read(CONCEPT))
        .startsWith(TEXT)
        .contains("Nobody came", "## Open questions", "Who pays?")
        .doesNotContain("skip", "inferred");
    assertThat(repo.sh("cat .tenon/thinking/*.md")).contains("Pre-mortem", "Nobody came");
    assertThat(repo.sh("cat .tenon/thinking/replaced/*").strip()).isEqualTo(TEXT.strip());
  }

  @Test
  void theDiffComesFirstAndANoKeepsBothTexts() {
    CommandOutcome diff = atTheDiff();
    assertThat(diff.requests().get(0).string("prompt")).contains("+- Drills are held");
    assertThat(repo.read(CONCEPT)).isEqualTo(TEXT);
    Json result = repo.reply(diff, "save", "no").exits(0).json();
    assertThat(repo.read(CONCEPT)).isEqualTo(TEXT);
    assertThat(repo.read(result.string("kept"))).contains("Drills are held");
    assertThat(repo.read(result.string("record")))
        .contains("What of drill 4? Hold it 4 days", "Drills go missing");
  }

  @Test
  void anEditWhileTheDiffWaitsIsNotOverwritten() {
    CommandOutcome diff = atTheDiff();
    repo.write(CONCEPT, TEXT + "Mine.\n");
    assertThat(repo.reply(diff, "save", "yes").requests().get(0).string("prompt"))
        .contains("Mine.");
    assertThat(repo.read(CONCEPT)).isEqualTo(TEXT + "Mine.\n");
  }

  @Test
  void aQuestionBackGetsAReplyAndNewSuggestions() {
    CommandOutcome asked =
        model()
            .says(
                "reply-pre-mortem-1",
                "{'reply': 'A week is usual.', 'suggestions': ['Seven days', 'Ten days']}")
            .tenon("critique", "--technique", "pre-mortem");
    Json again = repo.reply(asked, "pre-mortem-1", "What is usual?").requests().get(0);
    assertThat(again.string("prompt")).contains("A week is usual.", "What of drill 1?");
    assertThat(again.strings("options")).startsWith("Seven days", "Ten days");
  }

  @ParameterizedTest
  @CsvSource({
    "R1 Lends,Lends,R1 is missing",
    "Drills,The Pre-mortem shows that drills,do not name",
    "- Drills,## Changelog,what changed",
    "Drills,As I said drills,refers to the conversation",
    "(inferred),'',mark what is based"
  })
  void aFaultyTextGoesBackAndTheAnswersBeforeItAreKept(String right, String wrong, String problem) {
    String faulty = REFINED.replace(right, wrong.startsWith("#") ? wrong + "\n" : wrong);
    AgentScript model = model().says("refine", rewrite(faulty));
    model.tenon("critique", "--technique", "pre-mortem", "--yes").exits(1).says(problem);
    assertThat(repo.read(CONCEPT)).isEqualTo(TEXT);

    assertThat(model.calls()).contains("questions-pre-mortem");
    model().tenon("critique", "--technique", "pre-mortem", "--yes").exits(0);
    assertThat(model.calls()).containsExactly("refine");
    assertThat(repo.read(CONCEPT)).isEqualTo(REFINED);
  }

  @Test
  void frontMatterAndLineEndsStay() {
    repo.write("notes.md", ("---\nowner: me # mine\n---\n" + TEXT).replace("\n", "\r\n"));
    model().tenon("critique", "notes.md", "--technique", "pre-mortem", "--yes").exits(0);
    assertThat(repo.read("notes.md"))
        .isEqualTo(("---\nowner: me # mine\n---\n" + REFINED).replace("\n", "\r\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "concept,concept,.tenon/concept.md",
    "cart,feature,.tenon/features/cart/idea.md",
    "home,page,.tenon/features/home/idea.md",
    "swap,idea,.tenon/ideas/swap/draft.md",
    "a.txt,file,a.txt",
    "b.js,file,.tenon/thinking/b-",
    "A list that flatmates share for their shopping,text,.tenon/thinking/a-list"
  })
  void eachKindOfSubjectIsFound(String words, String kind, String document) {
    repo.write(".tenon/features/cart/idea.md", TEXT)
        .write(
            ".tenon/backlog.md",
            "---\ntenon: 1\n---\n# Shed\n\n- [ ] home Home page\n  - type: page\n")
        .write(".tenon/ideas/swap/draft.md", TEXT)
        .write("a.txt", TEXT)
        .write("b.js", "let b;\n");
    Json result = agreeing("brainstorm", words).json();
    assertThat(result.string("subject")).isEqualTo(kind);
    assertThat(result.string("document")).startsWith(document);
    assertThat(repo.read(result.string("document"))).containsPattern("\n- .*\\? \\w");
    assertThat(repo.read("b.js")).isEqualTo("let b;\n");
    assertThat(result.string("next")).isEqualTo("tenon critique " + result.string("document"));
  }

  @Test
  void aMissingFileIsNotTakenForText() {
    repo.tenon("critique", "docs/gone.md", "--json").refuses("not-found");
  }

  @Test
  void aNoteIsSavedToTheVaultOnceAndFoundThereAgain() {
    repo.config("vault: { path: ../vault }\n")
        .write("../vault/Home.md", "# Home\n\n## Recent Ideas\n\n- [[Older]]\n\n## Other\n");
    assertThat(repo.tenon("critique", "--vault", "--json").requests().get(0).string("prompt"))
        .contains("notes in the vault");
    for (int time = 0; time < 2; time++) {
      agreeing("critique", "--vault");
    }
    assertThat(repo.sh("cd ../vault; find Ideas -type f").strip()).isEqualTo("Ideas/Apps/Shed.md");
    assertThat(repo.read("../vault/Ideas/Apps/Shed.md"))
        .startsWith("---\n")
        .contains("type: idea", "category: app")
        .endsWith(repo.read(CONCEPT));
    assertThat(repo.read("../vault/Home.md"))
        .isEqualTo("# Home\n\n## Recent Ideas\n\n- [[Shed]]\n- [[Older]]\n\n## Other\n");

    Json found = repo.tenon("brainstorm", "shed", "--yes", "--json").exits(0).json();
    assertThat(found.string("subject")).isEqualTo("note");
    assertThat(found.string("document")).endsWith("Ideas/Apps/Shed.md");
    assertThat(
            repo.tenon("brainstorm", "shed", "--no-vault", "--yes", "--json")
                .exits(0)
                .json()
                .string("subject"))
        .isEqualTo("text");
  }

  @Test
  void looseTextCanBecomeTheConcept() {
    repo.sh("rm " + CONCEPT);
    agreeing("brainstorm", "A list that flatmates share for their shopping", "--as-concept");
    assertThat(repo.read(CONCEPT)).contains("flatmates");
    repo.tenon("check").exits(0);
  }

  @Test
  void lgtmSavesTheDiff() {
    repo.reply(atTheDiff(), "save", "lgtm").exits(0);
    assertThat(repo.read(CONCEPT)).contains("Drills are held");
  }
}

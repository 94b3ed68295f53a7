package dev.tenon.discovery.spec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpecTest {
  private static final String FOLDER = ".tenon/features/cart/";
  private static final String DUMP = SpecAnswers.DUMP;
  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    model = SpecAnswers.sure(repo);
  }

  private static List<String> keys(CommandOutcome waiting) {
    return waiting.exits(3).requests().stream().map(request -> request.string("key")).toList();
  }

  @Test
  void aVagueWishWithNoTerminalGetsAQuestionAndNoContract() {
    for (String more : List.of("--json", "--yes")) {
      repo.tenon("spec", "make it better", more).exits(3).says("question", "Confidence 0 of 100");
    }
    assertThat(repo.has(".tenon")).isFalse();
  }

  @Test
  void theInterviewOnABacklogEntryKnowsTheConceptAndTheOtherEntries() {
    repo.write(".tenon/concept.md", "# Shop\n\nBuyers have no accounts.\n")
        .write(
            ".tenon/backlog.md",
            "---\ntenon: 1\ncontext: [.tenon/concept.md]\n---\n# Shop\n\n- [ ] cart Cart\n\n  "
                + DUMP
                + "\n- [ ] search Find goods\n");
    model.tenon("spec", "cart", "--yes").exits(0);
    assertThat(model.asked("assess")).contains("Buyers have no accounts.", "Find goods");
    assertThat(repo.read(FOLDER + "contract.md")).doesNotContain("concept.md");
  }

  @Test
  void aModelCannotTalkAVagueWishUp() {
    model.says(
        "assess",
        SpecAnswers.assessment("CLEAR CLEAR CLEAR CLEAR", 5)
            .replace("buyers lose their items", "make it better"));
    assertThat(keys(model.tenon("spec", "make it better").says("Confidence 60 of 100"))).hasSize(5);
    assertThat(repo.has(".tenon")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "PARTIAL PARTIAL PARTIAL MOSTLY, 5, 8",
    "PARTIAL PARTIAL MOSTLY MOSTLY, 3, 5",
    "MOSTLY MOSTLY MOSTLY MOSTLY, 3, 5",
    "CLEAR MOSTLY MOSTLY MOSTLY, 1, 2",
    "CLEAR CLEAR MOSTLY MOSTLY, 1, 2"
  })
  void theScoreSetsTheNumberOfQuestions(String levels, int fewest, int most) {
    model
        .says("assess", SpecAnswers.assessment(levels, fewest - 1))
        .tenon("spec", DUMP)
        .exits(1)
        .says("Ask " + fewest + " to " + most);
    assertThat(keys(model.says("assess", SpecAnswers.assessment(levels, 9)).tenon("spec", DUMP)))
        .hasSize(most);
  }

  @Test
  void itAsksOnTheWeakestFirstScoresAgainAndApprovesEachDocumentInTurn() {
    CommandOutcome asked =
        model
            .says("assess", SpecAnswers.assessment("CLEAR CLEAR CLEAR PARTIAL", 2))
            .says("assess-2", SpecAnswers.assessment("CLEAR CLEAR CLEAR CLEAR", 0))
            .tenon("spec", DUMP);
    assertThat(asked.requests().get(0).string("prompt")).contains("Confidence 90", "Question 2?");
    CommandOutcome contract = repo.reply(repo.reply(asked, "q1", "guests too"), "q2", "2");
    assertThat(keys(contract)).containsExactly("approve-contract");
    assertThat(model.asked("assess-2")).contains("Question 2? guests too", "Question 1? that");
    assertThat(repo.has(FOLDER)).isFalse();
    model.says("write-contract-2", SpecAnswers.CONTRACT.replace("Checkout", "Coupons"));
    CommandOutcome phases =
        repo.reply(
            repo.reply(contract, "approve-contract", "leave coupons out")
                .says("-- Checkout\\n+- Coupons"),
            "approve-contract-2",
            "yes");
    assertThat(repo.read(FOLDER + "contract.md"))
        .containsSubsequence(
            "## Problem",
            "## Goals",
            "## Success criteria",
            "## In scope",
            "## Out of scope\n\n- Coupons",
            "guests too");
    CommandOutcome spec = repo.reply(phases, "phases", "yes").says("The loops are strong");
    assertThat(repo.has(FOLDER + "spec.md")).isFalse();
    assertThat(repo.reply(spec, "approve-spec", "yes").exits(0).json().string("next"))
        .isEqualTo("tenon design cart");
    assertThat(repo.read(FOLDER + "spec.md"))
        .containsSubsequence(
            "- R1 The cart is kept\n  - Add 1 item",
            "### Store",
            "Check: `npm test`",
            "| Storage is full | It says so |")
        .doesNotContain("## Execution plan");
    repo.tenon("check").exits(0).says("0 errors and 0 warnings", "3 documents");
    model.calls();
    assertThat(model.tenon("spec", DUMP).exits(0).json().flag("written")).isFalse();
    assertThat(model.calls()).isEmpty();
  }

  @Test
  void stoppingEarlyWritesTheOpenPointsDown() {
    CommandOutcome asked =
        model
            .says(
                "assess",
                SpecAnswers.assessment("CLEAR CLEAR PARTIAL PARTIAL", 3)
                    .replace("'contradictions': []", "'contradictions': ['Ten days or thirty']"))
            .tenon("spec", DUMP);
    repo.reply(
        repo.reply(repo.reply(asked, "q2", "this"), "q1", "wrap up"), "approve-contract", "yes");
    assertThat(repo.read(FOLDER + "contract.md"))
        .contains(
            "confidence: '70 of 100'",
            "## Decisions\n\n- Question 1? this",
            "## Open questions\n\n- Question 3?",
            "- Question 2?\n- Ten days or thirty");
  }

  @Test
  void theCodeIsExploredFirstAndGuessesAreMarked() {
    repo.commit("shop.js", "const cart = [];\n");
    String findings =
        "{'findings': [{'fact': 'The cart is an array', 'source': 'shop.js:1', 'quote': 'const cart'}]}";
    model
        .says("explore-1", findings)
        .says("explore-2", findings)
        .says("assess", SpecAnswers.assessment("CLEAR CLEAR CLEAR PARTIAL", 1))
        .says("assess-2", SpecAnswers.assessment("CLEAR CLEAR CLEAR CLEAR", 0))
        .tenon("spec", DUMP, "--yes")
        .exits(0);
    assertThat(List.of(model.asked("assess"), model.asked("write-spec-1")))
        .allMatch(prompt -> prompt.contains("The cart is an array (`shop.js:1`)"));
    assertThat(repo.read(FOLDER + "contract.md")).contains("Question 1? this (inferred)");
  }

  @Test
  void aChangedContractIsNoticedAndIdsStay() {
    model
        .says(
            "breakdown",
            SpecAnswers.breakdown(
                List.of(
                    SpecAnswers.need("R1", "The cart is kept"),
                    SpecAnswers.need("R2", "It expires")),
                SpecAnswers.phase("Cart", "", "R1', 'R2")))
        .says(
            "write-spec-1",
            SpecAnswers.blueprint(SpecAnswers.component("Store", "R1', 'R2", "cart.js", true)))
        .tenon("spec", DUMP, "--yes")
        .exits(0);
    repo.write(
        FOLDER + "contract.md", repo.read(FOLDER + "contract.md").replace("30 days", "60 days"));
    repo.tenon("check")
        .exits(1)
        .says(
            "contract.md:1: error: this contract has changed since it was approved",
            "changed since this spec was written");
    model.tenon("plan", "cart", "--yes").refuses("unapproved");
    model
        .says(
            "breakdown",
            SpecAnswers.breakdown(
                List.of(
                    SpecAnswers.need("R2", "The cart is kept"),
                    SpecAnswers.need("R0", "It is shared")),
                SpecAnswers.phase("Cart", "", "R2', 'R0")))
        .tenon("spec", "--yes")
        .exits(1)
        .says("R2 is R1, and must keep that id", "number new requirements from R3");
    model
        .says(
            "breakdown",
            SpecAnswers.breakdown(
                List.of(SpecAnswers.need("R1", "The cart is kept")),
                SpecAnswers.phase("Cart", "", "R1")))
        .says(
            "write-spec-1",
            SpecAnswers.blueprint(SpecAnswers.component("Store", "R1", "cart.js", true)))
        .tenon("spec", "cart", "--yes")
        .exits(0);
    assertThat(repo.read(FOLDER + "spec.md")).contains("last: R2").doesNotContain("It expires");
    assertThat(repo.sh("cat " + FOLDER + "superseded/spec-*")).contains("It expires");
    repo.tenon("check").exits(0).says("0 warnings");
  }

  @Test
  void anExistingSpecIsEditedAndEveryApprovalShowsADiff() {
    model.tenon("spec", DUMP, "--yes").exits(0);
    String decisions = "\n## Decisions\n\n- Guests have carts too\n";
    repo.write(
        FOLDER + "spec.md", (repo.read(FOLDER + "spec.md") + decisions).replace("\n", "\r\n"));
    repo.write(FOLDER + "contract.md", repo.read(FOLDER + "contract.md") + decisions);
    String before = repo.read(FOLDER + "spec.md");
    String edit = "{'path': '" + FOLDER + "spec.md', 'old': '%s', 'replacement': '%s'}";
    model
        .says(
            "write-contract",
            SpecAnswers.CONTRACT.replace("'Keeping the cart'", "'Keeping the cart', 'Sharing it'"))
        .says(
            "breakdown",
            "{'edits': ["
                + edit.formatted("- R1 The", "- R2 The")
                + ", "
                + edit.formatted("Guests have", "Guests lack")
                + ", "
                + edit.formatted("nowhere", "")
                + "]}");
    CommandOutcome contract = model.tenon("spec", DUMP + " and share it", "--name", "cart");
    assertThat(contract.requests().get(0).string("prompt"))
        .contains("+- Sharing it")
        .doesNotContain("Buyers lose items");
    repo.reply(contract, "approve-contract", "yes")
        .exits(1)
        .says(
            "R1 is missing",
            "R2 is R1, and must keep that id",
            "must keep the earlier decision",
            "does not contain `nowhere`");
    assertThat(repo.read(FOLDER + "contract.md")).contains("- Sharing it", decisions);

    model.says(
        "breakdown",
        "{'edits': ["
            + edit.formatted(
                "see it\\n\\n## Approach",
                "see it\\n- R2 It is shared\\n  - A link shows 1 item\\n\\n## Approach")
            + ", "
            + edit.formatted("Covers: R1", "Covers: R1, R2")
            + "]}");
    CommandOutcome spec = model.tenon("spec", "cart");
    assertThat(model.asked("breakdown")).contains("+- Sharing it", "next new requirement is R2");
    assertThat(spec.requests().get(0).string("prompt"))
        .contains("+- R2 It is shared", "-- Covers: R1");
    repo.reply(spec, "approve-spec", "yes").exits(0);
    assertThat(repo.read(FOLDER + "spec.md"))
        .contains("last: R2")
        .endsWith(
            before
                .substring(before.indexOf("# Cart"))
                .replace("see it\r\n", "see it\r\n- R2 It is shared\r\n  - A link shows 1 item\r\n")
                .replace("Covers: R1", "Covers: R1, R2"));
    repo.tenon("check").exits(0).says("0 warnings");

    // A reply in the shape of a first breakdown has the spec written again, with its decisions.
    repo.write(
        FOLDER + "contract.md", repo.read(FOLDER + "contract.md").replace("- Sharing it\n", ""));
    CommandOutcome edited = SpecAnswers.sure(repo).tenon("spec", "cart");
    assertThat(edited.requests().get(0).string("prompt")).contains("-- Sharing it");
    repo.tenon("resume", "--yes").exits(0);
    assertThat(repo.read(FOLDER + "spec.md")).contains(decisions).doesNotContain("It is shared");
  }

  @Test
  void aNewContractSaysWhichItSupersedes() {
    model.tenon("spec", DUMP, "--yes").exits(0);
    model
        .says("write-contract", SpecAnswers.CONTRACT.replace("Checkout", "Coupons"))
        .tenon("spec", DUMP + " and no coupons", "--name", "cart", "--yes")
        .exits(0);
    assertThat(repo.read(FOLDER + "contract.md"))
        .contains("[The earlier contract](superseded/contract-");
    assertThat(repo.sh("cat " + FOLDER + "superseded/contract-*")).contains("- Checkout");
    repo.tenon("check", "cart").exits(0);
  }

  @Test
  void whatCannotBeTestedGoesBack() {
    model
        .says(
            "write-contract",
            SpecAnswers.CONTRACT
                .replace("A reload shows the same items", "It feels fast")
                .replace("['Checkout']", "[]"))
        .tenon("spec", DUMP, "--yes")
        .exits(1)
        .says("\\\"fast\\\" cannot be tested", "Out of scope");
    SpecAnswers.sure(repo)
        .says(
            "breakdown",
            SpecAnswers.breakdown(
                List.of(
                    SpecAnswers.need("R1", "Kept")
                        .replace("Add 1 item, reload, and see it", "It works properly"),
                    SpecAnswers.need("R2", "Shared")),
                SpecAnswers.phase("Cart", "1", "R1")))
        .tenon("spec", DUMP, "--yes")
        .exits(1)
        .says("properly", "no phase covers R2", "only earlier phases");
  }

  @Test
  void aWeakSpecIsRevisedBeforeItIsShownAndAnAdequateOneSaysWhatItLacks() {
    String with = SpecAnswers.component("Store", "R1", "a.js", true);
    String without = SpecAnswers.component("Sync", "R1", "b.js", false);
    model
        .says(
            "write-spec-1",
            SpecAnswers.blueprint(
                with, without.replaceFirst("'failures': \\[.*]", "'failures': []")))
        .tenon("spec", DUMP, "--yes")
        .exits(1)
        .says("the feedback loops are weak", "say how Sync could fail");
    assertThat(repo.has(FOLDER + "spec.md")).isFalse();
    assertThat(
            model
                .says("write-spec-1", SpecAnswers.blueprint(with, with, without))
                .tenon("spec", "--yes")
                .exits(0)
                .json()
                .object("loops")
                .string("spec.md"))
        .isEqualTo("adequate");
    assertThat(repo.read(FOLDER + "spec.md")).contains("there is none for Sync");
  }

  @Test
  void alikePhasesShareATemplateAndTheExecutionPlanShowsOrderAndSharedFiles() {
    model.says(
        "breakdown",
        SpecAnswers.breakdown(
            IntStream.rangeClosed(1, 4)
                .mapToObj(n -> SpecAnswers.need("R" + n, "Need " + n))
                .toList(),
            SpecAnswers.phase("Core", "", "R1"),
            SpecAnswers.phase("Export the cart as csv", "1", "R2"),
            SpecAnswers.phase("Export the cart as json", "1", "R3"),
            SpecAnswers.phase("Export the cart as xml", "1", "R4")));
    String template =
        SpecAnswers.blueprint(
            SpecAnswers.component("Writer", "R2", "export/{format}.js', 'index.js", true));
    IntStream.rangeClosed(1, 4)
        .forEach(
            n ->
                model.says(
                    "write-prd-" + n,
                    "{'why': 'Buyers ask.', 'stories': ['A buyer keeps a cart'], 'qualities': []}"));
    model
        .says("write-spec-2", template)
        .tenon("spec", DUMP, "--yes", "--prds")
        .exits(1)
        .says("give phase 3 a variant with the inputs format");
    model.calls();
    String variant =
        "{'phase': %s, 'inputs': [{'name': 'format', 'value': '%s'}], 'differences': [%s]}";
    model
        .says(
            "write-spec-2",
            template.replaceFirst(
                "}$",
                ", 'variants': ["
                    + variant.formatted(2, "csv", "'Quote commas'")
                    + ", "
                    + variant.formatted(3, "json", "")
                    + ", "
                    + variant.formatted(4, "xml", "")
                    + "]}"))
        .tenon("spec", "--yes", "--prds")
        .exits(0);
    assertThat(model.calls())
        .filteredOn(call -> call.startsWith("write-spec"))
        .containsExactly("write-spec-2");
    assertThat(repo.read(FOLDER + "spec-phase-2.md"))
        .contains("(spec-template-phase-2.md)", "`{format}`: csv", "- Quote commas")
        .doesNotContain("Writer");
    assertThat(repo.read(FOLDER + "prd-phase-3.md"))
        .contains("- R3 Need 3", "Phase 1: Core")
        .doesNotContain("R2");
    assertThat(repo.read(FOLDER + "spec.md"))
        .contains(
            "| 1 | [1. Core](spec-phase-1.md)",
            "| 2 | [4. Export the cart as xml](spec-phase-4.md) | 1 | R4 |",
            "- `index.js`: phases 2, 3, 4")
        .doesNotContain("export/csv");
    repo.tenon("check").exits(0).says("0 warnings");

    CommandOutcome planning =
        model
            .says("survey", "{'complexity': 'MEDIUM', 'requirements': [], 'explorers': []}")
            .tenon("plan", "--depth", "normal", "--yes");
    assertThat(model.asked("survey"))
        .contains("A buyer keeps a cart", "Quote commas", "`index.js`: phases 2, 3, 4");
    assertThat(model.asked("approaches")).as(planning.out()).contains("- R4 Need 4");
  }

  @Test
  void aContractNamesTheConceptThatItCameFrom() {
    repo.write(
        ".tenon/concept.md",
        "# Cart\n\n## Problem\n\nBuyers lose items.\n\n## Goals\n\n- None is lost\n\n## Success criteria\n\n- A reload shows 2 items\n\n## In scope\n\n- Keep the cart\n\n## Out of scope\n\n- Checkout\n");
    repo.reply(repo.tenon("spec", "--json"), "approve-contract", "yes").exits(3);
    assertThat(repo.read(FOLDER + "contract.md")).contains("context:\n  - .tenon/concept.md\n");
  }

  @Test
  void anIdeaAnswersWhatItCan() {
    repo.write(
        FOLDER + "idea.md",
"""
# Cart

## Problem

Buyers lose items.

## Goals

Unknown.

## MVP scope

- Keep the cart

## Out of scope

- Checkout
""");
    assertThat(keys(repo.tenon("spec", "--json"))).containsExactly("goals", "success");
  }

  @Test
  void aSourcesHeadingsAreFoundHoweverTheyAreWritten() {
    repo.write(
        "brief.md",
        """
        ---
        owner: me
        ---
        # Cart

        ## 1. Problem Statement

        Buyers lose items.

        ## 2) **Goals**

        1. None is lost

        ## Success Criteria:

        It is done when:

        - [ ] A reload shows 2 items

        ## Scope Boundaries

        ### In Scope (first tier)

        #### Storage

        - Keep the cart

        ### Non-Goals

        - Checkout

        ### Later

        - Coupons

        ## Security and privacy

        - What need not be stored at all? Phone numbers

        ## Constraints and risks

        Old browsers

        ## Target users
        - Guests
        ## Technical constraints
        - No cookies
        ## Open questions
        - Who pays?
        """);
    repo.reply(repo.tenon("spec", "--from", "brief.md", "--json"), "approve-contract", "yes");
    assertThat(repo.read(FOLDER + "contract.md"))
        .contains(
            "100 of 100",
            "## Success criteria\n\n- A reload shows 2 items\n\n## In scope\n\n- Keep the cart\n\n## Out of scope\n\n- Checkout\n\n",
            "## Decisions\n\n- What need not be stored at all? Phone numbers\n- Constraints and risks: Old browsers",
            "## Users\n\n- Guests",
            "## Constraints\n\n- No cookies (C-",
            "## Open questions\n\n- Who pays?")
        .containsOnlyOnce("No cookies")
        .doesNotContain("Coupons");
  }

  @ParameterizedTest
  @CsvSource({"Cart", "''"})
  void aFeatureFindsItsFlowHoweverItIsNamed(String start) {
    repo.typing(
            (start.isEmpty() ? "Cart\n" : "")
                + "Items get lost\nNone is lost\nA reload shows 1\nKeep the cart\nCheckout\nyes\nsee 1 item\nskip\ncart.js\nskip\nnpm test\nno\n",
            "spec",
            start)
        .exits(4);
    for (List<String> words :
        List.of(List.of(""), List.of("cart"), List.of("--name", "cart"), List.of(start))) {
      CommandOutcome again =
          repo.tenon(
              Stream.concat(Stream.of("spec", "--json"), words.stream()).toArray(String[]::new));
      assertThat(keys(again)).containsExactly("approve-spec");
    }
    repo.typing("yes\n", "resume").exits(0);
    assertThat(repo.read(FOLDER + "spec.md"))
        .contains("see 1 item", "Not settled.")
        .doesNotContain("skip");
    repo.tenon("spec", "carts", "--json").refuses("unknown-name").says("did you mean `cart`?");
  }

  @Test
  void aNameFindsTheInterviewThatHasNoContractYet() {
    CommandOutcome first = repo.tenon("spec", "keep the items", "--name", "cart", "--json");
    assertThat(repo.tenon("spec", "cart", "--json").json().string("flow"))
        .isEqualTo(first.json().string("flow"));
  }

  @Test
  void nothingIsDesignedOrPlannedWhileTheFirstSpecWaits() {
    CommandOutcome waiting = model.tenon("spec", DUMP);
    while (!keys(waiting).equals(List.of("approve-spec"))) {
      waiting = repo.reply(waiting, keys(waiting).get(0), "yes");
    }
    for (String step : List.of("design", "plan")) {
      repo.tenon(step, "cart", "--host", "--json")
          .refuses("unapproved")
          .says("tenon resume " + waiting.json().string("flow"));
    }
    repo.reply(waiting, "approve-spec", "yes").exits(0);
    repo.tenon("design", "cart", "--host", "--json").exits(3);
  }
}

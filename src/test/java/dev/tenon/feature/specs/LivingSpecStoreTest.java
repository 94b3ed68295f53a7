package dev.tenon.feature.specs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.delivery.finish.FinishTestProject;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SlowTest
class LivingSpecStoreTest {
  private static final String AREA = ".tenon/specs/shop.md";
  private static final String STANDING =
      """
      ---
      tenon: 1
      ---
      # Shop

      Written by hand.

      - **base.R1** Prices are in euros.

        - on the page
        - unchanged
        - in the mail

      - **base.R2** Orders go by fax.
      - **base.R3** There is a logo.

      ```
      - **base.R1** only an example
      ```
      """;

  @TempDir Path dir;
  private FinishTestProject finishTestProject;
  private Sandbox repo;

  @BeforeEach
  void open() {
    finishTestProject = FinishTestProject.open(dir);
    repo = finishTestProject.repo();
  }

  private static String changing(String text) {
    return "### Changed\n\n- **base.R1** " + text + "\n";
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void marksAreSplicedInWithNoModelAndOnlyOnce(String end) {
    repo.commit(AREA, STANDING.replace("\n", end));
    finishTestProject
        .byHand("cart", "")
        .commit(
            ".tenon/features/cart/spec.md",
            """
        # Cart
        ## Requirements
        ### Added
        - R1 The cart shows the total.
        ### Changed
        - R2 Prices are in dollars. (replaces base.R1)
        ### Removed
        - R3 Orders go by fax.
        """);
    finishTestProject.verified("cart");
    finishTestProject.finish("--keep", "--area", "shop").exits(0);
    assertThat(repo.read(AREA))
        .isEqualTo(
            STANDING
                .replace("euros.\n\n  - on the page\n  - unchanged\n  - in the mail", "dollars.")
                .replace("- **base.R2** Orders go by fax.\n", "")
                .replace("logo.\n", "logo.\n- **cart.R1** The cart shows the total.\n")
                .replace("\n", end));

    repo.commit(AREA, repo.read(AREA).replace("dollars", "US dollars"));
    String head = finishTestProject.verified("cart").sh("git rev-parse HEAD");
    assertThat(finishTestProject.finish("--keep").exits(0).json().objects("specs")).isEmpty();
    assertThat(repo.sh("git rev-parse HEAD")).isEqualTo(head);
  }

  @Test
  void aRequirementThatIsRewordedOrDroppedLaterKeepsItsIdOrGoes() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL + "- R2 It is blue.\n");
    finishTestProject.finish("--keep").exits(0);
    repo.commit(
        ".tenon/features/cart/plan.md",
        FinishTestProject.plan("cart", "- R1 The cart shows the sum.\n", "- [x] T1 Make it\n"));
    finishTestProject.verified("cart");
    finishTestProject.finish("--keep").exits(0);
    assertThat(repo.read(".tenon/specs/cart.md"))
        .isEqualTo("---\ntenon: 1\n---\n# Cart\n\n- **cart.R1** The cart shows the sum.\n");
  }

  @Test
  void openSpecsDeltasGoToTheAreaOfTheirFolder() {
    repo.commit(
        AREA,
        "# Shop\n\n### Requirement: Currency\nEuros.\n\n### Requirement: Fax\nBy fax.\n\n### Requirement: Logo\nThere is one.\n");
    repo.sh("git switch -qc feat/add-cart");
    repo.commit("openspec/changes/add-cart/tasks.md", "## 1. Cart\n\n- [x] 1.1 Make it\n")
        .commit(
            "openspec/changes/add-cart/specs/shop/spec.md",
            """
        ## ADDED Requirements
        ### Requirement: Total
        The cart SHALL show it.

        #### Scenario: Two items
        - **WHEN** there are two
        - **THEN** it is their sum

        ## MODIFIED Requirements
        ### Requirement: Currency
        Dollars.

        ## REMOVED Requirements
        ### Requirement: Fax
        **Reason**: nobody has one

        ## RENAMED Requirements
        - FROM: `### Requirement: Logo`
        - TO: `### Requirement: Brand`
        """);
    finishTestProject.verified("add-cart");
    finishTestProject.finish("--keep").exits(0);
    assertThat(repo.read(AREA))
        .isEqualTo(
            """
        # Shop

        ### **currency** — Currency

          Dollars.

        ### **logo** — Brand

          There is one.

        - **add-cart.total** Total

          The cart SHALL show it.

          #### Scenario: Two items
          - **WHEN** there are two
          - **THEN** it is their sum
        """);
    assertThat(finishTestProject.finish("--keep").exits(0).ids("documents")).isEmpty();
  }

  @Test
  void twoBranchesThatStartOneAreaAndTickAdjacentMilestonesBothMerge() {
    repo.commit(
        "ROADMAP.md",
        "- [ ] **Cart** — buy several\n- [ ] **Mail** — be told\n\n## Completed\n\n| Milestone | Date |\n|---|---|\n");
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    finishTestProject.finish("--keep", "--area", "shop").exits(0);
    finishTestProject.byHand("mail", "- R1 A mail is sent.\n");
    finishTestProject.finish("--merge", "--area", "shop").exits(0);
    repo.sh("git switch -q feat/cart");
    assertThat(finishTestProject.finish("--merge").exits(0).json().objects("clashes")).isEmpty();
    assertThat(repo.read(AREA))
        .endsWith("- **mail.R1** A mail is sent.\n- **cart.R1** The cart shows the total.\n");
    assertThat(repo.read("ROADMAP.md"))
        .contains("[x] **Cart**", "[x] **Mail**", "| Cart | 2", "| Mail | 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"on the base", "merged in", "folded before"})
  void aRequirementThatTwoFeaturesChangeIsShownAndBothVersionsStay(String when) {
    repo.commit(AREA, STANDING);
    finishTestProject.byHand(
        "cart",
        changing("Prices are in euros.\n\n  - in the cart\n  - unchanged\n  - in the mail"));
    if (when.equals("folded before")) {
      finishTestProject.finish("--keep").exits(0);
    }
    finishTestProject.byHand(
        "mail",
        changing("Prices are in euros.\n\n  - on the page\n  - unchanged\n  - in the letter"));
    assertThat(finishTestProject.finish("--merge").exits(0).json().objects("clashes")).isEmpty();
    repo.sh("git switch -q feat/cart");
    if (when.equals("merged in")) {
      repo.sh("git merge -q --no-edit dev");
      finishTestProject.verified("cart");
    }
    if (when.equals("on the base")) {
      finishTestProject.finish("--keep").exits(0);
    }
    repo.tenon("finish", "--merge")
        .exits(0)
        .says("Conflict: another feature has changed base.R1", "- in the letter", "- in the cart");
    assertThat(repo.read(AREA))
        .containsOnlyOnce("on the page")
        .containsOnlyOnce("in the letter")
        .containsOnlyOnce("in the cart")
        .containsOnlyOnce("in the mail")
        .contains("Clashes with base.R1");
  }

  @Test
  void whatAnotherFeatureChangedIsNotRemoved() {
    repo.commit(AREA, STANDING);
    finishTestProject.byHand("cart", "### Removed\n\n- **base.R2** No more faxes.\n");
    finishTestProject.meanwhile(AREA, STANDING.replace("by fax", "by fax or mail"));
    assertThat(finishTestProject.finish("--merge").exits(0).json().objects("clashes")).hasSize(1);
    assertThat(repo.read(AREA)).contains("by fax or mail");
  }

  @Test
  void aModelPlacesUnmarkedRequirementsAndIsHeldToWhatExists() {
    repo.commit(AREA, STANDING);
    finishTestProject.byHand("cart", FinishTestProject.TOTAL + "- R2 Prices are in dollars.\n");
    CommandOutcome asked = finishTestProject.finish("--keep", "--host", "--no-docs");
    assertThat(asked.requests().get(0).string("prompt"))
        .contains("shop: base.R2 Orders go by fax.");
    CommandOutcome again =
        repo.reply(
            asked,
            "specs",
            AgentScript.json(
                "{'places': [{'requirement': 'R1', 'change': 'added', 'area': '../x'}, {'requirement': 'R2', 'change': 'changed', 'area': 'shop', 'target': 'R9'}]}"));
    assertThat(again.requests().get(0).strings("problems")).hasSize(2);
    repo.reply(
            again,
            "specs",
            AgentScript.json(
                "{'places': [{'requirement': 'R1', 'change': 'added', 'area': 'basket'}, {'requirement': 'R2', 'change': 'changed', 'area': 'shop', 'target': 'base.R1'}]}"))
        .exits(0);
    assertThat(repo.read(AREA))
        .contains("- **base.R1** Prices are in dollars.")
        .doesNotContain("euros");
    assertThat(repo.read(".tenon/specs/basket.md")).contains("**cart.R1**");
  }

  @Test
  void aSpecThatCannotBeReadOrHasUncommittedEditsIsLeftAlone() {
    repo.commit(AREA, STANDING.replace("tenon: 1", "tenon: 2"));
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    finishTestProject.finish("--keep").refuses("newer-format");
    repo.sh("git switch -q dev");
    repo.commit(AREA, STANDING);
    finishTestProject.byHand("mail", FinishTestProject.TOTAL).write(AREA, STANDING + "mine\n");
    finishTestProject.finish("--keep", "--area", "shop").stops("file-in-the-way");
    assertThat(repo.read(AREA)).isEqualTo(STANDING + "mine\n");
  }

  @Test
  void specsThatGitIgnoresAreWrittenAndStayIgnored() {
    repo.commit(".gitignore", ".tenon/\n");
    finishTestProject.cart();
    finishTestProject.finish("--merge").exits(0).says("git ignores");
    assertThat(repo.read(".tenon/specs/cart.md")).contains("cart.R1");
    assertThat(repo.sh("git ls-files .tenon")).isEmpty();
  }

  @Test
  void anUnbuiltRequirementIsLeftOutHoweverItsIdIsSpelt() {
    repo.sh("git switch -qc feat/cart");
    repo.commit(
        ".tenon/features/cart/plan.md",
        FinishTestProject.plan(
            "cart",
            "- FR-001 It shows the total.\n- FR-002 It takes coupons.\n",
            "- [x] T1 Sum\n  - covers: FR-1\n",
            "- [ ] T2 Round\n  - covers: FR-001, FR-2\n"));
    finishTestProject.finish("--keep", "--force").exits(0);
    assertThat(repo.read(".tenon/specs/cart.md")).contains("total").doesNotContain("coupons");
  }

  @Test
  void aNamedRequirementIsFoldedOnce() {
    finishTestProject.byHand(
        "cart",
        "### Added\n\n#### Requirement: FR-1 Coupons\nOne each.\n\n#### Requirement: The cart shows the total of all the things in it, with tax and with shipping\nIn euros.\n");
    finishTestProject.finish("--keep").exits(0);
    assertThat(repo.read(".tenon/specs/cart.md"))
        .containsOnlyOnce("One each")
        .containsOnlyOnce("In euros")
        .contains("FR-1** Coupons");
  }
}

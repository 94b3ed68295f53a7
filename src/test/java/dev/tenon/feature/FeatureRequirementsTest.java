package dev.tenon.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.feature.FeatureRequirements.Origin;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.InputException;
import dev.tenon.testing.SamplePlan;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeatureRequirementsTest {
  private static final String SPEC = ".tenon/features/cart/spec.md";
  private static final String PLAN = ".tenon/features/cart/plan.md";

  @TempDir Path dir;
  private Sandbox repo;

  @BeforeEach
  void start() {
    repo = Sandbox.init(dir);
  }

  private TargetFeature subject(String name) {
    Project project = Project.find(repo.environment(), repo.root());
    return TargetFeature.find(project, new PlanResolver(project), name);
  }

  private FeatureRequirements read() {
    return FeatureRequirements.of(subject("cart"));
  }

  private List<String> of(String spec) {
    repo.write(SPEC, spec);
    return lines(read().all());
  }

  private static List<String> lines(List<Stated> all) {
    return all.stream()
        .map(
            one ->
                one.line()
                    + " "
                    + one.id()
                    + " "
                    + one.text()
                    + (one.detail().isEmpty() ? "" : " | " + one.detail()))
        .toList();
  }

  @Test
  void itemsHaveTheirLinesAndCriteria() {
    String spec =
        """
        ---
        tenon: 1
        ---
        # Cart

        ### 3. Requirements *(mandatory)*

        #### Prices

        - R1 Lines have
          prices
          - in whole cents
            - never below zero
        - **FR-002**: Totals hold tax
          Given a line, then tax is added
        - UTF-8 is used throughout

        ```
        - R8 Only an example
        ```
        <!-- - R9 Commented out -->

        1. [x] **R3: Receipts** are sent

        **R4**: Carts expire
        **R5**: Carts are kept
        - for a week

        ### Risks

        - R1 The tax service is down
        """;
    List<String> expected =
        List.of(
            "10 R1 Lines have prices | - in whole cents\n  - never below zero",
            "14 FR-002 Totals hold tax | Given a line, then tax is added",
            "23 R3 Receipts are sent",
            "25 R4 Carts expire",
            "26 R5 Carts are kept | - for a week");
    assertThat(of(spec)).isEqualTo(expected);
    assertThat(of("\uFEFF" + spec.replace("\n", "\r\n"))).isEqualTo(expected);
    assertThat(read().origin()).isEqualTo(Origin.SPEC);
    assertThat(read().source()).isEqualTo(SPEC);
  }

  @Test
  void headingsAndTablesStateThemToo() {
    assertThat(
            of(
                """
        ## Requirements
        ### P1 Must have
        #### R1 Removed lines can be put back
        Within a minute.
        - AC-1 Undo restores the line

        ---
        #### R2
        Totals hold tax.
        ### Others
        | ID | Priority | Requirement | Acceptance | Status |
        |----|---|---|---|---|
        | **R3** | P1 | Pay by card \\| cash | It is charged<br>once | open |
        | R4 | P2 | Pay by cheque | | Removed |
        ### Traceability
        | R1 | T1 |
        """))
        .containsExactly(
            "3 R1 Removed lines can be put back | Within a minute.\n- AC-1 Undo restores the line",
            "8 R2 Totals hold tax.",
            "13 R3 Pay by card | cash | It is charged\nonce");
    Stated first = read().all().get(0);
    assertThat(Stream.of("r-01", "R1.2", "AC-1", "R10", "AC-2").filter(first::isNamedBy))
        .containsExactly("r-01", "R1.2", "AC-1");
  }

  @Test
  void whatIsNotToBeBuiltIsNoRequirement() {
    assertThat(
            of(
                """
        ## Requirements
        - R1 Lines have prices
        - ~~R2 Lines have colours~~
        - Out of scope:
          - R3 Gift wrap

        **Non-goals:**
        - R4 Coupons
        ### Removed
        - R5 Fax orders
        ### Won't have (this time)
        - R6 Wish lists
        ## Non-Goals (Out of Scope)
        - FR-007 Currencies
        ## Notes
        - R1 is the hard one
        """))
        .containsExactly("2 R1 Lines have prices");
    assertThat(StatedRequirements.of(subject("cart")).removed())
        .extracting(Stated::id)
        .containsExactly("R2", "R5");
  }

  @Test
  void aListWithNoIdsIsNumbered() {
    assertThat(
            of(
                "## Requirements\n- Lines have prices\n  - in cents\n- Out of scope: tax\n- S3 holds receipts\n"))
        .containsExactly("2 R1 Lines have prices | - in cents", "5 R2 S3 holds receipts");
  }

  @Test
  void aDuplicateIdIsReportedWithBothPlaces() {
    assertThatThrownBy(() -> of("## Requirements\n- FR-001 One\n\n### More\n- FR-1 Two\n"))
        .isInstanceOf(InputException.class)
        .hasMessage(SPEC + ":5: FR-1 is already the id of the requirement at " + SPEC + ":2");
  }

  @Test
  void aConflictOrANewerFormatIsRefused() {
    assertThatThrownBy(() -> of("## Requirements\n<<<<<<< HEAD\n- R1 One\n"))
        .hasMessageContaining("spec.md:2: there is a merge conflict");
    assertThatThrownBy(() -> of("---\ntenon: 2\n---\n"))
        .hasMessageContaining("spec.md:2: this file has format 2");
  }

  @Test
  void eachSourceGivesWayToARicherOne() {
    repo.write(".tenon/backlog.md", "---\ntenon: 1\n---\n- [ ] cart A cart\n\n  It holds lines.\n");
    assertThat(lines(read().all())).containsExactly("4 cart A cart | It holds lines.");
    assertThat(read().origin()).isEqualTo(Origin.BACKLOG);

    repo.write(
        PLAN,
        "# Cart\n## Requirements\n- R1 Prices\n  - in cents\n- R2 Tax\n- R3 Logs (inferred)\n"
            + Sandbox.task("T1", "covers: R1"));
    assertThat(lines(read().all()))
        .containsExactly("3 R1 Prices | - in cents", "5 R2 Tax", "6 R3 Logs");
    assertThat(read().origin()).isEqualTo(Origin.PLAN);

    assertThat(of("## Requirements\n- R1 Lines have prices\n"))
        .containsExactly("2 R1 Lines have prices", "6 R3 Logs");
  }

  @Test
  void thePlanSaysWhatPartOfAContextDocumentApplies() {
    String head = "---\ntenon: 1\ncontext: [docs/prd.md, docs/other.md, docs/logo.png]\n---\n";
    repo.write(
            "docs/prd.md",
            "# Shop\n## Features\n- FR-1 Search\n- FR-2 Lines have prices\n  - in cents\n")
        .write("docs/logo.png", "\0\0\0")
        .write(PLAN, head + Sandbox.task("T1"));
    assertThat(read().all()).extracting(Stated::id).containsExactly("FR-1", "FR-2");

    repo.write("docs/other.md", "## Requirements\n- R1 Something unrelated\n")
        .write(PLAN, head + "## Requirements\n- FR-2 Prices\n- R1 Totals\n" + Sandbox.task("T1"));
    assertThat(lines(read().all()))
        .containsExactly("4 FR-2 Lines have prices | - in cents", "7 R1 Totals");
    assertThat(read().all()).extracting(Stated::file).containsExactly("docs/prd.md", PLAN);
  }

  @Test
  void specKitCountsStoriesOrRequirementsAsItsTasksDo() {
    repo.write(
        "specs/001-cart/spec.md",
        """
        ## User Scenarios & Testing
        ### User Story 1 - See prices (Priority: P1)
        1. **Given** a line, **Then** it has a price
        ## Requirements
        - **FR-001**: Prices are cents
        - **FR-002**: Tax is added
        ## Success Criteria
        - **SC-001**: Nobody complains
        """);
    repo.write("specs/001-cart/tasks.md", "- [ ] T001 [US1] Add prices (FR-001)\n");
    assertThat(lines(read().all()))
        .containsExactly("2 US1 See prices | 1. **Given** a line, **Then** it has a price");
    assertThat(StatedRequirements.of(subject("cart")).restated())
        .extracting(Stated::id)
        .containsExactly("FR-001", "FR-002", "SC-001");

    repo.write("specs/001-cart/tasks.md", "- [ ] T001 [US1] Add prices (FR-001, FR-002)\n");
    assertThat(read().all()).extracting(Stated::id).containsExactly("FR-001", "FR-002");
  }

  @Test
  void kirosRequirementsAreItsNumberedCriteria() {
    SamplePlan.of("kiro")
        .in(repo)
        .write(
            ".kiro/specs/cart/requirements.md",
            """
        # Requirements Document
        ## Glossary
        - **V2**: the new shop
        ## Requirements
        ### Requirement 1
        **User Story:** As a buyer, I want prices.
        #### Acceptance Criteria
        1. WHEN a cart is new THEN it SHALL be empty
        1. WHEN a line is added THEN it SHALL
           have a price
        ### Requirement 2: Tax
        #### Acceptance Criteria
        1. THE total SHALL hold tax
        3. THE tax SHALL be shown
        """);
    List<Stated> all = read().all();
    assertThat(lines(all))
        .containsExactly(
            "8 1.1 WHEN a cart is new THEN it SHALL be empty",
            "9 1.2 WHEN a line is added THEN it SHALL have a price",
            "13 2.1 THE total SHALL hold tax",
            "14 2.3 THE tax SHALL be shown");
    assertThat(all.stream().filter(stated -> stated.isNamedBy("2"))).hasSize(2);
  }

  @Test
  void openSpecsDeltasGoByTheirNames() {
    String change = "openspec/changes/add-cart/specs/";
    SamplePlan.of("openspec")
        .in(repo)
        .write(
            change + "tax/spec.md",
            """
        ## MODIFIED Requirements
        ### Requirement: Cents
        Tax SHALL be whole cents.
        #### Scenario: Half a cent
        - **THEN** it is rounded up
        ## REMOVED Requirements
        ### Requirement: Fax orders
        **Reason**: no fax
        ## RENAMED Requirements
        - FROM: `### Requirement: Levy`
        - TO: `### Requirement: Tax`
        """);
    assertThat(lines(FeatureRequirements.of(subject("add-cart")).all()))
        .containsExactly(
            "1 cents Cents | BACKGROUND: amounts are whole cents.",
            "2 tax/cents Cents | Tax SHALL be whole cents.\n#### Scenario: Half a cent\n- **THEN** it is rounded up");
  }

  @Test
  void featureFilesAndChunkedPlansHoldTheirOwn() {
    SamplePlan.of("feature-json").in(repo);
    assertThat(lines(read().all()))
        .containsExactly(
            "4 REQ-001 An empty cart",
            "5 REQ-002 Totals hold tax",
            "6 REQ-003 Lines have prices | - SUBTASK round half up");
    SamplePlan chunks = SamplePlan.of("chunks");
    chunks.in(repo);
    assertThat(FeatureRequirements.of(subject(chunks.entry())).all())
        .extracting(Stated::text)
        .containsExactly("Lines have prices", "Totals hold tax");
  }

  @Test
  void aCommitHasItsOwnAndItsFaultsArePassedOver() {
    repo.commit(SPEC, "## Requirements\n- R1 Old\n- R1 Twice\n")
        .commit(SPEC, "## Requirements\n- R1 New\n");
    assertThat(lines(cartAt("HEAD^").all())).startsWith("2 R1 Old");
    assertThat(cartAt("HEAD~2").origin()).isEqualTo(Origin.NONE);
  }

  private FeatureRequirements cartAt(String commit) {
    TargetFeature cart = subject("cart");
    return StatedRequirements.readLeniently(cart, new CommitPlanFileSource(cart.project(), commit))
        .counted();
  }
}

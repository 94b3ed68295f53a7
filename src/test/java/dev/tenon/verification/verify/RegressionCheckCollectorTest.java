package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The feature "cart" is done and was never finished. The feature "tax" comes after it. */
@SlowTest
class RegressionCheckCollectorTest {
  private static final String CART = ".tenon/features/cart/";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .write("total", "10\n")
            .write("items", "milk\n")
            .write(
                CART + "plan.md",
                """
            ## Requirements
            - R1 The total is net
            - R2 Items are listed
            ## Tasks
            - [x] T1 Total
              - covers: R1
              - check: `echo T1 >> "$SIDE/ran"; grep -qx 10 total`
            - [x] T2 Items
              - covers: R2
              - check: `test -f items`
              - check: `test -s items`
            """)
            .write(
                CART + "scenarios.yaml",
                """
            scenarios:
              S1: { title: Net total, covers: R1, command: 'grep -q 10 total' }
              S2: { title: Lists milk, covers: R2, command: 'echo S2 >> "$SIDE/ran"; grep -q milk items' }
              S3: { title: Looks good, manual: Look }
            """);
    repo.sh("git add -A && git commit -qm cart");
    feature("tax", "- R1 There is tax");
  }

  private void feature(String name, String requirements) {
    repo.commit(
        ".tenon/features/" + name + "/plan.md",
        "## Requirements\n"
            + requirements
            + "\n## Tasks\n- [x] T1 Work\n  - covers: R1\n  - check: `test -f README`\n");
  }

  private CommandOutcome verify(String... arguments) {
    return repo.tenon(
        Stream.concat(Stream.of("verify", "--yes", "--json"), Stream.of(arguments))
            .toArray(String[]::new));
  }

  @Test
  void aFeatureThatBreaksAnEarlierOneIsNotReady() {
    repo.commit("total", "12\n");
    CommandOutcome outcome =
        verify("tax", "--junit", "../side/out.xml")
            .exits(1)
            .says("(replaces cart.R1)", "--retire cart/T1");

    assertThat(outcome.ids("regressions")).containsExactly("cart/T1", "cart/S1");
    assertThat(StubAgent.statuses(outcome, "earlier"))
        .containsExactlyInAnyOrder(
            "cart/T1 failed",
            "cart/T2 passed",
            "cart/T2/2 passed",
            "cart/S1 failed",
            "cart/S2 passed",
            "cart/S3 skipped");
    assertThat(repo.read(".tenon/features/tax/verify.md"))
        .contains("## Earlier features", "cart/S1 is a regression");
    assertThat(repo.sign("out.xml")).contains("name=\"cart/T1 Total\"><failure");
    repo.tenon("verify", "tax", "--no-fix").exits(1).says("earlier features: 3 of 5 pass");
    repo.tenon("finish", "tax", "--yes", "--keep").exits(1).says("cart/T1 is a regression");
  }

  @Test
  void theyRunOnlyWhenApprovedAndOnceForTheSameCode() {
    CommandOutcome asked =
        repo.tenon("verify", "tax", "--json").exits(3).says("cart/T1 check: echo", "cart/S2: echo");
    assertThat(repo.side("ran")).doesNotExist();
    repo.reply(asked, "approve", "yes").exits(0);
    verify("tax").exits(0);
    assertThat(repo.sign("ran").lines()).containsExactly("T1", "S2");

    verify("tax", "--fresh").exits(0);
    assertThat(repo.sign("ran").lines()).hasSize(4);
  }

  @Test
  void theirPassesAreNoEvidenceForThisFeature() {
    repo.commit(".tenon/features/tax/plan.md", "- [x] T1 Work\n");
    verify("tax").exits(1).says("nothing was tried");
  }

  @Test
  void aFeatureWithAnOpenTaskAndASamplePlanAreNotRun() {
    repo.commit("total", "12\n")
        .commit(CART + "plan.md", repo.read(CART + "plan.md") + "- [ ] T3 More\n")
        .commit(
            "samples/demo/plan.md", "---\ntenon: 1\n---\n- [x] T1 Sample\n  - check: `false`\n");
    assertThat(verify("tax").exits(0).json().objects("earlier")).isEmpty();
  }

  @Test
  void aPlanThatTenonRanCountsWhereverItLies() {
    repo.commit("notes/first.md", Sandbox.task("T1")).run(Sandbox.TOUCH, "notes/first.md").exits(0);
    repo.sh("git rm -q T1.txt && git commit -qm oops");
    assertThat(verify("tax").exits(1).ids("regressions")).containsExactly("first/T1");
  }

  @Test
  void aFeatureWithNoPlanCountsOnceItWasReady() {
    repo.commit(
            ".tenon/features/hand/scenarios.yaml", "scenarios:\n  S1: { command: test -f hand }\n")
        .commit("hand", "");
    verify("hand").exits(0);
    repo.sh("git rm -q hand && git commit -qm oops");
    assertThat(verify("tax").exits(1).ids("regressions")).containsExactly("hand/S1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "- R1 The total has tax (replaces cart.R1)",
        "- R1 The total has tax (replaces cart#R1)",
        "- R1 The total has tax (replaces R1)",
        "- R1 There is tax\n### Removed\n- R2 The total is net"
      })
  void whatCoversAReplacedRequirementIsNotRun(String requirements) {
    feature("tax", requirements);
    repo.commit("total", "12\n");
    assertThat(StubAgent.statuses(verify("tax").exits(0), "earlier"))
        .contains("cart/T1 replaced", "cart/S1 replaced");

    repo.commit("items", "tea\n");
    assertThat(verify("tax").exits(1).ids("regressions")).containsExactly("cart/S2");
  }

  @Test
  void aReplacementHoldsForLaterFeaturesAndCanItselfBeReplaced() {
    repo.commit("total", "12\n")
        .commit(
            ".tenon/features/tax/plan.md",
            "## Requirements\n- R1 It has tax (replaces cart.R1)\n## Tasks\n- [x] T1 Tax\n  - covers: R1\n  - check: `grep -q 12 total`\n");
    feature("audit", "- R1 It is audited");
    verify("audit").exits(0);

    repo.commit("total", "13\n");
    assertThat(verify("audit").exits(1).ids("regressions")).containsExactly("tax/T1");
    feature("audit", "- R1 It has a fee (replaces cart.R1)");
    verify("audit").exits(0);
  }

  @Test
  void whatFinishFoundToBeAChangeIsAReplacement() {
    repo.commit("total", "12\n")
        .commit(".tenon/features/tax/finish.md", "- `R1` changed `cart#cart.R1` <!-- 0 -->\n");
    feature("audit", "- R1 It is audited");
    assertThat(StubAgent.statuses(verify("audit").exits(0), "earlier"))
        .contains("cart/T1 replaced");
  }

  @Test
  void oneCommandRetiresAStaleCheckOrScenario() {
    repo.commit("total", "12\n");
    verify("tax", "--retire", "cart/T1,cart/T9").refuses("usage").says("cart/T9", "cart/S1");
    assertThat(repo.has(CART + "retired.md")).isFalse();

    verify("tax", "--retire", "cart/T1,cart/s1", "--reason", "Prices moved").exits(0);
    assertThat(repo.sh("git status --porcelain")).isEmpty();
    feature("audit", "- R1 It is audited");
    assertThat(StubAgent.statuses(verify("audit").exits(0).says("Prices moved"), "earlier"))
        .contains("cart/T1 retired", "cart/S1 retired", "cart/T2 passed");

    repo.commit(CART + "retired.md", repo.read(CART + "retired.md").replaceFirst("- S1.*\n", ""));
    assertThat(verify("audit").exits(1).ids("regressions")).containsExactly("cart/S1");
  }

  @Test
  void aRegressionIsRepairedLikeAnyFailure() {
    repo.commit("items", "tea\n")
        .commit(
            ".tenon/features/tax/scenarios.yaml", "scenarios:\n  S1: { command: test -f total }\n");
    CommandOutcome outcome =
        new StubAgent(repo)
            .says("verify-completeness", StubAgent.audit(StubAgent.found("R1", "total:1", "10")))
            .proposes("verify-gaps")
            .fixes("T2", "echo milk >> items")
            .tenon("verify", "tax", "--yes", "--fix")
            .exits(0);
    assertThat(outcome.json().objects("fixes").get(0).string("id")).isEqualTo("cart/S2");
    assertThat(repo.read("items")).contains("milk");
  }

  @Test
  void anAgentCannotSwitchThemOff() {
    repo.commit(".tenon/features/tax/plan.md", Sandbox.task("T1"))
        .run(
            Sandbox.TOUCH
                + "; echo 12 > total; rm "
                + CART
                + "*; echo mine > "
                + CART
                + "retired.md",
            "tax")
        .exits(0);
    assertThat(repo.has(CART + "retired.md")).isFalse();
    assertThat(verify("tax").exits(1).ids("regressions")).containsExactly("cart/T1", "cart/S1");
  }

  @Test
  void aScenarioIsNotFailedByAnothersFilesOrByAReusedBuild() {
    repo.commit(".gitignore", "built\n")
        .config("gates: [cp total built]\n")
        .commit(
            ".tenon/features/tax/scenarios.yaml",
            "scenarios:\n  S1: { command: touch data; rm items }\n")
        .commit(
            CART + "scenarios.yaml",
            "scenarios:\n  S1: { command: 'test ! -f data && grep -q 10 built' }\n");
    assertThat(StubAgent.statuses(verify("tax").exits(0), "earlier")).contains("cart/S1 passed");
  }

  @Test
  void aScenarioThatFailedInItsOwnReadyVerdictIsNoRegression() {
    repo.commit(
        CART + "scenarios.yaml",
        "scenarios:\n  S0: { command: test -f absent }\n"
            + IntStream.range(1, 10)
                .mapToObj(i -> "  S" + i + ": { command: test -f total }\n")
                .collect(Collectors.joining()));
    verify("cart").exits(0);
    assertThat(StubAgent.statuses(verify("tax").exits(0), "earlier"))
        .contains("cart/S0 skipped", "cart/S1 passed");
  }

  @Test
  void anUnreadableFileOfAnEarlierFeatureIsNamedAndStopsNothing() {
    repo.commit(CART + "scenarios.yaml", "scenarios:\n  S1: { title: Nothing }\n");
    assertThat(
            StubAgent.statuses(
                verify("tax")
                    .exits(0)
                    .says("The scenarios of the earlier feature cart were left out"),
                "earlier"))
        .contains("cart/T1 passed");
  }

  @Test
  void anOpenSpecChangeReplacesARequirementByItsName() {
    String requirement = " Requirements\n\n### Requirement: Wave\nIt SHALL wave.\n";
    repo.commit("openspec/changes/add-wave/specs/ui/spec.md", "## ADDED" + requirement)
        .commit("openspec/changes/add-wave/tasks.md", "## 1. Work\n- [x] 1.1 Wave\n")
        .commit(
            ".tenon/features/add-wave/scenarios.yaml",
            "scenarios:\n  S1: { covers: wave, command: test -f wave }\n");
    assertThat(verify("tax").exits(1).ids("regressions")).containsExactly("add-wave/S1");

    repo.commit("openspec/changes/bow/specs/ui/spec.md", "## MODIFIED" + requirement)
        .commit("openspec/changes/bow/tasks.md", "## 1. Work\n- [x] 1.1 Bow\n");
    assertThat(StubAgent.statuses(verify("tax").exits(0), "earlier"))
        .contains("add-wave/S1 replaced");
  }
}

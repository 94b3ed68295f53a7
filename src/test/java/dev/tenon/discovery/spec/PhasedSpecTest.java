package dev.tenon.discovery.spec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A spec of a core and three alike phases, and what becomes of it later. */
class PhasedSpecTest {
  private static final String FOLDER = ".tenon/features/cart/";
  private static final String VARIANT =
      "{'phase': %s, 'inputs': [{'name': 'format', 'value': '%s'}], 'differences': []}";
  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void script(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    String template =
        SpecAnswers.blueprint(
            SpecAnswers.component("Writer", "R2", "export/{format}.js', 'index.js", true)
                .replace("npm test", "npm test {format} {{week}}"));
    model =
        SpecAnswers.sure(repo)
            .says(
                "breakdown",
                SpecAnswers.breakdown(
                    IntStream.rangeClosed(1, 4)
                        .mapToObj(n -> SpecAnswers.need("R" + n, "The cart meets need " + n))
                        .toList(),
                    SpecAnswers.phase("Core", "", "R1"),
                    SpecAnswers.phase("Export the cart as csv", "1", "R2"),
                    SpecAnswers.phase("Export the cart as json", "1", "R3"),
                    SpecAnswers.phase("Export the cart as xml", "1", "R4")))
            .says(
                "write-spec-2",
                template.replaceFirst(
                    "}$",
                    ", 'variants': ["
                        + VARIANT.formatted(2, "csv")
                        + ", "
                        + VARIANT.formatted(3, "json")
                        + ", "
                        + VARIANT.formatted(4, "xml")
                        + "]}"));
  }

  private void specify() {
    model.tenon("spec", SpecAnswers.DUMP, "--yes").exits(0);
  }

  private void edit(String file, String from, String to) {
    assertThat(repo.read(FOLDER + file)).contains(from);
    repo.write(FOLDER + file, repo.read(FOLDER + file).replace(from, to));
  }

  private CommandOutcome approve(CommandOutcome waiting, String... keys) {
    CommandOutcome now = waiting;
    for (String key : keys) {
      now = repo.reply(now, key, "1");
    }
    return now;
  }

  @Test
  void aWishChangesAnAlikePhaseAndTheExecutionPlanIsShownLast() {
    CommandOutcome phase =
        approve(
            model
                .says("write-variant-2-again-2", VARIANT.formatted(2, "tsv"))
                .tenon("spec", SpecAnswers.DUMP),
            "approve-contract",
            "phases",
            "prds",
            "approve-spec-phase-1",
            "approve-spec-template-phase-2");
    CommandOutcome last =
        approve(
            repo.reply(phase, "approve-spec-phase-2", "use tabs"),
            "approve-spec-phase-2-2",
            "approve-spec-phase-3",
            "approve-spec-phase-4");
    assertThat(model.asked("write-variant-2-again-2")).contains("use tabs", "Writer");
    assertThat(last.requests().get(0).string("prompt"))
        .contains("`index.js`: phases 2, 3, 4")
        .endsWith("Save this spec?");
    assertThat(repo.has(FOLDER + "spec.md")).isFalse();
    approve(last, "approve-spec").exits(0);
    assertThat(repo.read(FOLDER + "spec-phase-2.md")).contains("`{format}`: tsv");
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void withNoModelItIsKeptWhenTheContractChanges(boolean cloned) {
    specify();
    if (cloned) {
      repo.sh("git add -A && git commit -qm spec && rm -r .git/tenon");
    }
    String before =
        repo.sh("cat " + FOLDER + "spec-*; grep -v contract.md:  " + FOLDER + "spec.md");
    edit("contract.md", "- Checkout\n", "- Checkout\n- Coupons\n");
    CommandOutcome asked =
        approve(
            repo.tenon("spec", "cart", "--json"),
            repo.tenon("resume", "--json").requests().get(0).string("key"));
    assertThat(asked.requests().get(0).string("prompt")).contains("+- Coupons");
    assertThat(asked.requests().get(0).strings("options")).containsExactly("keep the spec", "stop");
    assertThat(repo.tenon("spec", "--yes", "--json").exits(0).says("+- Coupons").ids("retired"))
        .isEmpty();
    assertThat(repo.sh("cat " + FOLDER + "spec-*; grep -v contract.md:  " + FOLDER + "spec.md"))
        .isEqualTo(before);
    repo.tenon("check").exits(0).says("0 warnings");

    edit("contract.md", "- Keeping the cart\n", "- Keeping the cart\n- Printing it\n");
    repo.typing("yes\nkeep\nA page has 2 rows\nyes\n", "spec", "cart")
        .exits(0)
        .says("no component of the spec covers R5");
    assertThat(repo.read(FOLDER + "spec.md"))
        .contains(
            "last: R5", "- R4 The", "- R5 Printing it\n  - A page has 2 rows", "spec-phase-4.md")
        .doesNotContain("R6");
  }

  @Test
  void withTheEarlierContractLostTheUserSaysWhatIsNew() {
    specify();
    repo.sh("rm -r .git/tenon");
    edit("contract.md", "- Keeping the cart\n", "- Keeping the cart\n- Printing it\n");
    repo.typing("yes\nyes\nno\nkeep\nA page has 2 rows\nyes\n", "spec", "cart").exits(0);
    assertThat(repo.read(FOLDER + "spec.md")).contains("- R5 Printing it").doesNotContain("R6");
  }

  @Test
  void whatANewSpecDropsIsNamedAndLeftoversAreFound() {
    specify();
    repo.write(
            FOLDER + "design.md",
            "| R1 Kept | store |\n| R2 Gone | store |\n\nFiles lie in R3, the service.\n")
        .write(FOLDER + "components/store.md", "- Covers: R1, R4\n");
    edit("contract.md", "30 days", "60 days");
    CommandOutcome asked = SpecAnswers.sure(repo).tenon("spec", "cart");
    CommandOutcome last = approve(asked, asked.requests().get(0).string("key"), "phases");
    assertThat(last.requests().get(0).string("prompt"))
        .contains("These will be removed", "- R2 The cart meets need 2", "- spec-phase-4.md");
    CommandOutcome done = approve(last, "approve-spec").exits(0);
    assertThat(done.ids("dropped")).containsExactly("R2", "R3", "R4");
    assertThat(done.ids("retired")).hasSize(5);
    repo.tenon("check")
        .says(
            "design.md:2: warning: R2 is not a requirement",
            "store.md:1: warning: R4 is not a requirement",
            "2 warnings");
  }

  @Test
  void aPlanWithNoModelTakesOrderFilesAndChecks() {
    specify();
    List<Json> tasks =
        repo.tenon("plan", "cart", "--yes", "--json").exits(0).json().objects("tasks");
    assertThat(tasks)
        .extracting(
            task ->
                task.strings("needs") + " " + task.strings("files") + " " + task.strings("checks"))
        .containsExactly(
            "[] [cart.js] [npm test]",
            "[T1] [export/csv.js, index.js] [npm test csv {week}]",
            "[T1] [export/json.js, index.js] [npm test json {week}]",
            "[T1] [export/xml.js, index.js] [npm test xml {week}]");
  }

  @Test
  void checkFindsALostInputAndALostLoop() {
    specify();
    edit("spec-phase-3.md", "`{format}`", "`{kind}`");
    edit("spec-phase-1.md", "- Loop, in a test: Add and reload. Check: `npm test`\n", "");
    repo.tenon("check")
        .exits(1)
        .says(
            "needs the input {format}",
            "double them",
            "there is no feedback loop for Store",
            "1 error and 1 warning");
  }

  @Test
  void aDeletedPhaseIsReportedOrWrittenAgain() {
    specify();
    repo.sh("rm " + FOLDER + "spec-phase-3.md");
    repo.tenon("spec", "cart")
        .exits(1)
        .says("spec-phase-3.md is broken", "Restore the missing file");
    model.tenon("spec", "cart", "--yes").exits(0);
    assertThat(repo.has(FOLDER + "spec-phase-3.md")).isTrue();
  }

  @Test
  void anUnclearAnswerDoesNotSkipThePrds() {
    CommandOutcome asked =
        approve(model.tenon("spec", SpecAnswers.DUMP), "approve-contract", "phases");
    assertThat(repo.reply(asked, "prds", "PRDs please").requests().get(0).string("key"))
        .isEqualTo("prds");
  }
}

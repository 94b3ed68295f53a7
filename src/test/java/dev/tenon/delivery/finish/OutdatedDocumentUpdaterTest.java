package dev.tenon.delivery.finish;

import static dev.tenon.delivery.finish.FinishTestProject.fallsShort;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class OutdatedDocumentUpdaterTest {
  private static final String EDIT =
      "{'edits': [{'path': 'AGENTS.md', 'old': 'No cart.\\nYet.', 'replacement': 'The cart is\\nin cart.txt.'}]}";

  @TempDir Path dir;
  private FinishTestProject finishTestProject;
  private Sandbox repo;

  @BeforeEach
  void open() {
    finishTestProject = FinishTestProject.open(dir);
    repo =
        finishTestProject
            .repo()
            .commit("AGENTS.md", "# Agents\r\nNo cart.\r\nYet.\r\n")
            .commit("docs/use.md", "Buy one. Buy one.\n")
            .commit("build.sh", "true\n");
    repo.sh(
        "ln -s AGENTS.md CLAUDE.md && ln -s ../build.sh docs/build.md && git add . && git commit -qm 'chore: link'");
  }

  private CommandOutcome hosted() {
    return repo.tenon("finish", "--keep", "--host", "--json", "--area", "shop");
  }

  @Test
  void aModelsEditsAreShownThenCommittedAndTheVerdictCarriesOn() {
    repo.commit("ROADMAP.md", "- [ ] Shopping\n- [ ] Paying\n")
        .commit(".tenon/guides/finish.md", "Write tersely.\n");
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    CommandOutcome asked = hosted();
    assertThat(asked.requests().get(0).string("prompt"))
        .contains("+cart", "Buy one.", "Write tersely.", "Shopping")
        .containsOnlyOnce("No cart.");
    CommandOutcome shown = repo.reply(asked, "documents", AgentScript.json(EDIT));
    assertThat(shown.requests().get(0).string("prompt")).contains("-No cart.", "+The cart is");
    CommandOutcome second = repo.reply(shown, "changes", "Add a page too");
    assertThat(second.requests().get(0).string("prompt")).contains("Add a page too");
    shown =
        repo.reply(
            second,
            "documents-2",
            AgentScript.json(
                EDIT.replace(
                    "}]}",
                    "}, {'path': 'docs/cart.md', 'old': '', 'replacement': '# Cart\\n'}], 'milestone': 'Shopping'}")));
    repo.assertTidy();
    repo.reply(shown, "changes-2", "yes").exits(0);

    assertThat(repo.read("CLAUDE.md")).isEqualTo("# Agents\r\nThe cart is\r\nin cart.txt.\r\n");
    assertThat(repo.root().resolve("CLAUDE.md")).isSymbolicLink();
    assertThat(repo.read("docs/cart.md") + repo.read("ROADMAP.md"))
        .isEqualTo("# Cart\n- [x] Shopping\n- [ ] Paying\n");
    repo.tenon("finish", "--merge", "--host", "--json").exits(0);
    repo.assertTidy();
  }

  @Test
  void editsToCodeOrToTextThatIsNotThereGoBack() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    String edits =
        Stream.of(
                "build.sh:true",
                "docs/build.md:true",
                "docs/conf.py:",
                "docs/../x.md:",
                "docs/use.md:Buy one.",
                "docs/use.md:Sell",
                "docs/use.md:")
            .map(edit -> "{'path': '" + edit.replace(":", "', 'old': '") + "', 'replacement': 'x'}")
            .collect(joining(", "));
    assertThat(
            repo.reply(hosted(), "documents", AgentScript.json("{'edits': [" + edits + "]}"))
                .requests()
                .get(0)
                .strings("problems"))
        .hasSize(7);
  }

  @Test
  void theDocsPreferenceAndUncommittedEditsKeepDocumentsFromTheModel() {
    repo.commit("ARCHITECTURE.md", "Layers.\n");
    finishTestProject
        .byHand("cart", FinishTestProject.TOTAL)
        .commit(
            ".tenon/features/cart/plan.md",
            FinishTestProject.plan("cart", FinishTestProject.TOTAL, "- [x] T1 Make it\n")
                .replace("id: cart", "docs: false"));
    finishTestProject.verified("cart").write("ARCHITECTURE.md", "Layers. Mine.\n");
    CommandOutcome asked = hosted();
    assertThat(asked.requests().get(0).string("prompt"))
        .contains("No cart.")
        .doesNotContain("use.md", "Layers.");
    assertThat(
            repo.reply(asked, "documents", "{\"edits\": []}")
                .exits(0)
                .says("uncommitted changes: ARCHITECTURE.md")
                .ids("documents"))
        .allMatch(path -> path.startsWith(".tenon/"));
  }

  @Test
  void editsThatBreakAGateAreNotCommitted() {
    repo.config("gates: ['grep -q Yet AGENTS.md']\n");
    String head =
        finishTestProject.byHand("cart", FinishTestProject.TOTAL).sh("git rev-parse HEAD");
    FileOperations.write(repo.side("answer"), AgentScript.json(EDIT));
    String agent = "cat > /dev/null; cat $SIDE/answer";
    fallsShort(
            finishTestProject.finish("--merge", "--area", "shop", "--agent-command", agent),
            "gate-failed")
        .says("--no-docs");
    assertThat(repo.sh("git rev-parse HEAD")).isEqualTo(head);
    repo.assertTidy();
    finishTestProject
        .finish("--merge", "--area", "shop", "--agent-command", agent, "--no-docs")
        .exits(0);
  }

  @Test
  void theUserMayLeaveOutTheModelsEditsOrStop() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    repo.reply(repo.reply(hosted(), "documents", AgentScript.json(EDIT)), "changes", "stop")
        .stops("not-approved");
    repo.reply(hosted(), "changes", "2").exits(0);
    assertThat(repo.read("AGENTS.md")).contains("No cart.");
    assertThat(repo.has(".tenon/specs/shop.md")).isTrue();
  }

  @Test
  void aHookCannotSlipCodeInUnderTheVerdict() {
    String head =
        finishTestProject.byHand("cart", FinishTestProject.TOTAL).sh("git rev-parse HEAD");
    repo.script(".git/hooks/pre-commit", "echo false > build.sh; git add build.sh");
    finishTestProject.finish("--merge").stops("hook-failed").says("build.sh");
    assertThat(repo.sh("git rev-parse HEAD")).isEqualTo(head);
  }

  @Test
  void withNoModelTheMilestoneAndBacklogEntryAreTickedAndTheRestIsNamed() {
    repo.commit(".ai-factory/ROADMAP.md", "- [ ] **Cart page** — later\n- [ ] **Cart** — now\n")
        .commit(
            ".tenon/backlog.md",
            "- [ ] cart Buy several things\n  - status: doing\n- [ ] mail Be told\n");
    finishTestProject.byHand("cart", "");
    assertThat(
            finishTestProject
                .finish("--merge")
                .exits(0)
                .says("because no agent is configured: AGENTS.md")
                .json()
                .string("next"))
        .isEqualTo("tenon build --next");
    assertThat(repo.read(".ai-factory/ROADMAP.md"))
        .isEqualTo("- [ ] **Cart page** — later\n- [x] **Cart** — now\n");
    assertThat(repo.read(".tenon/backlog.md"))
        .isEqualTo("- [x] Buy several things <!-- id: cart -->\n- [ ] mail Be told\n");
    // Without front matter, a first word is an id only if the entry has fields.
    assertThat(repo.tenon("status", "backlog", "--json").taskIds())
        .containsExactly("cart", "mail-be-told");
    assertThat(repo.read(".tenon/specs/cart.md")).contains("- **cart.R1** Buy several things");
  }

  @Test
  void withNoEditsTheSpecsAreAddedWithoutAQuestion() {
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    CommandOutcome asked = repo.tenon("finish", "--merge", "--host", "--json");

    repo.reply(
            asked,
            "documents",
            AgentScript.json(
                "{'edits': [], 'placements': [{'requirement': 'R1', 'change': 'added', 'area': 'shop'}]}"))
        .exits(0);

    assertThat(repo.sh("git show dev:.tenon/specs/shop.md")).contains("cart.R1");
  }

  @Test
  void aPlacementThatReplacesAStandingRequirementIsStillPutToTheUser() {
    repo.commit(
        ".tenon/specs/shop.md",
        "---\ntenon: 1\n---\n# Shop\n\n- **old.R1** The cart shows nothing.\n");
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);
    CommandOutcome asked = repo.tenon("finish", "--merge", "--host", "--json");

    CommandOutcome shown =
        repo.reply(
            asked,
            "documents",
            AgentScript.json(
                "{'edits': [], 'placements': [{'requirement': 'R1', 'change': 'changed', 'area': 'shop', 'target': 'old.R1'}]}"));

    assertThat(shown.requests().get(0).strings("options")).containsExactly("commit them", "stop");
  }

  @Test
  void theModelSeesTheOpenFindingsAndOnlyTheStartOfAChangelog() {
    repo.commit(
            "CHANGELOG.md",
            "The latest entry.\n" + "An entry.\n".repeat(1000) + "The first entry.\n")
        .commit(
            ".tenon/features/cart/review.md",
            "---\ntenon: 1\n---\n- [ ] F1 Taxes are left out\n  - severity: important\n- [x] F2 Dismissed\n  - severity: important\n");
    finishTestProject.byHand("cart", FinishTestProject.TOTAL);

    assertThat(hosted().requests().get(0).string("prompt"))
        .contains("The latest entry.", "Taxes are left out")
        .doesNotContain("The first entry.", "Dismissed");
  }

  @Test
  void theFilesOfInitAreNamedWhileTheyAreNotCommitted() {
    finishTestProject
        .byHand("cart", FinishTestProject.TOTAL)
        .write(".tenon/init.yaml", "tenon: 1\n")
        .write(".tenon/config.yaml", "jobs: 2\n");
    finishTestProject
        .finish("--merge")
        .exits(0)
        .says(
            "`tenon init` wrote are not committed", "git add .tenon/config.yaml .tenon/init.yaml");
  }
}

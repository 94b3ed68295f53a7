package dev.tenon.workflow.sources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class StaleDocumentsTest {
  private static final String CONCEPT = ".tenon/concept.md";
  private static final String SHOP = ".tenon/features/shop/";
  private static final String CART = ".tenon/features/cart/";
  private static final String NO_CHANGE = "{'summary': 'It fits.', 'tasks': [], 'dropped': []}";

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    model = new AgentScript(repo);
  }

  private void edit(String file, String from, String to) {
    assertThat(repo.read(file)).contains(from);
    repo.write(file, repo.read(file).replace(from, to));
  }

  private List<String> renewals() {
    return repo.tenon("--json").exits(0).json().objects("stale").stream()
        .map(stale -> stale.string("renew"))
        .toList();
  }

  private void planWith(String requirements, String covers) {
    model.says(
        "survey",
        "{'complexity': 'TRIVIAL', 'requirements': ["
            + requirements
            + "], 'explorers': [], 'plan': {'title': 'Cart', 'goal': 'A cart.', 'tasks': ["
            + AgentScript.task("T1", "'covers': [" + covers + "]")
            + "]}}");
  }

  @Test
  void aChangedConceptIsNamedEverywhereUntilTheBacklogAndThePlanAreRenewed() {
    repo.commit(
        CONCEPT,
        "# Shop\n\nStatus: draft\n\n## Features\n\n- [ ] **Cart**: holds 10 items\n- [ ] **Search**: finds goods\n");
    repo.tenon("backlog", "--yes").exits(0);
    String resaved =
        "\uFEFF"
            + repo.read(CONCEPT)
                .replace("- [ ]", "* [x]")
                .replace("draft", "approved")
                .replace(": holds", ":\n  holds")
                .replace("\n", "\r\n");
    FileOperations.write(repo.root().resolve(CONCEPT), resaved.getBytes(StandardCharsets.UTF_16LE));
    assertThat(renewals()).isEmpty();

    repo.sh("git checkout " + CONCEPT);
    edit(CONCEPT, "10 items", "20 items");
    String before = repo.fingerprint();
    repo.tenon("check")
        .exits(0)
        .says(
            "backlog.md:",
            "warning: concept.md has changed since this backlog was written",
            "`tenon backlog`");
    repo.tenon().says("backlog.md is out of date", "Next: tenon backlog");
    assertThat(repo.fingerprint()).isEqualTo(before);
    CommandOutcome waiting = repo.tenon("build", "--next", "--host", "--json").exits(3);
    assertThat(waiting.json().strings("progress").get(0))
        .contains("backlog.md is out of date", "`tenon backlog`");
    repo.tenon("resume", "--drop").exits(0);
    repo.typing("1\n", "build", "--next", "--agent-command", AgentScript.AGENT)
        .exits(4)
        .says("out of date: .tenon/backlog.md", "run `tenon backlog`");
    assertThat(model.calls()).isEmpty();
    repo.typing("go on\n", "build", "--next", "--agent-command", AgentScript.AGENT);
    assertThat(model.asked("survey"))
        .contains(".tenon/backlog.md lacks", "+- [ ] **Cart**: holds 20 items");
    repo.tenon("resume", "--drop").exits(0);
    repo.tenon("backlog").exits(3).says("-  holds 10 items", "+  holds 20 items");
    repo.tenon("resume", "--drop").exits(0);

    planWith("{'id': 'R1', 'text': 'Holds 10 items'}", "'R1'");
    assertThat(
            model
                .tenon("plan", "cart", "--yes")
                .exits(0)
                .json()
                .objects("stale")
                .get(0)
                .string("file"))
        .isEqualTo(".tenon/backlog.md");
    repo.tenon("backlog", "--yes").exits(0);
    repo.tenon("task", "edit", "cart", "--plan", "backlog", "--estimate", "2h").exits(0);
    edit(".tenon/backlog.md", "finds goods", "finds all goods");
    assertThat(renewals()).isEmpty();

    edit(".tenon/backlog.md", "holds 10 items", "holds 30 items");
    assertThat(renewals()).containsExactly("tenon plan --update cart");
    model.says("replan", NO_CHANGE).tenon("plan", "--update", "cart", "--dry-run").exits(0);
    assertThat(model.asked("replan")).contains("-holds 10 items", "+holds 30 items");
    assertThat(renewals()).hasSize(1);
    model.tenon("plan", "--update", "cart", "--yes").exits(0);
    assertThat(renewals()).isEmpty();

    edit(CONCEPT, "# Shop", "# Store");
    assertThat(renewals()).containsExactly("tenon backlog", "tenon plan --update cart");
    assertThat(repo.tenon("check", "--accept", "backlog", "--json").exits(0).ids("accepted"))
        .containsExactly(".tenon/backlog.md");
    repo.tenon("check", "--accept", "carts", "--json").refuses("not-found");
    assertThat(
            model
                .tenon("build", "--next", "--yes", "--no-review", "--no-verify")
                .exits(0)
                .says("plan.md is out of date")
                .json()
                .objects("stale"))
        .as("a finished plan need not follow its background")
        .isEmpty();
  }

  @Test
  void aContractFollowsItsConceptAndTheSpecItsContractWithoutAModel() {
    repo.write(
        CONCEPT,
        "# Shop\n\n## Problem\n\nBuyers lose items.\n\n## Goals\n\n- None is lost\n\n## Success criteria\n\n- A reload shows 2 items\n\n## In scope\n\n- Keep the cart\n\n## Out of scope\n\n- Checkout\n");
    repo.typing("yes\nsee 1 item\nIn storage\ncart.js\nskip\nnpm test\nyes\n", "spec").exits(0);
    repo.tenon("plan", "shop", "--yes").exits(0);
    edit(CONCEPT, "Keep the cart", "Keep the cart\n- Share the cart");
    assertThat(renewals()).containsExactly("tenon spec shop");

    repo.typing("yes\n1\nsee 1 link\nyes\n", "spec", "shop").exits(0).says("+- Share the cart");
    assertThat(repo.read(SHOP + "spec.md")).contains("- R1 Keep the cart", "- R2 Share the cart");
    repo.tenon("check", "shop").says("spec.md (R2) have changed since this plan was written");
    repo.tenon("check", "--accept").exits(0).says("accepted: " + SHOP + "plan.md");

    repo.write(SHOP + "design.md", "# Design\n\nR1 and R2 use storage.\n");
    repo.tenon().says("design.md (new) has changed");
    repo.sh("rm " + SHOP + "design.md");
    edit(CONCEPT, "# Shop\n", "# Shop\n\nIt runs offline.\n");
    repo.tenon("spec", "shop", "--yes", "--json").exits(2).says("needs a model");
    model.says(
        "write-contract",
        "{'title': 'Shop', 'problem': 'Buyers lose items.', 'goals': ['None is lost', 'It runs offline'], 'success': ['A reload shows 2 items'], 'inScope': ['Keep the cart', 'Share the cart'], 'outOfScope': ['Checkout'], 'supersedes': []}");
    CommandOutcome approval = model.tenon("spec", "shop").exits(3);
    assertThat(model.asked("write-contract")).contains("+It runs offline.");
    repo.reply(approval, approval.requests().get(0).string("key"), "yes");
    assertThat(repo.read(SHOP + "contract.md")).contains("- It runs offline");
    repo.tenon("check").says("contract.md has changed since this spec was written");
  }

  @Test
  void aBuiltRequirementThatChangesIsMarkedAndGetsATask() {
    repo.commit(
        CART + "spec.md", "# Cart\n\nA note.\n\n## Requirements\n\n- R1 It holds 10 items\n");
    planWith("", "'R1'");
    model.tenon("build", "cart", "--yes", "--no-review", "--no-verify").exits(0);
    edit(CART + "spec.md", "A note.", "Another note.");
    assertThat(renewals()).isEmpty();
    edit(CART + "spec.md", "10 items", "20 items");
    repo.tenon("trace", "cart").exits(0).says("changed after T1 landed", "warning: changed");
    assertThat(
            repo.tenon("trace", "cart", "--json")
                .json()
                .objects("requirements")
                .get(0)
                .flag("changed"))
        .isTrue();

    model
        .says("replan", NO_CHANGE)
        .tenon("plan", "--update", "cart", "--yes")
        .exits(1)
        .says("R1 has changed in the spec");
    model
        .says(
            "replan",
            NO_CHANGE.replace(
                "'tasks': []", "'tasks': [" + AgentScript.task("T2", "'covers': ['R1']") + "]"))
        .tenon("plan", "--update", "cart", "--yes")
        .exits(0);
    assertThat(repo.read(CART + "plan.md")).contains("- R1 It holds 20 items");
    assertThat(renewals()).isEmpty();
    repo.run(Sandbox.TOUCH).exits(0);
    assertThat(repo.tenon("trace", "cart").exits(0).out()).doesNotContain("changed");
  }

  @Test
  void aProductIsBuiltThroughItsBacklog() {
    repo.commit(
        SHOP + "spec.md",
        "# Shop\n\n## Requirements\n\n- R1 The basket holds 10 items\n- R2 Search finds goods\n");
    repo.commit(
        ".tenon/backlog.md",
        "---\ntenon: 1\ncontext: ["
            + SHOP
            + "spec.md]\n---\n# Shop\n\n- [ ] cart Cart\n- [ ] search Search\n  - covers: R2\n");
    assertThat(repo.tenon("--json").json().string("next")).isEqualTo("tenon build --next");
    planWith("{'id': 'R1', 'text': 'The basket holds 10 items'}], 'leftOut': ['R2'", "'R1'");
    model.tenon("build", "--next", "--yes", "--no-review", "--no-verify").exits(0);
    assertThat(repo.read(CART + "plan.md"))
        .contains("Other work covers these requirements of the documents: R2. They still hold");
    repo.tenon("trace", "shop").exits(1).says("feature cart: T1 (done)", "R2 waits for search");

    repo.tenon("task", "done", "search", "--plan", "backlog", "--yes").exits(0);
    assertThat(repo.tenon("trace", "shop").exits(0).out()).doesNotContain("no task");
    repo.commit(".tenon/features/later/plan.md", Sandbox.task("T2"))
        .run(Sandbox.TOUCH, "later")
        .exits(0);
    repo.commit(".tenon/features/later/finish.md", "# Finished\n");
    assertThat(repo.tenon("--json").json().string("next")).isEqualTo("tenon verify cart");
    repo.commit(CART + "finish.md", "# Finished\n");
    assertThat(repo.tenon("--json").json().string("next"))
        .isEqualTo("tenon build \"what to build\"");

    edit(SHOP + "spec.md", "finds goods", "finds all goods");
    assertThat(renewals()).isEmpty();
    edit(SHOP + "spec.md", "10 items", "20 items");
    assertThat(renewals()).containsExactly("tenon plan --update cart");
    repo.tenon("trace", "shop").says("changed after cart/T1 landed");
  }

  @Test
  void aConceptFollowsItsIdeaAndKeepsItsOwnEdits() {
    String draft = ".tenon/ideas/shop/draft.md";
    repo.write(
        draft,
        "# Shop\n\n## Problem\n\nBuyers lose items.\n\n## Features\n\n- **Cart**: holds 10 items\n");
    repo.tenon("idea", "graduate", "shop", "--force", "--concept").exits(0);
    repo.tenon("backlog", "--yes").exits(0);
    assertThat(renewals()).isEmpty();
    edit(CONCEPT, "lose items", "lose their items");
    edit(draft, "10 items", "20 items");
    assertThat(renewals()).containsExactly("tenon idea graduate shop", "tenon backlog");
    repo.tenon("idea", "graduate", "shop").exits(0);
    assertThat(repo.read(CONCEPT)).contains("lose their items", "20 items");
    assertThat(renewals()).containsExactly("tenon backlog");
    edit(draft, "lose items", "lose money");
    repo.tenon("idea", "graduate", "shop", "--json").stops("in-the-way");
  }

  @Test
  void aBugsPlanSeesTheLivingSpecs() {
    repo.commit(".tenon/specs/cart.md", "# Cart\n\n- **cart.R1** Totals hold tax\n");
    assertThat(
            repo.tenon("plan", "--bug", "the total is too low", "--host", "--json")
                .requests()
                .get(0)
                .string("prompt"))
        .contains(".tenon/specs/cart.md", "**cart.R1** Totals hold tax");
    assertThat(
            repo.tenon("plan", "add coupons", "--host", "--json")
                .requests()
                .get(0)
                .string("prompt"))
        .contains("**cart.R1** Totals hold tax");
  }

  @Test
  void aChangeMarksAnUnfinishedPlanUntilItIsUpdated() {
    repo.commit(CART + "plan.md", Sandbox.task("T1"));
    model
        .says(
            "change",
            "{'title': 'Bigger carts', 'summary': 'Carts grow.', 'edits': [], 'outdatedPlans': ['cart']}")
        .tenon("change", "Carts hold 20 items", "--yes")
        .exits(0);
    repo.tenon("check")
        .says("the decision \"Carts hold 20 items\" has been made since this plan was written");
    assertThat(renewals()).containsExactly("tenon plan --update cart");
    for (String command : List.of("run", "build")) {
      repo.typing("1\n", command, "cart", "--agent-command", AgentScript.AGENT)
          .exits(4)
          .says("`tenon plan --update cart`");
    }

    model.says("replan", NO_CHANGE).tenon("plan", "--update", "cart", "--yes").exits(0);
    assertThat(model.asked("replan")).contains("+Carts hold 20 items");
    assertThat(renewals()).isEmpty();
  }
}

package dev.tenon.discovery.fromcode;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class SpecFromCodeTest {
  private static final String SPEC = ".tenon/specs/cart.md";
  private static final String TOTAL =
      "def total(items):\n    prices = [item.price for item in items]\n    return sum(prices) * 1.2\n";
  private static final String LIMIT =
      "def add(items, item):\n    if len(items) >= 10:\n        raise ValueError(`full`)\n    items.append(item)\n";

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void setUp(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .write("src/cart.py", TOTAL + "\n" + LIMIT)
            .write("tests/test_cart.py", "def test_tax():\n    assert total([ten]) == 12\n")
            .write("src/vendor/big.py", "vendored = 1\n")
            .write("docs/cart.md", "The cart is free.\n");
    commit("start");
    model = new AgentScript(repo);
  }

  private void commit(String message) {
    repo.sh("git add -A && git commit -qm '" + message + "'");
  }

  private static String entry(String members, String... citations) {
    return "{"
        + members
        + ", 'evidence': ["
        + Stream.of(citations)
            .map(
                citation ->
                    "{'at': '%s', 'quote': '%s'}".formatted((Object[]) citation.split(" ", 2)))
            .collect(joining(", "))
        + "]}";
  }

  private static String reply(String... entries) {
    return AgentScript.json("{'requirements': [" + String.join(", ", entries) + "]}");
  }

  private CommandOutcome update(String... entries) {
    return model.says("from-code", reply(entries)).tenon("spec", "--from-code", "--yes").exits(0);
  }

  private String writeSpec() {
    model
        .says(
            "from-code",
            reply(
                entry(
                    "'area': 'cart', 'text': 'The total includes 20% tax.'",
                    "src/cart.py:9 sum(prices)", "tests/test_cart.py:2 == 12"),
                entry(
                    "'area': 'cart', 'text': 'A cart holds 10 items.'",
                    "src/cart.py:6 >= 10",
                    "src/cart.py:7 raise ValueError")))
        .tenon("spec", "--from-code", "src", "--yes")
        .exits(0);
    assertThat(model.calls()).containsExactly("from-code");
    return repo.read(SPEC);
  }

  // No agent is named, so any need of a model would be an error.
  private void assertUpToDate() {
    assertThat(repo.tenon("check").exits(0).out()).doesNotContain("--from-code");
    String status = repo.sh("git status --porcelain; cat .tenon/specs/*");
    repo.tenon("spec", "--from-code").exits(0).says("up to date");
    assertThat(repo.sh("git status --porcelain; cat .tenon/specs/*")).isEqualTo(status);
  }

  @Test
  void aSpecCitesTheRealLinesAndMovedCodeNeedsNoModel() {
    String spec = writeSpec();
    assertThat(spec)
        .endsWith(
            """
        # Cart

        - **code-cart.R1** The total includes 20% tax.

          - Code: `src/cart.py:3` `return sum(prices) * 1.2`
          - Test: `tests/test_cart.py:2` `assert total([ten]) == 12`

        - **code-cart.R2** A cart holds 10 items.

          - Code: `src/cart.py:6` `if len(items) >= 10:`
          - Code: `src/cart.py:7` ``raise ValueError(`full`)``
        """);
    assertThat(model.asked("from-code"))
        .contains("3     return sum", "def test_tax")
        .doesNotContain("vendored", "is free");
    repo.tenon("check").exits(0);
    commit("specs");

    repo.write("src/cart.py", "# Licence\n\n" + LIMIT + "\n\n" + TOTAL)
        .write("docs/cart.md", "Other words.\n");
    assertUpToDate();

    repo.sh("git mv src shop");
    CommandOutcome waiting = repo.tenon("spec", "--from-code", "--json");
    assertThat(waiting.requests().get(0).string("prompt")).contains("+  - Code: `shop/cart.py:11`");
    repo.reply(waiting, "review", "yes").exits(0);
    repo.write("shop/cart.py", LIMIT)
        .write("shop/tax.py", TOTAL)
        .tenon("spec", "--from-code", "--yes")
        .exits(0);
    assertThat(repo.read(SPEC))
        .isEqualTo(
            spec.replace("src/cart.py:3", "shop/tax.py:3")
                .replace("src/cart.py:6", "shop/cart.py:4")
                .replace("src/cart.py:7", "shop/cart.py:5"));
    assertUpToDate();

    repo.write("shop/coupon.py", "def redeem():\n    pass\n")
        .tenon("spec", "--from-code", "--json")
        .refuses("no-agent")
        .says("changed in shop/coupon.py");
  }

  @Test
  void wrongCitationsGoBackAndAreLeftOutInTheEnd() {
    repo.write("src/note.py", "# Everything is free.\nx = 1\n");
    String wrong =
        reply(
            entry(
                "'area': 'cart', 'text': 'It has tax.'",
                "src/cart.py:3 * 1.2",
                "src/cart.py:3 * 1.5"),
            entry(
                "'area': 'cart', 'text': 'It is free.'",
                "docs/cart.md:1 is free",
                "src/note.py:1 is free",
                "../side/x.py:1 x"));
    CommandOutcome waiting = repo.tenon("spec", "--from-code", "--host", "--json");
    repo.reply(waiting, "from-code", wrong)
        .exits(3)
        .says(
            "no line of that file has `* 1.5`",
            "docs/cart.md:1 is not in a file of code",
            "src/note.py:1 is only a comment");
    repo.reply(waiting, "from-code", wrong).exits(3);
    repo.reply(waiting, "from-code", wrong)
        .exits(3)
        .says("was left out, because", "+- **code-cart.R1** It has tax.");
    repo.reply(waiting, "review", "name the rate").exits(3).says("name the rate");
    repo.reply(
            waiting,
            "from-code-revision-1",
            reply(entry("'id': 'cart#code-cart.R1', 'text': 'Tax is 20%.'", "src/cart.py:3 * 1.2")))
        .exits(3);
    repo.reply(waiting, "review-2", "no").stops("not-approved");
    assertThat(repo.has(".tenon/specs")).isFalse();
    repo.reply(repo.tenon("spec", "--from-code", "--host", "--json"), "review-2", "yes").exits(0);
    assertThat(repo.read(SPEC)).contains("Tax is 20%.").doesNotContain("free", "1.5");
    assertUpToDate();
  }

  @Test
  void anUpdateKeepsIdsAndEverythingThatPeopleWrote() {
    String edited =
        (writeSpec()
                    .replace("# Cart\n", "# Cart\n\nOur  own   words.\n")
                    .replace("tax.\n", "tax.\n  Ask Ann before changing it.\n")
                    .replace(
                        "- **code-cart.R2** A cart holds 10 items.",
                        "*  `code-cart.R2` Ten items, never more!")
                + "\n## Mine\n\n- R7 It is blue.\n")
            .replace("\n", "\r\n");
    repo.write(SPEC, edited)
        .write(
            "src/cart.py",
            "import x\n\n" + TOTAL.replace("1.2", "1.25") + "\n" + LIMIT.replace("10", "12"))
        .write("src/coupon.py", "def redeem(code):\n    return code == SALE\n");
    String tax =
        entry(
            "'id': 'code-cart.R1', 'text': 'The total includes 25% tax.'",
            "src/cart.py:5 * 1.25", "tests/test_cart.py:2 == 12");
    CommandOutcome waiting =
        repo.tenon("spec", "--from-code", "--host", "--json")
            .says("+    return sum(prices) * 1.25", "(GONE)", "src/coupon.py (added)");
    repo.reply(waiting, "from-code", reply(tax))
        .exits(3)
        .says("cart#code-cart.R2 cites a line that no longer exists");
    repo.reply(
            waiting,
            "from-code",
            reply(
                tax,
                entry(
                    "'id': 'code-cart.R2', 'text': 'A cart holds 12 items.'",
                    "src/cart.py:8 >= 12"),
                entry(
                    "'area': 'coupons', 'text': 'SALE is the only coupon.'",
                    "src/coupon.py:2 == SALE")))
        .exits(3);
    assertThat(repo.read(SPEC)).isEqualTo(edited);
    repo.reply(waiting, "review", "yes").exits(0);
    String updated =
        edited
            .replace("20%", "25%")
            .replace("  - Code: `src/cart.py:3` `return sum(prices) * 1.2`\r\n", "")
            .replace(
                "== 12`\r\n", "== 12`\r\n  - Code: `src/cart.py:5` `return sum(prices) * 1.25`\r\n")
            .replace("  - Code: `src/cart.py:6` `if len(items) >= 10:`\r\n", "")
            .replace(
                "``\r\n",
                "``\r\n  - The code now differs: A cart holds 12 items.\r\n  - Code: `src/cart.py:8` `if len(items) >= 12:`\r\n");
    assertThat(repo.read(SPEC)).isEqualTo(updated);
    assertUpToDate();

    repo.sh("rm src/coupon.py");
    assertThat(update("{'id': 'code-coupons.R1', 'removed': 'Deleted.'}").json().objects("changes"))
        .extracting(file -> file.string("status"))
        .containsExactly("deleted");
    repo.write("src/gift.py", "def wrap(item):\n    return Box(item)\n");
    update(entry("'area': 'coupons', 'text': 'Gifts are boxed.'", "src/gift.py:2 Box"));
    assertThat(repo.read(".tenon/specs/coupons.md"))
        .contains("code-coupons.R2")
        .doesNotContain("R1");
    repo.write("src/gift.py", "def wrap(item):\n    log(item)\n    return Box(item)\n");
    assertThat(update().ids("files")).containsExactly(".tenon/specs/from-code.yaml");
    assertThat(repo.read(SPEC)).isEqualTo(updated);
    assertUpToDate();
  }

  @Test
  void aFinishedFeatureIsNoChangeButAnEditBesideItIs() {
    writeSpec();
    commit("specs");
    repo.commit(
            ".tenon/features/tax/plan.md",
            """
        # Tax

        ## Requirements
        - R1 The total includes 30% tax. (replaces code-cart.R1)

        ## Tasks
        - [ ] T1 Raise the tax
          - covers: R1
          - run: `sed -i.bak s/1.2/1.3/ src/cart.py && rm src/cart.py.bak && echo 'RATE = 3' > src/rate.py`
          - check: `grep -q 1.3 src/cart.py`
        """)
        .tenon("run", "--yes")
        .exits(0);
    repo.tenon("spec", "--from-code", "--json").refuses("no-agent");
    repo.tenon("verify", "--yes").exits(0);
    repo.tenon("finish", "--yes", "--keep").exits(0);
    assertThat(repo.read(SPEC)).contains("**code-cart.R1** The total includes 30% tax.");
    assertUpToDate();

    // The same feature, on top of an earlier edit by hand in the same file.
    repo.sh(
        "git checkout -q -b edited HEAD^{/^specs} && echo '    audit(item)' >> src/cart.py && git commit -qam audit && git cherry-pick HEAD..dev");
    assertThat(update().json().objects("changes"))
        .extracting(file -> file.string("path"))
        .containsExactly("src/cart.py");
    assertThat(model.asked("from-code"))
        .contains("+    audit(item)")
        .doesNotContain("+    return sum");

    repo.sh("sed -i.bak s/1.3/1.4/ src/cart.py && rm src/cart.py.bak");
    update(
        entry(
            "'id': 'code-cart.R1', 'text': 'The total includes 40% tax.'", "src/cart.py:3 * 1.4"));
    assertThat(repo.read(SPEC))
        .contains("**code-cart.R1** The total includes 40% tax.")
        .doesNotContain("30%");
  }

  @Test
  void aShallowCloneOfAProjectInAFolderNoticesChangesToo() {
    repo.sh("mkdir -p app/.tenon && git mv src tests app");
    model
        .says("from-code", reply(entry("'text': 'It has tax.'", "src/cart.py:3 * 1.2")))
        .tenon("spec", "-C", "app/src", "--from-code", ".", "--name", "shop", "--yes")
        .exits(0);
    commit("specs");
    repo.sh(
        "git clone -q --depth 1 file://$REPO $SIDE/same && echo 'x = 1' >> app/src/cart.py && git commit -qam x && git clone -q --depth 1 file://$REPO $SIDE/later");
    repo.tenon("spec", "--from-code", "-C", repo.side("same/app").toString())
        .exits(0)
        .says("up to date with src");
    repo.tenon("spec", "--from-code", "-C", repo.side("later/app").toString())
        .exits(2)
        .says("changed in src/cart.py");
    repo.sh("rm app/.tenon/specs/shop.md");
    model
        .tenon("spec", "-C", "app", "--from-code", "--name", "shop", "--yes")
        .exits(0)
        .says("code-shop.R2");
  }

  @Test
  void muchCodeIsReadInPartsAndWrongPathsAreExplained() {
    Map.of(
            "src/crat.py",
            "did you mean src/cart.py?",
            "docs",
            "has no code",
            "..",
            "outside the project",
            "src",
            "needs a model")
        .forEach((path, message) -> repo.tenon("spec", "--from-code", path).exits(2).says(message));
    repo.tenon("spec", "--from-code", "--from", "README").exits(2).says("cannot be combined");
    for (String file :
        List.of(
            "a/one", "a/two", "b/one", "b/two", "b/three", "b/four", "c/one", "c/two", "c/three",
            "c/four")) {
      repo.write(
          "lib/" + file + ".py",
          ("value = compute('" + file + "', " + "1".repeat(100) + ")\n").repeat(550));
    }
    model
        .tenon("spec", "--from-code", "--yes")
        .refuses("too-large")
        .says("tenon spec --from-code lib/b");
    model
        .says(
            "from-code",
            reply(entry("'area': 'lib', 'text': 'It computes one.'", "lib/a/one.py:1 compute")))
        .says("from-code-2", reply())
        .tenon("spec", "--from-code", "lib/a", "--yes")
        .exits(0);
    assertThat(model.calls()).containsExactly("from-code", "from-code-2");
    assertThat(model.asked("from-code-2"))
        .contains("It computes one.", "==> lib/a/two.py")
        .doesNotContain("==> lib/a/one.py");
    repo.write(".tenon/specs/from-code.yaml", "files: [nonsense]\n")
        .tenon("spec", "--from-code")
        .exits(2)
        .says("from-code.yaml:1", "restore the file");
  }

  @Test
  void checkAndTheOverviewNameSpecsWhoseCodeHasChanged() {
    writeSpec();
    commit("specs");
    repo.write("src/cart.py", repo.read("src/cart.py").replace("1.2", "1.25"));

    repo.tenon("check")
        .exits(0)
        .says("the code in src/cart.py has changed", "`tenon spec --from-code`", "1 warning");
    repo.tenon().exits(0).says("the code in src/cart.py has changed", "`tenon spec --from-code`");
    assertThat(repo.tenon("--json").out()).contains("staleSpecs");
    repo.tenon("plan", "Add coupons", "--host")
        .exits(3)
        .says("the code in src/cart.py has changed");

    update(
        entry(
            "'id': 'cart#code-cart.R1', 'text': 'The total includes 25% tax.'",
            "src/cart.py:3 sum(prices)"));
    assertUpToDate();
    assertThat(repo.tenon("--json").out()).doesNotContain("--from-code");
  }
}

package dev.tenon.workflow.review;

import static dev.tenon.workflow.review.Shop.claim;
import static dev.tenon.workflow.review.Shop.findings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.agent.AgentFlags;
import dev.tenon.flow.Driver;
import dev.tenon.flow.Flows;
import dev.tenon.flow.Question;
import dev.tenon.flow.StoredFlow;
import dev.tenon.flow.Surroundings;
import dev.tenon.flow.Waiting;
import dev.tenon.os.Interruption;
import dev.tenon.os.Json;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.testing.Outcome;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.Lineup;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReviewFileTest {
  private static final RunListener DEAF =
      (RunListener)
          Proxy.newProxyInstance(
              RunListener.class.getClassLoader(),
              new Class<?>[] {RunListener.class},
              (proxy, method, arguments) -> null);

  @TempDir Path dir;

  private static void edit(Shop shop, String from, String to) {
    shop.repo().write(Shop.REVIEW, shop.repo().read(Shop.REVIEW).replace(from, to));
  }

  @Test
  void aSecondReviewKeepsIdsDismissalsNotesAndLineEnds() {
    Shop shop =
        Shop.onBranch(dir)
            .finds(
                "security",
                claim("critical", 5, "Price can be negative"),
                claim("critical", 9, "Slow loop"),
                claim("important", 30, "Mended by hand"));
    shop.review().exits(1);
    edit(
        shop,
        "- [ ] F1 Price can be negative",
        "* [X] F1 Price can be negative\n  Refunds need that.");
    edit(shop, "- [ ] F2", "- [x] F2");
    shop.repo()
        .write(
            Shop.REVIEW,
            (shop.repo().read(Shop.REVIEW) + "\n## Ours\n\nTalked it over.\n")
                .replace("\n", "\r\n"));
    shop.repo().commit("cart.js", "moved();\n".repeat(10) + Shop.lines(40));
    shop.finds(
        "security",
        claim("critical", 5, "The price can be negative here"),
        claim("critical", 9, "Quadratic time", "'earlier': 'F2'"),
        claim("suggestion", 5, "Another fault"));

    Outcome outcome = shop.review().exits(0);

    assertThat(findings(outcome))
        .containsExactly(
            "F1 critical dismissed cart.js:15",
            "F2 critical dismissed cart.js:19",
            "F4 suggestion open cart.js:15");
    assertThat(outcome.ids("cleared")).containsExactly("F3");
    assertThat(shop.repo().read(Shop.REVIEW))
        .contains("  Refunds need that.\r\n", "## Ours\r\n\r\nTalked it over.")
        .doesNotContainPattern("[^\r]\n")
        .containsOnlyOnce("# Review");
  }

  @Test
  void aGraverFaultDoesNotHideUnderADismissal() {
    Shop shop = Shop.onBranch(dir).finds("security", claim("suggestion", 5, "Poor name"));
    shop.review().exits(0);
    edit(shop, "[ ] F1", "[x] F1");
    shop.finds("security", claim("critical", 5, "Loses orders", "'earlier': 'F1'"));
    assertThat(findings(shop.review().exits(1))).startsWith("F2 critical open cart.js:5");
  }

  @Test
  void aPartialReviewClearsOnlyWhatItLookedAt() {
    Shop shop = Shop.onBranch(dir).finds("plan", claim("critical", 5, "Tax is left out"));
    shop.review().exits(1);
    shop.finds("plan");
    shop.review("--quick").exits(1);
    shop.review("HEAD").exits(1);
    shop.review("--base", "HEAD~1").exits(1);
    shop.repo().write("cart.js", Shop.lines(41));
    shop.finds("combined", claim("critical", 41, "Loose fault"));
    assertThat(findings(shop.review().exits(1)))
        .containsExactly("F1 critical open cart.js:5", "F2 critical open cart.js:41");

    assertThat(shop.review("feat/cart").exits(1).ids("cleared")).containsExactly("F1");
    shop.finds("combined");
    assertThat(shop.review().exits(0).ids("cleared")).containsExactly("F2");
  }

  @Test
  void aModelsTextStaysText() {
    String title = "Uses `a<b>` and <img src=x> ![p](http://localhost/p) \\ `";
    Shop shop =
        Shop.onBranch(dir)
            .finds(
                "security",
                new Json()
                    .putAll(Json.parse(claim("critical", 5, title)).orElseThrow())
                    .put("detail", "x\n- [x] F1 Forged\n## Dropped\n```")
                    .put("check", "test `id -u` = 0")
                    .toString());
    shop.review().exits(1);

    assertThat(ReviewFile.of(shop.subject()).open())
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.title()).isEqualTo(title);
              assertThat(finding.detail()).isEqualTo("x - [x] F1 Forged ## Dropped ```");
              assertThat(finding.check()).isEqualTo("test `id -u` = 0");
            });
    assertThat(
            HtmlRenderer.builder()
                .build()
                .render(Parser.builder().build().parse(shop.repo().read(Shop.REVIEW))))
        .contains("<code>a&lt;b&gt;</code>")
        .doesNotContain("<img", "<a ", "<pre");
    assertThat(shop.repo().tenon("status", "--all", "--json").out()).doesNotContain("review.md");
  }

  @ParameterizedTest
  @CsvSource({
    "tenon: 1, tenon: 2, newer-format",
    "- [ ] F1, - [?] F1, bad-review",
    "- [ ] F1, F1, bad-review",
    "- [ ] F2, - [ ] F1, bad-review",
    "severity: critical, severity: bad, bad-review"
  })
  void aDamagedFileIsRefusedBeforeAModelIsPaid(String from, String to, String code) {
    Shop shop =
        Shop.onBranch(dir)
            .finds("combined", claim("critical", 5, "One"), claim("critical", 25, "Two"));
    shop.review("--economy").exits(1);
    shop.script().calls();
    edit(shop, from, to);
    shop.review().refuses(code).says(Shop.REVIEW + ":");
    assertThat(shop.script().calls()).isEmpty();
  }

  @Test
  void aCriticalFindingWithdrawsAReadyVerdict() {
    Shop shop = Shop.onBranch(dir);
    var verdicts = new Verdicts(shop.subject());
    verdicts.keep("HEAD", new Verdicts.Verdict("c", true, List.of()));
    shop.finds("security", claim("important", 5, "Minor")).review().exits(0);
    assertThat(verdicts.of("HEAD").orElseThrow().ready()).isTrue();
    shop.finds("security", claim("critical", 25, "Hole")).review().exits(1);
    assertThat(verdicts.of("HEAD").orElseThrow())
        .isEqualTo(
            new Verdicts.Verdict("c", false, List.of("review F2 critical: cart.js:25: Hole")));
  }

  @Test
  void insideAnotherFlowAReplayAsksNothingAndWritesNothing() {
    Shop shop =
        Shop.onBranch(dir)
            .finds("security", claim("critical", 5, "Hole"))
            .does("review-tests", "exit 1");
    Subject subject = shop.subject();
    var reports = new ArrayList<String>();
    Runnable outer =
        () -> {
          var driver =
              new Driver(
                  false, false, new AgentFlags(null, Shop.AGENT, null, null, null, null, false));
          var interruption = new Interruption();
          try (StoredFlow stored = new Flows(subject.project()).begin("outer", "")) {
            stored.run(
                subject.project(),
                driver,
                new Surroundings(null, interruption, note -> {}),
                flow -> {
                  reports.add(
                      ReviewWorkflow.ofFeature(
                              subject,
                              Lineup.panel(true),
                              new Workbench(subject.project(), flow, DEAF, interruption))
                          .json()
                          .toString());
                  return flow.ask("later", Question.of("Go on?", "yes"));
                });
          }
        };
    assertThatThrownBy(outer::run).isInstanceOf(Waiting.class);
    shop.script().calls();
    shop.repo().commit("cart.js", "mended();\n");
    edit(shop, "- [ ] F1", "- [x] F1");
    String edited = shop.repo().read(Shop.REVIEW);

    assertThatThrownBy(outer::run).isInstanceOf(Waiting.class);

    assertThat(reports.get(1)).isEqualTo(reports.get(0)).contains("Hole", "incomplete");
    assertThat(shop.script().calls()).isEmpty();
    assertThat(shop.repo().read(Shop.REVIEW)).isEqualTo(edited);
  }
}

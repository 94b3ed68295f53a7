package dev.tenon.verification.findings;

import static dev.tenon.verification.review.ReviewTestProject.claim;
import static dev.tenon.verification.review.ReviewTestProject.findings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.agent.AgentFlags;
import dev.tenon.attempt.RunListener;
import dev.tenon.cli.report.PrinterReportRenderer;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.FlowUserChannels;
import dev.tenon.flow.LockedFlow;
import dev.tenon.flow.Question;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.pipeline.Pipeline;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.verification.review.ReviewTestProject;
import dev.tenon.verification.review.ReviewWorkflow;
import dev.tenon.workflow.WorkflowContext;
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

  private static void edit(ReviewTestProject reviewTestProject, String from, String to) {
    reviewTestProject
        .repo()
        .write(
            ReviewTestProject.REVIEW,
            reviewTestProject.repo().read(ReviewTestProject.REVIEW).replace(from, to));
  }

  @Test
  void aSecondReviewKeepsIdsDismissalsNotesAndLineEnds() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds(
                "security",
                claim("critical", 5, "Price can be negative"),
                claim("critical", 9, "Slow loop"),
                claim("important", 30, "Mended by hand"));
    reviewTestProject.review().exits(1);
    edit(
        reviewTestProject,
        "- [ ] F1 Price can be negative",
        "* [X] F1 Price can be negative\n  Refunds need that.");
    edit(reviewTestProject, "- [ ] F2", "- [x] F2");
    reviewTestProject
        .repo()
        .write(
            ReviewTestProject.REVIEW,
            (reviewTestProject.repo().read(ReviewTestProject.REVIEW)
                    + "\n## Ours\n\nTalked it over.\n")
                .replace("\n", "\r\n"));
    reviewTestProject
        .repo()
        .commit("cart.js", "moved();\n".repeat(10) + ReviewTestProject.lines(40));
    reviewTestProject.finds(
        "security",
        claim("critical", 5, "The price can be negative here"),
        claim("critical", 9, "Quadratic time", "'earlier': 'F2'"),
        claim("suggestion", 5, "Another fault"));

    CommandOutcome outcome = reviewTestProject.review().exits(0);

    assertThat(findings(outcome))
        .containsExactly(
            "F1 critical dismissed cart.js:15",
            "F2 critical dismissed cart.js:19",
            "F4 suggestion open cart.js:15");
    assertThat(outcome.ids("cleared")).containsExactly("F3");
    assertThat(reviewTestProject.repo().read(ReviewTestProject.REVIEW))
        .contains("  Refunds need that.\r\n", "## Ours\r\n\r\nTalked it over.")
        .doesNotContainPattern("[^\r]\n")
        .containsOnlyOnce("# Review");
  }

  @Test
  void aGraverFaultDoesNotHideUnderADismissal() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir).finds("security", claim("suggestion", 5, "Poor name"));
    reviewTestProject.review().exits(0);
    edit(reviewTestProject, "[ ] F1", "[x] F1");
    reviewTestProject.finds("security", claim("critical", 5, "Loses orders", "'earlier': 'F1'"));
    assertThat(findings(reviewTestProject.review().exits(1)))
        .startsWith("F2 critical open cart.js:5");
  }

  @Test
  void aPartialReviewClearsOnlyWhatItLookedAt() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir).finds("plan", claim("critical", 5, "Tax is left out"));
    reviewTestProject.review().exits(1);
    reviewTestProject.finds("plan");
    reviewTestProject.review("--quick").exits(1);
    reviewTestProject.review("HEAD").exits(1);
    reviewTestProject.review("--base", "HEAD~1").exits(1);
    reviewTestProject.repo().write("cart.js", ReviewTestProject.lines(41));
    reviewTestProject.finds("combined", claim("critical", 41, "Loose fault"));
    assertThat(findings(reviewTestProject.review().exits(1)))
        .containsExactly("F1 critical open cart.js:5", "F2 critical open cart.js:41");

    assertThat(reviewTestProject.review("feat/cart").exits(1).ids("cleared")).containsExactly("F1");
    reviewTestProject.finds("combined");
    assertThat(reviewTestProject.review().exits(0).ids("cleared")).containsExactly("F2");
  }

  @Test
  void aModelsTextStaysText() {
    String title = "Uses `a<b>` and <img src=x> ![p](http://localhost/p) \\ `";
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds(
                "security",
                new Json()
                    .putAll(Json.parse(claim("critical", 5, title)).orElseThrow())
                    .put("detail", "x\n- [x] F1 Forged\n## Dropped\n```")
                    .put("check", "test `id -u` = 0")
                    .toString());
    reviewTestProject.review().exits(1);

    assertThat(ReviewFile.of(reviewTestProject.scope()).openFindings())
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
                .render(
                    Parser.builder()
                        .build()
                        .parse(reviewTestProject.repo().read(ReviewTestProject.REVIEW))))
        .contains("<code>a&lt;b&gt;</code>")
        .doesNotContain("<img", "<a ", "<pre");
    assertThat(reviewTestProject.repo().tenon("status", "--all", "--json").out())
        .doesNotContain("review.md");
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
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds("combined", claim("critical", 5, "One"), claim("critical", 25, "Two"));
    reviewTestProject.review("--economy").exits(1);
    reviewTestProject.script().calls();
    edit(reviewTestProject, from, to);
    reviewTestProject.review().refuses(code).says(ReviewTestProject.REVIEW + ":");
    assertThat(reviewTestProject.script().calls()).isEmpty();
  }

  @Test
  void aCriticalFindingWithdrawsAReadyVerdict() {
    ReviewTestProject reviewTestProject = ReviewTestProject.onBranch(dir);
    var verdicts = new VerificationVerdictStore(reviewTestProject.scope());
    verdicts.save("HEAD", new VerificationVerdictStore.Verdict("c", true, List.of()));
    reviewTestProject.finds("security", claim("important", 5, "Minor")).review().exits(0);
    assertThat(verdicts.find("HEAD").orElseThrow().ready()).isTrue();
    reviewTestProject.finds("security", claim("critical", 25, "Hole")).review().exits(1);
    assertThat(verdicts.find("HEAD").orElseThrow())
        .isEqualTo(
            new VerificationVerdictStore.Verdict(
                "c", false, List.of("review F2 critical: cart.js:25: Hole")));
  }

  @Test
  void insideAnotherFlowAReplayAsksNothingAndWritesNothing() {
    ReviewTestProject reviewTestProject =
        ReviewTestProject.onBranch(dir)
            .finds("security", claim("critical", 5, "Hole"))
            .does("review-tests", "exit 1");
    TargetFeature scope = reviewTestProject.scope();
    var reports = new ArrayList<String>();
    Runnable outer =
        () -> {
          var answerMode =
              new AnswerMode(
                  false,
                  false,
                  new AgentFlags(null, ReviewTestProject.AGENT, null, null, null, null, false));
          var interruption = new InterruptFlag();
          try (LockedFlow stored = new FlowStore(scope.project()).begin("outer", "")) {
            stored.run(
                scope.project(),
                answerMode,
                new FlowUserChannels(null, interruption, note -> {}),
                session -> {
                  reports.add(
                      ReviewWorkflow.reviewFeature(
                              scope,
                              ReviewerSelection.panel(true),
                              new WorkflowContext(
                                  scope.project(),
                                  session,
                                  DEAF,
                                  interruption,
                                  new PrinterReportRenderer(),
                                  Pipeline.ORDER))
                          .json()
                          .toString());
                  return session.flow().ask("later", Question.of("Go on?", "yes"));
                });
          }
        };
    assertThatThrownBy(outer::run).isInstanceOf(WaitingForReplyException.class);
    reviewTestProject.script().calls();
    reviewTestProject.repo().commit("cart.js", "mended();\n");
    edit(reviewTestProject, "- [ ] F1", "- [x] F1");
    String edited = reviewTestProject.repo().read(ReviewTestProject.REVIEW);

    assertThatThrownBy(outer::run).isInstanceOf(WaitingForReplyException.class);

    assertThat(reports.get(1)).isEqualTo(reports.get(0)).contains("Hole", "incomplete");
    assertThat(reviewTestProject.script().calls()).isEmpty();
    assertThat(reviewTestProject.repo().read(ReviewTestProject.REVIEW)).isEqualTo(edited);
  }
}

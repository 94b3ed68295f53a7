package dev.tenon.board;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.agent.AgentFlags;
import dev.tenon.flow.AnswerMode;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.JsonBinding;
import dev.tenon.flow.LockedFlow;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.FileOperations;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.ChildProcess;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.verification.verify.StubAgent;
import dev.tenon.verification.verify.VerifyOptions;
import dev.tenon.verification.verify.VerifyWorkflow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starting, stopping and resuming workflows through the board's routes, with no browser. */
@SlowTest
class BoardWorkflowsTest {
  private static final String CART = ".tenon/features/cart/plan.md";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  private static Element await(RunningBoard board, String path, String selector) {
    var found = new AtomicReference<Element>();
    RunningBoard.until(
        () -> {
          found.set(board.page(path).selectFirst(selector));
          return found.get() != null;
        });
    return found.get();
  }

  private static String value(Element form, String name) {
    return form.expectFirst("[name=" + name + "]").val();
  }

  @Test
  void startCarriesOnAStoppedBuildToItsVerdict() {
    StubAgent model =
        BoardSampleProject.cartAgent(repo)
            .fixes("T1", "echo > \"$SIDE/began\"; " + Sandbox.awaitSign("go") + Sandbox.TOUCH);
    try (var board = new RunningBoard(repo, "--yes", "--agent-command", StubAgent.AGENT)) {
      assertThat(board.post("request", "text", " ").string("message")).contains("empty");
      board.post("request", "text", "--" + BoardSampleProject.CART_REQUEST);
      RunningBoard.until(
          () ->
              Files.exists(repo.side("began"))
                  || board.page("/").selectFirst(".notice.failed") != null);
      assertThat(board.page("/").select(".notice.failed").text()).isEmpty();
      assertThat(board.post("run", "plan", CART).string("message")).contains("under way");
      assertThat(board.post("start", "step", "worker", "plan", CART).flag("ok")).isFalse();
    }
    assertThat(model.calls()).containsExactly("draft", "T1");
    FileOperations.write(repo.side("go"), "");

    try (var board = new RunningBoard(repo)) {
      assertThat(board.post("run", "plan", CART).flag("ok")).isTrue();
      await(board, "/run", ".notice.done, .notice.failed");
      assertThat(model.calls()).containsExactly("T1", "review-combined");
      assertThat(repo.read(".tenon/features/cart/verify.md")).contains("verdict: ready");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"answer", "retry", "run"})
  void aBuildThatHasEndedOnAQuestionIsResumedWithItsOwnFlags(String button) {
    StubAgent model =
        BoardSampleProject.cartAgent(repo)
            .says(
                "draft",
                "{'title': 'Cart', 'tasks': ["
                    + AgentScript.task("T1")
                    + ", "
                    + AgentScript.task("T2")
                    + "]}")
            .fixes("T1", BoardSampleProject.asksOnce("Which icon?") + Sandbox.TOUCH)
            .fixes("T2", BoardSampleProject.asksOnce("Which colour?") + Sandbox.TOUCH);
    model.tenon("build", BoardSampleProject.CART_REQUEST, "--yes").exits(1);
    assertThat(model.calls()).contains("draft", "T1", "T2");
    try (var board = new RunningBoard(repo)) {
      assertThat(board.page("/run").select("#next-step").text())
          .isEqualTo("2 tasks are waiting for you Resume build");
      board.post(button, "plan", CART, "id", "T1", "answer", "A basket");
      if (!button.equals("run")) {
        // The other question is not asked again.
        assertThat(await(board, "/run", ".job:not(.doing)").text())
            .contains("Build", "waiting for an answer", "Go to T2");
        assertThat(model.calls()).containsOnlyOnce("T1").doesNotContain("T2");
        board.post(button, "plan", CART, "id", "T2", "answer", "Green");
      }
      assertThat(await(board, "/run", ".job.done, .job.failed").text())
          .contains("Build", "Verdict: ready");
      assertThat(model.calls()).contains("T2", "review-combined").doesNotContain("draft");
      assertThat(board.page("/run").select("#next-step button").eachText())
          .containsExactly("Finish");
    }
  }

  @Test
  void aPlanThatWasOnlyRunIsOfferedItsReviewAndForgetsWhatWasOvertaken() {
    repo.commit(CART, Sandbox.task("T1"));
    StubAgent model = BoardSampleProject.cartAgent(repo);
    model.tenon("run", "--yes").exits(0);
    Project project = Project.find(repo.environment(), repo.root());
    try (var board = new RunningBoard(repo, "--yes", "--agent-command", StubAgent.AGENT)) {
      assertThat(board.page("/run").select("#next-step button").eachText())
          .containsExactly("Review", "Verify");
      try (LockedFlow interrupted = new FlowStore(project).begin("verify", "earlier")) {
        interrupted.start(
            "verify",
            JsonBinding.store(
                new VerifyWorkflow.Input(
                    PlanRef.of(repo.root().resolve(CART)),
                    VerifyOptions.afterRun(RunOptions.DEFAULT, null))),
            new AnswerMode(true, false, AgentFlags.ofCommand("false")),
            project);
      }
      assertThat(board.page("/run").select(".unfinished").text())
          .contains("Verify was interrupted");
      repo.tenon("verify", "--yes").exits(0);
      assertThat(board.page("/run").select(".unfinished")).isEmpty();
      assertThat(board.page("/evidence").select("#next-step, #review-now").text())
          .isEqualTo("Verified, but not reviewed. Review Finish Review");

      board.post("start", "step", "review", "plan", CART);
      assertThat(await(board, "/run", ".job:not(.doing)").text())
          .contains("Review", "No open findings");
      assertThat(board.page("/evidence").select("#next-step button, #review-now").eachText())
          .containsExactly("Finish");

      repo.tenon("finish", "--yes").exits(0);
      assertThat(board.page("/run").select("#steps .done")).hasSize(5);
      repo.commit("T1.txt", "broken");
      Document page = board.page("/evidence?plan=" + CART);
      assertThat(page.select("#verdict h2").text()).contains("out of date");
      assertThat(page.select("#steps li:not(.done)").text()).isEqualTo("4 Verify");
      assertThat(page.select("#next-step").text()).contains("the current code is not verified");
    }
  }

  @Test
  void aQueuedRetryDoesNotStartAfterAPauseAndAQueuedAnswerWaitsForThePlan() {
    repo.plan(Sandbox.task("T1"), Sandbox.task("T2"), Sandbox.task("T3", "needs: T2"));
    repo.tenon("verify", "--json").exits(3);
    String agent =
        "case $TENON_TASK in T1) "
            + BoardSampleProject.asksOnce("Which?")
            + ";; T2) "
            + Sandbox.awaitSign("go")
            + ";; esac; "
            + Sandbox.TOUCH;
    try (var board = new RunningBoard(repo, "--yes", "--agent-command", agent)) {
      Element question = board.page("/").expectFirst(".question");
      board.post("run", "plan", "plan.md");
      await(board, "/run", "#stuck-T1");
      board.post("pause", "plan", "plan.md");
      board.post("retry", "plan", "plan.md", "id", "T1");
      board.post(
          "reply",
          "flow",
          value(question, "flow"),
          "key",
          value(question, "key"),
          "hash",
          value(question, "hash"),
          "option",
          "yes");
      await(board, "/run", ".job:contains(Verify):contains(Waiting for the other work)");
      assertThat(board.page("/run").select(".question")).isEmpty();
      FileOperations.write(repo.side("go"), "");
      RunningBoard.until(() -> board.page("/run").select(".job.doing").isEmpty());
      assertThat(board.page("/run").select("#jobs").text())
          .contains("T1 has not started")
          .doesNotContain("by process");
      assertThat(repo.landed()).containsExactly("T2");
    }
  }

  @Test
  void aBacklogEntryIsOnlyPlannedAndItsPlanIsOffered() {
    repo.commit(
        ".tenon/backlog.md",
        "---\ntenon: 1\n---\n- [ ] cart "
            + BoardSampleProject.CART_REQUEST
            + "\n- [ ] pay Pay\n  - needs: cart\n");
    StubAgent model = BoardSampleProject.cartAgent(repo);
    try (var board = new RunningBoard(repo, "--yes", "--agent-command", StubAgent.AGENT)) {
      List<String> offered = board.page("/run").select("#tasks button").eachAttr("value");
      assertThat(offered).hasSize(1);
      board.post("request", "text", offered.get(0), "step", "plan");
      Element ended = await(board, "/run", ".job.done, .job.failed");
      assertThat(ended.text()).contains("Planned 1 task").doesNotContain("--");
      assertThat(board.page("/run").select(".job .plan-link").text()).isEqualTo("cart");
      assertThat(model.calls()).containsExactly("draft");
      assertThat(board.page("/run?plan=" + CART).select("#start").text()).isEqualTo("Start");
    }
  }

  @Test
  void aRunInATerminalIsShownAndCanBePausedWhileItsGatesRun() {
    repo.plan(Sandbox.task("T1"))
        .config("gates: ['sh wait.sh']\n")
        .commit("wait.sh", "echo > \"$SIDE/began\"; " + Sandbox.awaitSign("go"));
    try (var board = new RunningBoard(repo)) {
      ChildProcess run = repo.spawn(Sandbox.runArguments(Sandbox.TOUCH));
      repo.waitForSign("began");
      assertThat(board.page("/run").select("#next-step button, #jobs p").eachText())
          .containsExactly("Pause", "Started outside the board.");
      board.post("pause", "plan", "plan.md");
      FileOperations.write(repo.side("go"), "");
      run.await().exits(4);
      assertThat(board.page("/run").select(".unfinished").text()).contains("Run was interrupted");
      assertThat(repo.landed()).isEmpty();
    }
  }

  @Test
  void aRequestStartsNoAgentThatTheUserHasNotNamed() {
    try (var board = new RunningBoard(repo)) {
      board.post("request", "text", "Add a cart");
      assertThat(await(board, "/run", ".notice.failed").text()).contains("no agent is named");
    }
  }

  @Test
  void aRetryRunsTheDependantsAndEachAttemptKeepsItsOwnCost() {
    repo.plan(
        Sandbox.task("T1"),
        Sandbox.task("T2", "needs: T1"),
        Sandbox.task("T3", "needs: T2"),
        Sandbox.task("T4"));
    repo.config("agent: paid\nagents:\n  paid: {command: 'sh \"$SIDE/agent\"', events: claude}\n");
    String reportsCost =
        "echo '{\"type\":\"result\",\"is_error\":false,\"result\":\"ok\",\"total_cost_usd\":%s,\"usage\":{\"input_tokens\":10}}'";
    FileOperations.write(repo.side("agent"), "echo > wrong.txt; " + reportsCost.formatted("0.25"));
    repo.tenon("run", "--yes", "--only", "T1", "--attempts", "1").exits(1);
    FileOperations.write(repo.side("agent"), Sandbox.TOUCH + "; " + reportsCost.formatted("0.5"));
    try (var board = new RunningBoard(repo)) {
      board.post("retry", "plan", "plan.md", "id", "T1");
      await(board, "/run", ".notice.done");
      assertThat(repo.landed()).containsExactly("T1", "T2", "T3");
      assertThat(board.page("/run").select("#attempt-T1-1 .cost, #attempt-T1-2 .cost").eachText())
          .containsExactly("10 tokens, $0.25", "10 tokens, $0.50");
      assertThat(board.page("/run").select("#run-T1 .more").text())
          .startsWith("Attempt 2")
          .endsWith("$0.75 in total");
      assertThat(board.page("/run").select("#run-T2 .more").text()).endsWith("$0.50");
    }
  }

  @Test
  void failedChecksNameTheirPlanElsewhereAndGoWhenTheTaskIsDone() {
    repo.plan(Sandbox.task("T1")).commit(CART, Sandbox.task("T1") + "\n" + Sandbox.task("T2"));
    String own = "/run?plan=" + CART;
    String other = "/run?plan=plan.md";
    try (var board = new RunningBoard(repo, "--yes")) {
      String version = value(board.page("/task?id=T1&plan=" + CART), "version");
      board.post("move", "plan", CART, "id", "T1", "version", version, "status", "done");
      assertThat(await(board, own, ".job.failed summary").text()).isEqualTo("Checks of T1 failed");
      assertThat(board.page(other).select(".job summary").text())
          .isEqualTo("Checks of T1 failed in cart");

      repo.tenon("task", "done", "T2", "--plan", CART).exits(3);
      assertThat(board.page(other).select(".question summary").text())
          .endsWith("Checks of T2 in cart");

      repo.write("T1.txt", "");
      repo.tenon("task", "done", "T1", "--plan", "plan.md", "--yes").exits(0);
      assertThat(board.page(own).select(".job.failed")).hasSize(1);
      repo.tenon("task", "done", "T1", "--plan", CART, "--yes").exits(0);
      assertThat(board.page(own).select(".job")).isEmpty();
    }
  }

  @Test
  void aTaskInReviewIsAcceptedByAMoveAndNotByACommand() {
    String tasks = ".taskmaster/tasks/tasks.json";
    repo.commit(
        tasks,
        "{\"master\": {\"tasks\": [{\"id\": 1, \"title\": \"A\", \"status\": \"review\"}]}}");
    try (var board = new RunningBoard(repo)) {
      for (String page : List.of("/?", "/run?", "/task?id=1&")) {
        assertThat(board.page(page + "plan=" + tasks).text())
            .contains("waits for a person to move it to Done");
      }
    }
  }

  @Test
  void typedTextIsNeverDroppedForAButton() {
    repo.plan(Sandbox.task("T1")).tenon("task", "done", "T1").exits(3);
    try (var board = new RunningBoard(repo)) {
      Element question = board.page("/").expectFirst(".question");
      assertThat(
              board
                  .post(
                      "reply",
                      "flow",
                      value(question, "flow"),
                      "key",
                      "approve",
                      "hash",
                      value(question, "hash"),
                      "option",
                      "yes",
                      "answer",
                      "only the first")
                  .string("message"))
          .contains("neither was sent");
      assertThat(board.post("discard", "flow", value(question, "flow")).flag("ok")).isTrue();
      assertThat(board.page("/").select(".question")).isEmpty();
    }
  }
}

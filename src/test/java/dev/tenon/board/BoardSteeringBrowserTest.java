package dev.tenon.board;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.Sandbox;
import dev.tenon.verification.verify.StubAgent;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** Starting, answering, stopping and resuming work in a real browser. */
class BoardSteeringBrowserTest extends BoardBrowserFixture {
  private static final String PLAN = BoardSampleProject.PLAN;

  private void restartBoard(String... flags) {
    browser.get("about:blank");
    board.close();
    board = new RunningBoard(repo, flags);
  }

  private void press(String selector) {
    browser.executeScript("arguments[0].scrollIntoView({ block: 'center' })", find(selector));
    find(selector).click();
  }

  private void type(CharSequence... keys) {
    browser.switchTo().activeElement().sendKeys(keys);
  }

  @Test
  void aRequestIsRevisedBuiltStoppedResumedAndFinished() {
    repo.sh("git switch -q - && git rm -q T1.txt && git commit -qm 'Drop T1'");
    StubAgent model =
        BoardSampleProject.cartAgent(repo)
            .says(
                "draft-2",
                "{'title': 'Cart', 'tasks': ["
                    + AgentScript.task("T1", "'title': 'Show the cart'")
                    + "]}")
            .fixes(
                "T1",
                BoardSampleProject.asksOnce("Which icon?")
                    + "echo Editing cart.js; "
                    + Sandbox.awaitSign("go")
                    + "echo cart > T1.txt");
    restartBoard("--agent-command", StubAgent.AGENT);
    open("/");
    press("#new-request");
    find("#request-text").sendKeys(BoardSampleProject.CART_REQUEST);
    press("[name=branch]");
    looksRight("request");
    press("#request .primary");

    holds("document.activeElement.matches('.question')");
    find(".question textarea").sendKeys("Name the task better");
    press(".question [value=yes]");
    sees(".question [data-refusal]", "You have typed an answer");
    looksRight("request-approval");
    press(".question [data-sends]");
    sees(".question", "Show the cart");
    assertThat(repo.sign("asked-draft-2")).contains("Name the task better");
    press(".question [value=yes]");
    sees(".job.blocked", "waiting for an answer");
    sees("#next-step", "T1 is waiting for you Resume build");
    holds("location.pathname === '/run' && document.activeElement !== document.body");
    looksRight("build-waiting");
    press(".job .button");
    holds("document.activeElement.id === 'stuck-T1'");
    find("#stuck-T1 textarea").sendKeys("A basket", Keys.chord(Keys.CONTROL, Keys.ENTER));
    holds("document.activeElement.id === 'open-T1'");

    sees("#run-T1 .action", "Editing cart.js");
    press(".job [data-action=stop]");
    sees(".job.blocked", "press Resume to continue");
    looksRight("stopped");
    restartBoard("--agent-command", StubAgent.AGENT);
    open("/run?plan=.tenon/features/cart/plan.md");
    sees(".unfinished", "was interrupted");
    looksRight("interrupted");
    FileOperations.write(repo.side("go"), "");
    press(".unfinished button");
    sees("#steps [aria-current]", "Finish");
    sees(".job.done", "Build");
    assertThat(model.calls()).containsSubsequence("draft", "draft-2", "T1", "review-combined");
    assertThat(text("#jobs")).doesNotContain("Next: tenon");

    repo.commit("later.txt", "This makes the verdict stale.");
    // Without an agent, no model is asked for scenarios or documents.
    restartBoard();
    open("/run?plan=.tenon/features/cart/plan.md");
    press("#start-verify button");
    sees(".job.done", "Verdict: ready");
    press("#start-finish .primary");
    sees(".question", "How should");
    looksRight("finish");
    press(".question [value=merge]");
    sees(".job.done", "Finish");
    sees("#next-step", "Finished");
    assertThat(repo.sh("git branch --show-current; git ls-files"))
        .doesNotContain("feat/cart")
        .contains(".tenon/features/cart/verify.md");

    repo.config("gates: ['sh wait.sh']\n")
        .commit("wait.sh", "echo > \"$SIDE/gate\"; " + Sandbox.awaitSign("never"));
    sees("#next-step", "the current code is not verified");
    looksRight("finished-and-changed");
    press("#start-verify button");
    press(".question [value=yes]");
    repo.waitForSign("gate");
    press(".job [data-action=stop]");
    find(".job.blocked [data-action=resume]");
  }

  @Test
  void anAgentsQuestionIsAnsweredWhileOthersWork() {
    restartBoard(
        "--yes",
        "--agent-command",
        "case $TENON_TASK in T2) grep -q 'Two days' || { echo 'STATUS: blocked How long does a hold last?'; exit; };; "
            + "T3) echo Reading the store; "
            + Sandbox.awaitSign("go")
            + ";; esac; "
            + Sandbox.TOUCH);
    open("/run");
    assertThat(browser.findElements(By.cssSelector("#tasks li"))).hasSize(6);
    sees("#run-T4", "Waits for");
    press("#start button");
    sees("#run-T3 .action", "Reading the store");
    sees("#stuck-T2", "The agent asks: How long does a hold last?");
    find("#stuck-T2 textarea").sendKeys("Two days");
    press("#stuck-T2 [value=skipped]");
    sees("#stuck-T2 [data-refusal]", "You have typed an answer");
    looksRight("agent-question");
    find("#stuck-T2 textarea").sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
    sees("#jobs", "Waiting for the other work");
    FileOperations.write(repo.side("go"), "");
    sees("#run-T2", "Landed as");
    sees("#run-T4", "Landed as");
  }

  @Test
  void gatesCanBePausedAndACheckCanBeStopped() {
    repo.config("gates: ['sh wait.sh']\n")
        .commit("wait.sh", "echo $$ > \"$SIDE/gate\"; " + Sandbox.awaitSign("go"));
    restartBoard("--yes", "--agent-command", Sandbox.TOUCH);
    repo.write("T2.txt", "");
    open("/?plan=" + PLAN);
    drag("T2", "done");
    repo.waitForSign("gate");
    press(".job [data-action=stop]");
    sees(".job.blocked", "Checks of T2");
    assertThat(repo.isRunning("gate")).isFalse();
    assertThat(repo.read(PLAN)).contains("[ ] T2");

    repo.sh("rm T2.txt \"$SIDE/gate\"");
    open("/run");
    press("#start button");
    repo.waitForSign("gate");
    find("#pause");
    assertThat(browser.findElements(By.id("start"))).isEmpty();
    press("#pause button");
    find("#pausing");
    FileOperations.write(repo.side("go"), "");
    sees(".job.blocked", "Paused");
    assertThat(repo.landed()).isEmpty();
  }

  @Test
  void aMoveToDoneIsFollowedOnAScrolledPhoneAndByKeyboard() {
    String checks =
        IntStream.rangeClosed(1, 40)
            .mapToObj(n -> "  - check: `test " + n + "`\n")
            .collect(Collectors.joining());
    repo.write(
        PLAN,
        IntStream.rangeClosed(1, 20)
                .mapToObj(n -> Sandbox.task("T" + n))
                .collect(Collectors.joining())
            + "- [ ] T21 Check a lot\n"
            + checks
            + "  - check: `echo Expected 3 holds; false`\n");
    String written = repo.read(PLAN);
    open("/?plan=" + PLAN);
    chromium.emulate(390, 700, "light");
    String right = Keys.chord(Keys.SHIFT, Keys.ARROW_RIGHT);
    find("#open-T21").sendKeys(right, Keys.ESCAPE, right, right, right);
    sees("#toast", "Move T21 to Done?");
    assertThat(repo.read(PLAN)).isEqualTo(written);
    type(Keys.ENTER);

    holds("document.activeElement.matches('.question')");
    isInView(".question h2");
    holds(
        "(pre => pre.scrollHeight <= pre.clientHeight && pre.getBoundingClientRect().bottom <= document.querySelector('[value=yes]').getBoundingClientRect().top)(document.querySelector('.question pre'))");
    type(Keys.ESCAPE);
    isInView("#card-T21");
    isInView("#to-question");
    find("#to-question").click();
    press(".question [value=yes]");
    holds("document.activeElement.id === 'open-T21'");
    sees(".job.failed", "Expected 3 holds");
    isInView(".job.failed pre");
    isInView("#card-T21");
    assertThat(text(".job.failed"))
        .contains("move the card to Done again")
        .doesNotContain("--force");
    assertThat(repo.read(PLAN)).isEqualTo(written);

    repo.write("T20.txt", "");
    find("#open-T20").sendKeys(right, right, right, Keys.ENTER);
    press(".question [value=yes]");
    sees("#column-done", "T20");
    sees(".job.done", "T20 is done");
    assertThat(text(".job.failed")).contains("Expected 3 holds");
    looksRight("checks");

    // The results do not hide a task that the graph scrolls to.
    chromium.emulate(390, 800, "light");
    browser.get(board.at("/plan?focus=T21&plan=" + PLAN));
    isInView("#node-T21");
    assertThat(browser.findElements(By.cssSelector(".job details[open]"))).hasSize(1);
    looksRight("graph-above-results");
  }

  @Test
  void thePageStaysOnItsPlanWhenThatFinishesOrAnotherAppears() {
    repo.sh("git rm -q .tenon/backlog.md && git commit -qm 'Drop the backlog'");
    open("/");
    press("#add");
    find("dialog [name=title]").sendKeys("Print the list");
    repo.write(".tenon/backlog.md", "---\ntenon: 1\n---\n- [ ] labels Print labels\n")
        .write(".tenon/features/aaa/plan.md", Sandbox.task("T1"))
        .write(PLAN, repo.read(PLAN).replace("[ ]", "[x]"));
    sees("#plans", "aaa");
    sees("#heading", "6 of 6 done");
    press("dialog .primary");
    sees("#column-todo", "Print the list");
    assertThat(repo.read(PLAN)).contains("Print the list");

    FileOperations.delete(repo.root().resolve(PLAN));
    sees("#problem", "choose another");
    open("/run?plan=.tenon/backlog.md");
    find("#run-labels [data-action=request]");
    looksRight("features");
  }
}

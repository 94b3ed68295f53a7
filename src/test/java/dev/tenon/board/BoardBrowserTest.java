package dev.tenon.board;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.NeedsTools;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The board in real Chromium. */
@NeedsTools
class BoardBrowserTest extends BoardBrowserFixture {
  private static final String HOSTILE =
      "<img src=x onerror=\"window.hit=1\"></script><script>window.hit=1</script> & '${x}'";

  @Test
  void cardsAreFoundAddedEditedAndMoved() {
    open("/");
    sees("#card-waiting-list", "P1 feature risk 3 after lending 1/6 tasks");
    looksRight("backlog");
    find("#search").sendKeys("overdue");
    sees("#matches", "1 of 9");
    assertThat(text(".card")).contains("reminders");
    find("#search").sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.BACK_SPACE);
    find("#filter-priority").sendKeys("P3");
    sees("#matches", "2 of 9");

    open("/");
    new Actions(browser).sendKeys("n").perform();
    find("dialog [name=title]").sendKeys("Print labels", Keys.ENTER);
    sees("#column-todo", "Print labels");
    drag("search", "blocked");
    sees("#column-blocked", "Find a tool");
    find("#open-reminders").sendKeys(Keys.chord(Keys.SHIFT, Keys.ARROW_RIGHT), Keys.ENTER);
    sees("#column-doing", "overdue");
    assertThat(repo.tenon("status", "backlog").exits(0).out())
        .containsPattern("doing +reminders")
        .containsPattern("blocked +search")
        .contains("Print labels");

    new Actions(browser).sendKeys(Keys.ENTER).perform();
    find("dialog [name=owner]").sendKeys("desk", Keys.ESCAPE);
    find("dialog a").click();
    sees("dialog [data-refusal]", "Save your changes first");
    repo.tenon("task", "edit", "reminders", "--plan", "backlog", "--title", "Nudge by mail")
        .exits(0);
    sees("#card-reminders", "Nudge by mail");
    find("dialog .primary").click();
    sees("dialog [data-refusal] pre", "Nudge by mail");
    looksRight("conflict");
    assertThat(repo.read(".tenon/backlog.md")).doesNotContain("owner: desk");
    find("dialog .primary").click();
    sees("#card-reminders", "@desk");
    assertThat(repo.read(".tenon/backlog.md")).contains("Nudge by mail", "owner: desk");
  }

  @Test
  void aDropOnDoneRunsTheChecksOnceTheyAreApproved() {
    open("/?plan=" + BoardSampleProject.PLAN);
    drag("T2", "done");
    sees(".question", "test -f T2.txt");
    find(".question [value=yes]").click();
    sees(".notice.failed", "T2 is not done");
    assertThat(text("#column-todo")).contains("T2");
    repo.write("T2.txt", "");
    drag("T2", "done");
    sees("#column-done", "T2");
    assertThat(repo.read(BoardSampleProject.PLAN)).contains("[x] T2");
  }

  @Test
  void aRunIsStartedWatchedPausedAndProved() {
    open("/run");
    find("#start button").click();
    sees(".question", "test -f T4.txt");
    looksRight("question");
    find(".question [value=yes]").click();
    sees("#attempt-T2-2", "landed");
    sees("#attempt-T3-1", "landed");
    sees("#attempt-T2-1", "failed");
    sees("#attempt-T4-1", "working");
    looksRight("run");
    find("#pause button").click();
    find("#pausing");
    open("/plan");
    sees(".node.doing.critical", "T4");
    looksRight("plan");
    open("/attempt?id=T4");
    sees("#output", "Reading server.js");
    sees("#brief", "Offer join and leave");
    FileOperations.write(repo.side("go"), "");
    sees("#output", "Adding the routes");
    sees("#diff .added", "+T4");
    sees("#checks", "test -f T4.txt");
    sees(".notice.blocked", "Paused");
    looksRight("attempt");
    assertThat(repo.read(BoardSampleProject.PLAN)).contains("[x] T4", "[ ] T6");

    assertThat(repo.run(BoardSampleProject.AGENT).exits(0).ids("done")).contains("T6");
    repo.tenon("verify", "--yes").exits(1);
    find("#jobs .corner").click();
    open("/evidence");
    sees("#verdict", "not ready");
    sees("#trace", repo.sh("git log -1 --format=%H -- T4.txt").substring(0, 7));
    sees("#findings", "A lapsed hold");
    RunningBoard.until(() -> !"0".equals(find("#scenarios img").getDomProperty("naturalWidth")));
    looksRight("evidence");

    repo.tenon("report", "-o", "../report.html").exits(0);
    browser.get(repo.root().resolveSibling("report.html").toUri().toString());
    assertThat(text("main"))
        .contains("not ready", "Hold a returned tool", "T2 #2", "A lapsed hold");
    assertThat(
            browser.findElements(
                By.cssSelector(
                    "script, link, [href]:not([href^='#']),  [src]:not([src^='data:'])")))
        .isEmpty();
    assertThat(find("#scenarios img").getDomProperty("naturalWidth")).isNotEqualTo("0");
    looksRight("report");
  }

  @Test
  void aFailedTaskIsRetriedOrSkipped() {
    repo.run("exit 1", "--only", "T2,T3", "--attempts", "1").exits(1);
    open("/run");
    looksRight("stuck");
    find("#stuck-T3 [value=skipped]").click();
    RunningBoard.until(() -> repo.read(BoardSampleProject.PLAN).contains("status: skipped"));
    find("#stuck-T2 [data-action=retry] button").click();
    sees("#attempt-T2-3", "landed");
    sees("#attempt-T4-1", "working");
  }

  @Test
  void documentsAreRenderedWithTheirDiagrams() {
    open("/project");
    assertThat(text("#fact-Concept, #fact-Stack, #fact-Endpoints, #fact-Entities"))
        .contains("neighbours", "Node.js", "/tools/:tool/join", "heldSince");
    looksRight("project");
    browser.findElement(By.linkText("design")).click();
    RunningBoard.until(
        () ->
            browser
                .executeScript(
                    "return [...document.querySelectorAll('.mermaid')].filter(m => m.shadowRoot?.querySelector('img')?.naturalWidth > 50).length")
                .equals(4L));
    looksRight("design");
    find("#document a").click();
    sees("#document", "R2 A returned tool");
    repo.write(BoardSampleProject.HOME + "spec.md", "# Changed\n");
    sees("#document h1", "Changed");
  }

  @Test
  void hostileTextStaysText() {
    repo.write(
            BoardSampleProject.PLAN,
            "---\ntenon: 1\n---\n# "
                + HOSTILE
                + "\n\n- [ ] T1 "
                + HOSTILE
                + "\n  - type: \"><b>\n  - check: `test -f T1.txt`\n")
        .write(
            ".tenon/concept.md",
            HOSTILE
                + "\n\n[a](javascript:window.hit=1) ![b](http://127.0.0.1:1/b.png)\n\n```mermaid\nflowchart TB\n a[\"<b>x</b>\"]\n click a \"javascript:parent.hit=1\"\n```\n\n```mermaid\n"
                + HOSTILE
                + "\n```\n")
        .env("HOSTILE", HOSTILE)
        .run("echo \"$HOSTILE\" | tee T1.txt")
        .exits(0);
    for (String path :
        List.of(
            "/?",
            "/plan?",
            "/run?",
            "/attempt?id=T1&",
            "/evidence?",
            "/task?id=T1&",
            "/project?doc=.tenon/concept.md&")) {
      open(path + "plan=" + BoardSampleProject.PLAN);
      assertThat(
              path.startsWith("/task")
                  ? find("[name=title]").getDomProperty("value")
                  : text("main"))
          .as(path)
          .contains("<img src=x onerror=");
      assertThat(
              browser.findElements(By.cssSelector("main :is(img, script, b, [href^=javascript])")))
          .isEmpty();
      assertThat(browser.executeScript("return window.hit")).isNull();
    }
    RunningBoard.until(
        () ->
            Boolean.TRUE.equals(
                browser.executeScript(
                    "return document.querySelectorAll('.mermaid')[1].shadowRoot?.textContent.includes('cannot draw')")));
    assertThat(browser.executeScript("return window.hit")).isNull();
  }
}

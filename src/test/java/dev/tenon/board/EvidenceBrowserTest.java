package dev.tenon.board;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.delivery.feedback.BoardCommentStore;
import dev.tenon.project.Project;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** Reviewing a diff in real Chromium. */
class EvidenceBrowserTest extends BoardBrowserFixture {
  private static final String DISCOUNT = ".patch[data-path='src/discount.js'] ";
  private static final String CART = ".patch[data-path='src/cart.js'] ";

  @Test
  void commentsAreWrittenOnLinesAndBecomeATask(@TempDir Path dir) {
    board.close();
    repo = ReviewedCartProject.verified(dir).repo();
    board = new RunningBoard(repo, "--agent-command", ReviewedCartProject.AGENT);
    Supplier<WebElement> focused = () -> browser.switchTo().activeElement();
    var store = new BoardCommentStore(Project.find(repo.environment(), repo.root()), "discounts");
    open("/evidence");
    looksRight("review-top");
    find("#outline [href='#scenarios']").click();
    looksRight("review-findings");

    // With the mouse. The text, the focus and the line survive a commit that moves the line.
    find(DISCOUNT + "[data-line='5'] .add").click();
    focused.get().sendKeys("Round <b>this</b>");
    repo.commit("src/discount.js", "// Discounts.\n" + repo.read("src/discount.js"));
    sees("#verdict", "out of date");
    focused.get().sendKeys(" down.");
    assertThat(find(DISCOUNT + "[data-line='6'] + .editor textarea").getDomProperty("value"))
        .isEqualTo("Round <b>this</b> down.");
    assertThat(text(".editor label")).contains("Comment on line 6");
    looksRight("review-editor");
    browser.navigate().refresh();
    find(".editor textarea").sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
    sees(DISCOUNT + "[data-line='6'] ~ .comment", "Round <b>this</b> down.");

    // With the keyboard, on a range of lines.
    find(CART + ".add").sendKeys(Keys.END, Keys.UP, Keys.chord(Keys.SHIFT, Keys.DOWN), Keys.ENTER);
    focused.get().sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
    sees(".editor", "the comment is empty");
    focused.get().sendKeys("Why hree?", Keys.chord(Keys.CONTROL, Keys.ENTER));
    sees(CART + ".comment", "lines 20–21");
    assertThat(focused.get().getDomAttribute("aria-label")).isEqualTo("Comment on line 21");
    find(CART + "[data-edit]").sendKeys(Keys.ENTER);
    focused
        .get()
        .sendKeys(Keys.chord(Keys.CONTROL, "a"), "Why here?", Keys.chord(Keys.CONTROL, Keys.ENTER));
    sees(CART + ".comment", "Why here?");
    assertThat(store.list().get(1).position().quote())
        .isEqualTo("  return applyDiscount(sum, cart.code);\n}");

    find(CART + ".removed .add").sendKeys(Keys.ENTER);
    focused.get().sendKeys("Keep this.");
    find("#send-comments button").click();
    sees(".editor", "Add or cancel this comment");
    focused.get().sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
    sees(CART + ".removed + .comment", "On removed line 2");
    looksRight("review-comments");
    find(CART + ".removed + .comment [data-delete]").sendKeys(Keys.ENTER);
    browser.switchTo().alert().accept();
    sees("#send-comments", "2 draft comments");
    store.add(store.list().get(0).position(), "Use tabs.\nEverywhere.");
    sees("#send-comments", "3 draft comments");
    find("#send-comments button").click();
    holds(
        "document.activeElement.matches('.question') && document.querySelectorAll('.checklist :checked').length === 3");
    assertThat(text(".question"))
        .contains("Round <b>this</b> down.")
        .doesNotContain("--", "numbers");
    find(".checklist li:last-child strong").click();
    looksRight("review-picker");
    find(".question .primary").click();
    sees("#comments", "declined");
    answerWithRecommendedUntil(".job.done");

    sees(DISCOUNT + ".comment", "Fixed by T3");
    assertThat(text("#comments"))
        .contains("T3 in " + repo.sh("git log -1 --format=%H --grep='#T3'").substring(0, 7));
    assertThat(text("#comments .comment:has(.outcome)")).doesNotContain("Edit");
    find("#outline [href='#comments']").sendKeys(Keys.ENTER);
    looksRight("review-handled");

    // A comment on a cited line shows there too.
    open("/evidence?of=requirement:R1");
    find(".excerpt .line .add").click();
    new Actions(browser)
        .keyDown(Keys.SHIFT)
        .click(find(".excerpt .cited .add"))
        .keyUp(Keys.SHIFT)
        .sendKeys("Test this.")
        .perform();
    chromium.emulate(390, 800, "light");
    find(".editor .primary").sendKeys(Keys.ENTER);
    sees(".excerpt .cited + .comment", "lines 17–20");
    browser.executeScript("document.querySelector('.patch').scrollIntoView()");
    looksRight("review-diff");
    // The plus sign of a line stays clear of the line's number.
    chromium.emulate(390, 800, "light");
    find(CART + ".add").sendKeys(Keys.END);
    holds(
        "(plus => parseFloat(plus.width) + parseFloat(plus.right) <= 0)(getComputedStyle(document.activeElement, '::after'))");

    open("/evidence?of=requirement:R2");
    assertThat(browser.executeScript("return window.hit")).isNull();
    find("[data-fold]").sendKeys(Keys.ENTER);
    assertThat(find(".patch .line").isDisplayed()).isFalse();
    find("#diff-menu summary").sendKeys(Keys.ENTER);
    looksRight("review-requirement");

    repo.commit("src/tax.js", "export const rate = 19;\n");
    open("/evidence");
    looksRight("review-out-of-date");
    sees("#next-step", "Verify");
    find("#verify-again button").sendKeys(Keys.ENTER);
    answerWithRecommendedUntil("#verdict.done");
    sees("#verdict h2", "Verdict ready");
  }

  private void answerWithRecommendedUntil(String selector) {
    holds(
        "(button => button && !button.pressed && (button.pressed = true) && button.click())(document.querySelector('.question .primary')) || document.querySelector('"
            + selector
            + "')");
  }
}

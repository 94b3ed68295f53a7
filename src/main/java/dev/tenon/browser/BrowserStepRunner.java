package dev.tenon.browser;

import dev.tenon.system.InterruptFlag;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.openqa.selenium.ElementClickInterceptedException;
import org.openqa.selenium.InvalidElementStateException;
import org.openqa.selenium.JavascriptException;
import org.openqa.selenium.Keys;
import org.openqa.selenium.NoSuchWindowException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;

/**
 * Runs steps in one user's browser. The script page.js resolves each step's target to an element.
 */
final class BrowserStepRunner {
  private static final Duration STEP_TIMEOUT = Duration.ofSeconds(5);

  /** How long a page must be idle after an action before the next step starts. */
  private static final Duration AFTER_ACTION = Duration.ofMillis(100);

  private static final Duration BEFORE_ABSENCE = Duration.ofSeconds(1);

  private final BrowserSession session;
  private final String base;
  private final Path root;
  private final InterruptFlag interruption;

  BrowserStepRunner(BrowserSession session, String baseUrl, Path root, InterruptFlag interruption) {
    this.root = root;
    this.session = session;
    this.base = baseUrl.replaceFirst("/+$", "");
    this.interruption = interruption;
  }

  void runStep(BrowserStep step) {
    switch (step.action()) {
      case OPEN -> act(() -> session.act(browser -> browser.get(address(step.target()))));
      case RELOAD -> act(() -> session.act(browser -> browser.navigate().refresh()));
      case CLICK, TYPE, PRESS, SELECT -> act(() -> await(Duration.ZERO, () -> interact(step)));
      case HOVER -> act(() -> new BrowserMouse(session).hover(locate(step.target(), false)));
      case DRAG ->
          act(
              () ->
                  new BrowserMouse(session)
                      .drag(locate(step.target(), true), () -> locate(step.text(), true)));
      case UPLOAD, UPLOAD_IMAGE ->
          act(() -> upload(BrowserUploadFilePreparer.prepare(step, root, session), step.target()));
      case AS -> throw new IllegalArgumentException("the caller switches between users");
      case EXPECT, EXPECT_URL -> await(Duration.ZERO, () -> checkExpectation(step));
      case EXPECT_NO, EXPECT_COUNT -> await(BEFORE_ABSENCE, () -> checkExpectation(step));
    }
    failOnUncaught();
  }

  // The app may be served under a path prefix, which a step may or may not repeat.
  private String address(String path) {
    String prefix = URI.create(base).getRawPath();
    return base
        + (path.equals(prefix) || path.startsWith(prefix + "/")
            ? path.substring(prefix.length())
            : path);
  }

  private void act(Runnable action) {
    session.dialogs().clear();
    action.run();
    await(AFTER_ACTION, () -> session.callPageScript("loaded"));
  }

  private Map<?, ?> checkExpectation(BrowserStep step) {
    // Pass the live list of dialogs, so that a dialog which this call accepts is included.
    return session.callPageScript(
        "look",
        step.action().name(),
        step.target(),
        step.text(),
        session.dialogs(),
        URI.create(base).getRawPath());
  }

  private Map<?, ?> interact(BrowserStep step) {
    Map<?, ?> found =
        session.callPageScript("prepare", step.action().name(), step.target(), step.text());
    if (found.get("element") instanceof WebElement element) {
      switch (step.action()) {
        case TYPE -> type(element, step.text());
        case PRESS ->
            session.act(
                browser -> element.sendKeys(SeleniumKeyMapper.chord(step.text()).orElseThrow()));
        default -> session.act(browser -> element.click());
      }
    }
    return found;
  }

  private BrowserMouse.Position locate(String target, boolean dragging) {
    return BrowserMouse.Position.of(
        await(Duration.ZERO, () -> session.callPageScript("locate", target, dragging)));
  }

  private void upload(Path file, String target) {
    Map<?, ?> found = await(Duration.ZERO, () -> session.callPageScript("prepareUpload", target));
    if (found.get("element") instanceof WebElement field) {
      session.act(browser -> field.sendKeys(file.toString()));
    } else if (!new BrowserMouse(session).drop(file, BrowserMouse.Position.of(found))) {
      throw ScenarioAbortException.failed(
          "it is not a file field, opens no file chooser and accepts no dropped file");
    }
  }

  // page.js has selected the field's text, so the new text replaces it.
  private void type(WebElement field, String text) {
    if (text.matches("[ -~]{0,200}")) {
      session.act(browser -> field.sendKeys(text.isEmpty() ? Keys.BACK_SPACE : text));
    } else {
      // Paste such text instead of typing it. A typed tab would leave the field, a line break
      // would submit the form, and a long text would take minutes.
      session.insert(text);
    }
  }

  /**
   * Waits until the page has answered "ok", with no network request pending, for the duration of
   * {@code rest}. If the page never becomes idle, its last answer before the timeout decides.
   */
  private Map<?, ?> await(Duration rest, Supplier<Map<?, ?>> question) {
    Map<?, ?> answer = Map.of();
    long since = 0;
    boolean resting = false;
    for (var pollingTimer = new PollingTimer(STEP_TIMEOUT, interruption);
        pollingTimer.shouldPollAgain(); ) {
      answer = attempt(question);
      boolean ok = answer.containsKey("ok");
      since = resting ? since : System.nanoTime();
      resting = ok && !Boolean.TRUE.equals(answer.get("busy"));
      if ((ok && rest.isZero()) || (resting && System.nanoTime() - since >= rest.toNanos())) {
        return answer;
      }
      if (answer.containsKey("final")) {
        break;
      }
      failOnUncaught();
    }
    if (answer.get("broken") instanceof String cause) {
      throw ScenarioAbortException.broken(cause);
    } else if (answer.get("seen") instanceof String seen) {
      throw ScenarioAbortException.failed(seen);
    } else if (!answer.containsKey("ok")) {
      throw ScenarioAbortException.failed("the page kept changing");
    }
    return answer;
  }

  private Map<?, ?> attempt(Supplier<Map<?, ?>> question) {
    try {
      session.switchToNewestWindow();
      return question.get();
    } catch (ElementClickInterceptedException e) {
      return Map.of(
          "seen",
          "something covers it: "
              + BrowserSession.errorMessage(e).replaceFirst(".*receive the click: ", ""));
    } catch (InvalidElementStateException e) {
      return Map.of("seen", "it cannot be used: " + BrowserSession.errorMessage(e));
    } catch (StaleElementReferenceException | NoSuchWindowException e) {
      return Map.of();
    } catch (JavascriptException e) {
      // This also happens while a page is being replaced, so it counts only if it persists.
      return Map.of("broken", "the page could not be read: " + BrowserSession.errorMessage(e));
    }
  }

  void failOnUncaught() {
    session
        .readConsole()
        .ifPresent(
            error -> {
              throw ScenarioAbortException.failed("the page threw an exception: " + error);
            });
  }
}

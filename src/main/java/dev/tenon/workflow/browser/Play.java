package dev.tenon.workflow.browser;

import dev.tenon.os.Disk;
import dev.tenon.os.Durations;
import dev.tenon.os.Interruption;
import dev.tenon.os.Words;
import dev.tenon.workflow.browser.Browser.Outcome;
import dev.tenon.workflow.browser.Browser.Played;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.openqa.selenium.ElementClickInterceptedException;
import org.openqa.selenium.InvalidElementStateException;
import org.openqa.selenium.JavascriptException;
import org.openqa.selenium.Keys;
import org.openqa.selenium.NoSuchWindowException;
import org.openqa.selenium.ScriptTimeoutException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.TimeoutException;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;

/** The steps of one scenario in one session. What a target means is page.js's to say. */
final class Play {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** How long a page must be at rest before it counts as having reacted. */
  private static final Duration AFTER_ACTION = Duration.ofMillis(100);

  private static final Duration BEFORE_ABSENCE = Duration.ofSeconds(1);

  private final Session session;
  private final String base;
  private final Interruption interruption;

  Play(Session session, String baseUrl, Interruption interruption) {
    this.session = session;
    this.base = baseUrl.replaceFirst("/+$", "");
    this.interruption = interruption;
  }

  Played run(List<Step> steps, Path screenshot) {
    Outcome outcome = Outcome.PASSED;
    String detail = "";
    String place = "opening the app";
    try {
      if (steps.get(0).action() != Step.Action.OPEN) {
        take(new Step(Step.Action.OPEN, "/", ""));
      }
      for (int i = 0; i < steps.size(); i++) {
        place = "step " + (i + 1) + ", " + Words.code(Words.head(steps.get(i).line(), 120));
        take(steps.get(i));
      }
    } catch (Halt | WebDriverException e) {
      Halt halt = e instanceof Halt own ? own : blame(e);
      outcome = halt.outcome();
      detail = place + ": " + halt.getMessage();
      if (isTimeout(e)) { // Asking for a picture would take as long again.
        return new Played(outcome, detail, session.errors());
      }
    }
    try {
      Disk.write(screenshot, session.screenshot());
      var unused = session.readConsole();
    } catch (Halt | WebDriverException e) {
      // A browser that crashed has no picture to give.
    }
    return new Played(outcome, detail, session.errors());
  }

  private static boolean isTimeout(Throwable e) {
    return e instanceof TimeoutException || e instanceof ScriptTimeoutException;
  }

  private Halt blame(RuntimeException e) {
    String cause = Session.cause(e);
    if (cause.contains("net::ERR_") && !cause.contains("ERR_UNSAFE_PORT")) {
      return Halt.failed("the page did not load: " + cause.substring(cause.indexOf("net::ERR_")));
    }
    return isTimeout(e) && session.responds()
        ? Halt.failed("the page did not respond within " + Durations.format(Session.PAGE_LOAD))
        : Halt.broken("the browser failed: " + cause);
  }

  private void take(Step step) {
    switch (step.action()) {
      case OPEN -> act(() -> session.act(browser -> browser.get(address(step.target()))));
      case RELOAD -> act(() -> session.act(browser -> browser.navigate().refresh()));
      case CLICK, TYPE, PRESS, SELECT -> act(() -> await(Duration.ZERO, () -> use(step)));
      case EXPECT, EXPECT_URL -> await(Duration.ZERO, () -> look(step));
      case EXPECT_NO, EXPECT_COUNT -> await(BEFORE_ABSENCE, () -> look(step));
    }
    failOnUncaught();
  }

  // An app may be served below a path, which a step may or may not repeat.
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
    await(AFTER_ACTION, () -> session.ask("loaded"));
  }

  private Map<?, ?> look(Step step) {
    // The live list, so that a dialog which this very call accepts is seen too.
    return session.ask(
        "look",
        step.action().name(),
        step.target(),
        step.text(),
        session.dialogs(),
        URI.create(base).getRawPath());
  }

  private Map<?, ?> use(Step step) {
    Map<?, ?> found = session.ask("prepare", step.action().name(), step.target(), step.text());
    if (found.get("element") instanceof WebElement element) {
      switch (step.action()) {
        case TYPE -> type(element, step.text());
        case PRESS ->
            session.act(browser -> element.sendKeys(Keyboard.chord(step.text()).orElseThrow()));
        default -> session.act(browser -> element.click());
      }
    }
    return found;
  }

  // The field's text is selected, so what is entered replaces it.
  private void type(WebElement field, String text) {
    if (text.matches("[ -~]{0,200}")) {
      session.act(browser -> field.sendKeys(text.isEmpty() ? Keys.BACK_SPACE : text));
    } else {
      // As keys, a tab would leave the field, a new line send the form, and a long text take
      // minutes.
      session.insert(text);
    }
  }

  /**
   * Waits until the page has answered "ok" for as long as {@code rest} with no request under way. A
   * page that never comes to rest is judged as it stands when patience runs out.
   */
  private void await(Duration rest, Supplier<Map<?, ?>> question) {
    Map<?, ?> answer = Map.of();
    long since = 0;
    boolean resting = false;
    for (var wait = new Wait(PATIENCE, interruption); wait.more(); ) {
      answer = attempt(question);
      boolean ok = answer.containsKey("ok");
      since = resting ? since : System.nanoTime();
      resting = ok && !Boolean.TRUE.equals(answer.get("busy"));
      if ((ok && rest.isZero()) || (resting && System.nanoTime() - since >= rest.toNanos())) {
        return;
      }
      if (answer.containsKey("final")) {
        break;
      }
      failOnUncaught();
    }
    if (answer.get("broken") instanceof String cause) {
      throw Halt.broken(cause);
    } else if (answer.get("seen") instanceof String seen) {
      throw Halt.failed(seen);
    } else if (!answer.containsKey("ok")) {
      throw Halt.failed("the page kept changing");
    }
  }

  private Map<?, ?> attempt(Supplier<Map<?, ?>> question) {
    try {
      session.followWindows();
      return question.get();
    } catch (ElementClickInterceptedException e) {
      return Map.of(
          "seen",
          "something covers it: " + Session.cause(e).replaceFirst(".*receive the click: ", ""));
    } catch (InvalidElementStateException e) {
      return Map.of("seen", "it cannot be used: " + Session.cause(e));
    } catch (StaleElementReferenceException | NoSuchWindowException e) {
      return Map.of();
    } catch (JavascriptException e) {
      // A page that is being replaced does this too, so it counts only if it lasts.
      return Map.of("broken", "the page could not be read: " + Session.cause(e));
    }
  }

  private void failOnUncaught() {
    session
        .readConsole()
        .ifPresent(
            error -> {
              throw Halt.failed("the page threw an exception: " + error);
            });
  }
}

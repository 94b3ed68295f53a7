package dev.tenon.browser;

import dev.tenon.project.Project;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Interruption;
import dev.tenon.system.Strings;
import dev.tenon.system.process.Shell;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.openqa.selenium.WebDriverException;

/** The user's Chromium, headless. Each play has a new one, with a profile of its own. */
public final class Browser implements AutoCloseable {

  /** How a play ended. */
  public enum Outcome {
    PASSED,
    /** The app did not do what was expected. */
    FAILED,
    /** The tool or the steps are at fault, so nothing is known of the app. */
    BROKEN
  }

  /** The end of a play; {@code detail} is "" if it passed. */
  public record Played(Outcome outcome, String detail, List<String> consoleErrors) {}

  /** There is no browser that works. */
  public static final class Unavailable extends RuntimeException {
    Unavailable(String cause) {
      super(cause + " " + BrowserInstallation.REMEDY);
    }

    static Unavailable notStarted(Path program, String cause) {
      return new Unavailable(
          program + " did not start: " + Strings.head(Strings.oneLine(cause), 400) + ".");
    }
  }

  private final BrowserInstallation installation;
  private final Interruption interruption;
  private final EnvironmentSecrets secrets;
  private final Shell shell;

  // The one that proved that the browser starts. The first play uses it.
  private final AtomicReference<BrowserSession> fresh = new AtomicReference<>();

  private Browser(Project project, Interruption interruption) {
    this.installation = BrowserInstallation.find(project);
    this.interruption = interruption;
    this.secrets = project.environment().secrets();
    this.shell = project.shell(interruption, Duration.ZERO, "");
  }

  /** Starts it, or throws {@link Unavailable}. */
  public static Browser open(Project project, Interruption interruption) {
    var browser = new Browser(project, interruption);
    browser.shell.endOrphans();
    browser.fresh.set(interruption.guard(browser::newSession));
    return browser;
  }

  /** Plays the steps, and leaves a PNG of the last page if the browser can still make one. */
  public Played play(String baseUrl, List<BrowserStep> steps, Path screenshot) {
    FileOperations.delete(screenshot);
    List<String> problems = steps.stream().flatMap(step -> step.problems().stream()).toList();
    if (steps.isEmpty() || !problems.isEmpty()) {
      return new Played(
          Outcome.BROKEN,
          steps.isEmpty() ? "there are no steps" : String.join("; ", problems),
          List.of());
    }
    return interruption.guard(
        () -> {
          Played played;
          try (BrowserSession session =
              Optional.ofNullable(fresh.getAndSet(null)).orElseGet(this::newSession)) {
            played = new BrowserStepRunner(session, baseUrl, interruption).run(steps, screenshot);
          } catch (Unavailable | UncheckedIOException e) {
            played =
                new Played(
                    Outcome.BROKEN, "the browser failed: " + BrowserSession.cause(e), List.of());
          }
          // Ctrl-C ends the server and the browser, which says nothing about the app.
          interruption.check();
          return new Played(
              played.outcome(),
              shown(played.detail(), 700),
              played.consoleErrors().stream().map(error -> shown(error, 400)).toList());
        });
  }

  @Override
  public void close() {
    Optional.ofNullable(fresh.getAndSet(null)).ifPresent(BrowserSession::close);
  }

  private String shown(String text, int limit) {
    return Strings.head(Strings.oneLine(secrets.hide(text)), limit);
  }

  private BrowserSession newSession() {
    var driver = new ChromeDriverProcess(shell, installation.driver());
    try {
      return new BrowserSession(driver, installation.browser());
    } catch (RuntimeException e) {
      driver.close();
      interruption.check();
      throw e instanceof WebDriverException
          ? Unavailable.notStarted(installation.browser(), BrowserSession.cause(e))
          : e;
    }
  }
}

package dev.tenon.browser;

import dev.tenon.project.Project;
import dev.tenon.project.config.VerifySettings;
import dev.tenon.system.Strings;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The paths of the user's browser and its driver. */
public record BrowserInstallation(Path browser, Path driver) {
  static final String REMEDY =
      "Install Chromium or Chrome and the chromedriver of the same version (on Debian: apt install chromium chromium-driver), or set `verify.browser` and `verify.driver`.";

  private static final List<String> BROWSERS =
      List.of(
          "chromium",
          "chromium-browser",
          "google-chrome",
          "google-chrome-stable",
          "chrome",
          "/usr/bin/chromium",
          "/opt/google/chrome/chrome",
          "/Applications/Chromium.app/Contents/MacOS/Chromium",
          "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
          "C:/Program Files/Google/Chrome/Application/chrome.exe");
  private static final List<String> DRIVERS =
      List.of(
          "chromedriver",
          "/usr/bin/chromedriver",
          "/usr/lib/chromium/chromedriver",
          "/usr/lib/chromium-browser/chromedriver",
          "/usr/local/bin/chromedriver",
          "/opt/homebrew/bin/chromedriver");

  /**
   * Searches the config, the PATH and the usual locations. Throws {@link
   * BrowserScenarioRunner.Unavailable} if either program is missing.
   */
  public static BrowserInstallation find(Project project) {
    VerifySettings settings = project.config().verify();
    return new BrowserInstallation(
        find(project, "browser", settings.browser(), BROWSERS),
        find(project, "driver", settings.driver(), DRIVERS));
  }

  private static Path find(Project project, String key, String configured, List<String> usual) {
    // Skip paths for other operating systems, which would be resolved relative to the project.
    return (configured.isEmpty()
            ? usual.stream().filter(name -> !name.contains("/") || Path.of(name).isAbsolute())
            : Stream.of(configured))
        .flatMap(name -> program(project, name).stream())
        .findFirst()
        .orElseThrow(
            () ->
                new BrowserScenarioRunner.Unavailable(
                    configured.isEmpty()
                        ? "There is no " + usual.get(0) + " on this machine."
                        : "`verify."
                            + key
                            + "` is "
                            + Strings.codeSpan(configured)
                            + ", which is not a program."));
  }

  private static Optional<Path> program(Project project, String name) {
    if (!name.contains("/") && !name.contains(File.separator)) {
      return project.environment().findProgram(name);
    }
    Path file =
        name.startsWith("~/")
            ? project.environment().home().resolve(name.substring(2))
            : project.root().resolve(name);
    return Optional.of(file).filter(Files::isRegularFile).filter(Files::isExecutable);
  }
}

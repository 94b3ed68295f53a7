package dev.tenon.testing;

import dev.tenon.browser.BrowserInstallation;
import dev.tenon.browser.BrowserScenarioRunner;
import dev.tenon.project.Project;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;

/** For tests that need a real browser. */
public final class Browsers {
  private Browsers() {}

  /** Skips the test if Chromium or its driver is missing. In CI that fails it. */
  public static void require() {
    Path empty = FileOperations.unchecked(() -> Files.createTempDirectory("tenon-"));
    try {
      var unused =
          BrowserInstallation.find(
              Project.find(
                  new EnvironmentVariables(
                      Map.of("PATH", System.getenv("PATH"), "XDG_CONFIG_HOME", empty.toString())),
                  empty));
    } catch (BrowserScenarioRunner.Unavailable e) {
      if ("required".equals(System.getenv("TENON_TEST_BROWSER"))) {
        throw new AssertionError(e.getMessage(), e);
      }
      Assumptions.abort(e.getMessage());
    } finally {
      FileOperations.delete(empty);
    }
  }
}

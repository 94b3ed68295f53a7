package dev.tenon.browser;

import dev.tenon.project.Project;
import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.Browsers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.remote.RemoteExecuteMethod;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A real browser for tests of Tenon's own pages, started as {@code verify} starts it. */
public final class Chromium implements AutoCloseable {
  private final BrowserSession session;

  public Chromium(Project project) {
    Browsers.require();
    BrowserInstallation installation = BrowserInstallation.find(project);
    this.session =
        new BrowserSession(
            new ChromeDriverProcess(
                project.shell(new InterruptFlag(), Duration.ZERO, ""), installation.driver()),
            installation.browser());
  }

  public RemoteWebDriver driver() {
    return session.call(driver -> driver);
  }

  public void emulate(int width, int height, String scheme) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    devTools(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  public List<String> consoleErrors() {
    var unused = session.readConsole();
    return session.errors();
  }

  public byte[] screenshot() {
    return session.screenshot();
  }

  private void devTools(String command, Map<String, ?> parameters) {
    new RemoteExecuteMethod(driver())
        .execute("devTools", Map.of("cmd", command, "params", parameters));
  }

  @Override
  public void close() {
    session.close();
  }
}

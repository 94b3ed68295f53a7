package dev.tenon.browser;

import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.process.BackgroundProcess;
import dev.tenon.system.process.Shell;
import dev.tenon.system.process.ShellJob;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A running chromedriver. Closing it also stops its Chromium, even if Chromium hangs. */
final class ChromeDriverProcess implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("started successfully on port (\\d+)");

  private final Path program;
  private final InterruptFlag interruption;
  private final Path scratch;
  private final BackgroundProcess backgroundProcess;

  ChromeDriverProcess(Shell shell, Path program) {
    this.program = program;
    this.interruption = shell.interruption();
    // Use the system's temporary folder, because Chromium creates a socket here and a socket's
    // path must be short.
    this.scratch = FileOperations.unchecked(() -> Files.createTempDirectory("tenon-"));
    String folder = scratch.toString();
    this.backgroundProcess =
        shell.startInBackground(
            new ShellJob(
                shell.command(program.toString(), List.of("--port=0")),
                scratch,
                Map.of("TMPDIR", folder, "XDG_CONFIG_HOME", folder, "XDG_CACHE_HOME", folder),
                null,
                null));
  }

  /** Returns the temporary folder for the browser's profile and downloads. */
  Path scratch() {
    return scratch;
  }

  URI awaitAddress() {
    for (var pollingTimer = new PollingTimer(Duration.ofSeconds(30), interruption);
        pollingTimer.shouldPollAgain() && backgroundProcess.result().isEmpty(); ) {
      Matcher port = LISTENING.matcher(backgroundProcess.output());
      if (port.find()) {
        return URI.create("http://127.0.0.1:" + port.group(1));
      }
    }
    throw BrowserScenarioRunner.Unavailable.notStarted(program, backgroundProcess.output());
  }

  @Override
  public void close() {
    backgroundProcess.close();
    FileOperations.delete(scratch);
  }
}

package dev.tenon.workflow.browser;

import dev.tenon.os.Disk;
import dev.tenon.os.Interruption;
import dev.tenon.os.process.Daemon;
import dev.tenon.os.process.Job;
import dev.tenon.os.process.Shell;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A running chromedriver. Closing it ends its Chromium too, even one that hangs. */
final class Driver implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("started successfully on port (\\d+)");

  private final Path program;
  private final Interruption interruption;
  private final Path scratch;
  private final Daemon daemon;

  Driver(Shell shell, Path program) {
    this.program = program;
    this.interruption = shell.interruption();
    // Not among Tenon's records: Chromium makes a socket here, whose path must be short.
    this.scratch = Disk.unchecked(() -> Files.createTempDirectory("tenon-"));
    String folder = scratch.toString();
    this.daemon =
        shell.background(
            new Job(
                shell.command(program.toString(), List.of("--port=0")),
                scratch,
                Map.of("TMPDIR", folder, "XDG_CONFIG_HOME", folder, "XDG_CACHE_HOME", folder),
                null,
                null));
  }

  /** Where the profile and downloads go. */
  Path scratch() {
    return scratch;
  }

  URI awaitAddress() {
    for (var wait = new Wait(Duration.ofSeconds(30), interruption);
        wait.more() && daemon.result().isEmpty(); ) {
      Matcher port = LISTENING.matcher(daemon.output());
      if (port.find()) {
        return URI.create("http://127.0.0.1:" + port.group(1));
      }
    }
    throw Browser.Unavailable.notStarted(program, daemon.output());
  }

  @Override
  public void close() {
    daemon.close();
    Disk.delete(scratch);
  }
}

package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.EnvironmentVariables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Finds the terminal's width. That starts a process, so it is done only when a line is long. */
final class TerminalWidth {
  static final int DEFAULT_COLUMNS = 80;

  private final EnvironmentVariables environment;
  private final Path directory;
  private int columns;

  TerminalWidth(EnvironmentVariables environment, Path directory) {
    this.environment = environment;
    this.directory = directory;
  }

  /** Returns the width minus one, because some terminals wrap a line that fills the last column. */
  int usableColumns() {
    if (columns == 0) {
      String reported = environment.get("COLUMNS").orElseGet(this::queryStty);
      columns =
          reported.matches("[1-9]\\d{1,3}")
              ? Math.max(DEFAULT_COLUMNS, Integer.parseInt(reported))
              : DEFAULT_COLUMNS;
    }
    return columns - 1;
  }

  // This runs stty. JLine could also report the size, but it is slow to load.
  private String queryStty() {
    try {
      Process stty =
          environment
              .processBuilder(List.of("stty", "size"), directory, Map.of())
              .redirectInput(new File("/dev/tty"))
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      return new String(stty.getInputStream().readAllBytes(), UTF_8)
          .strip()
          .replaceFirst(".* ", "");
    } catch (IOException unknown) {
      return "";
    }
  }
}

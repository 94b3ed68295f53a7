package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.InterruptFlag;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostSandboxErrorAdviceTest {
  private static int exitCode(boolean host, String reason, ByteArrayOutputStream printed) {
    var stream = new PrintStream(printed, true, UTF_8);
    var printer =
        new CommandOutcomePrinter(
            new CommandConsole(
                Path.of(""),
                new EnvironmentVariables(Map.of()),
                InputStream.nullInputStream(),
                stream,
                stream,
                "",
                new InterruptFlag()),
            true,
            false);
    printer.noteCaller(host, false);
    return printer.fail(
        new UncheckedIOException(new FileSystemException("/repo/.git/tenon", null, reason)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Read-only file system", "Operation not permitted", "Permission denied"})
  void aHostIsToldToAskForMoreRights(String reason) {
    var printed = new ByteArrayOutputStream();
    assertThat(exitCode(true, reason, printed)).isEqualTo(4);
    assertThat(printed.toString(UTF_8))
        .contains("\"reason\":\"read-only\"", "/repo/.git/tenon", "require_escalated");
  }

  @Test
  void otherCallersAndOtherFailuresGetThePlainError() {
    var printed = new ByteArrayOutputStream();
    assertThat(exitCode(false, "Read-only file system", printed)).isEqualTo(2);
    assertThat(exitCode(true, "Not a directory", printed)).isEqualTo(2);
    assertThat(printed.toString(UTF_8)).doesNotContain("sandbox");
  }
}

package dev.tenon.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.system.process.ProcessTree;
import dev.tenon.system.process.Shell;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The code for Windows and macOS, as far as it can run anywhere. */
class WindowsAndMacOsTest {
  private static final List<String> TEXT = List.of("{\"a\": \"%PATH% & b\"}", "");

  @TempDir Path dir;
  private Sandbox disk;
  private EnvironmentVariables windows;

  @BeforeEach
  void setUp() {
    disk = Sandbox.folder(dir);
    String path = "relative;;\"" + at("my tools") + "\";" + at("Git/cmd");
    windows = new EnvironmentVariables(Map.of("Path", path), true);
  }

  @Test
  void onWindowsAProgramIsFoundByItsEnding() {
    disk.script("my tools/claude", "")
        .script("my tools/claude.cmd", "")
        .script("Git/cmd/git.exe", "");
    assertThat(windows.findProgram("claude")).contains(Path.of(at("my tools/claude.cmd")));
    assertThat(windows.findProgram("git")).contains(Path.of(at("Git/cmd/git.exe")));
    assertThat(windows.with("PATH", at("Git/cmd")).findProgram("claude")).isEmpty();
  }

  @Test
  void onWindowsGitAndItsShellAreNamedInFullAndQuotesAreEscaped() {
    assertThatThrownBy(() -> line("sh", "-c", "true"))
        .isInstanceOfSatisfying(
            InputException.class, e -> assertThat(e.explanation()).contains("Git for Windows"));
    disk.script("Git/cmd/git.exe", "").script("Git/bin/sh.exe", "").script("my tools/sh.exe", "");
    assertThat(line("sh", "-c", "true")).startsWith(at("Git/bin/sh.exe"), "-c");
    assertThat(line("git", "\"a\\b\\\""))
        .containsExactly(at("Git/cmd/git.exe"), "\\\"a\\b\\\\\\\"");
  }

  @Test
  void anAgentBehindACmdShimGetsItsArgumentsAsText() {
    disk.script("my tools/both.cmd", "exit 9")
        .script("my tools/both", "printf '[%s]' \"$@\"")
        .script("my tools/only.cmd", "\"%_prog%\"  \"%dp0%\\node_modules\\a\\cli.js\" %*")
        .write(
            "my tools/node_modules/a/cli.js",
            "console.log(process.argv.slice(2).map(word => `[${word}]`).join(''))");
    for (String agent : List.of("both", "only")) {
      assertThat(disk.sh(shell().command(agent, TEXT))).isEqualTo("[" + TEXT.get(0) + "][]");
    }
  }

  @Test
  void anyOtherBatchFileGetsOnlyArgumentsThatCmdWouldLeaveAlone() {
    disk.script("my tools/own.bat", "echo \"$@\"");
    assertThat(disk.sh(shell().command("own", List.of("--model", "x")))).isEqualTo("--model x");
    assertThatThrownBy(() -> shell().command("own", TEXT)).hasMessageContaining("own.bat");
  }

  @Test
  void withoutProcADaemonIsFoundByItsMarkAndAStrangerIsSpared() {
    disk.needs("ps");
    String mark = "TENON_JOB_" + Hashes.random(16);
    String daemon = " sleep 600 >/dev/null 2>&1 & echo $! > \"$SIDE/%s\"";
    disk.sh("export " + mark + "=1;" + daemon.formatted("member"));
    disk.sh("export " + mark + "0=1;" + daemon.formatted("stranger"));
    try {
      new ProcessTree(disk.environment(), mark, false).end();
      assertThat(disk.isRunning("member")).isFalse();
      assertThat(disk.isRunning("stranger")).isTrue();
    } finally {
      disk.sh("kill $(cat \"$SIDE/stranger\")");
    }
  }

  @Test
  void onlyOnWindowsAFileInUseIsTriedAgain() throws IOException {
    var tries = new AtomicInteger();
    FileOperations.Action<Integer> busyAtFirst =
        () -> {
          if (tries.incrementAndGet() < 4) {
            throw new AccessDeniedException("plan.md");
          }
          return tries.get();
        };
    assertThatThrownBy(() -> FileOperations.retryOnWindows(false, busyAtFirst))
        .hasMessage("plan.md");
    assertThat(FileOperations.retryOnWindows(true, busyAtFirst)).isEqualTo(4);
  }

  private Shell shell() {
    return new Shell(windows, new InterruptFlag(), dir, Duration.ofMinutes(1), "");
  }

  private List<String> line(String... command) {
    return windows.processBuilder(List.of(command), dir, Map.of()).command();
  }

  private String at(String path) {
    return disk.root().resolve(path).toString();
  }
}

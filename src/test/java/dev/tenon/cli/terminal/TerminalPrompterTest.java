package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.cli.Main;
import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TerminalPrompterTest {
  private static final String LONG = "seven letters ".repeat(8).strip();

  @Test
  void proseIsBrokenAtSpacesAndNothingElseIs() {
    String fixed =
        String.join(
            "\n",
            "| " + LONG + " |",
            "```",
            LONG,
            "```",
            "  check: " + LONG,
            "--- a/x",
            "+++ b/x",
            "- " + LONG,
            "");
    assertThat(TerminalLineBreaks.wrap(fixed, 79)).isEqualTo(fixed);
    assertThat(TerminalLineBreaks.wrap("- " + LONG, 79).lines())
        .containsExactly(
            "- " + "seven letters ".repeat(5) + "seven", "  letters seven letters seven letters");
  }

  @Test
  void questionsAndOptionsFitTheTerminal(@TempDir Path dir) {
    CommandOutcome asked =
        Sandbox.init(dir)
            .env("TERM", "xterm")
            .env("COLUMNS", "80")
            .env("NO_COLOR", "1")
            .typing(
                "1\n",
                "critique",
                "An app in which members of a club borrow each other's tools for a week");
    assertThat(asked.err().lines()).hasSizeGreaterThan(10).allMatch(line -> line.length() < 80);
  }

  @Test
  void enterTakesTheRecommendedAnswerButApprovesNothing(@TempDir Path dir) {
    var folder = Sandbox.folder(dir).write("Makefile", "test:\n\ttouch ran\n");
    folder
        .typing("\n\n\n\n", "init", "--agent", "claude")
        .exits(3)
        .says("yes  (recommended; press Enter)", "make test", "An approval has to be typed");
    assertThat(folder.has(".git")).as("Enter said yes to `git init`").isTrue();
    assertThat(folder.sh("find \"$HOME\" . -name ran")).isEmpty();
  }

  @Test
  void anInterruptedQuestionSaysHowToGoOn(@TempDir Path dir) throws IOException {
    var repo = Sandbox.init(dir);
    var interruption = new InterruptFlag();
    var err = new ByteArrayOutputStream();
    var out = new PrintStream(err, true, UTF_8);
    var unused = interruption.request();
    try (var keyboard = new PipedOutputStream()) {
      var console =
          new CommandConsole(
              repo.root(),
              repo.environment(),
              new PipedInputStream(keyboard),
              out,
              out,
              "012",
              interruption);
      assertThat(Main.run(console, "spec")).isEqualTo(4);
    }
    assertThat(err.toString(UTF_8)).contains("`tenon resume` to continue", "--drop");
  }
}

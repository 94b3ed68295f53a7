package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.cli.report.ReportOutput;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.testing.Sandbox;
import dev.tenon.workflow.ReportTextStyle;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TerminalReportOutputTest {
  private static final String SEVENTY = "a few words here. ".repeat(4).strip();

  private static String shown(String columns, Consumer<ReportOutput> writing) {
    var out = new ByteArrayOutputStream();
    writing.accept(
        new TerminalReportOutput(
            new PrintStream(out, true, UTF_8),
            true,
            new TerminalWidth(new EnvironmentVariables(Map.of("COLUMNS", columns)), Path.of(""))));
    return out.toString(UTF_8).replace("\033", "^");
  }

  @Test
  void textStaysBesideItsLabelAndKeepsItsColour() {
    assertThat(
            shown(
                "80",
                page ->
                    page.add("  note  ")
                        .add(ReportTextStyle.BAD, SEVENTY + " And")
                        .line(ReportTextStyle.FAINT, " more")))
        .isEqualTo("  note  ^[31m" + SEVENTY + "^[0m\n        ^[31mAnd^[0m^[2m more^[0m\n");
  }

  @Test
  void aCommandIsNeverBroken() {
    assertThat(shown("80", page -> page.line(SEVENTY + " See `npm run lint`.")))
        .isEqualTo(SEVENTY + " See\n`npm run lint`.\n");
    assertThat(shown("80", page -> page.line(SEVENTY + " Then: tenon init --try")))
        .isEqualTo(SEVENTY + " Then:\ntenon init --try\n");
    assertThat(shown("80", page -> page.nextCommand("git " + SEVENTY + SEVENTY))).hasLineCount(1);
  }

  @Test
  void outputAndDocumentsStayAsTheyAre() {
    String text = SEVENTY + " " + SEVENTY;
    assertThat(shown("80", page -> page.line("  " + text))).hasLineCount(1);
    assertThat(shown("80", page -> page.verbatim().line(text))).hasLineCount(1);
    assertThat(shown("80", page -> page.line(text + "\n" + text))).hasLineCount(2);
    assertThat(shown("200", page -> page.line(text))).hasLineCount(1);
  }

  @Test
  void aReportFitsATerminalAndReachesAPipeWhole(@TempDir Path dir) {
    var repo =
        Sandbox.init(dir)
            .env("TERM", "xterm")
            .env("COLUMNS", "80")
            .env("NO_COLOR", "1")
            .plan("- [ ] T1 " + SEVENTY + " The end\n");
    assertThat(repo.typing("", "status").out())
        .contains("  T1 a few", "\n           here. The end");
    assertThat(repo.tenon("status").out()).contains(SEVENTY + " The end");
  }
}

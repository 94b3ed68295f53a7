package dev.tenon.board.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.cli.report.ReportOutput;
import dev.tenon.workflow.ReportTextStyle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ButtonHintsTest {
  private static final Path MATCHES = Path.of("src/test/resources/button-hints.txt");

  @Test
  void everyPatternMatchesAMessageAndNoMatchedMessageIsReworded() throws IOException {
    Map<String, List<String>> messages = SourceMessageReader.byClass();
    messages.remove("ButtonHints");
    messages.put("ReportOutput", List.of(printedNextSteps()));
    var lines = new ArrayList<String>();
    for (Pattern pattern : ButtonHints.patterns()) {
      int before = lines.size();
      messages.forEach(
          (owner, texts) -> {
            long count =
                texts.stream()
                    .filter(text -> pattern.matcher(text.replaceFirst("^hint: ", "")).find())
                    .count();
            // Each message has a line of its own, so a new message does not fail the test.
            for (int n = 1; n <= count; n++) {
              lines.add(owner + " " + n + ": " + pattern.pattern().replace("\n", "\\n").strip());
            }
          });
      assertThat(lines.size()).as("no message matches %s", pattern).isGreaterThan(before);
    }
    if (Boolean.getBoolean("generate")) {
      Files.write(MATCHES, lines);
    }
    assertThat(Files.readAllLines(MATCHES))
        .filteredOn(line -> !lines.contains(line))
        .as(
            "ButtonHints no longer matches these messages. If you have reworded a message, update its pattern. Then run this test with -Dgenerate=true")
        .isEmpty();
  }

  /** These lines are put together while they are printed, so no string in the source has them. */
  private static String printedNextSteps() {
    var printed = new StringBuilder();
    new ReportOutput() {
      @Override
      public ReportOutput add(ReportTextStyle tone, String text) {
        printed.append(text);
        return this;
      }

      @Override
      public ReportOutput endLine() {
        return add("\n");
      }
    }.optionalCommand("for a review", "tenon review").nextCommand("tenon verify");
    return printed.toString();
  }

  @Test
  void hintsNameButtonsAndFields() {
    Map.of(
            "hint: run the same command again to spend the same amount once more, or raise --budget",
                "hint: press Resume to spend the same amount once more",
            "hint: run `tenon verify cart`; or pass --force='REASON', which is recorded",
                "hint: press Verify",
            "hint: reword the title, and use --needs to set what the task depends on",
                "hint: reword the title, and use the needs field to set what the task depends on",
            "hint: `git switch main` and the same command again",
                "hint: `git switch main` and press Resume",
            "hint: run the same command again with --debug",
                "hint: in a terminal, run the same command again with --debug",
            "hint: ask them, or pass --force if they left. If it is you, say so",
                "hint: ask them. If it is you, say so",
            "hint: give --base one of: a, b", "hint: in a terminal, give --base one of: a, b",
            "Ready.\nNext: tenon finish cart", "Ready.",
            "Merged.\nNext: git push origin main", "Merged.\nNext: git push origin main",
            "check `jest --check` failed\nusage: jest, or pass --all",
                "check `jest --check` failed\nusage: jest, or pass --all")
        .forEach(
            (printed, shown) -> assertThat(ButtonHints.inOutput(printed, true)).isEqualTo(shown));
    assertThat(ButtonHints.inOutput("hint: fix it, then run the same command again", false))
        .isEqualTo("hint: fix it, then try again");
    assertThat(
            ButtonHints.inOutput("To add it, press Ctrl-C, and run the same command again.", true))
        .isEqualTo("To add it, press Stop, and press Resume.");
  }

  @Test
  void commandsThatHaveNoButtonAreLeftOutOrReplaced() {
    Map.of(
            "Its code stays. `tenon task undo` also reverts a task's commit.", "Its code stays.",
            "Nothing is new.\n`tenon feedback --all` also lists 1 item.", "Nothing is new.",
            "hint: make one with `tenon plan \"what to build\"`", "hint: make one with New request",
            "hint: approve it with `tenon spec cart`",
                "hint: in a terminal, approve it with `tenon spec cart`")
        .forEach(
            (printed, shown) -> assertThat(ButtonHints.inOutput(printed, true)).isEqualTo(shown));
    assertThat(ButtonHints.inQuestion("Answer no and run `tenon config set checks.propose false`."))
        .isEqualTo("Answer no and set `checks.propose` to false in .tenon/config.yaml.");
  }

  @Test
  void theCommandsOfAnApprovalAreShownAsTheyAre() {
    String commands =
        "  check: echo `tenon run`; give the same command\n      To have checks proposed first: rm a\n\n";
    assertThat(ButtonHints.inQuestion(commands + "Approve? Answer yes or no."))
        .isEqualTo(commands + "Approve?");
  }
}

package dev.tenon.board.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class ButtonHintsTest {
  @Test
  void hintsNameButtonsAndFields() {
    Map.of(
            "hint: run the same command again to spend the same amount once more, or raise --budget",
                "hint: press Resume to spend the same amount once more",
            "hint: give `tenon verify cart`; or pass --force='REASON', which is recorded",
                "hint: press Verify",
            "hint: reword the title, and use --needs to set what the task depends on",
                "hint: reword the title, and use the needs field to set what the task depends on",
            "hint: `git switch main`, then the same command",
                "hint: `git switch main`, then press Resume",
            "hint: give --base one of: a, b", "hint: in a terminal, give --base one of: a, b",
            "Ready.\nNext: tenon finish cart", "Ready.",
            "Merged.\nNext: git push origin main", "Merged.\nNext: git push origin main",
            "check `jest --check` failed\nusage: jest, or pass --all",
                "check `jest --check` failed\nusage: jest, or pass --all")
        .forEach(
            (printed, shown) -> assertThat(ButtonHints.inOutput(printed, true)).isEqualTo(shown));
    assertThat(ButtonHints.inOutput("hint: fix it, then give the same command", false))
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

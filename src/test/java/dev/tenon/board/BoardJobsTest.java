package dev.tenon.board;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.board.view.ButtonHints;
import dev.tenon.model.TaskStatus;
import dev.tenon.pipeline.TenonCommandRunner;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class BoardJobsTest {
  @Test
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aJobWhoseCommandThrowsIsShownAsFailedAndDoesNotKeepTheBoardFromStopping() {
    var jobs =
        new BoardJobs(
            (arguments, input, progress, interruption) -> {
              throw new NoClassDefFoundError("gone");
            },
            job -> false);

    jobs.start(new BoardJobSubject("run", "", ""), new BoardJobs.Command(List.of("run")));
    jobs.interrupt();

    BoardJobs.CommandResult result = jobs.all().get(0).result.join();
    assertThat(result.displayStatus()).isEqualTo(TaskStatus.FAILED);
    assertThat(result.text()).contains("NoClassDefFoundError: gone");
  }

  @Test
  void theFirstLineOfAResultKeepsItsIndent() {
    var jobs =
        new BoardJobs(
            (arguments, input, progress, interruption) ->
                new TenonCommandRunner.Result(0, "\n  fixed  a\n  noted  b\n"),
            job -> false);
    assertThat(ButtonHints.inOutput(jobs.run(List.of("feedback")).text(), false))
        .isEqualTo("  fixed  a\n  noted  b");
  }
}

package dev.tenon.board;

import static org.assertj.core.api.Assertions.assertThat;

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
            });

    jobs.start("run", List.of("run"), "");
    jobs.interrupt();

    assertThat(jobs.notices())
        .singleElement()
        .asString()
        .contains("failed", "NoClassDefFoundError: gone");
  }
}

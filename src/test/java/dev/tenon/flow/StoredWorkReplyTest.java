package dev.tenon.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import org.junit.jupiter.api.Test;

class StoredWorkReplyTest {
  private static boolean exitedWithError(Json stored) {
    return JournalledFlow.reply(stored).exitedWithError();
  }

  @Test
  void theFieldDecidesWhateverTheFailureSays() {
    assertThat(
            exitedWithError(
                new Json().put("failure", "exit plan mode failed").put("exitedWithError", false)))
        .isFalse();
    assertThat(
            exitedWithError(new Json().put("failure", "it crashed").put("exitedWithError", true)))
        .isTrue();
  }

  @Test
  void aJournalWithoutTheFieldIsReadByItsText() {
    assertThat(exitedWithError(new Json().put("failure", "exit 3"))).isTrue();
    assertThat(exitedWithError(new Json().put("failure", "timed out after 1s"))).isFalse();
  }
}

package dev.tenon.attempt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AttemptStoreTest {
  @TempDir Path dir;

  @Test
  void aCauseThatThisVersionDoesNotKnowIsReadAsUnknown() {
    Attempt read = storeWith("cause", "NEWER").latest("T1").orElseThrow();

    assertThat(read.state()).isEqualTo(Attempt.State.FAILED);
    assertThat(read.ending().cause()).isEqualTo(FailedWorkUsability.UNKNOWN);
  }

  @Test
  void aStateThatThisVersionDoesNotKnowIsRefusedWithItsFile() {
    AttemptStore store = storeWith("state", "paused");

    assertThatThrownBy(() -> store.latest("T1"))
        .isInstanceOfSatisfying(
            InputException.class,
            e -> assertThat(e.explanation()).contains("record.json", "`paused`", "upgrade Tenon"));
  }

  /** Returns a store with one failed attempt, in whose record one field has been changed. */
  private AttemptStore storeWith(String field, String value) {
    var store = new AttemptStore(dir);
    Attempt failed =
        store.save(
            Attempt.begin(new Attempt.Start("T1", 1, "", "", "", "", 0), "flow")
                .ended(AttemptFailure.failure("it broke", "")));
    Path file = store.folder(failed).resolve("record.json");
    FileOperations.write(
        file,
        FileOperations.read(file)
            .orElseThrow()
            .replaceFirst("(\"" + field + "\": *\")\\w+", "$1" + value));
    return store;
  }
}

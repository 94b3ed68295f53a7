package dev.tenon.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Any file opens as a journal or is clearly refused, and then keeps what it is told. */
public final class JournalFuzzer {
  private static final EnvironmentSecrets NONE = new EnvironmentVariables(Map.of()).secrets();

  private JournalFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Path file = Files.write(Files.createTempFile("journal", ".jsonl"), input);
    try {
      carryOn(file);
    } catch (InputException clear) {
      assertThat(clear.getMessage()).isNotBlank();
      assertThat(file).hasBinaryContent(input);
    } finally {
      Files.delete(file);
    }
  }

  private static void carryOn(Path file) {
    var journal = new FlowJournal(file, NONE);
    var unused = AnswerMode.from(journal.startEntry().object("driver"));
    journal.recordResult("kept", "1", new Json().put("text", "yes"));
    journal.recordResult("erased", "2", new Json().put("text", "a private answer"));
    journal.erase("erased");

    var again = new FlowJournal(file, NONE);
    assertThat(again.result("kept", "1").map(result -> result.string("text"))).contains("yes");
    assertThat(again.result("erased", "2")).isEmpty();
    assertThat(again.startEntry().toString()).isEqualTo(journal.startEntry().toString());
    assertThat(again.openRequests().toString()).isEqualTo(journal.openRequests().toString());
    assertThat(FileOperations.read(file).orElseThrow())
        .doesNotContain("\"hash\":\"2\",\"result\":{\"text\":\"a private answer\"");
  }
}

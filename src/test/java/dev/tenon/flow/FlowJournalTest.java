package dev.tenon.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlowJournalTest {
  private static final Json YES = JournalledFlow.text("yes");

  private Path file;

  @BeforeEach
  void name(@TempDir Path dir) {
    file = dir.resolve("flow.jsonl");
  }

  private FlowJournal opened() {
    return new FlowJournal(file, new EnvironmentVariables(Map.of()).secrets());
  }

  @Test
  void whatFollowsATornLineIsKept() {
    opened().recordResult("a", "1", YES);
    FileOperations.append(file, "{\"entry\":\"res");
    FlowJournal journal = opened();
    journal.recordResult("b", "1", YES);
    journal.recordResult("c", "1", YES);
    assertThat(List.of("a", "b", "c")).allMatch(key -> opened().result(key, "1").isPresent());
    assertThat(file).content().hasLineCount(4);
  }

  @Test
  void anAnswerClosesOnlyItsOwnRequest() {
    FlowJournal journal = opened();
    journal.recordOpenRequests(
        List.of(
            new PendingFlowRequest(
                "a", PendingFlowRequest.Kind.THINK, "A long prompt", "1", new Json()),
            new PendingFlowRequest(
                "b",
                PendingFlowRequest.Kind.QUESTION,
                "Colour?",
                "2",
                new Json(),
                "Colour?",
                List.of())));
    assertThat(file).content().contains("Colour?").doesNotContain("A long prompt");
    assertThat(journal.hasResults()).isFalse();
    journal.recordResult("a", "1", YES);
    assertThat(journal.hasResults()).isTrue();
    assertThat(journal.openRequests()).map(request -> request.string("key")).containsExactly("b");
  }

  @Test
  void aForgottenAnswerIsGoneAndAnErasedOneLeavesTheFileToo() {
    FlowJournal journal = opened();
    journal.recordResult("a", "1", YES);
    journal.recordResult("ab", "1", YES);
    journal.recordResult("private", "1", JournalledFlow.text("my diary"));
    journal.forget("a");
    journal.erase("private");
    for (FlowJournal each : List.of(journal, opened())) {
      assertThat(List.of("a", "ab", "private"))
          .filteredOn(key -> each.result(key, "1").isPresent())
          .containsExactly("ab");
    }
    assertThat(file).content().doesNotContain("my diary");
  }

  @Test
  void aPathThatExistsIsKeptWhole() {
    String folder = FileOperations.createFolder(file.resolveSibling("my-feature")).toString();
    var journal =
        new FlowJournal(file, new EnvironmentVariables(Map.of("SOME_KEY", "my-feature")).secrets());
    Json stored =
        journal.recordResult("a", "1", new Json().put("path", folder).put("text", "my-feature"));
    assertThat(stored.string("path")).isEqualTo(folder);
    assertThat(stored.string("text")).isEqualTo("[hidden SOME_KEY]");
  }
}

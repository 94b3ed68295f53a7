package dev.tenon.setup.init;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.project.Project;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.ProcessLock;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitDraftDocumentImproverTest {
  @Test
  void aDraftThatIsEditedUnderTheWriteLockIsKept(@TempDir Path dir) throws Exception {
    Sandbox repo = Sandbox.init(dir).write("src/main.py", "");
    repo.tenon("init", "--yes", "--no-try").exits(0);
    Project project = Project.find(repo.environment(), repo.root());
    var drafts =
        new InitDraftDocumentImprover.Drafts(Map.of("project", "", "architecture", ""), "");
    var reply = new InitDraftDocumentImprover.Reply("Sells socks.", "One script.", null, null);
    var saving = new FutureTask<>(() -> InitDraftDocumentImprover.save(project, drafts, reply));
    var thread = new Thread(saving);

    try (ProcessLock unused = ProcessLock.acquire(project.writeLock())) {
      thread.start();
      while (thread.isAlive() && !waitsForLock(thread)) {
        InterruptFlag.sleep(5);
      }
      repo.write(InitialProjectDocsGenerator.ARCHITECTURE, "Mine.\n");
    }

    assertThat(saving.get()).containsExactly(InitialProjectDocsGenerator.PROJECT);
    assertThat(repo.read(InitialProjectDocsGenerator.ARCHITECTURE)).isEqualTo("Mine.\n");
  }

  private static boolean waitsForLock(Thread thread) {
    return Arrays.stream(thread.getStackTrace())
        .anyMatch(frame -> frame.getClassName().equals(ProcessLock.class.getName()));
  }
}

package dev.tenon.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.flow.CompactModeOverflowFolder;
import dev.tenon.project.Project;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnsavedIgnoredFileFinderTest {
  @Test
  void theFilesOfCompactOutputDoNotKeepAWorktreeFromBeingRemoved(@TempDir Path dir) {
    var repo = Sandbox.init(dir).commit(".gitignore", "*.key\n").write("signing.key", "mine");
    Project project = Project.find(repo.environment(), repo.root());
    assertThat(new CompactModeOverflowFolder(project).saveOutput("A long result")).exists();
    assertThat(UnsavedIgnoredFileFinder.findWithoutCopy(project, repo.side("")))
        .containsExactly("signing.key");
  }
}
